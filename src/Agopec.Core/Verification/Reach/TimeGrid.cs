using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Networks;

namespace Agopec.Core.Verification.Reach;

/// <summary>
/// The verifier's grid for times to many places. It has a node in the middle of each block of the ground, linked in 16
/// directions by the exact times of straight segments. So every time is that of a real path, and none is too short.
/// Shared between threads.
/// </summary>
internal sealed class TimeGrid
{
    /// <summary>The least number of nodes. A raster with more cells has a node in each.</summary>
    private const double LeastNodes = 120_000;

    /// <summary>A link that meets a wall starts within this many columns and rows of a place on that wall.</summary>
    private const int WallReach = 3;

    /// <summary>A place within this share of a block from a node is linked to that node alone.</summary>
    private const double AtNodeShare = 1e-3;

    /// <summary>The offsets of half of the links. A node's other links are those of its neighbours, reversed.</summary>
    private static readonly (int Columns, int Rows)[] Forward =
    [
        (1, 0),
        (0, 1),
        (1, 1),
        (-1, 1),
        (2, 1),
        (-2, 1),
        (1, 2),
        (-1, 2),
    ];

    private readonly double[] xs;
    private readonly double[] ys;
    private readonly bool[] isNearWall;

    /// <summary>The times of each node's forward links, rounded up; 0 until one is needed.</summary>
    private readonly float[] links;

    public TimeGrid(PathSpace paths)
    {
        Paths = paths;
        Blocks = paths.Integrator.Blocks(paths.Region, LeastNodes, Limits.RasterCells);
        xs = [.. Blocks.Xs.Zip(Blocks.Xs.Skip(1), (left, right) => (left + right) / 2)];
        ys = [.. Blocks.Ys.Zip(Blocks.Ys.Skip(1), (bottom, top) => (bottom + top) / 2)];
        links = new float[Count * Forward.Length];
        isNearWall = new bool[Count];
        MarkNodesNearWalls();
    }

    public PathSpace Paths { get; }

    public Blocks Blocks { get; }

    public int Count => xs.Length * ys.Length;

    /// <summary>Waves that are not in use. Each holds a time for every node, so they are used again.</summary>
    public ConcurrentBag<TimeWave> SpareWaves { get; } = [];

    public Point PlaceOf(int node) => new(xs[node % xs.Length], ys[node / xs.Length]);

    /// <summary>The node of the block that holds a place.</summary>
    public int NodeOf(Point place)
    {
        var (column, row) = Blocks.Holding(place);
        return row * xs.Length + column;
    }

    /// <summary>The nodes up to so many columns and rows from a place's own.</summary>
    public IEnumerable<int> Around(Point place, int reach)
    {
        var (column, row) = Blocks.Holding(place);
        for (var up = Math.Max(0, row - reach); up <= Math.Min(ys.Length - 1, row + reach); up++)
        {
            for (var across = Math.Max(0, column - reach); across <= Math.Min(xs.Length - 1, column + reach); across++)
                yield return up * xs.Length + across;
        }
    }

    /// <summary>
    /// Replaces a list with the nodes from which a wave goes straight to a place, and the time from each.
    /// </summary>
    public void Exits(Point place, List<(int Node, double Time)> found)
    {
        found.Clear();
        var own = NodeOf(place);
        var offset = place - PlaceOf(own);
        Add(own, place, found);
        if (offset.Length <= AtNodeShare * Blocks.Side && found.Count > 0)
            return;

        var (row, column) = Math.DivRem(own, xs.Length);
        var across = Math.Clamp(column + (offset.X < 0 ? -1 : 1), 0, xs.Length - 1) - column;
        var up = (Math.Clamp(row + (offset.Y < 0 ? -1 : 1), 0, ys.Length - 1) - row) * xs.Length;
        Add(own + across, place, found);
        Add(own + up, place, found);
        Add(own + up + across, place, found);
    }

    /// <summary>Writes a node's neighbours with the times to them, and returns how many there are.</summary>
    [MethodImpl(Lanes.Kernel)]
    public int Neighbours(int node, Span<(int Node, float Time)> found)
    {
        var (row, column) = Math.DivRem(node, xs.Length);
        var count = 0;
        for (var link = 0; link < Forward.Length; link++)
        {
            var (across, up) = Forward[link];
            var offset = up * xs.Length + across;
            if ((uint)(column + across) < xs.Length && row + up < ys.Length)
                found[count++] = (node + offset, Link(node, link, node + offset));
            if ((uint)(column - across) < xs.Length && row >= up)
                found[count++] = (node - offset, Link(node - offset, link, node));
        }

        return count;
    }

    private void Add(int node, Point place, List<(int Node, double Time)> found)
    {
        if (Time(node, place) is var time && double.IsFinite(time))
            found.Add((node, time));
    }

    [MethodImpl(Lanes.Inline)]
    private float Link(int from, int link, int to)
    {
        ref var time = ref links[from * Forward.Length + link];
        return time > 0 ? time : time = MathF.BitIncrement((float)TimeBetween(from, link, to));
    }

    /// <summary>
    /// Where rows differ in height, a diagonal misses its blocks' common corner by a hair, and may clip a wall there.
    /// It then goes by the corner.
    /// </summary>
    private double TimeBetween(int from, int link, int to)
    {
        var time = Time(from, PlaceOf(to));
        if (double.IsFinite(time) || Forward[link] is not ((1 or -1) and var across, 1))
            return time;
        var (row, column) = Math.DivRem(from, xs.Length);
        var corner = new Point(Blocks.Xs[across > 0 ? column + 1 : column], Blocks.Ys[row + 1]);
        return Paths.Domain.Problem.Speed.HasOpenCorners ? Time(from, corner) + Time(to, corner) : time;
    }

    private double Time(int node, Point to) =>
        isNearWall[node] ? Paths.Time(PlaceOf(node), to) : Paths.Integrator.Time(PlaceOf(node), to);

    private void MarkNodesNearWalls()
    {
        foreach (var wall in Paths.Region.Boundary.Walls)
        {
            var pieces = (int)Math.Ceiling(2 * wall.Length / Math.Min(MiddleStep(xs), MiddleStep(ys)));
            for (var piece = 0; piece <= pieces; piece++)
            {
                foreach (var node in Around(wall.At((double)piece / Math.Max(1, pieces)), WallReach))
                    isNearWall[node] = true;
            }
        }

        double MiddleStep(double[] lines) =>
            lines.Length > 1 ? lines[lines.Length / 2] - lines[lines.Length / 2 - 1] : Blocks.Side;
    }
}
