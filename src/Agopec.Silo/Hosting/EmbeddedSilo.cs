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
    public static Task<SiloHost> Start(SiloSetup setup, Serilog.ILogger? log, CancellationToken cancel)
    {
        if (Environment.ProcessorCount > 1)
            WarmUp.Begin(search: setup.Workers > 0);
        var storage = new SqliteStorage(setup.Store!);
        return SiloHost.Start(setup, log, Configure, [storage], cancel);

        void Configure(ISiloBuilder silo) =>
            Alone(silo, "dev")
                .Services.AddKeyedSingleton<IGrainStorage>(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME, storage);
    }

    /// <summary>
    /// A silo with no threads on a cluster's store, if that is so full that no silo can join it; else null. It lets
    /// studies be read and deleted.
    /// </summary>
    public static async Task<SiloHost?> Rescue(ClusterSettings cluster, CancellationToken cancel)
    {
        await using var redis = await RedisAccess.Connect(cluster);
        return await RedisAccess.WhyFull(redis.GetDatabase(), cluster) is null
            ? null
            : await SiloHost.Start(
                new(Name, 0) { RunsEveryStudy = false },
                null,
                silo => ClusterSilo.AddStorage(Alone(silo, cluster.ClusterId), cluster),
                [],
                cancel
            );
    }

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
