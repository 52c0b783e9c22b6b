using System.Numerics;
using System.Runtime.CompilerServices;
using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Distance.Waves;

/// <summary>
/// Huygens's principle on a grid: second-order fast marching for |∇T| = 1/f, with each node owned by the wave that
/// reaches it first. Waves from points are factored, T = τ·|x − source|, which keeps the second order that the cone at
/// a source would spoil.
/// </summary>
internal sealed class FastMarching(WaveGrid grid)
{
    /// <summary>The owner of a node that no wave has reached.</summary>
    public const int Nobody = -1;

    /// <summary>
    /// A node is at most this many grid steps later than its neighbour, at the slower of their speeds.
    /// </summary>
    private const double LongestUpdate = 1.5;

    private readonly NodeHeap front = new();
    private readonly double[] factor = new double[grid.Slowness.Length];
    private readonly Vector2[] slope = new Vector2[grid.Slowness.Length];
    private readonly Status[] status = new Status[grid.Slowness.Length];
    private Point[]? sources;

    private enum Status : byte
    {
        Open,
        Seeded,
        Reached,
    }

    public WaveGrid Grid => grid;

    /// <summary>When each node was reached; infinite if never.</summary>
    public double[] Time { get; } = new double[grid.Slowness.Length];

    public int[] Owner { get; } = new int[grid.Slowness.Length];

    /// <summary>The gradient of the time at a node, after waves from points.</summary>
    public Point Slope(int node) => new(slope[node].X, slope[node].Y);

    /// <summary>The time at which the wave that owns <paramref name="node"/> passes a point near it.</summary>
    public double TimeNear(int node, Point p) => Time[node] + Slope(node).Dot(p - grid.Place(node));

    /// <summary>Releases a wave from every source at once. Sources need not lie on nodes.</summary>
    public void FromPoints(Point[] points, Func<Point, double> slownessAt, CancellationToken stop)
    {
        Reset(points);
        Array.Fill(Owner, Nobody);
        for (var owner = 0; owner < points.Length; owner++)
        {
            var nearest = grid.Nearest(points[owner]);
            var slowness = slownessAt(points[owner]);
            for (var k = 0; k < 9; k++)
            {
                var node = nearest + (k / 3 - 1) * grid.Columns + k % 3 - 1;
                var away = grid.Place(node) - points[owner];
                var mean = (slowness + grid.Slowness[node]) / 2;
                if (grid.Slowness[node] >= SpeedField.Blocked || mean * away.Length >= Time[node])
                    continue;
                Offer(node, owner, mean * away.Length, mean, grid.Slowness[node] * away.Unit);
                status[node] = Status.Seeded;
            }
        }

        March(stop);
    }

    /// <summary>
    /// Releases waves from nodes with known times. Owners stay as they are, and no wave leaves its owner's nodes.
    /// </summary>
    public void FromFronts(List<(int Node, double Time)> seeds, CancellationToken stop)
    {
        Reset(null);
        foreach (var (node, time) in seeds)
        {
            if (Owner[node] == Nobody || time >= Time[node])
                continue;
            Offer(node, Owner[node], time, time, default);
            status[node] = Status.Seeded;
        }

        March(stop);
    }

    private void Reset(Point[]? points)
    {
        sources = points;
        front.Clear();
        Array.Clear(status);
        Array.Fill(Time, double.PositiveInfinity);
    }

    [MethodImpl(Lanes.Kernel)]
    private void March(CancellationToken stop)
    {
        for (var popped = 0; front.TryPop(out var node); popped++)
        {
            if ((popped & 0xFFFF) == 0)
                stop.ThrowIfCancellationRequested();
            if (status[node] == Status.Reached)
                continue;
            status[node] = Status.Reached;
            foreach (var next in (ReadOnlySpan<int>)[node - 1, node + 1, node - grid.Columns, node + grid.Columns])
            {
                if (
                    status[next] != Status.Reached
                    && grid.Slowness[next] < SpeedField.Blocked
                    && (sources is not null || Owner[next] == Owner[node])
                )
                    Update(next, node);
            }
        }
    }

