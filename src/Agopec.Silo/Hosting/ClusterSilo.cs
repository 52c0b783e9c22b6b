using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Agopec.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Providers;
using StackExchange.Redis;

namespace Agopec.Silo.Hosting;

/// <summary>A silo of a cluster, with membership, state and reminders in Redis.</summary>
internal sealed class ClusterSilo
{
    private static readonly TimeSpan RedisPatience = TimeSpan.FromSeconds(10);
    private readonly ClusterSettings cluster;
    private readonly Action<Orleans.Connections.Security.TlsOptions>? tls;
    private readonly IPAddress address;
    private readonly int port;
    private readonly int gatewayPort;
    private readonly TimeSpan probe;

    /// <exception cref="InputException">A setting is wrong or unsafe.</exception>
    public ClusterSilo(Settings settings)
    {
        cluster = ClusterSettings.From(settings);
        tls = MutualTls.For(cluster);
        address = Address(settings);
        port = settings.Whole("port", 11111, 1, 65535);
        gatewayPort = settings.Whole("gatewayPort", 30000, 1, 65535);
        probe = TimeSpan.FromSeconds(settings.Number("probeSeconds", 1, 0.5, 60));
        if (settings.Choice("insecure", "false", "true") == "false" && !IPAddress.IsLoopback(address) && tls is null)
        {
            throw settings.Fault(
                "address",
                $"{address} can be reached from other machines, so it needs mutual TLS: "
                    + "set certificate, key and authority, or pass --insecure on a network you trust"
            );
        }

        if (port == gatewayPort)
            throw settings.Fault("gatewayPort", "the port and the gateway port must differ");
        Setup = SiloSetup.From(settings, new IPEndPoint(address, port).ToString());
    }

    public SiloSetup Setup { get; }

    public async Task<SiloHost> Start(Serilog.ILogger log, CancellationToken cancel)
    {
        IDisposable[] ports = [Reserve(port), Reserve(gatewayPort)];
        await PrepareRedis(log, cancel);
        try
        {
            return await SiloHost.Start(Setup, log, Configure, ports, cancel);
        }
        catch (Exception fault) when (!cancel.IsCancellationRequested)
        {
            throw new ClusterUnavailableException(
                $"the silo could not join the cluster at {Setup.Name}: {fault.GetBaseException().Message}",
                fault
            );
        }
    }

    public static void AddStorage(ISiloBuilder silo, ClusterSettings cluster) =>
        silo.AddRedisGrainStorage(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME, options =>
        {
            options.ConfigurationOptions = RedisAccess.Options(cluster);
            options.GrainStorageSerializer = new StoredBytesSerializer();
            options.DeleteStateOnClear = true;
        });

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

    /// <summary>
    /// On Linux two silos can bind one port with no error, so ports are checked, and held by a lock on a file.
    /// </summary>
    private FileStream Reserve(int wanted)
    {
        var taken = new InputException(
            $"the port {wanted} on {address} is in use; choose another with --port and --gateway-port"
        );
        if (
            IPGlobalProperties
                .GetIPGlobalProperties()
                .GetActiveTcpListeners()
                .Any(listener => listener.Port == wanted && listener.Address.Equals(address))
        )
            throw taken;
        try
        {
            var path = Path.Combine(
                Path.GetTempPath(),
                $"agopec-{StudyName.Digest($"{Environment.UserName} {address} {wanted}")}.lock"
            );
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException)
        {
            throw taken;
        }
    }

    /// <summary>
    /// Waits a little for a Redis that is starting too, marks the store's format, and warns of settings that can lose
    /// data.
    /// </summary>
    private async Task PrepareRedis(Serilog.ILogger log, CancellationToken cancel)
    {
        for (var deadline = DateTime.UtcNow + RedisPatience; ; await Task.Delay(250, cancel))
        {
            try
            {
                await using var redis = await RedisAccess.Connect(cluster, admin: true);
                if (await RedisAccess.WhyFull(redis.GetDatabase(), cluster) is { } full)
                    throw new ClusterUnavailableException($"the silo cannot join: {full}");
                await redis.GetDatabase().StringSetAsync(RedisAccess.FormatKey(cluster), Product.StoreFormat);
                await WarnOfRisks(redis.GetServers()[0], log);
                return;
            }
            catch (ClusterUnavailableException) when (DateTime.UtcNow < deadline)
            {
                // Try again.
            }
        }
    }

    private async Task WarnOfRisks(IServer redis, Serilog.ILogger log)
    {
        if (!IPAddress.IsLoopback(address) && (tls is null || !RedisAccess.Options(cluster).Ssl))
        {
            log.Warning(
                "Traffic to {Peer} is not encrypted, and this silo is not on loopback",
                tls is null ? "other silos and clients" : "Redis"
            );
        }
        try
        {
            foreach (
                var (key, wanted) in new[]
                {
                    ("appendonly", "yes"),
                    ("appendfsync", "always"),
                    ("maxmemory-policy", "noeviction"),
                }
            )
            {
                if (await redis.ConfigGetAsync(key) is [var setting] && setting.Value != wanted)
                {
                    log.Warning(
                        "Redis has {Setting} {Value}; studies can be lost unless it is {Wanted}",
                        key,
                        setting.Value,
                        wanted
                    );
                }
            }
        }
        catch (RedisServerException)
        {
            log.Warning(
                "Redis does not show its settings; make sure that it has appendonly yes and appendfsync always"
            );
        }
    }

    private void Configure(ISiloBuilder silo)
    {
        silo.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = cluster.ClusterId);
        silo.ConfigureEndpoints(address, port, gatewayPort);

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
        silo.Services.AddSingleton(cluster).AddSingleton<MembershipWatch>();
        AddStorage(silo, cluster);
        if (tls is not null)
            silo.UseTls(tls);
    }
}
