using System.Runtime.CompilerServices;
using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Distance.Integration;

/// <summary>
/// A raster whose speed is constant in each cell, but for the <see cref="Plugs"/> that close diagonal walls.
/// </summary>
internal sealed class CellIntegrator : RasterIntegrator
{
    /// <summary>A segment that is steeper than this against both axes runs along no edge of a cell.</summary>
    private const double AlongAxis = 0.02;

    private static readonly Point Level = new(1, 0);
    private static readonly Point Upright = new(0, 1);

    private readonly double[] slowness;
    private readonly Plugs plugs;

    /// <summary>A point this close to a line is on it.</summary>
    private readonly double rounding;

    /// <param name="speeds">The speed in each cell, with some positive one in the closed cells.</param>
    /// <param name="isClosed">Whether no path enters a cell.</param>
    /// <param name="toChart">Takes the raster's coordinates to the chart.</param>
    /// <param name="scale">The chart's length for a unit of length on the ground, at a height on the chart.</param>
    /// <param name="hasOpenCorners">Whether paths pass between slow cells that touch at a corner.</param>
    public CellIntegrator(
        Raster speeds,
        Func<int, bool> isClosed,
        Func<Point, Point> toChart,
        Func<double, double> scale,
        bool hasOpenCorners
    )
        : base(Lines(speeds, toChart, Edges(speeds.Columns), Edges(speeds.Rows)), scale)
    {
        slowness = Array.ConvertAll(speeds.Values, speed => 1 / speed);
        plugs = new(slowness, isClosed, speeds.Columns, speeds.Rows, hasOpenCorners);
        rounding = 1e-9 * Patches.Side;
        Tuning = new() { Halvings = 5, ChordBlocks = plugs.Any ? 0.02 : 0 };
    }

    public override IntegratorTuning Tuning { get; }

    public override bool HasJumps => true;

    public override bool MayRunAlongJump(Point from, Point to)
    {
        var (across, up) = (Math.Abs(to.X - from.X), Math.Abs(to.Y - from.Y));
        return Math.Min(across, up) <= AlongAxis * Math.Max(across, up);
    }

    public override bool JumpsAtEdgeOf(Box box) =>
        LineAt(Patches.Xs, box.Left)
            + LineAt(Patches.Xs, box.Right)
            + LineAt(Patches.Ys, box.Bottom)
            + LineAt(Patches.Ys, box.Top)
        > 0;

    public override double Doubt(Point[] path) => ScaleDoubt(path, change => change * change);

    [MethodImpl(Lanes.Kernel)]
    public override double Time(Point from, Point to)
    {
        // A segment on a line may keep to the faster side in each cell, so both sides are walked together.
        var along = to - from;
        var upright = LineUnder(Patches.Xs, from.X, to.X);
        var level = LineUnder(Patches.Ys, from.Y, to.Y);
        var time = 0.0;
        for (var walk = new CellWalk(Patches, from, to); walk.MoveNext(); )
        {
            if (walk.Exits == walk.Enters)
                continue;
            var enter = from + walk.Enters * along;
            var exit = from + walk.Exits * along;
            var column = upright > 0 ? upright : walk.Column;
            var row = level > 0 ? level : walk.Row;
            var mean = MeanSlowness(column, row, enter, exit);
            if (upright > 0)
                mean = Math.Min(mean, MeanSlowness(column - 1, row, enter, exit));
            if (level > 0)
                mean = Math.Min(mean, MeanSlowness(column, row - 1, enter, exit));
            time += (walk.Exits - walk.Enters) * mean * GroundLength(walk.Row, (enter.Y + exit.Y) / 2);
        }
        return time * along.Length;
    }

