using Agopec.Core.Basics;
using Agopec.Silo.Storage;

namespace Agopec.Silo.Sweeps;

/// <summary>
/// Which of a sweep's rows may take their next step, with no cluster and no storage in it. A row passes through the
/// stages of <see cref="RowStage"/>. Two rules make its packing independent of timing: it reads its neighbours only
/// once their own runs have ended, and it takes a better packing only once all rows that read it have done so.
/// </summary>
internal sealed class SweepPlan
{
    /// <summary>The runs that start from each neighbour's packing.</summary>
    public const int RunsPerNeighbour = 2;

    /// <summary>Counts that differ by up to this many are neighbours.</summary>
    private const int NearCounts = 3;

    /// <summary>Counts that differ by up to this share are neighbours too.</summary>
    private const double NearShare = 0.02;

    /// <summary>The most other counts whose packings seed one count.</summary>
    private const int MostNeighbours = 4;

    /// <summary>The threads that a study is sure to keep busy: its first runs, which build on no others.</summary>
    private const int SureThreads = 4;

    /// <summary>
    /// Studies with no time limit are started for this many times the threads, to fill each other's gaps.
    /// </summary>
    private const double Overbooking = 2;

    /// <summary>How many steps that need no thread of their own may be under way.</summary>
    private const int MostQuickSteps = 32;

    /// <summary>
    /// The stages that need threads, most urgent first. Seeded studies that were submitted run already.
    /// </summary>
    private static readonly RowStage[] ComputingStages =
    [
        RowStage.SeededRuns,
        RowStage.OwnRuns,
        RowStage.ReadNeighbours,
    ];

    private readonly StoredRow[] rows;
    private readonly int[][] neighbours;
    private readonly ILookup<int, int> readers;
    private readonly HashSet<int> underWay = [];

    /// <summary>
    /// The step from a row to the one that it must be no worse than: a packing's above, and a covering's below.
    /// </summary>
    private readonly int towardsRival;

    public SweepPlan(SweepHead head)
    {
        rows = [.. head.Rows];
        towardsRival = head.Question.GainsByMoreCentres ? -1 : 1;
        var shares = head is { Method: Method.Refined, Independent: false };
        var positions = Enumerable.Range(0, rows.Length);
        neighbours = [.. positions.Select(row => shares ? Nearest(row) : [])];
        readers = positions
            .SelectMany(reader => neighbours[reader].Select(read => (read, reader)))
            .ToLookup(pair => pair.read, pair => pair.reader);
    }

    public IReadOnlyList<StoredRow> Rows => rows;

    /// <summary>The state in which the sweep ends; null while a step is under way or can start.</summary>
    public StudyState? Outcome
    {
        get
        {
            if (underWay.Count > 0 || Enumerable.Range(0, rows.Length).Any(IsReady))
                return null;
            return rows.Max(row => row.Stop?.State) ?? StudyState.Completed;
        }
    }

    /// <summary>The counts whose packings seed a row, nearest first.</summary>
    public int[] NeighbourCounts(int row) => Array.ConvertAll(neighbours[row], other => rows[other].Count);

    /// <summary>The row whose radius this one's must be no worse than; null at the end of the table.</summary>
    public StoredRow? Rival(int row) => rows.ElementAtOrDefault(row + towardsRival);

    /// <summary>The rows that should take a step now, largest count first. They then count as under way.</summary>
    /// <param name="threads">The compute threads of all silos.</param>
    public List<int> Start(int threads)
    {
        threads = Math.Max(threads, 1);
        var ready = Enumerable.Range(0, rows.Length).Reverse().Where(IsReady).ToLookup(row => rows[row].Stage);
        var quickUnderWay = underWay.Count(row => !ComputingStages.Contains(rows[row].Stage));
        List<int> started =
        [
            .. ready[RowStage.CompareWithAbove].Concat(ready[RowStage.TakeSeeded]).Take(MostQuickSteps - quickUnderWay),
        ];

        var booked = underWay.Sum(row => Demand(row, threads));
        foreach (var row in ComputingStages.SelectMany(stage => ready[stage]))
        {
            // A study's time runs whenever it has any thread, so one with a time limit does not share them.
            var demand = Demand(row, threads);
            var fits = rows[row].Limits.Seconds is null ? booked <= threads : booked + demand <= threads;
            if (!fits && booked > 0)
                break;
            booked += demand;
            started.Add(row);
        }

        underWay.UnionWith(started);
        return started;
    }

    /// <summary>Moves a row to its next stage, with what its step has learnt.</summary>
    public void Advance(int row, StoredRow after)
    {
        var skipsNeighbours = after.Stage == RowStage.OwnRuns && neighbours[row].Length == 0;
        rows[row] = after with { Stage = skipsNeighbours ? RowStage.CompareWithAbove : after.Stage + 1 };
        underWay.Remove(row);
    }

    /// <summary>Leaves a row at its stage: to be tried again, or, given a cause, until the sweep is resumed.</summary>
    public void Hold(int row, RowStop? stop = null)
    {
        rows[row] = rows[row] with { Stop = stop };
        underWay.Remove(row);
    }

    private bool IsReady(int row) =>
        rows[row].Stop is null
        && !underWay.Contains(row)
        && rows[row].Stage switch
        {
            RowStage.OwnRuns or RowStage.SeededRuns => true,
            RowStage.ReadNeighbours => neighbours[row].All(other => rows[other].Stage > RowStage.OwnRuns),
            RowStage.TakeSeeded => HasBeenRead(row),
            RowStage.CompareWithAbove => Rival(row) is null or { Stage: RowStage.Finished } && HasBeenRead(row),
            _ => false,
        };

    private bool HasBeenRead(int row) => readers[row].All(reader => rows[reader].Stage > RowStage.ReadNeighbours);

    /// <summary>The threads that a row's present step books.</summary>
    private double Demand(int row, int threads)
    {
        var (_, limits, stage) = rows[row];
        if (!ComputingStages.Contains(stage))
            return 0;

        var runs = stage == RowStage.OwnRuns ? limits.Runs : RunsPerNeighbour * neighbours[row].Length;
        if (limits.Seconds is not null || runs is null)
            return Math.Min(runs ?? threads, threads);
        return Math.Min(runs.Value, SureThreads) / Overbooking;
    }

    private int[] Nearest(int row)
    {
        var count = rows[row].Count;
        var reach = Math.Max(NearCounts, NearShare * count);

        // A study's starts hold no more centres in all than one packing may.
        var most = Math.Min(MostNeighbours, Limits.Circles / (2 * count));
        return
        [
            .. Enumerable
                .Range(row - MostNeighbours, 2 * MostNeighbours + 1)
                .Where(other => other != row && other >= 0 && other < rows.Length && Apart(other) <= reach)
                .OrderBy(Apart)
                .Take(most),
        ];

        int Apart(int other) => Math.Abs(rows[other].Count - count);
    }
}
