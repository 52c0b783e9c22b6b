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
internal sealed class Dispatcher(
    IGrainFactory grains,
    ILocalSiloDetails silo,
    SiloSetup setup,
    FairShare share,
    ThreadLoans loans
) : BackgroundService
{
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Handover = TimeSpan.FromSeconds(10);
    private readonly Signal news = new();
    private readonly ConcurrentDictionary<ThreadLoan, bool> unsettled = new();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await Task.WhenAll([
            FollowCatalog(stoppingToken),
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
        var catalog = grains.GetGrain<ICatalogGrain>(0);
        for (var version = Guid.Empty; !stop.IsCancellationRequested && (setup.Workers > 0 || setup.RunsEveryStudy); )
        {
            var self = new SiloInfo
            {
                Name = setup.Name,
                Workers = setup.Workers,
                Busy = share.Busy,
                Version = Product.Version,
                SolverVersion = setup.SolverVersion,
            };
            if (await Attempt(() => catalog.Running(self, version), stop) is not { } running)
            {
                await Signal.Within(news.Next, PollPeriod, stop);
            }
            else if (running.Version != version)
            {
                version = running.Version;
                share.SetStudies(running.Names);
                news.Raise();
            }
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
            if (
                await Attempt(() => grains.GetGrain<IRunCoordinator>(study.Name).Lease(setup.SolverVersion), stop) is
                { } lease
            )
                return (study, lease);
            share.Unreserve(study, serving);
        }

        return null;
    }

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
    /// One try at a call. A fault needs no handling here: the loops ask again, and a lease that is not taken up lapses.
    /// </summary>
    private static async Task<T?> Attempt<T>(Func<Task<T>> call, CancellationToken stop)
        where T : class?
    {
        try
        {
            return await Retry.Call(call, Ledger.LeaseLife * 0.75, TimeSpan.Zero, stop);
        }
        catch (Exception fault)
            when (fault is ClusterUnavailableException or InputException || stop.IsCancellationRequested)
        {
            return null;
        }
    }
}
