using System.Net;
using System.Net.Sockets;
using Agopec.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Providers;

namespace Agopec.Silo.Hosting;

/// <summary>A silo of a cluster, with membership, state and reminders in Redis.</summary>
internal sealed class ClusterSilo : IDisposable
{
    private readonly ClusterSettings cluster;
    private readonly Action<Orleans.Connections.Security.TlsOptions>? tls;
    private readonly IPAddress address;
    private readonly ReservedPort port;
    private readonly ReservedPort gatewayPort;
    private readonly TimeSpan probe;

    /// <exception cref="InputException">A setting is wrong or unsafe.</exception>
    public ClusterSilo(Settings settings)
    {
        cluster = ClusterSettings.From(settings);
        tls = MutualTls.For(cluster);
        address = Address(settings);
        var wantedPort = PortSetting(settings, "port", 11111);
        var wantedGatewayPort = PortSetting(settings, "gatewayPort", 30000);
        probe = TimeSpan.FromSeconds(settings.Number("probeSeconds", 1, 0.5, 60));
        if (settings.Choice("insecure", "false", "true") == "false" && !IPAddress.IsLoopback(address) && tls is null)
        {
            throw settings.Fault(
                "address",
                $"{address} can be reached from other machines, so it needs mutual TLS: "
                    + "set certificate, key and authority, or pass --insecure on a network you trust"
            );
        }

        if (wantedPort is not null && wantedPort == wantedGatewayPort)
            throw settings.Fault("gatewayPort", "the port and the gateway port must differ");
        var unnamed = SiloSetup.From(settings, "");
        port = Reserve(wantedPort);
        gatewayPort = Reserve(wantedGatewayPort);
        Setup = unnamed with { Name = new IPEndPoint(address, port.Number).ToString() };
    }

    public SiloSetup Setup { get; }

    public async Task<SiloHost> Start(Serilog.ILogger log, CancellationToken cancel)
    {
        await RedisPreparation.Run(cluster, log.Own(), cancel);
        if (!IPAddress.IsLoopback(address) && (tls is null || !RedisAccess.Options(cluster).Ssl))
        {
            var peer = tls is null ? "other silos and clients" : "Redis";
            log.Own().Warning("Traffic to {Peer} is not encrypted, and this silo is not on loopback", peer);
        }

        try
        {
            return await SiloHost.Start(Setup, RedisAccess.Describe(cluster), log, Configure, [], cancel);
        }
        catch (Exception fault) when (!cancel.IsCancellationRequested)
        {
            throw new ClusterUnavailableException(
                $"the silo could not join the cluster at {Setup.Name}: {fault.GetBaseException().Message}",
                fault
            );
        }
    }

    public void Dispose()
    {
        port.Dispose();
        gatewayPort.Dispose();
    }

    public static void AddStorage(ISiloBuilder silo, ClusterSettings cluster)
    {
        silo.Services.AddSingleton<StoreMark>(format => RedisPreparation.Mark(cluster, format));
        silo.AddRedisGrainStorage(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME, options =>
        {
            options.ConfigurationOptions = RedisAccess.Options(cluster);
            options.GrainStorageSerializer = new StoredBytesSerializer();
            options.DeleteStateOnClear = true;
        });
    }

    /// <summary>An IP address, a host name, or "auto" for the address of this machine's own name.</summary>
    private static IPAddress Address(Settings settings)
    {
        var text = settings.Text("address") ?? "127.0.0.1";
        try
        {
            var address = IPAddress.TryParse(text, out var literal)
                ? literal
                : Dns.GetHostAddresses(text == "auto" ? Dns.GetHostName() : text, AddressFamily.InterNetwork)
                    .MinBy(IPAddress.IsLoopback);
            if (address is not null && !address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any))
                return address;
        }
        catch (SocketException fault)
        {
            throw new ClusterUnavailableException(
                $"the silo's address, {text}, does not resolve just now: {fault.Message}"
            );
        }
        catch (ArgumentException)
        {
            // Reported below.
        }

        throw settings.Fault(
            "address",
            "expected the one address or host name by which the other silos reach this one, or auto"
        );
    }

    /// <summary>Null for "auto".</summary>
    private static int? PortSetting(Settings settings, string key, int otherwise) =>
        "auto".Equals(settings.Text(key), StringComparison.OrdinalIgnoreCase)
            ? null
            : settings.Whole(key, otherwise, 1, IPEndPoint.MaxPort);

    private ReservedPort Reserve(int? wanted) =>
        wanted is { } number ? ReservedPort.Given(address, number) : ReservedPort.Free(address);

    private void Configure(ISiloBuilder silo)
    {
        silo.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = cluster.ClusterId);
        silo.ConfigureEndpoints(address, port.Number, gatewayPort.Number);

        // With Orleans's defaults a dead silo goes unnoticed for 16 s, and a full restart takes over 100 s.
        silo.Configure<ClusterMembershipOptions>(options =>
        {
            options.ProbeTimeout = probe;
            options.IAmAliveTablePublishTimeout = options.TableRefreshTimeout = 2 * probe;
            options.DefunctSiloExpiration = TimeSpan.FromHours(1);
            options.DefunctSiloCleanupPeriod = TimeSpan.FromMinutes(10);
        });
        silo.UseRedisClustering(options => options.ConfigurationOptions = RedisAccess.Options(cluster));
        silo.UseRedisReminderService(options => options.ConfigurationOptions = RedisAccess.Options(cluster));
        silo.Services.AddSingleton(cluster)
            .AddSingleton<MembershipWatch>()
            .AddSingleton<IFatalErrorHandler, QuietExit>();
        AddStorage(silo, cluster);
        if (tls is not null)
            silo.UseTls(tls);
    }
}
