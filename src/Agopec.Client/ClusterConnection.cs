using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace Agopec.Client;

/// <summary>An Orleans client of a cluster.</summary>
internal sealed class ClusterConnection(IHost host, ClusterSettings settings) : Connection
{
    /// <summary>How long the client may take to leave in good order.</summary>
    private static readonly TimeSpan GracefulStop = TimeSpan.FromSeconds(1);

    /// <summary>After this long, a client that has not stopped is abandoned.</summary>
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(1.5);

    /// <summary>How long silos that are starting or restarting are waited for.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(9);

    /// <summary>The pause between two attempts to connect.</summary>
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(300);

    public override IGrainFactory Grains { get; } = host.Services.GetRequiredService<IGrainFactory>();

    public override string Store { get; } = RedisAccess.Describe(settings);

    /// <summary>Connects to a cluster, or says why it cannot.</summary>
    /// <param name="settings">The cluster.</param>
    /// <param name="retries">Whether to try again, up to <see cref="Patience"/>, when no silo answers.</param>
    /// <param name="cancel">Gives up.</param>
    /// <returns>Null if Redis answers, but no silo does.</returns>
    /// <exception cref="ClusterUnavailableException">Redis does not answer.</exception>
    public static async Task<ClusterConnection?> TryOpen(
        ClusterSettings settings,
        bool retries,
        CancellationToken cancel
    )
    {
        var tls = MutualTls.For(settings);
        var building = Task.Run(() => Build(settings, tls, retries), CancellationToken.None);
        try
        {
            await using var redis = await RedisAccess.Connect(settings);
            using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            deadline.CancelAfter(Patience);
            var host = await building;
            await host.StartAsync(deadline.Token).WaitAsync(deadline.Token);
            return new(host, settings);
        }
        catch (Exception fault)
        {
            await Signal.Within(building, Timeout.InfiniteTimeSpan, CancellationToken.None);
            if (building.IsCompletedSuccessfully)
                await Close(building.Result);
            if (fault is InputException or ClusterUnavailableException || cancel.IsCancellationRequested)
                throw;
            return null;
        }
    }

    /// <summary>What to tell a user when no silo answers.</summary>
    public static ClusterUnavailableException Unanswered(ClusterSettings settings)
    {
        var hint = settings.Certificate is null
            ? "whether the silos want a certificate"
            : "that the silos trust this certificate";
        return new(
            $"no silo of the cluster '{settings.ClusterId}' answers; start one, or check the clusterId and {hint}"
        );
    }

    public override async ValueTask DisposeAsync() => await Close(host);

    /// <summary>Leaves the cluster, without waiting long for silos that are gone.</summary>
    private static async Task Close(IHost host)
    {
        using var hurry = new CancellationTokenSource(GracefulStop);
        await Task.WhenAny(
            host.StopAsync(hurry.Token).ContinueWith(_ => host.Dispose(), TaskScheduler.Default),
            Task.Delay(LongestStop, CancellationToken.None)
        );
    }

    private static IHost Build(
        ClusterSettings settings,
        Action<Orleans.Connections.Security.TlsOptions>? tls,
        bool retries
    )
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<IHostLifetime, CallerLifetime>();
        builder.UseOrleansClient(client =>
        {
            client.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = settings.ClusterId);
            client.Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2));
            client.Configure<ConnectionOptions>(options => options.OpenConnectionTimeout = TimeSpan.FromSeconds(3));
            client.UseRedisClustering(options => options.ConfigurationOptions = RedisAccess.Options(settings));
            client.Services.AddSingleton<Orleans.Messaging.IGatewayListProvider, ReadOnlyGateways>();
            client.UseConnectionRetryFilter(
                async (_, token) =>
                {
                    if (retries)
                        await Task.Delay(RetryPause, token);
                    return retries;
                }
            );
            if (tls is not null)
                client.UseTls(tls);
        });
        return builder.Build();
    }
}
