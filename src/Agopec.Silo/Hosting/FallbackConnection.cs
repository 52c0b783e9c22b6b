using System.Diagnostics;

namespace Agopec.Silo.Hosting;

/// <summary>
/// A connection to a cluster that works with no silo alive. Calls go to the silos while any answers, and else to a silo
/// in this process that reads and writes Redis by itself. A wrong guess costs only time: see ClusterOwnership.
/// </summary>
internal sealed class FallbackConnection : Connection
{
    /// <summary>How often the membership table is read to see whether a silo is alive.</summary>
    private static readonly TimeSpan ProbePeriod = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Silos that do not answer for this long are taken to be gone, and not just to be replacing a peer.
    /// </summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(4);

    private readonly ClusterSettings settings;
    private readonly CancellationTokenSource closing = new();
    private Task probing = Task.CompletedTask;
    private ClusterConnection? cluster;
    private SiloHost? direct;
    private volatile Connection current = null!;

    private FallbackConnection(ClusterSettings settings) => this.settings = settings;

    public override IGrainFactory Grains => current.Grains;

    public override string Store => current.Store;

    public bool HasSilos => current == cluster;

    /// <exception cref="ClusterUnavailableException">Redis does not answer.</exception>
    public static async Task<FallbackConnection> Open(ClusterSettings settings, CancellationToken cancel)
    {
        var opened = new FallbackConnection(settings);
        opened.cluster = await ClusterConnection.TryOpen(settings, retries: false, cancel);
        opened.current = (Connection?)opened.cluster ?? await opened.Direct(cancel);
        opened.probing = Task.Run(opened.FollowSilos, CancellationToken.None);
        return opened;
    }

    public override async ValueTask DisposeAsync()
    {
        await closing.CancelAsync();
        await Signal.Within(probing, Timeout.InfiniteTimeSpan);
        await (cluster?.DisposeAsync() ?? default);
        await (direct?.DisposeAsync() ?? default);
        closing.Dispose();
    }

    private async Task<SiloHost> Direct(CancellationToken cancel)
    {
        try
        {
            return direct ??= await EmbeddedSilo.StartOnRedis(settings, cancel);
        }
        catch (Exception fault) when (Outage.Explains(fault) && !cancel.IsCancellationRequested)
        {
            throw new ClusterUnavailableException(
                $"no silo answers, nor does Redis: {fault.GetBaseException().Message}"
            );
        }
    }

    private async Task FollowSilos()
    {
        var stop = closing.Token;
        var lastAnswer = Stopwatch.GetTimestamp();
        while (true)
        {
            await Task.Delay(ProbePeriod, stop);
            try
            {
                if (await SilosAnswer(stop))
                {
                    lastAnswer = Stopwatch.GetTimestamp();
                    current = cluster!;
                }
                else if (Stopwatch.GetElapsedTime(lastAnswer) > Silence)
                {
                    current = await Direct(stop);
                }
            }
            catch (ClusterUnavailableException)
            {
                // Redis is down, so neither way works just now.
            }
        }
    }

    private async Task<bool> SilosAnswer(CancellationToken stop)
    {
        cluster ??= await ClusterConnection.TryOpen(settings, retries: true, stop);
        if (cluster is null)
            return false;

        try
        {
            await cluster.Grains.GetGrain<ICatalogGrain>(0).Silos().WaitAsync(Silence, stop);
            return true;
        }
        catch (Exception fault) when (Outage.Explains(fault) && !stop.IsCancellationRequested)
        {
            return false;
        }
    }
}
