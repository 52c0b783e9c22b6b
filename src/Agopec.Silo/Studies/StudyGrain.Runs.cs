using Agopec.Core.Questions;
using Agopec.Silo.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// The coordinator's dealings with runs: it hands out indices, takes results once each, and keeps the incumbent.
/// </summary>
internal sealed partial class StudyGrain : IRunCoordinator
{
    /// <summary>A radius that a run claims must agree with the verifier's to this share, or to its accuracy.</summary>
    private const double ClaimTolerance = 1e-12;

    /// <summary>How long a renewal is held before it is answered, unless the run must stop.</summary>
    private static readonly TimeSpan RenewalHold = Ledger.LeaseLife / 4;

    private readonly Signal stopping = new();

    /// <summary>The solver version of the last silo that was refused work.</summary>
    private int? turnedAway;
    private bool hasLoggedRefutation;

    public async Task<Lease?> Lease(int solverVersion, string? silo, bool atOnce)
    {
        if (!IsListedAsRunning)
            await Align();
        if (Ownership.IsHeld && Store.Stored is not null && UpgradesItself)
            await Change(AdoptSolver);
        if (!Ownership.IsHeld || Store is not { Ledger: { } ledger, Stored: { } stored })
            return null;
        if (solverVersion != stored.Head.SolverVersion)
        {
            TurnAway(solverVersion);
            return null;
        }

        if (await NextRun(ledger, silo, atOnce ? TimeSpan.Zero : Poll) is not { } index)
            return null;
        var run = new RunId(stored.Head.Id, index, solverVersion);
        var orders = new Orders(ledger.OrderFor(index), stored.Incumbent);
        return new(
            Name,
            run,
            stored.Head.Method,
            stored.Head.Seed,
            orders,
            InheritanceMessage.Of(ledger.InheritanceOf(index))
        );
    }

    public async Task<Orders> Renew(RunId run, string? silo)
    {
        // With every thread busy, this may be the only call that a new activation gets.
        if (!IsListedAsRunning && LedgerOf(run) is { IsRunning: true })
            await Align();
        var order = LedgerOf(run)?.Renew(run.Index, silo) ?? Order.Abandon;
        var began = clock.GetTimestamp();
        while (order == Order.Continue)
        {
            var left = RenewalHold - clock.GetElapsedTime(began);
            if (left <= TimeSpan.Zero)
                break;
            await Signal.Within(stopping.Next, left);
            order = LedgerOf(run)?.OrderFor(run.Index) ?? Order.Abandon;
        }

        return new(order, Store.Stored?.Incumbent);
    }

    public async Task Report(RunId run, Found found)
    {
        await Consider(run, found);
        await Record(run, _ => { });
    }

    public async Task Finish(RunId run, Found found, string silo, double seconds)
    {
        await Consider(run, found);
        var finished = new StoredRun(run.Index, found.Measured, found.Count, silo, seconds, run.Solver);
        await Record(run, ledger => ledger.Finish(finished, found.Family, found.Centres));
    }

    public Task Decline(RunId run, string cause, string? silo) =>
        Record(run, ledger => ledger.Decline(run.Index, cause, silo));

    public Task Release(RunId run) => Record(run, ledger => ledger.Release(run.Index));

    public Task Fail(RunId run, string silo, string cause) =>
        Record(run, ledger => ledger.Fail(run.Index, silo, cause));

    private static void RequireTrue(Found claimed, Packing measured)
    {
        var tolerance = Math.Max(measured.Accuracy, ClaimTolerance) * Math.Abs(measured.Measured.Value);
        var agrees =
            Math.Abs(measured.Measured.Value - claimed.Measured) <= tolerance
            && measured.Centers.Count == claimed.Count;
        if (!agrees)
            throw new InputException(
                Invariant(
                    $"the run claims the {measured.Measured.Figure.Name} {claimed.Measured}, but the verifier measures {measured.Measured.Value}"
                )
            );
    }

    /// <summary>The ledger, if the run belongs to this study as it is now.</summary>
    private Ledger? LedgerOf(RunId run) =>
        Ownership.IsHeld && Store.Stored?.Head is { } head && (head.Id, head.SolverVersion) == (run.Study, run.Solver)
            ? Store.Ledger
            : null;

    private void TurnAway(int solverVersion)
    {
        if (turnedAway != solverVersion)
            LogOtherSolver(log, Name, Stored.Head.SolverVersion, solverVersion);
        turnedAway = solverVersion;
    }

    /// <summary>
    /// Leases the next run. The runs that it builds on are often just being handed in, so it may wait a little.
    /// </summary>
    private async Task<long?> NextRun(Ledger ledger, string? silo, TimeSpan patience)
    {
        var began = clock.GetTimestamp();
        var index = ledger.Lease(silo);
        while (index is null && ledger.HasRunsInWait && clock.GetElapsedTime(began) < patience)
        {
            await Signal.Within(Store.Changed.Next, patience);
            index = ledger == Store.Ledger ? ledger.Lease(silo) : null;
        }
        return index;
    }

    /// <summary>Changes the ledger on a run's behalf, and returns once that is stored.</summary>
    private async Task Record(RunId run, Action<Ledger> change)
    {
        if (LedgerOf(run) is not { } ledger)
            return;
        change(ledger);
        if (ledger.HasRefutedBound && !hasLoggedRefutation)
            LogRefutedBound(log, Name, Stored.Head.Bound);
        hasLoggedRefutation = ledger.HasRefutedBound;
        if (ledger.IsEnding)
            stopping.Raise();
        await Store.Commit();
        if (timer is null)
            await Align();
    }

    /// <summary>
    /// Makes a run's packing the incumbent if it is better. It is measured again first; the radius that came with it is
    /// never what is stored.
    /// </summary>
    private async Task Consider(RunId run, Found found)
    {
        if (await TryMergeParcels(run, found) || LedgerOf(run) is not { } ledger || !WouldLead())
            return;

        var centres = found.Centres ?? throw new InputException("a leading packing came without its centres");
        if (await checker.Measure(Stored.Head, centres, WouldLead) is not { } packing)
            return;
        RequireTrue(found, packing);
        LedgerOf(run)?.Consider(packing, run.Index);

        bool WouldLead() => ledger.WouldLead(found.Count, found.Measured, run.Index);
    }

    /// <summary>
    /// Where the land falls into separate parcels, takes into the incumbent each parcel in which a run did better.
    /// False if that does not apply.
    /// </summary>
    private async Task<bool> TryMergeParcels(RunId run, Found found)
    {
        while (found.Centres is { } centres && LedgerOf(run) is { } ledger && Stored.Head.Question.MergesParcels)
        {
            var before = ledger.Best;
            var offered = new Verified(Incumbent.Points(centres), found.Measured);
            var (applies, packing) = await checker.MergeParcels(Stored.Head, before?.Incumbent, offered);
            if (packing is null)
                return applies;

            // Another run may have come in while the verifier worked; then the merge is made again.
            if (ReferenceEquals(before, ledger.Best))
            {
                LedgerOf(run)?.Replace(packing, null);
                return true;
            }
        }

        return false;
    }

    [LoggerMessage(
        LogLevel.Error,
        "A verified answer of study {Study} passes its bound of {Bound}, so the bound is false"
    )]
    private static partial void LogRefutedBound(ILogger log, string study, double? bound);

    [LoggerMessage(
        LogLevel.Warning,
        "Study {Study} has solver version {StudyVersion}, so silos with version {SiloVersion} get none of its runs"
    )]
    private static partial void LogOtherSolver(ILogger log, string study, int studyVersion, int siloVersion);
}
