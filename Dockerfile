FROM ubuntu:24.04 AS build
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates dotnet-sdk-10.0
WORKDIR /source
COPY . .
RUN dotnet publish src/Agopec.Cli -c Release -o /opt/agopec

FROM ubuntu:24.04
RUN apt-get update \
    && apt-get install -y --no-install-recommends aspnetcore-runtime-10.0 curl fonts-dejavu-core libfontconfig1 openssl \
    && rm -rf /var/lib/apt/lists/* \
    && groupadd --gid 1654 agopec \
    && useradd --uid 1654 --gid 1654 --create-home agopec \
    && install -d -o agopec -g agopec -m 750 /secrets /authority
COPY --from=build /opt/agopec /opt/agopec
COPY cluster-config /opt/agopec/cluster-config
COPY examples /opt/agopec/examples
COPY scripts/make-credentials /opt/agopec/scripts/
USER agopec
WORKDIR /opt/agopec
ENTRYPOINT ["/opt/agopec/agopec"]
