using System.Diagnostics;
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
    /// <returns>Whether the run is going. It is not if this grain woke on a silo that does not have the thread.</returns>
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
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Persistence = TimeSpan.FromMinutes(10);
    private ThreadLoan? loan;
    private Lease lease = null!;
    private Orders orders = null!;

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
            var verdict = await ComputeOrDecline(loan);

            // A renewal still on its way could bring a lease back to life after it was given up.
            await over.CancelAsync();
            await (
                verdict is null
                    ? Task.CompletedTask
                    : renewing.ContinueWith(_ => Tell(verdict), TaskScheduler.Current).Unwrap()
            );
        }
        catch (Exception fault)
        {
            // The lease lapses, and the run is taken up again from its last checkpoint.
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

    private async Task<Func<Task>?> ComputeOrDecline(ThreadLoan loan)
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
            return () => Coordinator.Decline(lease.Run, $"the silo {setup.Name} has too little memory");
        }
    }

    private async Task<Point[][]> Parents()
    {
        var layouts = await Task.WhenAll(
            (lease.Lineage?.Parents ?? []).Select(parent => records.Layout(lease.Run.Study, parent).Read())
        );
        return Array.ConvertAll(layouts, layout => layout is null ? [] : Incumbent.Points(layout.Centres));
    }

    private RunPlan Plan(Prepared prepared, Point[][] parents)
    {
        if (Array.Exists(parents, parent => parent.Length == 0))
            throw new InputException("a layout that the run builds on is missing from the store");
        var inheritance = lease.Lineage is { } lineage
            ? new((Descent)lineage.Descent, parents, lineage.Bar, lineage.Lead)
            : Inheritance.None;
        return new(lease.Method, lease.Seed, lease.Run.Index, prepared.StartOf(lease.Run.Index))
        {
            Inheritance = inheritance,
        };
    }

    /// <summary>
    /// Works until the run ends or must stop. Returns what is left to tell the coordinator of a run that did not
    /// finish.
    /// </summary>
    private async Task<Func<Task>?> Compute(ThreadLoan loan)
    {
        var record = records.Checkpoint(lease.Run.Study, lease.Run.Index);
        var saved = await record.Read() is { } kept && kept.Solver == lease.Run.Solver ? kept : null;
        var prepared = await instances.Of(lease.Run.Study);
        var parents = await Parents();
        var began = Stopwatch.GetTimestamp();
        if (saved is not null)
            LogResumed(log, saved.Seconds);
        Run? run = null;
        var computing = loan.Thread.Run(() =>
        {
            run = new(prepared.Value.Instance, Plan(prepared.Value, parents), saved?.State);
            run.Continue(loan.Stopping);
            var best = run.State.Done || orders.Order == Order.Conclude ? run.Conclude() : run.State.Best;
            loan.Free();
            return (Best: best, Seconds: Seconds());
        });

        var reported = default(Verified);
        var lastSave = began;
        var sending = Task.CompletedTask;
        while (!await Signal.Within(computing, PollPeriod))
        {
            if (!sending.IsCompleted || run?.State is not { } state)
                continue;
            if (Stopwatch.GetElapsedTime(lastSave) >= setup.CheckpointPeriod)
            {
                lastSave = Stopwatch.GetTimestamp();
                sending = Save(record, new(lease.Run.Solver, Seconds(), state));
            }
            else if (!ReferenceEquals(state.Best, reported))
            {
                reported = state.Best!;
                var news = ToSend(reported, prepared);
                if (news.Centres is not null)
                    sending = Tell(() => Coordinator.Report(lease.Run, news));
            }

            sending.Ignore();
        }

        await Signal.Within(sending, Timeout.InfiniteTimeSpan);
        try
        {
            var (best, seconds) = await computing;
            var found = best is null ? null : ToSend(best, prepared);
            if (run!.State.Done && lease.Lineage is { } lineage)
                found = found! with { Centres = Incumbent.Flatten(best!.Centres), Family = lineage.Family };
            return await HandIn(record, new(lease.Run.Solver, seconds, run.State), found);
        }
        catch (Exception fault)
            when (!IsSilosFault(fault)
                && (computing.IsFaulted || fault is InputException { Kind: not Refusal.StoreFull })
            )
        {
            LogFailed(log, fault);
            await record.Erase();
            return () => Coordinator.Fail(lease.Run, setup.Name, fault.Message);
        }

        double Seconds() => (saved?.Seconds ?? 0) + Stopwatch.GetElapsedTime(began).TotalSeconds;
    }

    private async Task<Func<Task>?> HandIn(Record<Checkpoint> record, Checkpoint last, Found? best)
    {
        if (last.State.Done)
        {
            await Tell(() => Coordinator.Finish(lease.Run, best!, setup.Name, last.Seconds));
            metrics.Finished(last.Seconds);
            LogFinished(log, last.Seconds < 1 ? LogLevel.Debug : LogLevel.Information, best!.Radius, last.Seconds);
        }

        if (last.State.Done || orders.Order == Order.Abandon)
        {
            await record.Clear();
            return null;
        }

        await Task.WhenAll(
            Save(record, last),
            best?.Centres is null ? Task.CompletedTask : Tell(() => Coordinator.Report(lease.Run, best))
        );
        LogSuspended(log, last.Seconds);
        return () => Coordinator.Release(lease.Run);
    }

    /// <summary>Keeps the lease alive and listens for orders. A run that is over in a moment never has to.</summary>
    private async Task KeepLease(ThreadLoan loan, CancellationToken over)
    {
        for (
            var pause = 2 * PollPeriod;
            !over.IsCancellationRequested;
            pause = orders.Order == Order.Continue ? TimeSpan.Zero : 5 * PollPeriod
        )
        {
            if (orders.Order != Order.Continue)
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
            orders = orders.Order == Order.Continue ? next : orders;
        }
    }

    private Found ToSend(Verified packing, Lazy<Prepared> prepared)
    {
        var wanted = prepared.Value.Instance.Problem.WantedRadius;
        var leads =
            orders.Incumbent is not { } best
            || Verified
                .Score(wanted, packing.Centres.Length, packing.Radius)
                .CompareTo(Verified.Score(wanted, best.Count, best.Radius)) >= 0;
        var mayLeadInAParcel = wanted is not null && prepared.Value.Instance.Arena.Region.Outline.NumGeometries > 1;
        return new(
            packing.Centres.Length,
            packing.Radius,
            leads || mayLeadInAParcel ? Incumbent.Flatten(packing.Centres) : null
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
