using Agopec.Core.Problems;
using Agopec.Core.Search.Rows;
using Agopec.Core.Search.Stages;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>
/// A run for the grid that holds the most. It goes over all bearings several times, each time more thoroughly, until
/// nothing better can have been missed or its work is spent. Its state's level counts the ranges of bearings searched.
/// </summary>
internal sealed class RowsStrategy(Instance instance, RunPlan plan) : RunStrategy<LevelledState>(instance, plan)
{
    /// <summary>At an effort of 1: the most places that a run measures.</summary>
    private const double RunWork = 1.2e7;

    /// <summary>A step, and the search of one range of bearings, each take at most about this share of that.</summary>
    private const double StepShare = 0.08;

    /// <summary>
    /// Across a range of bearings, the farthest point moves by about this many times the grid's least distance.
    /// </summary>
    private const double RangeSteps = 1;

    /// <summary>The share of the ranges between one that is searched and the next, which spreads them evenly.</summary>
    private const double GoldenShare = 0.6180339887;

    /// <summary>The thoroughness of each pass.</summary>
    private static readonly double[] Passes = [0.15, 0.25, 0.35, 0.5, 0.7, 1];

    private readonly GroundPlane plane = new(instance.Problem);

    protected override BearingVerifier Verifier { get; } = new(instance.Metric, instance.Ask.Wanted!.Value);

    private RowLand Land => field ??= new(Instance.Domain, plane);

    /// <summary>Headings, each with the share of a turn that it stands for on either side.</summary>
    private List<(Point Heading, double Turn)> Ranges =>
        field ??= [
            .. Aligned().Select(each => each.Heading).Distinct().Select(heading => (heading, 0.0)),
            .. AllRound(),
        ];

    public override RunState Begin(CancellationToken stop)
    {
        var best = VerifiedParent ?? (Plan.Start is [_, ..] start ? Measure(start, stop) : null);
        var search = NewSearch(best);
        foreach (var (heading, corners) in Aligned())
            Array.ForEach(corners, corner => search.TryThrough(corner, heading));
        search.SearchAround(Ranges[0].Heading, 0, Passes[0], (long)(StepShare * StepShare * RunWork));
        best = Better(best, Found(search));
        return new(new LevelledState(0, 0), best ?? Lone());
    }

    protected override RunState Step(LevelledState state, Verified? best, CancellationToken stop)
    {
        var search = NewSearch(best);
        var stepWork = (long)(StepShare * RunWork * Plan.Effort);
        var level = state.Level;
        for (; level < Passes.Length * Ranges.Count && search.Work < stepWork; level++)
        {
            stop.ThrowIfCancellationRequested();
            var (heading, turn) = Ranges[level % Ranges.Count];
            search.SearchAround(heading, turn, Passes[level / Ranges.Count], stepWork);
        }

        var next = state with { Level = level, Work = state.Work + search.Work };
        return new(
            next,
            Better(best, Found(search)),
            Done: level == Passes.Length * Ranges.Count || next.Work > RunWork * Plan.Effort
        );
    }

    protected override Verified? Conclude(LevelledState state, bool needsAnswer) => null;

    private GridSearch NewSearch(Verified? best) =>
        new(Land) { Count = best is null ? 0 : Instance.Question.CountOf(Instance.Score(best)) };

    /// <summary>
    /// The headings at which a line of the grid runs along a long wall, each with that wall's corners. Exact fits lie
    /// there.
    /// </summary>
    private IEnumerable<(Point Heading, Point[] Corners)> Aligned()
    {
        if (Instance.Problem.Bearing is { } bearing)
            return [(Ellipse.Heading(bearing), [default, .. Land.LongWalls.SelectMany(wall => wall.Corners)])];
        Point[] lines = [new(1, 0), new(0, 1), Land.Grid.At(0, 1).Unit, Land.Grid.At(-2 * Land.Grid.Shift, 1).Unit];
        return Land
            .LongWalls.SelectMany(wall =>
                lines.Distinct().Select(line => (wall.Direction.Turned(line.Conjugate), wall.Corners))
            )
            .Append((lines[0], [default]));
    }

    private IEnumerable<(Point Heading, double Turn)> AllRound()
    {
        if (Instance.Problem.Bearing is not null)
            return [];
        var period = Land.Grid.Period / 360;
        var count = (int)
            Math.Ceiling(Math.Tau * period * Land.Reach / (RangeSteps * Math.Min(Land.Grid.Step, Land.Grid.Between)));
        var phase = SeededRandom.For(Plan.Seed, Plan.Index).Next();
        return Enumerable
            .Range(0, count)
            .OrderBy(range => range * GoldenShare % 1)
            .Select(range => (Point.AtTurn(period * (phase + (double)range / count)), period / count / 2));
    }

    /// <summary>The search's best grid, in the order of its rows and places.</summary>
    private Verified? Found(GridSearch search)
    {
        if (search.Best is not { } pose)
            return null;
        Point[] centres = [.. search.Points(pose).Select(plane.ToWorld)];
        centres = [.. centres.Except(Verifier.Outside(centres).Select(stray => centres[stray]))];
        if (centres.Length == 0 || Verifier.BearingOf(centres) is not { } bearing)
            return null;
        Array.Sort(Land.Grid.Numbered(plane.ToPlane(centres), bearing)!, centres);
        return Measure(centres, Abandon);
    }

    /// <summary>Where not even one fits, some place says how near that came.</summary>
    private Verified? Lone() =>
        Instance.Domain.Feasible.SomePlace is { } place
            ? Measure([Instance.Domain.Chart.ToWorld(place)], Abandon)
            : null;
}
