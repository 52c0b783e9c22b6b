namespace Agopec.Silo.Studies;

/// <summary>
/// The coordinator's dealings with runs: it hands out indices, takes results once each, and keeps the incumbent.
/// </summary>
internal sealed partial class StudyGrain : IRunCoordinator
{
    private readonly Signal stopping = new();

    /// <summary>The solver version of the last silo that was refused work.</summary>
    private int? turnedAway;

    public async Task<Lease?> Lease(int solverVersion, string? silo, bool atOnce)
    {
        if (!announced)
            await Align();
        if (claim.IsHeld && store.Stored is not null && UpgradesItself)
            await Change(AdoptSolver);
        if (!claim.IsHeld || store is not { Ledger: { } ledger, Stored: { } stored })
            return null;
        if (solverVersion != stored.Head.SolverVersion)
        {
            if (turnedAway != solverVersion)
                LogOtherSolver(log, Name, stored.Head.SolverVersion, solverVersion);
            turnedAway = solverVersion;
            return null;
        }

        var index = ledger.Lease(silo);

        // The runs that the next one builds on are often just being handed in.
        for (
            var began = clock.GetTimestamp();
            index is null && !atOnce && ledger.HasRunsInWait && clock.GetElapsedTime(began) < Poll;

        )
        {
            await Signal.Within(store.Changed.Next, Poll);
            index = ledger == store.Ledger ? ledger.Lease(silo) : null;
        }
        if (index is not { } run)
            return null;
        var lineage = ledger.PedigreeOf(run) is var (descent, parents, family, bar, lead)
            ? new Lineage((int)descent, parents, family, bar, lead)
            : null;
        return new(
            Name,
            new(stored.Head.Id, run, solverVersion),
            stored.Head.Method,
            stored.Head.Seed,
            new(ledger.OrderFor(run), stored.Incumbent),
            lineage
        );
    }

    public async Task<Orders> Renew(RunId run, string? silo)
    {
        // With every thread busy, this may be the only call that a new activation gets.
        if (!announced && LedgerOf(run) is { IsRunning: true })
            await Align();
        var order = LedgerOf(run)?.Renew(run.Index, silo) ?? Order.Abandon;
        var began = clock.GetTimestamp();
        while (order == Order.Continue)
        {
            var left = Ledger.LeaseLife / 4 - clock.GetElapsedTime(began);
            if (left <= TimeSpan.Zero)
                break;
            await Signal.Within(stopping.Next, left);
            order = LedgerOf(run)?.OrderFor(run.Index) ?? Order.Abandon;
        }

        return new(order, store.Stored?.Incumbent);
    }

    public Task Report(RunId run, Found found) => Accept(run, found, _ => { });

    public Task Finish(RunId run, Found found, string silo, double seconds) =>
        Accept(run, found, ledger =>
            ledger.Finish(
                new(run.Index, found.Radius, found.Count, silo, seconds, run.Solver),
                found.Family,
                found.Centres
            )
        );

    public Task Decline(RunId run, string cause) => Note(run, ledger => ledger.Decline(run.Index, cause));

    public Task Release(RunId run) => Note(run, ledger => ledger.Release(run.Index));

    public Task Fail(RunId run, string silo, string cause) => Note(run, ledger => ledger.Fail(run.Index, silo, cause));

    /// <summary>The ledger, if the run belongs to this study as it is now.</summary>
    private Ledger? LedgerOf(RunId run) =>
        claim.IsHeld && store.Stored?.Head is { } head && (head.Id, head.SolverVersion) == (run.Study, run.Solver)
            ? store.Ledger
            : null;

    private async Task Note(RunId run, Action<Ledger> change)
    {
        if (LedgerOf(run) is not { } ledger)
            return;
        change(ledger);
        if (ledger.IsEnding)
            stopping.Raise();
        await store.Commit();
        if (timer is null)
            await Align();
    }

    /// <summary>
    /// A packing that would lead is measured again first; the claim that came with it is never what is stored.
    /// </summary>
    private async Task Accept(RunId run, Found found, Action<Ledger> then)
    {
        if (
            !await Combined(run, found)
            && LedgerOf(run) is { } ledger
            && ledger.WouldLead(found.Count, found.Radius, run.Index)
        )
        {
            var centres = found.Centres ?? throw new InputException("a leading packing came without its centres");
            if (
                await checker.Measure(Stored.Head, centres, () =>
                    ledger.WouldLead(found.Count, found.Radius, run.Index)
                ) is
                { } packing
            )
            {
                if (
                    !(
                        Math.Abs(packing.Radius - found.Radius)
                        <= Math.Max(packing.Accuracy, 1e-12) * Math.Abs(packing.Radius)
                    )
                    || packing.Centers.Count != found.Count
                )
                {
                    throw new InputException(
                        Invariant(
                            $"the run claims the radius {found.Radius}, but the verifier measures {packing.Radius}"
                        )
                    );
                }
                LedgerOf(run)?.Consider(packing, run.Index);
            }
        }

        await Note(run, then);
    }

    /// <summary>
    /// Where the land falls into separate parcels, takes into the incumbent each parcel in which a run did better.
    /// False if that does not apply.
    /// </summary>
    private async Task<bool> Combined(RunId run, Found found)
    {
        while (
            found.Centres is { } centres
            && LedgerOf(run) is { } ledger
            && Stored.Head.WantedRadius is { } wanted
            && Problem.Meets(found.Radius, wanted)
        )
        {
            var before = ledger.Best;
            var kept = before?.Incumbent is { } best && Problem.Meets(best.Radius, wanted) ? best.Centres : [];
            var (applies, packing) = await checker.Combine(Stored.Head, kept, centres);
            if (packing is null)
                return applies;

            // Another run may have come in while the verifier worked.
            if (!ReferenceEquals(before, ledger.Best))
                continue;

            LedgerOf(run)?.Replace(packing, null);
            return true;
        }

        return false;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Study {Study} has solver version {StudyVersion}, so silos with version {SiloVersion} get none of its runs"
    )]
    private static partial void LogOtherSolver(ILogger log, string study, int studyVersion, int siloVersion);
}
