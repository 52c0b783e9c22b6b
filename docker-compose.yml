# A cluster on one Docker host:  docker compose up -d --scale silo=3
# docs/cluster.md says how to use it.
services:
  # Makes the certificates, the password and the token at the first start, and keeps them after.
  credentials:
    build: .
    image: agopec
    entrypoint: ["/opt/agopec/scripts/make-credentials", "/secrets", "redis"]
    # The authority's private key has a volume of its own, which no other service mounts.
    environment: { AUTHORITY_FOLDER: /authority }
    volumes: ["secrets:/secrets", "authority:/authority"]

  redis:
    image: redis:7
    # Redis's own user, in the group that may read the secrets.
    user: "999:1654"
    command: ["redis-server", "/secrets/redis.conf", "--tls-port", "6379", "--dir", "/data", "--appendonly", "yes", "--appendfsync", "always"]
    volumes: ["secrets:/secrets:ro", "studies:/data"]
    depends_on:
      credentials: { condition: service_completed_successfully }
    healthcheck:
      test: ["CMD", "sh", "-c", "REDISCLI_AUTH=$$(cat /secrets/redis.password) redis-cli --tls --cacert /secrets/ca.crt -p 6379 ping | grep -q PONG"]
      interval: 5s
      retries: 12
    restart: unless-stopped

  silo:
    image: agopec
    # As process 1 a program ignores the signal by which a silo that is voted dead ends itself.
    init: true
    command: ["silo", "--cluster", "/opt/agopec/cluster-config/compose-silo.json"]
    volumes: ["secrets:/secrets:ro"]
    # Each silo's web page gets a free port on the host's loopback:  docker compose port silo 8080
    ports: ["127.0.0.1::8080"]
    depends_on:
      redis: { condition: service_healthy }
    healthcheck:
      test: ["CMD", "curl", "-fsS", "http://127.0.0.1:8080/healthz"]
      interval: 10s
      start_period: 30s
    stop_grace_period: 30s
    restart: unless-stopped

  client:
    image: agopec
    init: true
    profiles: ["client"]
    volumes: ["secrets:/secrets:ro"]

volumes:
  authority:
  secrets:
  studies:
