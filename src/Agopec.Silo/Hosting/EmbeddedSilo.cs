using System.Net;
using Agopec.Silo.Storage;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Providers;
using Orleans.Storage;

namespace Agopec.Silo.Hosting;

/// <summary>
/// A silo for one process: the same grains as in a cluster, on a SQLite store, and listening on nothing.
/// </summary>
internal static class EmbeddedSilo
{
    public const string Name = "embedded";

    public static string DefaultStore =>
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "agopec"
        );

    /// <summary>Starts the silo that <paramref name="setup"/> describes; it must name a store.</summary>
    /// <param name="setup">The silo.</param>
    /// <param name="log">Its log, if it has one.</param>
    /// <param name="cancel">Gives up.</param>
    /// <param name="join">Makes it a member of a local cluster. By default it stands alone.</param>
    public static Task<SiloHost> Start(
        SiloSetup setup,
        Serilog.ILogger? log,
        CancellationToken cancel,
        Action<ISiloBuilder>? join = null
    )
    {
        if (Environment.ProcessorCount > 1)
            WarmUp.Begin(search: setup.Workers > 0);
        var storage = new SqliteStorage(setup.Store!, setup.MakesRoom);
        return SiloHost.Start(setup, $"the store {Path.GetFullPath(setup.Store!)}", log, Configure, [storage], cancel);

        void Configure(ISiloBuilder silo)
        {
            (join ?? (alone => Alone(alone, "dev")))(silo);
            silo.Services.AddKeyedSingleton<IGrainStorage>(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME, storage);
            silo.Services.AddSingleton<StoreMark>(storage.Mark);
        }
    }

    /// <summary>A silo with no threads on a cluster's store, which is no member of that cluster.</summary>
    public static Task<SiloHost> StartOnRedis(ClusterSettings cluster, CancellationToken cancel) =>
        SiloHost.Start(
            new(Name, 0) { RunsEveryStudy = false },
            RedisAccess.Describe(cluster),
            null,
            silo => ClusterSilo.AddStorage(Alone(silo, cluster.ClusterId), cluster),
            [],
            cancel
        );

    private static ISiloBuilder Alone(ISiloBuilder silo, string serviceId)
    {
        silo.UseLocalhostClustering(gatewayPort: 0, serviceId: serviceId);
        silo.Configure<SiloMessagingOptions>(options =>
            options.WaitForMessageToBeQueuedForOutboundTime = TimeSpan.Zero
        );
        var listeners = silo.Services.Where(service =>
            service.IsKeyedService && service.ServiceType == typeof(IConnectionListenerFactory)
        );
        foreach (var key in listeners.Select(service => service.ServiceKey).ToList())
            silo.Services.AddKeyedSingleton<IConnectionListenerFactory>(key, new NullListener());
        return silo;
    }

    /// <summary>
    /// Stands in for the socket that Orleans would open, so that no other user of the machine can reach the silo.
    /// </summary>
    private sealed class NullListener : IConnectionListenerFactory, IConnectionListener
    {
        private readonly TaskCompletionSource<ConnectionContext?> closed = new(
            TaskCreationOptions.RunContinuationsAsynchronously
        );

        public EndPoint EndPoint { get; } = new IPEndPoint(IPAddress.Loopback, 0);

        public ValueTask<IConnectionListener> BindAsync(
            EndPoint endpoint,
            CancellationToken cancellationToken = default
        ) => new(this);

        public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) =>
            new(closed.Task);

        public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

        public ValueTask DisposeAsync()
        {
            closed.TrySetResult(null);
            return default;
        }
    }
}
