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
) : Coordinator<SweepStore>("sweep"), ISweepGrain
{
    private SweepStudies Studies => field ??= new(GrainFactory, Name);

    public async Task<SweepStatus> Submit(Submission submission, int[] counts)
    {
        RequireSound(counts);
        var (first, _) = await checker.Admit(SweepName.Row(Name, counts[0]), submission with { Count = counts[0] });

        // A covering's count has limits that depend on the problem, so the largest is checked at once too.
        if (first.Question.GainsByMoreCentres)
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
                new(id, Name, submission.Method, submission.Seed, independent)
                {
                    Rows = asked,
                    Width = submission.Width ?? head?.Width,
                    Goal = first.Goal,
                    ProblemFormat = first.ProblemFormat,
                },
                submission.Definition
            );
        });
        if (!changed)
        {
            var rows = Store.Stored?.Rows ?? throw new OrleansException("another process is creating this sweep");
            if (SweepRows.Asked(rows, counts, submission.Limits, first.Limits) != rows)
                throw Busy();
            await RequireSameProblem(submission, counts[^1]);
        }
        return await Existing();
    }

    public async Task<SweepStatus?> Status()
    {
        if (Store.Stored is { } stored)
            return SweepStatuses.Of(stored, Store.IsRunning ? records.Health.Cause ?? Studies.Note : null);
        return (await Refreshed()).Head is { } implied ? SweepStatuses.Of(implied, SweepStatuses.OfVersion2) : null;
    }

    public async Task<SweepStatus> Watch(long version)
    {
        // A watcher with threads of its own carries on a sweep whose process has gone.
        if (Store.IsRunning && !Ownership.IsHeld && setup.RunsStudies)
            await Wake();
        if (Store.IsRunning && Store.Stored!.Version == version)
            await Signal.Within(Store.Changed.Next, Poll);
        return await Existing();
    }

    public async Task Cancel()
    {
        await Existing();
        var changed = await Change(async () =>
        {
            await StopDriver();
            if (Store.IsRunning)
                await Store.Replace(Store.Current! with { Cancelling = true });
            else
                await Studies.CancelAll();
        });
        if (!changed && Store.IsRunning)
            Ownership.RequestCancel();
    }

    public async Task<SweepStatus> Resume(SweepExtension extension)
    {
        var changed = await Change(async () =>
        {
            if (Store.Stored?.Extension == extension.Id)
                return;

            await StopDriver();
            var (found, rows) = await Refreshed();
            var head = found ?? throw StudyName.Missing(Name, "sweep");
            var extended = SweepRows.Extended(head, rows, extension);
            Array.ForEach(extended, row => StudyChecker.Checked(row.Limits, head.Question));
            var definition = Store.Stored is null ? await Studies.Definition(rows.Values.First().Name) : null;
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
            if (Store.Stored is not null)
                await Store.Delete();
        });
        if (!changed)
            throw Busy();
    }

    public async Task<SweepExport?> Export() =>
        Store.Stored is { } head
            ? new(await Store.Definition(), Compressed.Pack(head, StoredForms.Default.SweepHead))
            : null;

    public async Task Import(string id, SweepExport exported)
    {
        var head = Compressed.Unpack(exported.State, StoredForms.Default.SweepHead) with { Id = id, Name = Name };
        var changed = await Change(async () =>
        {
            if (Store.Stored?.Id == id)
                return;
            if (Store.Stored is not null)
                throw new InputException($"there is a sweep named '{Name}' already", "name")
                {
                    Kind = Refusal.Conflict,
                };
            await Catalog.ListSweep(Name, running: false);
            await Store.Replace(head, exported.Definition);
        });
        if (!changed)
            throw Busy();
    }

    public override void Dispose()
    {
        driver?.Dispose();
        base.Dispose();
    }

    protected override (SweepStore, Ownership) Open()
    {
        var opened = new SweepStore(records, Name, clock);

        // No study's name has a line break, so a study and a sweep of one name have different lock files.
        return (opened, Ownership.For(setup, $"sweep\n{Name}", opened));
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
        Studies.Submit(SweepName.Row(Name, count), submission with { Count = count });

    /// <summary>
    /// The sweep in step with its studies, and those by count. Version 2 stored no head, so they imply one.
    /// </summary>
    private async Task<(SweepHead? Head, Dictionary<int, StudyStatus> Rows)> Refreshed()
    {
        var parts = await Studies.Parts();
        var found = await Studies.Statuses(parts.Where(part => part.IsRow));
        var rows = found
            .Where(study => study.Name == SweepName.Row(Name, study.Count))
            .ToDictionary(study => study.Count);
        if (Store.Current is { } head)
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
        IsListedAsRunning = false;
        Ownership.ForgetCancelRequest();
        await Store.Replace(head with { State = state, Cancelling = false }, definition);
    }

    private async Task<SweepStatus> Existing() => await Status() ?? throw StudyName.Missing(Name, "sweep");
}