    public override void Seams(Point from, Point to, List<Seam> found)
    {
        found.Clear();
        var along = to - from;
        var onALine = Math.Abs(along.X) <= 2 * rounding || Math.Abs(along.Y) <= 2 * rounding;
        var before = double.NaN;
        for (var walk = new CellWalk(Patches, from, to); walk.MoveNext(); )
        {
            var span = walk.Exits - walk.Enters;
            if (span * along.Length <= rounding)
                continue;
            var enter = from + walk.Enters * along;
            var exit = from + walk.Exits * along;
            var cell = walk.Row * Patches.Columns + walk.Column;
            var here = onALine
                ? Time(enter, exit) / (exit - enter).Length / GroundLength(walk.Row, (enter.Y + exit.Y) / 2)
                : slowness[cell];
            var jumps = Math.Abs(here / before - 1) > LeastJump;
            if (jumps || (walk.Enters > 0 && plugs.IsIn(cell)))
                found.Add(new(walk.Enters, walk.CrossedUpright ? Upright : Level, IsJump: true));
            before = here;
            if (!plugs.IsIn(cell))
                continue;
            var box = Patches.BoxOf(walk.Column, walk.Row);
            foreach (
                var (share, side) in plugs.Crossings(
                    cell,
                    InCell(walk.Column, walk.Row, enter),
                    InCell(walk.Column, walk.Row, exit)
                )
            )
            {
                found.Add(
                    new(
                        walk.Enters + share * span,
                        new Point(side.X * box.Width, side.Y * box.Height).Unit,
                        IsJump: true
                    )
                );
            }
        }
    }

    public override int SeamsThrough(Point place, Span<Point> directions)
    {
        var count = 0;
        if (LineAt(Patches.Xs, place.X) > 0)
            directions[count++] = Upright;
        if (LineAt(Patches.Ys, place.Y) > 0)
            directions[count++] = Level;
        var (column, row) = Patches.Holding(place);
        if (count < 2 && plugs.SideThrough(row * Patches.Columns + column, InCell(column, row, place)) is { } side)
        {
            var box = Patches.BoxOf(column, row);
            directions[count++] = new Point(side.X * box.Width, side.Y * box.Height).Unit;
        }
        return count;
    }

    /// <summary>The move ends at the first corner at which the speeds on either side change.</summary>
    public override Point Slide(Point place, Point move)
    {
        var aside = 1e3 * rounding * move.Unit.Left;
        var share = Math.Min(FirstChange(place + aside, move), FirstChange(place - aside, move));
        return place + share * move;
    }

    protected override double SlownessAtMost(int column, int row, Box box) =>
        plugs.Slowest(row * Patches.Columns + column);

    /// <summary>The speed either jumps at a cell's right or upper edge, or is the same beyond them.</summary>
    protected override double BendingAtMost(int column, int row)
    {
        var cell = row * Patches.Columns + column;
        var right = column + 1 < Patches.Columns ? cell + 1 : cell;
        var above = row + 1 < Patches.Rows ? cell + Patches.Columns : cell;
        var isEven = slowness[right] == slowness[cell] && slowness[above] == slowness[cell] && !plugs.IsIn(cell);
        return isEven ? 0 : double.PositiveInfinity;
    }

    protected override double EvenSlowness(int column, int row) =>
        plugs.IsIn(row * Patches.Columns + column) ? 0 : slowness[row * Patches.Columns + column];

    private static IEnumerable<double> Edges(int cells) => Enumerable.Range(0, cells + 1).Select(line => (double)line);

    private double FirstChange(Point place, Point move)
    {
        var first = double.NaN;
        var length = move.Length;
        for (var walk = new CellWalk(Patches, place, place + move); walk.MoveNext(); )
        {
            if ((walk.Exits - walk.Enters) * length <= rounding)
                continue;
            var here = slowness[walk.Row * Patches.Columns + walk.Column];
            if (double.IsNaN(first))
                first = here;
            else if (here != first)
                return walk.Enters;
        }
        return 1;
    }

    /// <summary>
    /// The inner line that both ends of a segment lie on; 0 if there is none. Every part of such a segment lies on the
    /// line too, so that cutting a path up never makes it slower.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private int LineUnder(double[] lines, double from, double to) =>
        Math.Abs(to - from) <= 2 * rounding && LineAt(lines, from) is var line && line == LineAt(lines, to) ? line : 0;

    /// <summary>The inner line that a coordinate lies on; 0 if there is none.</summary>
    [MethodImpl(Lanes.Inline)]
    private int LineAt(double[] lines, double value)
    {
        var line = Integration.Blocks.Interval(lines, value + rounding);
        return Math.Abs(value - lines[line]) <= rounding ? line : 0;
    }

    [MethodImpl(Lanes.Inline)]
    private double MeanSlowness(int column, int row, Point enter, Point exit)
    {
        var cell = row * Patches.Columns + column;
        return plugs.IsIn(cell)
            ? plugs.MeanSlowness(cell, InCell(column, row, enter), InCell(column, row, exit))
            : slowness[cell];
    }

    private Point InCell(int column, int row, Point place) => new(Across(column, place.X), Up(row, place.Y));
}
