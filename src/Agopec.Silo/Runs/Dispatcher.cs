using System.Collections.Concurrent;
using System.Diagnostics;
using Agopec.Silo.Studies;
using Microsoft.Extensions.Hosting;
using Orleans.Runtime.Placement;

namespace Agopec.Silo.Runs;

/// <summary>
/// Keeps a silo's compute threads busy. Each free thread pulls a run from a study and has its grain placed here, so a
/// fast silo takes more runs, a new one takes some at once, and nobody has to push work after a restart. On shutdown it
/// hands its runs back.
/// </summary>
internal sealed partial class Dispatcher(
    IGrainFactory grains,
    ILocalSiloDetails silo,
    SiloSetup setup,
    FairShare share,
    ThreadLoans loans,
    ILogger<Dispatcher> log
) : BackgroundService
{
    /// <summary>A call to a coordinator is given up before a lease that it brings could lapse.</summary>
    private static readonly TimeSpan LongestCall = Ledger.LeaseLife * 0.75;

    /// <summary>How often an idle thread looks for work when no news comes.</summary>
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(250);

    /// <summary>How long a silo that is stopping waits for its runs to be handed back.</summary>
    private static readonly TimeSpan Handover = TimeSpan.FromSeconds(10);

    /// <summary>The pause between two calls that keep the studies' coordinators active.</summary>
    private static readonly TimeSpan WakePeriod = TimeSpan.FromSeconds(1);

    /// <summary>
    /// The wait after a call has met an error in the program, which the next call is likely to meet too.
    /// </summary>
    private static readonly TimeSpan ErrorPause = TimeSpan.FromSeconds(5);

    private readonly Signal news = new();
    private string[] sweeps = [];
    private readonly ConcurrentDictionary<ThreadLoan, bool> unsettled = new();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await Task.WhenAll([
            FollowCatalog(stoppingToken),
            WakeSweeps(stoppingToken),
            .. Enumerable.Range(0, setup.Workers).Select(worker => Work(worker, stoppingToken)),
        ]);
        await Signal.Within(
            Task.WhenAll(unsettled.Keys.Select(loan => loan.Settled)),
            Handover,
            CancellationToken.None
        );
    }

    private async Task FollowCatalog(CancellationToken stop)
    {
        for (var version = Guid.Empty; !stop.IsCancellationRequested && setup.IsListed; )
        {
            var self = new SiloInfo
            {
                Name = setup.Name,
                Workers = setup.Workers,
                Busy = share.Busy,
                Version = Product.Version,
                SolverVersion = setup.SolverVersion,
            };
            if (await Attempt(() => grains.GetGrain<ICatalogGrain>(0).Running(self, version), stop) is not { } running)
            {
                await Signal.Within(news.Next, PollPeriod, stop);
            }
            else if (running.Version != version)
            {
                version = running.Version;
                share.SetStudies(running.Names);
                sweeps = running.Sweeps ?? [];
                news.Raise();
            }
        }
    }

    /// <summary>A sweep's grain may have died with its silo, or never have been started.</summary>
    private async Task WakeSweeps(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            await Task.WhenAll(sweeps.Select(sweep => Attempt(() => Wake(sweep), stop)));
            await Signal.Within(Task.Delay(WakePeriod, stop), Timeout.InfiniteTimeSpan, stop);
        }

        async Task<string> Wake(string sweep)
        {
            await grains.GetGrain<ISweepGrain>(sweep).Wake();
            return sweep;
        }
    }

    private async Task Work(int worker, CancellationToken stop)
    {
        using var thread = new ComputeThread($"agopec worker {worker}");
        for ((Share Share, Lease Lease)? next = null; !stop.IsCancellationRequested; )
        {
            var changed = news.Next;
            if ((next ?? await Find(null, default, stop)) is { } found)
                next = await Serve(found.Share, found.Lease, thread, stop);
            else
                await Signal.Within(changed, PollPeriod, stop);
        }
    }

    private async Task<(Share, Lease)?> Find(Share? serving, TimeSpan served, CancellationToken stop)
    {
        for (var tries = share.Studies; tries > 0 && share.Reserve(serving, served) is { } study; tries--)
        {
            if (await Attempt(() => AskForRun(study), stop) is { } lease)
                return (study, lease);
            share.Unreserve(study, serving);
        }

        return null;
    }

    private Task<Lease?> AskForRun(Share study) =>
        grains.GetGrain<IRunCoordinator>(study.Name).Lease(setup.SolverVersion, setup.Name, share.Studies > 1);

    /// <summary>
    /// Lends the thread to a run until it is free again. Returns the run that it was called back for, if any.
    /// </summary>
    private async Task<(Share, Lease)?> Serve(Share study, Lease lease, ComputeThread thread, CancellationToken stop)
    {
        var loan = new ThreadLoan(thread);
        var began = Stopwatch.GetTimestamp();
        var ticket = loans.Offer(loan);
        unsettled[loan] = true;
        _ = loan.Settled.ContinueWith(_ => unsettled.TryRemove(loan, out var _), TaskScheduler.Default);
        share.Began(study);
        await Attempt(() => Place(lease, ticket), stop);
        loans.Take(ticket)?.Dispose();

        (Share, Lease)? next = null;
        while (!await Signal.Within(loan.Freed, PollPeriod, stop))
        {
            if (!stop.IsCancellationRequested)
            {
                next = await Find(study, Stopwatch.GetElapsedTime(began), stop);
                if (next is null)
                    continue;
            }
            loan.Stop();
            await loan.Freed;
        }

        share.Ended(study, takenOver: next is not null);
        return next;
    }

    /// <summary>
    /// A silo that has once heard of a grain on another wakes it there again, whatever the hint (dotnet/orleans#9685).
    /// The run then gets a grain under a key that no silo has heard of.
    /// </summary>
    private async Task<Lease> Place(Lease lease, Guid ticket)
    {
        if (!await TryStartHere(lease.Run.Key, lease, ticket))
            await TryStartHere($"{lease.Run.Key}/{ticket:N}", lease, ticket);
        return lease;
    }

    private async Task<bool> TryStartHere(string key, Lease lease, Guid ticket)
    {
        // The hint flows only into this call: the context that holds it ends with this method.
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo.SiloAddress);
        return await grains.GetGrain<IRunGrain>(key).TryStart(lease, ticket);
    }

    /// <summary>
    /// One try at a call. An outage needs no handling here: the loops ask again, and a lease that is not taken up
    /// lapses. Getting a grain's reference can fail too, so that belongs in the call.
    /// </summary>
    private async Task<T?> Attempt<T>(Func<Task<T>> call, CancellationToken stop)
        where T : class?
    {
        try
        {
            return await Retry.Call(call, LongestCall, TimeSpan.Zero, stop);
        }
        catch (Exception fault) when (fault is ClusterUnavailableException || stop.IsCancellationRequested)
        {
            return null;
        }
        catch (InputException refused)
        {
            LogRefused(log, refused.Message);
            return null;
        }
        catch (Exception fault)
        {
            LogError(log, fault);
            await Signal.Within(Task.Delay(ErrorPause, stop), Timeout.InfiniteTimeSpan, stop);
            return null;
        }
    }

    [LoggerMessage(LogLevel.Warning, "A call for work was refused: {Cause}")]
    private static partial void LogRefused(ILogger log, string cause);

    [LoggerMessage(LogLevel.Error, "A call for work met an error in the program")]
    private static partial void LogError(ILogger log, Exception fault);
}
