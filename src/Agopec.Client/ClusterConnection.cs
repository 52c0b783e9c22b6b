using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace Agopec.Client;

/// <summary>Starts an Orleans client for a cluster, or says within about ten seconds why it cannot.</summary>
internal static class ClusterConnection
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(9);

    public static async Task<IHost> Open(ClusterSettings settings, CancellationToken cancel)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(Patience);
        var tls = MutualTls.For(settings);
        var host = Task.Run(() => Build(settings, tls), CancellationToken.None);
        try
        {
            await using (await RedisAccess.Connect(settings))
                await (await host).StartAsync(deadline.Token).WaitAsync(deadline.Token);
            return await host;
        }
        catch (Exception fault)
        {
            await host.ContinueWith(
                    built => built.IsCompletedSuccessfully ? Close(built.Result) : Task.CompletedTask,
                    TaskScheduler.Default
                )
                .Unwrap();
            if (fault is InputException or ClusterUnavailableException || cancel.IsCancellationRequested)
                throw;
            var hint = tls is null ? "whether the silos want a certificate" : "that the silos trust this certificate";
            throw new ClusterUnavailableException(
                $"no silo of the cluster '{settings.ClusterId}' answers; start one, or check the clusterId and {hint}",
                fault
            );
        }
    }

    /// <summary>Leaves the cluster, without waiting long for silos that are gone.</summary>
    public static async Task Close(IHost host)
    {
        using var hurry = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await Task.WhenAny(
            host.StopAsync(hurry.Token).ContinueWith(_ => host.Dispose(), TaskScheduler.Default),
            Task.Delay(TimeSpan.FromSeconds(1.5), CancellationToken.None)
        );
    }

    private static IHost Build(ClusterSettings settings, Action<Orleans.Connections.Security.TlsOptions>? tls)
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
                    await Task.Delay(300, token);
                    return true;
                }
            );
            if (tls is not null)
                client.UseTls(tls);
        });
        return builder.Build();
    }
}

/// <summary>Keeps a host from taking over Ctrl-C and SIGTERM, which belong to the program that owns it.</summary>
internal sealed class CallerLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
