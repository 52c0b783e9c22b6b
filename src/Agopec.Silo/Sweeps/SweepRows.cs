using Agopec.Silo.Storage;

namespace Agopec.Silo.Sweeps;

/// <summary>
/// How a sweep's rows change when it is submitted again or resumed. It uses no cluster and no storage.
/// </summary>
internal static class SweepRows
{
    /// <summary>
    /// The rows of a sweep that version 2 began, which stored only its studies. If all have completed and no seeded
    /// study is left over, it is taken to have ended.
    /// </summary>
    public static StoredRow[] Implied(IReadOnlyList<StudyStatus> studies, bool hasSeededStudies)
    {
        var ended = !hasSeededStudies && studies.All(study => study.State == StudyState.Completed);
        var rows = studies
            .OrderBy(study => study.Count)
            .Select(study => new StoredRow(
                study.Count,
                StudyLimits.Of(study),
                ended ? RowStage.Finished : RowStage.OwnRuns
            )
            {
                Radius = study.Radius,
            })
            .ToArray();
        var rises = rows.Zip(rows.Skip(1)).Any(pair => pair.First.Radius < pair.Second.Radius);
        return rises ? ComparedAgain(rows) : rows;
    }

    /// <summary>
    /// The rows in step with their studies, which users may have resumed, cancelled or deleted one by one.
    /// </summary>
    public static StoredRow[] Refreshed(StoredRow[] rows, IReadOnlyDictionary<int, StudyStatus> studies)
    {
        var refreshed = Array.ConvertAll(rows, row =>
            Refreshed(row with { Stop = null }, studies.GetValueOrDefault(row.Count))
        );
        var radiusChanged = rows.Zip(refreshed)
            .Any(pair => pair.First.Stage == RowStage.Finished && pair.First != pair.Second);
        return radiusChanged ? ComparedAgain(refreshed) : refreshed;
    }

    /// <summary>
    /// The rows after these counts are asked for. If that adds a count or raises a limit, all of them start again from
    /// their neighbours, whose packings may now be better.
    /// </summary>
    /// <param name="rows">The rows before.</param>
    /// <param name="counts">The counts that are asked for.</param>
    /// <param name="given">The limits as given, perhaps none.</param>
    /// <param name="forNewRows">Those limits with their default.</param>
    public static StoredRow[] Asked(StoredRow[] rows, int[] counts, StudyLimits given, StudyLimits forNewRows)
    {
        var byCount = new SortedDictionary<int, StoredRow>(rows.ToDictionary(row => row.Count));
        var asked = Array.ConvertAll(counts, count =>
            byCount.TryGetValue(count, out var row)
                ? row with
                {
                    Limits = row.Limits.RaisedTo(given),
                }
                : new(count, forNewRows)
        );
        if (asked.All(row => byCount.GetValueOrDefault(row.Count)?.Limits == row.Limits))
            return rows;

        foreach (var row in asked)
            byCount[row.Count] = row with { Stage = RowStage.OwnRuns };
        return ComparedAgain([.. byCount.Values]);
    }

    /// <summary>The rows with more runs or time, by the rules for a running study.</summary>
    /// <exception cref="InputException">The runs are fewer than every row has.</exception>
    public static StoredRow[] Extended(
        SweepHead head,
        IReadOnlyDictionary<int, StudyStatus> studies,
        SweepExtension extension
    )
    {
        var rows = head.Rows;
        StudyLimits.RequireIncrease(rows.Min(row => row.Limits.Runs), extension.Runs, extension.MoreTime);
        var extended = Array.ConvertAll(rows, row => row with { Limits = Extended(row) });
        if (extended.SequenceEqual(rows))
            return rows;
        return Array.ConvertAll(extended, row => row with { Stage = RowStage.OwnRuns });

        StudyLimits Extended(StoredRow row)
        {
            var isAtWork = head.State == StudyState.Running && row.Stage == RowStage.OwnRuns;
            var study = (studies.GetValueOrDefault(row.Count) ?? new()) with
            {
                State = StudyState.Running,
                RunsActive = isAtWork ? 1 : 0,
                RunLimit = row.Limits.Runs,
                TimeLimit = row.Limits.Seconds is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
                Target = row.Limits.Target,
            };
            var hasMoreAlready = extension.Runs < (study.RunLimit ?? study.RunsFinished);
            var runs = hasMoreAlready ? null : extension.Runs;
            return runs is null && extension.MoreTime is null
                ? row.Limits
                : StudyLimits.Resumed(study, runs, extension.MoreTime);
        }
    }

    private static StoredRow Refreshed(StoredRow row, StudyStatus? study)
    {
        if (study is null)
            return new(row.Count, row.Limits);
        if (row.Stage == RowStage.OwnRuns)
            return row;
        if (study.State != StudyState.Completed)
            return row with { Stage = RowStage.OwnRuns, Limits = StudyLimits.Of(study) };
        return row.Stage == RowStage.Finished ? row with { Radius = study.Radius } : row;
    }

    private static StoredRow[] ComparedAgain(StoredRow[] rows) =>
        Array.ConvertAll(rows, row =>
            row.Stage == RowStage.Finished ? row with { Stage = RowStage.CompareWithAbove } : row
        );
}
