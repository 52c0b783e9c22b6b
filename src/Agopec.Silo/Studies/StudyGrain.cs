using Agopec.Core.Runs;
using Agopec.Silo.Storage;
using Orleans.Concurrency;

namespace Agopec.Silo.Studies;

/// <summary>
/// The coordinator of one study: what clients ask of it. It is reentrant, so that it answers while it waits
/// for the store or the verifier. The <see cref="Ledger"/> decides, and the <see cref="StudyStore"/> keeps.
/// </summary>
[Reentrant, GrainType("agopec.study")]
internal sealed partial class StudyGrain(
    Records records,
    StudyChecker checker,
    SiloSetup setup,
    TimeProvider clock,
    ISiloStatusOracle silos,
    ILogger<StudyGrain> log
) : Coordinator<StudyStore>("study"), IStudyGrain
{
    private (Submission Submission, Task<(StudyHead, StudyDefinition)> Outcome)? admission;

    private Snapshot Stored => Store.Stored ?? throw StudyName.Missing(Name);

    /// <summary>
    /// An embedded store has no other silos to wait for, so its studies go on with a newer solver unasked.
    /// </summary>
    private bool UpgradesItself => setup.Store is not null && Stored.Head.SolverVersion < setup.SolverVersion;

    /// <summary>A study that its silo has too little memory for moves to another silo.</summary>
    public override async Task Invoke(IIncomingGrainCallContext context)
    {
        try
        {
            await base.Invoke(context);
        }
        catch (Exception fault) when (fault.GetBaseException() is OutOfMemoryException)
        {
            checker.Forget(Store.Stored?.Head.Id);
            if (!MoveToAnotherSilo())
                throw new RefusalException(new($"the silo {setup.Name} has too little memory for this study"));
            throw new OrleansException("the coordinator is moving to a silo with more memory");
        }
    }

    public async Task<StudyStatus> Submit(Submission submission)
    {
        // A client that tires of waiting asks again, and must not begin the work again.
        if (admission is not var (asked, pending) || pending.IsCompleted || !asked.IsSameAs(submission))
            admission = (submission, pending = checker.Admit(Name, submission));

        var (head, definition) = await pending;
        admission = null;
        if (submission.Width is null && head is { Cooperation: not null, Limits: { Runs: null, Seconds: not null } })
            head = head with { Cooperation = Cooperation.AtWidth(await Threads()) };
        await Change(async () =>
        {
            if (Store.Stored is not null)
                return;

            // Listed first: a name with no study behind it is passed over, but a study that is not listed would be
            // lost.
            await Catalog.List(Name, running: true);
            await Store.Create(head, definition);
            Store.Ledger!.CountStoring();
            LogSubmitted(log, Name);
        });
        var existing = Store.Stored?.Head ?? throw new OrleansException("another process is creating this study");
        var difference =
            existing.Digest != head.Digest ? "problem or start"
            : (existing.Method, existing.Seed) != (head.Method, head.Seed)
            || (submission.Independent && existing.Cooperation is not null)
                ? "method or seed"
            : submission.Width is not null && existing.Cooperation?.Width != head.Cooperation?.Width ? "width"
            : null;
        if (difference is not null)
        {
            throw Conflict(
                $"the name '{Name}' belongs to a study with another {difference}; choose another name, or delete that study",
                "name"
            );
        }
        return CurrentStatus();
    }

    public async Task<StudyStatus?> Status()
    {
        await CorrectBound();
        return Store.Stored is null ? null : CurrentStatus();
    }

    public async Task<Progress> Watch(long version)
    {
        await CorrectBound();

        // A watcher with threads of its own carries on a study whose process has gone.
        if (version >= 0 && !Ownership.IsHeld && setup.RunsStudies && Stored.Head.State == StudyState.Running)
            await Align();
        var began = clock.GetTimestamp();
        while (Stored.Head.State == StudyState.Running && (Stored.Best?.Incumbent.Version ?? 0) <= version)
        {
            var left = Poll - clock.GetElapsedTime(began);
            if (left <= TimeSpan.Zero)
                break;
            await Signal.Within(Store.Changed.Next, left);
        }
        var status = CurrentStatus();
        return new(status, status.Version > version ? Stored.Best?.Incumbent : null);
    }

    public async Task<StudyDefinition> Definition() =>
        await records.Definition(Stored.Head.Id).Read() ?? throw StudyName.Missing(Name);

    public Task<RunRecord[]> Runs(long position) =>
        Store.Stored is null ? throw StudyName.Missing(Name) : Store.Runs(Math.Max(0, position));

    public Task<Improvement[]> History() => Task.FromResult(Stored.Best?.History ?? []);

    public async Task Cancel()
    {
        if (!await Change(() => Commit(ledger => ledger.Cancel())) && Stored.Head.State == StudyState.Running)
            Ownership.RequestCancel();
    }

    public async Task<StudyStatus> Resume(StudyLimits limits, bool acceptSolver)
    {
        limits = StudyChecker.Checked(limits, Stored.Head.Question);
        var id = Stored.Head.Id;
        await CorrectBound();
        var changed = await Change(async () =>
        {
            // The limits were worked out for this study, and not for another that has since taken its name.
            if (Stored.Head.Id != id)
                throw StudyName.Missing(Name);
            if (acceptSolver || UpgradesItself)
                await AdoptSolver();
            else if (setup.Store is not null && Stored.Head.SolverVersion != setup.SolverVersion)
                throw Conflict(OtherSolver(setup.SolverVersion));

            Ownership.ForgetCancelRequest();
            await Catalog.List(Name, running: true);
            var failed = await Store.FailedRuns();
            await Commit(ledger => ledger.Resume(limits, failed));
            IsListedAsRunning = false;
        });
        return changed || limits == Stored.Head.Limits ? CurrentStatus() : throw Busy();
    }

    public async Task Offer(double[] centres)
    {
        var head = Stored.Head;
        var packing = await checker.Measure(head, centres, () => true);
        if (!await Change(() => CommitTo(head, ledger => ledger.Consider(packing!, null))))
            throw Busy();
    }

    public async Task NoteSeeded(string study, double seconds, RunRecord[] runs)
    {
        StoredRun[] stored =
        [
            .. runs.Select(run => new StoredRun(
                run.Index,
                run.Radius,
                run.Count,
                run.Silo,
                run.Seconds,
                run.SolverVersion,
                run.Error
            )
            {
                Kind = "seeded",
            }),
        ];
        if (!await Change(() => Commit(ledger => ledger.NoteSeeded(new(study, seconds, stored)))))
            throw Busy();
    }

    public Task<RunRecord[]> SeededRuns() =>
        Task.FromResult<RunRecord[]>([
            .. (Stored.Head.Seeded ?? []).SelectMany(study => study.Runs).Select(run => run.ToRecord()),
        ]);

    public async Task Delete()
    {
        if (!await Change(() => Store.Stored is null ? Task.CompletedTask : Store.Delete()))
            throw Busy();
    }

    protected override (StudyStore, Ownership) Open()
    {
        var opened = new StudyStore(records, Name, clock);
        return (opened, Ownership.For(setup, Name, opened));
    }

    /// <summary>The compute threads of all silos. This one may not have reported to the catalog yet.</summary>
    private async Task<int> Threads() =>
        Math.Min(Core.Basics.Limits.Width, Math.Max(setup.Workers, (await Catalog.Silos()).Sum(silo => silo.Workers)));

    private bool MoveToAnotherSilo()
    {
        SiloAddress[] others =
        [
            .. silos.GetApproximateSiloStatuses(onlyActive: true).Keys.Where(silo => !silo.Equals(silos.SiloAddress)),
        ];
        if (others.Length == 0)
            return false;
        RequestContext.Set(
            Orleans.Runtime.Placement.IPlacementDirector.PlacementHintKey,
            others[Random.Shared.Next(others.Length)]
        );
        MigrateOnIdle();
        return true;
    }

    private async Task AdoptSolver()
    {
        if (Stored.Head.SolverVersion == setup.SolverVersion)
            return;

        var centres = Stored.Best?.Incumbent.Centres;
        var remeasured = centres is null ? null : await checker.Measure(Stored.Head, centres, () => true);
        await Commit(ledger => ledger.Adopt(setup.SolverVersion, remeasured));
    }

    /// <summary>Works an outdated bound out again. Until that is stored, the status shows none.</summary>
    private async Task CorrectBound()
    {
        if (Store.Stored?.Head is not { HasOutdatedBound: true } head)
            return;
        try
        {
            var bound = await checker.Bound(head);
            await Change(() => CommitTo(head, ledger => ledger.CorrectBound(bound)));
        }
        catch (InputException)
        {
            // The store is full, or the problem is no longer accepted. The study must stay readable all the same.
        }
    }

    /// <summary>
    /// A coordinator that no silo calls knows of runs under way only from what another process stores.
    /// </summary>
    private StudyStatus CurrentStatus()
    {
        var isRunning = Stored.Head.State == StudyState.Running;
        var live = isRunning ? Store.Ledger?.Silos : null;
        var silos = live ?? Stored.StoredSilos(clock.GetUtcNow());
        var active = live is null ? silos.Sum(silo => silo.Active.Length) : Store.Ledger!.Active;
        var note = isRunning ? records.Health.Cause : null;
        if (turnedAway is { } other && Store.Ledger?.Silence > Ledger.LeaseLife)
            note = OtherSolver(other);
        return Stored.ToStatus(silos, active, note) with
        {
            WaitsForParents = isRunning && Store.Ledger?.WaitsForParents == true,
        };
    }

    private string OtherSolver(int version) =>
        $"the study's runs come from solver version {Stored.Head.SolverVersion}, and the silo has version {version}; "
        + "use a silo of the study's version, or resume with --accept-solver to mix them";

    private static InputException Conflict(string cause, string? place = null) =>
        new(cause, place) { Kind = Refusal.Conflict };

    /// <summary>
    /// Makes a change that was worked out for a study while other calls went on. It is dropped if that study has since
    /// been deleted, even if another has its name.
    /// </summary>
    private Task CommitTo(StudyHead study, Action<Ledger> change) =>
        Store.Stored?.Head.Id == study.Id ? Commit(change) : Task.CompletedTask;

    private Task Commit(Action<Ledger> change)
    {
        change(Store.Ledger ?? throw StudyName.Missing(Name));
        stopping.Raise();
        return Store.Commit();
    }

    [LoggerMessage(LogLevel.Information, "Study {Study} was submitted")]
    private static partial void LogSubmitted(ILogger log, string study);
}
