using Agopec.Silo.Storage;

namespace Agopec.Silo.Sweeps;

/// <summary>
/// What a row does at each stage. Every step may be cut short at any point and taken again, with the same outcome.
/// </summary>
/// <param name="head">The sweep.</param>
/// <param name="definition">Its problem.</param>
/// <param name="plan">Its rows.</param>
/// <param name="studies">Its studies.</param>
/// <param name="storeProgress">Completes once the plan, as it is now, is stored.</param>
internal sealed class RowSteps(
    SweepHead head,
    StudyDefinition definition,
    SweepPlan plan,
    SweepStudies studies,
    Func<Task> storeProgress
)
{
    /// <summary>The share of a row's time limit that a seeded study gets besides.</summary>
    private const double SeededTimeShare = 0.25;

    /// <summary>A radius that changes by less than this share has changed only in its last digits.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Takes a row's next step. The row that it returns has a stop if it could not be finished.</summary>
    public Task<StoredRow> Take(int position, CancellationToken stop)
    {
        var row = plan.Rows[position];
        var seeded = SweepName.SeededByNeighbours(head.Name, row.Count);
        return row.Stage switch
        {
            RowStage.OwnRuns => OwnRuns(row, stop),
            RowStage.ReadNeighbours => SubmitSeeded(
                row,
                seeded,
                plan.NeighbourCounts(position),
                SweepPlan.RunsPerNeighbour
            ),
            RowStage.SeededRuns => RunSeeded(row, seeded, stop),
            RowStage.TakeSeeded => TakeSeeded(row, seeded, plan.NeighbourCounts(position)),
            _ => CompareWithRival(row, plan.Rival(position), stop),
        };
    }

    /// <summary>
    /// Gives each row the best of the seeded studies that no step will come back to, and deletes those. They are left
    /// by version 2, and by rows that have started again.
    /// </summary>
    public async Task TakeLeftovers()
    {
        var rows = plan.Rows.ToDictionary(row => row.Count);
        foreach (var part in await studies.Parts())
        {
            if (!part.IsRow && rows.TryGetValue(part.Count, out var row) && part.Study != AwaitedStudy(row))
                await MoveBestToRow(part.Study, row);
        }
    }

    private static RowStop? StopOf(StudyStatus ended) =>
        ended.State == StudyState.Completed ? null : new(ended.State, ended.Note ?? "its study was cancelled");

    private string? AwaitedStudy(StoredRow row) =>
        row.Stage switch
        {
            RowStage.OwnRuns or RowStage.Finished => null,
            RowStage.CompareWithAbove => SweepName.SeededFromAbove(head.Name, row.Count),
            _ => SweepName.SeededByNeighbours(head.Name, row.Count),
        };

    private string StudyOf(int count) => SweepName.Row(head.Name, count);

    private async Task<StoredRow> OwnRuns(StoredRow row, CancellationToken stop)
    {
        var submission = new Submission(
            definition,
            head.Method,
            head.Seed,
            row.Limits,
            head.Independent,
            row.Count,
            head.Width
        );
        var study = await studies.Submit(StudyOf(row.Count), submission);
        var ended = await studies.RunToEnd(study, row.Limits, head.AcceptsSolver, stop);
        return row with { Radius = ended.Radius, Stop = StopOf(ended) };
    }

    /// <summary>Starts a study of a row's count from other rows' packings, unless it exists.</summary>
    private async Task<StoredRow> SubmitSeeded(StoredRow row, string seeded, int[] from, int runsEach)
    {
        if (await studies.Status(seeded) is not null)
            return row;

        var packings = await Task.WhenAll(from.Select(count => studies.Best(StudyOf(count))));
        var starts = Array.ConvertAll(packings, packing => Incumbent.Points(packing!.Centres));
        var limits = new StudyLimits(runsEach * from.Length, row.Limits.Seconds * SeededTimeShare, null);
        var problem = StudyDefinition.Of(definition.Problem, starts);
        await studies.Submit(seeded, new(problem, head.Method, head.Seed, limits, Independent: true, row.Count));
        return row;
    }

    private async Task<StoredRow> RunSeeded(StoredRow row, string seeded, CancellationToken stop)
    {
        if (await studies.Status(seeded) is not { } study)
            return row;
        var ended = await studies.RunToEnd(study, StudyLimits.None, head.AcceptsSolver, stop);
        return row with { Stop = StopOf(ended) };
    }

    private async Task<StoredRow> TakeSeeded(StoredRow row, string seeded, int[] from)
    {
        await MoveBestToRow(seeded, row);
        var radius = (await StatusOf(row.Count)).Radius;
        var hasGained = Math.Abs((radius - row.Radius) ?? 0) > Rounding * row.Radius;
        return row with { Radius = radius, SeededBy = hasGained ? from : row.SeededBy };
    }

    /// <summary>
    /// Where more circles packed with a larger radius, or fewer covered with a smaller one, those centres start one
    /// more run. A run never ends worse than its start, so the radius never rises with the count.
    /// </summary>
    private async Task<StoredRow> CompareWithRival(StoredRow row, StoredRow? rival, CancellationToken stop)
    {
        var seeded = SweepName.SeededFromAbove(head.Name, row.Count);
        var study = await StatusOf(row.Count);
        var radius = study.Radius;
        var rivalIsBetter = rival?.Radius is { } other && study.Question.Score(row.Count, other) > study.Score;
        if (rival is null || (!rivalIsBetter && await studies.Status(seeded) is null))
            return row with { Radius = radius };

        await SubmitSeeded(row, seeded, [rival.Count], runsEach: 1);
        row = await RunSeeded(row with { Radius = radius }, seeded, stop);
        return row.Stop is null ? await TakeSeeded(row, seeded, [rival.Count]) : row;
    }

    /// <summary>
    /// Progress is stored first. After a crash, rows that have read this one then do not read it again.
    /// </summary>
    private async Task MoveBestToRow(string seeded, StoredRow row)
    {
        if (await studies.Status(seeded) is not { } status)
            return;
        await storeProgress();
        if (await studies.Status(StudyOf(row.Count)) is not null)
        {
            if (await studies.Best(seeded) is { } best)
                await studies.Offer(StudyOf(row.Count), best.Centres);
            await studies.NoteSeeded(StudyOf(row.Count), status);
        }

        await studies.Delete(seeded);
    }

    private async Task<StudyStatus> StatusOf(int count) =>
        await studies.Status(StudyOf(count)) ?? throw StudyName.Missing(StudyOf(count));
}
