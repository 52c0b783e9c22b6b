using System.Diagnostics;
using Agopec.Core.Questions;
using Agopec.Core.Runs;
using Agopec.Core.Search.Stages;
using Agopec.Silo.Storage;
using Agopec.Silo.Studies;

namespace Agopec.Silo.Runs;

[Alias("agopec.run")]
internal interface IRunGrain : IGrainWithStringKey
{
    /// <summary>
    /// Starts or resumes the run on the thread that the ticket stands for. It does nothing if the run is already going,
    /// here or elsewhere.
    /// </summary>
    /// <returns>
    /// Whether the run is going. It is not if this grain woke on a silo that does not have the thread.
    /// </returns>
    [Alias("try-start")]
    Task<bool> TryStart(Lease lease, Guid ticket);
}

/// <summary>
/// Owns one run: computes it on a borrowed thread, reports its improvements, saves its state, and hands in its result.
/// </summary>
[GrainType("agopec.run")]
internal sealed partial class RunGrain(
    ThreadLoans loans,
    InstanceCache instances,
    Records records,
    SiloSetup setup,
    RunMetrics metrics,
    FairShare share,
    ILogger<RunGrain> log
) : Grain, IRunGrain
{
    /// <summary>How often the grain looks up from waiting for its thread.</summary>
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(100);

    /// <summary>How long the grain keeps trying to deliver its result.</summary>
    private static readonly TimeSpan Persistence = TimeSpan.FromMinutes(10);

    /// <summary>
    /// The polls for which a thread that must stop is waited for. It may be building a graph that all runs share, and
    /// the run's last state can be saved without it.
    /// </summary>
    private const int PollsToStop = 2;
    private ThreadLoan? loan;
    private Lease lease = null!;
    private Orders orders = null!;

    /// <summary>Set by the compute thread, once it has prepared the problem.</summary>
    private volatile Run? run;
    private double earlierSeconds;
    private long began;

    private IRunCoordinator Coordinator => GrainFactory.GetGrain<IRunCoordinator>(lease.Name);

    public Task<bool> TryStart(Lease lease, Guid ticket)
    {
        if (loan is not null)
            return Task.FromResult(true);
        loan = loans.Take(ticket);
        if (loan is null)
        {
            DeactivateOnIdle();
            return Task.FromResult(false);
        }

        // The hint that placed this grain must not place the coordinator too.
        RequestContext.Clear();
        this.lease = lease;
        orders = lease.Orders;
        Own(loan).Ignore();
        return Task.FromResult(true);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        loan?.Stop();
        return Task.CompletedTask;
    }

    private async Task Own(ThreadLoan loan)
    {
        using var scope = log.BeginScope(
            new Dictionary<string, object> { ["Study"] = lease.Name, ["Run"] = lease.Run.Index }
        );
        using var over = new CancellationTokenSource();
        var renewing = KeepLease(loan, over.Token);
        try
        {
            var outcome = await ComputeOrDecline(loan);
            await over.CancelAsync();
            if (outcome is RunOutcome.Settled)
                return;

            // A renewal still on its way could bring a lease back to life after it was given up.
            await Signal.Within(renewing, Timeout.InfiniteTimeSpan);
            await Tell(() => outcome.Tell(Coordinator, lease.Run));
        }
        catch (Exception fault)
        {
            // The lease lapses, and the run is taken up again from its last checkpoint.
            loan.Stop();
            LogLost(log, fault);
        }
        finally
        {
            await over.CancelAsync();
            loan.Dispose();
            DeactivateOnIdle();
        }
    }

    private static bool IsSilosFault(Exception fault) =>
        fault.GetBaseException() is OutOfMemoryException or InsufficientExecutionStackException;

    private async Task<RunOutcome> ComputeOrDecline(ThreadLoan loan)
    {
        try
        {
            return await Compute(loan);
        }
        catch (Exception fault) when (IsSilosFault(fault))
        {
            loan.Stop();
            instances.Forget(lease.Run.Study);
            share.Declined(lease.Name);
            LogDeclined(log);
            return new RunOutcome.Declined(setup.Name, $"the silo {setup.Name} has too little memory");
        }
    }

    private async Task<Point[][]> Parents()
    {
        var layouts = await Task.WhenAll(
            (lease.Inheritance?.Parents ?? []).Select(parent => records.Layout(lease.Run.Study, parent).Read())
        );
        return Array.ConvertAll(layouts, layout => layout is null ? [] : Incumbent.Points(layout.Centres));
    }

    private RunPlan Plan(Prepared prepared, Point[][] parents)
    {
        if (Array.Exists(parents, parent => parent.Length == 0))
            throw new InputException("a layout that the run builds on is missing from the store");
        return new(lease.Method, lease.Seed, lease.Run.Index, prepared.StartOf(lease.Run.Index))
        {
            Inheritance = lease.Inheritance?.ToPlan().With(parents, prepared.Instance.Question) ?? Inheritance.None,
        };
    }

    /// <summary>Works until the run ends or must stop.</summary>
    private async Task<RunOutcome> Compute(ThreadLoan loan)
    {
        var record = records.Checkpoint(lease.Run.Study, lease.Run.Index);
        var saved = await record.Read() is { } kept && kept.Solver == lease.Run.Solver ? kept : null;
        var prepared = await instances.Of(lease.Run.Study);
        var parents = await Parents();
        earlierSeconds = saved?.Seconds ?? 0;
        began = Stopwatch.GetTimestamp();
        if (saved is not null)
            LogResumed(log, saved.Seconds);

        var computing = loan.Thread.Run(() =>
        {
            run = new(
                prepared.Value.Instance,
                Plan(prepared.Value, parents),
                saved?.ToRunState(prepared.Value.Instance)
            );
            run.Continue(loan.Stopping, loan.Abandoning);
            var best = BestOf(run, loan.Abandoning);
            loan.Free();
            return (Best: best, Last: Snapshot(run.State));
        });
        await SaveAndReportUntil(computing, record, prepared, loan.Abandoning);
        computing.Ignore();
        if (!computing.IsCompleted && run is null)
            return new RunOutcome.SetAside();

        try
        {
            var (best, last) = computing.IsCompleted ? await computing : AsItStands(run!.State);
            return await HandIn(
                record,
                last,
                best is null ? null : ToSend(best, prepared.Value.Instance, last.State.Done)
            );
        }
        catch (Exception fault) when (IsRunsFault(fault, computing))
        {
            LogFailed(log, fault);
            await record.Erase();
            return new RunOutcome.Failed(setup.Name, fault.Message);
        }
    }

    private (Verified? Best, Checkpoint Last) AsItStands(RunState state) => (state.Best, Snapshot(state));

    private Verified? BestOf(Run stopped, CancellationToken abandon)
    {
        if (!stopped.State.Done && orders.Order != Order.Conclude)
            return stopped.State.Best;

        try
        {
            return stopped.State.Done || orders.Incumbent is null
                ? stopped.Conclude(abandon)
                : stopped.ConcludeIfWorthwhile(abandon);
        }
        catch (OperationCanceledException) when (abandon.IsCancellationRequested)
        {
            return stopped.State.Best;
        }
    }

    /// <summary>Whether the run threw, or the coordinator refused what it found.</summary>
    private static bool IsRunsFault(Exception fault, Task computing) =>
        !IsSilosFault(fault) && (computing.IsFaulted || fault is InputException { Kind: not Refusal.StoreFull });

    /// <summary>Saves checkpoints and reports improvements while the thread computes, one call at a time.</summary>
    private async Task SaveAndReportUntil(
        Task computing,
        Record<Checkpoint> record,
        Lazy<Prepared> prepared,
        CancellationToken abandon
    )
    {
        Verified? reported = null;
        var lastSave = began;
        var sending = Task.CompletedTask;
        var pollsLeft = PollsToStop;
        while (pollsLeft > 0 && !await Signal.Within(computing, PollPeriod, CancellationToken.None))
        {
            pollsLeft -= abandon.IsCancellationRequested ? 1 : 0;
            if (!sending.IsCompleted || run?.State is not { } state)
                continue;
            if (Stopwatch.GetElapsedTime(lastSave) >= setup.CheckpointPeriod)
            {
                lastSave = Stopwatch.GetTimestamp();
                sending = Save(record, Snapshot(state));
            }
            else if (!ReferenceEquals(state.Best, reported))
            {
                reported = state.Best!;
                var news = ToSend(reported, prepared.Value.Instance, isFinal: false);
                if (news.Centres is not null)
                    sending = Tell(() => Coordinator.Report(lease.Run, news));
            }

            sending.Ignore();
        }

        await Signal.Within(sending, Timeout.InfiniteTimeSpan, CancellationToken.None);
    }

    private Checkpoint Snapshot(RunState state) =>
        Checkpoint.Of(lease.Run.Solver, earlierSeconds + Stopwatch.GetElapsedTime(began).TotalSeconds, state);

    private async Task<RunOutcome> HandIn(Record<Checkpoint> record, Checkpoint last, Found? best)
    {
        if (last.State.Done)
        {
            await Tell(() => Coordinator.Finish(lease.Run, best!, setup.Name, last.Seconds));
            metrics.Finished(last.Seconds);
            LogFinished(log, last.Seconds < 1 ? LogLevel.Debug : LogLevel.Information, best!.Measured, last.Seconds);
        }

        if (last.State.Done || orders.Order == Order.Abandon)
        {
            await record.Clear();
            return new RunOutcome.Settled();
        }

        await Task.WhenAll(
            Save(record, last),
            best?.Centres is null ? Task.CompletedTask : Tell(() => Coordinator.Report(lease.Run, best))
        );
        LogSuspended(log, last.Seconds);
        return new RunOutcome.SetAside();
    }

    /// <summary>Keeps the lease alive and listens for orders. A run that is over in a moment never has to.</summary>
    private async Task KeepLease(ThreadLoan loan, CancellationToken over)
    {
        for (
            var pause = 2 * PollPeriod;
            !over.IsCancellationRequested;
            pause = orders.Order == Order.Continue ? TimeSpan.Zero : PollPeriod
        )
        {
            if (orders.Order == Order.Conclude)
                loan.Conclude();
            else if (orders.Order != Order.Continue)
                loan.Stop();
            await Signal.Within(Task.Delay(pause, over), Timeout.InfiniteTimeSpan, CancellationToken.None);
            if (over.IsCancellationRequested)
                return;
            DelayDeactivation(Persistence);
            instances.Touch(lease.Run.Study);
            var next = await Retry.Call(
                () => Coordinator.Renew(lease.Run, setup.Name),
                Ledger.LeaseLife / 2,
                null,
                over
            );
            orders =
                orders.Order == Order.Continue || (orders.Order == Order.Conclude && next.Order != Order.Continue)
                    ? next
                    : orders;
        }
    }

    /// <summary>A packing's centres are sent only if they may become the incumbent, or join the elite.</summary>
    private Found ToSend(Verified packing, Instance instance, bool isFinal)
    {
        var family = isFinal ? lease.Inheritance?.Family : null;
        var leads =
            orders.Incumbent is not { } best
            || instance.Score(packing) >= instance.Question.Score(best.Count, best.Measured);
        var isWanted = leads || family is not null || instance.MayHaveParcels;
        return new(
            packing.Centres.Length,
            packing.Measured,
            isWanted ? Incumbent.Flatten(packing.Centres) : null,
            family
        );
    }

    private static Task<bool> Tell(Func<Task> call) =>
        Retry.Call(() => call().Done(), Retry.Slow / 3, Persistence, CancellationToken.None);

    /// <summary>
    /// A checkpoint that cannot be written costs only the time to compute it again, so the run goes on.
    /// </summary>
    private async Task Save(Record<Checkpoint> record, Checkpoint checkpoint)
    {
        try
        {
            await record.Replace(checkpoint);

            // A deletion clears the head first. So it has either yet to come to this checkpoint, or is seen here.
            if ((await records.Head(lease.Name).Read())?.Id != lease.Run.Study)
                await record.Erase();
        }
        catch (Exception fault)
        {
            LogNotSaved(log, fault.Message);
        }
    }

    [LoggerMessage(Message = "The run ended with radius {Radius} after {Seconds:F3} s")]
    private static partial void LogFinished(ILogger log, LogLevel level, double radius, double seconds);

    [LoggerMessage(LogLevel.Information, "The run goes on from its checkpoint at {Seconds:F1} s")]
    private static partial void LogResumed(ILogger log, double seconds);

    [LoggerMessage(LogLevel.Information, "The run was set aside at {Seconds:F1} s")]
    private static partial void LogSuspended(ILogger log, double seconds);

    [LoggerMessage(LogLevel.Warning, "A checkpoint was not saved: {Cause}")]
    private static partial void LogNotSaved(ILogger log, string cause);

    [LoggerMessage(LogLevel.Warning, "The run lost touch with its study or its store")]
    private static partial void LogLost(ILogger log, Exception fault);

    [LoggerMessage(
        LogLevel.Error,
        "This silo has too little memory for the run, and leaves the study to others for a while"
    )]
    private static partial void LogDeclined(ILogger log);

    [LoggerMessage(LogLevel.Error, "The run failed")]
    private static partial void LogFailed(ILogger log, Exception fault);
}
