using System.Runtime.CompilerServices;
using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Distance.Integration;

/// <summary>
/// A raster whose speed is constant in each cell, but for the <see cref="Plugs"/> that close diagonal walls.
/// </summary>
internal sealed class CellIntegrator : RasterIntegrator
{
    private static readonly Point Level = new(1, 0);
    private static readonly Point Upright = new(0, 1);

    private readonly double[] slowness;
    private readonly Plugs plugs;

    /// <summary>A point this close to a line is on it.</summary>
    private readonly double rounding;

    public CellIntegrator(Raster speeds, Func<Point, Point> toChart, Func<double, double> scale, bool hasOpenCorners)
        : base(Lines(speeds, toChart, Edges(speeds.Columns), Edges(speeds.Rows)), scale)
    {
        slowness = Array.ConvertAll(speeds.Values, speed => 1 / speed);
        plugs = new(slowness, speeds.Columns, speeds.Rows, hasOpenCorners);
        rounding = 1e-9 * Patches.Side;
        Tuning = new() { Halvings = 5, ChordBlocks = plugs.Any ? 0.02 : 0 };
    }

    public override IntegratorTuning Tuning { get; }

    public override bool HasJumps => true;

    public override double Doubt(Point[] path) => ScaleDoubt(path, change => change * change);

    [MethodImpl(Lanes.Kernel)]
    public override double Time(Point from, Point to)
    {
        // A segment on a line may keep to the faster side in each cell, so both sides are walked together.
        var along = to - from;
        var upright = Math.Abs(along.X) <= rounding ? LineAt(Patches.Xs, from.X) : 0;
        var level = Math.Abs(along.Y) <= rounding ? LineAt(Patches.Ys, from.Y) : 0;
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
        var onALine = Math.Abs(along.X) <= rounding || Math.Abs(along.Y) <= rounding;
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