    /// <summary>Along each axis the upwind derivative of T is a·τ − b. Solves Σ (a·τ − b)² = s².</summary>
    [MethodImpl(Lanes.Kernel)]
    private void Update(int node, int from)
    {
        var owner = Owner[from];
        var slowness = grid.Slowness[node];
        var away = sources is null ? default : grid.Place(node) - sources[owner];
        var cone = sources is null ? 1 : away.Length;
        var x = Upwind(node, 1, owner, cone, away.X) ?? Level(node, 1, from, cone, away.X, slope[from].X);
        var y = Upwind(node, grid.Columns, owner, cone, away.Y)
            ?? Level(node, grid.Columns, from, cone, away.Y, slope[from].Y);

        double square = x.A * x.A + y.A * y.A;
        double twist = x.A * y.B - y.A * x.B;
        var tau = (x.A * x.B + y.A * y.B + Math.Sqrt(square * slowness * slowness - twist * twist)) / square;
        var gradient = new Point(x.A * tau - x.B, y.A * tau - y.B);
        if (!(gradient.X >= 0 && gradient.Y >= 0))
        {
            // No front fits both neighbours, as where the speed jumps: take the earlier one alone.
            double alongX = x.A > 0 && x.B != 0 ? (x.B + slowness) / x.A : double.MaxValue;
            double alongY = y.A > 0 && y.B != 0 ? (y.B + slowness) / y.A : double.MaxValue;
            (tau, gradient) = alongX < alongY ? (alongX, new Point(slowness, 0)) : (alongY, new Point(0, slowness));
        }

        var time = Math.Min(
            tau * cone,
            Time[from] + LongestUpdate * grid.Step * Math.Max(slowness, grid.Slowness[from])
        );
        if (time < Time[from])
            time = Time[from];
        if (time < Time[node] - (status[node] == Status.Seeded ? 0.5 * grid.Step * slowness : 0) && cone > 0)
            Offer(node, owner, time, time / cone, new(x.Sign * gradient.X, y.Sign * gradient.Y));
    }

    [MethodImpl(Lanes.Inline)]
    private (double A, double B, int Sign)? Upwind(int node, int stride, int owner, double cone, double offset)
    {
        bool before = Known(node - stride, owner);
        bool after = Known(node + stride, owner);
        if (!before && !after)
            return null;
        var sign = before && (!after || Time[node - stride] <= Time[node + stride]) ? 1 : -1;
        int near = node - sign * stride;
        int far = near - sign * stride;
        var scale = cone / grid.Step;
        var smooth =
            Known(far, owner)
            && Time[far] <= Time[near]
            && Math.Abs(grid.Slowness[node] - grid.Slowness[far]) < 0.5 * grid.Slowness[near];
        return smooth
            ? (sign * offset / cone + 1.5 * scale, scale * (2 * factor[near] - 0.5 * factor[far]), sign)
            : (sign * offset / cone + scale, scale * factor[near], sign);
    }

    /// <summary>
    /// Where a ray runs along a line of nodes, neither neighbour across it is upwind, yet the time has a slope there of
    /// up to h / r. Taking that for zero would cost half an order, so it is had from the cone and from τ two nodes
    /// back.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private (double A, double B, int Sign) Level(
        int node,
        int stride,
        int from,
        double cone,
        double offset,
        double slopeBehind
    )
    {
        var owner = Owner[from];
        var back = 2 * from - node;
        var most = grid.Step / cone;
        if (sources is null || Math.Abs(slopeBehind) > 3 * most * grid.Slowness[node])
            return (0, 0, 1);
        var rise =
            Known(back - stride, owner) && Known(back + stride, owner)
                ? factor[back + stride] - factor[back - stride]
                : (grid.Slowness[node + stride] - grid.Slowness[node - stride]) / 2;
        var share = offset / cone + cone * rise / (2 * grid.Step * factor[from]);
        return (Math.Abs(share) < 1 ? Math.Min(Math.Abs(share), most) : 0, 0, share < 0 ? -1 : 1);
    }

    [MethodImpl(Lanes.Inline)]
    private bool Known(int node, int owner) => status[node] == Status.Reached && Owner[node] == owner;

    [MethodImpl(Lanes.Inline)]
    private void Offer(int node, int owner, double time, double tau, Point gradient)
    {
        Time[node] = time;
        Owner[node] = owner;
        factor[node] = tau;
        slope[node] = new((float)gradient.X, (float)gradient.Y);
        front.Push(node, time);
    }
}
