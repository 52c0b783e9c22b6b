using Agopec.Core.Basics;
using Agopec.Silo.Storage;
using Agopec.Silo.Studies;
using Orleans.Concurrency;

namespace Agopec.Silo.Sweeps;

/// <summary>
/// The coordinator of one sweep: what clients ask of it. The <see cref="SweepPlan"/> decides, the
/// <see cref="SweepDriver"/> acts, and the <see cref="SweepStore"/> keeps.
/// </summary>
[Reentrant, GrainType("agopec.sweep")]
internal sealed partial class SweepGrain(
    Records records,
    StudyChecker checker,
    SiloSetup setup,
    TimeProvider clock,
    ILogger<SweepGrain> log
) : Grain, ISweepGrain, IIncomingGrainCallFilter, IDisposable
{
    /// <summary>The longest that a call waits for news before it returns with none.</summary>
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(500);
    private SweepStore store = null!;
    private SweepStudies studies = null!;
    private Ownership ownership = null!;

    private string Name => this.GetPrimaryKeyString();

    private ICatalogGrain Catalog => GrainFactory.GetGrain<ICatalogGrain>(0);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        store = new(records, Name, clock);
        studies = new(GrainFactory, Name);

        // No study's name has a line break, so a study and a sweep of one name have different lock files.
        ownership = Ownership.For(setup, $"sweep\n{Name}", store);
        return Task.CompletedTask;
    }

    /// <summary>
    /// Brings the sweep up to date before each call, and replaces an activation whose last write failed.
    /// </summary>
    public async Task Invoke(IIncomingGrainCallContext context)
    {
        try
        {
            if (store.IsBroken)
                throw new OrleansException("the sweep's coordinator is starting afresh after a failed write");
            await ownership.Refresh();
            await context.Invoke();
        }
        finally
        {
            if (store.IsBroken)
                DeactivateOnIdle();
        }
    }

    public async Task<SweepStatus> Submit(Submission submission, int[] counts)
    {
        RequireSound(counts);
        var (first, _) = await checker.Admit(SweepName.Row(Name, counts[0]), submission with { Count = counts[0] });
        if (first.Question.SeeksLeast)
            await checker.Admit(SweepName.Row(Name, counts[^1]), submission with { Count = counts[^1] });
        var changed = await Change(async () =>
        {
            await StopDriver();
            var (head, rows) = await Refreshed();
            await RequireSameProblem(submission, rows.Count > 0 ? rows.Keys.Max() : counts[^1]);
            var id = head?.Id ?? Guid.NewGuid().ToString("N");
            var independent = submission.Independent || (rows.Count > 0 && head!.Independent);
            var asked = SweepRows.Asked(head?.Rows ?? [], counts, submission.Limits, first.Limits);
            await Restart(
                new(id, Name, submission.Method, submission.Seed, independent) { Rows = asked, Goal = first.Goal },
                submission.Definition
            );
        });
        if (!changed)
        {
            var rows = store.Stored?.Rows ?? throw new OrleansException("another process is creating this sweep");
            if (SweepRows.Asked(rows, counts, submission.Limits, first.Limits) != rows)
                throw Busy();
            await RequireSameProblem(submission, counts[^1]);
        }
        return await Existing();
    }

    public async Task<SweepStatus?> Status()
    {
        if (store.Stored is { } stored)
            return SweepStatuses.Of(stored, store.IsRunning ? records.Health.Cause ?? studies.Note : null);
        return (await Refreshed()).Head is { } implied ? SweepStatuses.Of(implied, SweepStatuses.OfVersion2) : null;
    }

    public async Task<SweepStatus> Watch(long version)
    {
        // A watcher with threads of its own carries on a sweep whose process has gone.
        if (store.IsRunning && !ownership.IsHeld && setup.RunsStudies)
            await Wake();
        if (store.IsRunning && store.Stored!.Version == version)
            await Signal.Within(store.Changed.Next, Poll);
        return await Existing();
    }

    public async Task Cancel()
    {
        await Existing();
        var changed = await Change(async () =>
        {
            await StopDriver();
            if (store.IsRunning)
                await store.Replace(store.Current! with { Cancelling = true });
            else
                await studies.CancelAll();
        });
        if (!changed && store.IsRunning)
            ownership.RequestCancel();
    }

    public async Task<SweepStatus> Resume(SweepExtension extension)
    {
        var changed = await Change(async () =>
        {
            if (store.Stored?.Extension == extension.Id)
                return;

            await StopDriver();
            var (found, rows) = await Refreshed();
            var head = found ?? throw StudyName.Missing(Name, "sweep");
            var extended = SweepRows.Extended(head, rows, extension);
            Array.ForEach(extended, row => StudyChecker.Checked(row.Limits, head.Question));
            var definition = store.Stored is null ? await studies.Definition(rows.Values.First().Name) : null;
            await Restart(
                head with
                {
                    Rows = extended,
                    Extension = extension.Id,
                    AcceptsSolver = extension.AcceptSolver,
                },
                definition
            );
        });
        return changed || extension is { Runs: null, MoreTime: null } ? await Existing() : throw Busy();
    }

    public async Task Delete()
    {
        var changed = await Change(async () =>
        {
            await StopDriver();
            if (store.Stored is not null)
                await store.Delete();
        });
        if (!changed)
            throw Busy();
    }

    public void Dispose()
    {
        driver?.Dispose();
        ownership?.Dispose();
    }

    private void RequireSound(int[] counts)
    {
        Limits.Require(counts.Length, Limits.SweepCounts, "or more studies", "counts");
        if (counts is [] or [< 1, ..] || counts.Zip(counts.Skip(1)).Any(pair => pair.First >= pair.Second))
            throw new InputException("the counts must be positive, and in rising order", "counts");
        Limits.Require(counts[^1], Limits.Circles, "circles", "counts");
        SweepName.Checked(Name, counts[^1]);
    }

    /// <summary>Submits a row's study, which is refused if it exists with another problem, method or seed.</summary>
    private Task<StudyStatus> RequireSameProblem(Submission submission, int count) =>
        studies.Submit(SweepName.Row(Name, count), submission with { Count = count });

    /// <summary>
    /// The sweep in step with its studies, and those by count. Version 2 stored no head, so they imply one.
    /// </summary>
    private async Task<(SweepHead? Head, Dictionary<int, StudyStatus> Rows)> Refreshed()
    {
        var parts = await studies.Parts();
        var found = await studies.Statuses(parts.Where(part => part.IsRow));
        var rows = found
            .Where(study => study.Name == SweepName.Row(Name, study.Count))
            .ToDictionary(study => study.Count);
        if (store.Current is { } head)
            return (head with { Rows = SweepRows.Refreshed(head.Rows, rows) }, rows);
        if (rows.Values.FirstOrDefault() is not { } first)
            return (null, rows);

        var implied = SweepRows.Implied([.. rows.Values], hasSeededStudies: parts.Exists(part => !part.IsRow));
        var id = Guid.NewGuid().ToString("N");
        var state = implied.All(row => row.Stage == RowStage.Finished) ? StudyState.Completed : StudyState.Cancelled;
        return (
            new(id, Name, first.Method, first.Seed, first.Independent)
            {
                Rows = implied,
                State = state,
                Goal = first.Goal,
            },
            rows
        );
    }

    /// <summary>Stores a head as running, unless it has nothing left to do.</summary>
    private async Task Restart(SweepHead head, StudyDefinition? definition)
    {
        Limits.Require(head.Rows.Length, Limits.SweepCounts, "studies in all", "counts");
        var state = new SweepPlan(head).Outcome ?? StudyState.Running;

        // Listed first: a name with no sweep behind it is passed over, but a sweep that is not listed would be lost.
        await Catalog.ListSweep(Name, running: state == StudyState.Running);
        isListedAsRunning = false;
        ownership.ForgetCancelRequest();
        await store.Replace(head with { State = state, Cancelling = false }, definition);
    }

    private async Task<SweepStatus> Existing() => await Status() ?? throw StudyName.Missing(Name, "sweep");

    private InputException Busy() =>
        new($"the sweep '{Name}' is running in another process; cancel it first") { Kind = Refusal.Conflict };
}
