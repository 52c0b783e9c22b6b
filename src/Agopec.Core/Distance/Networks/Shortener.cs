using Agopec.Core.Distance.Integration;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// Shortens a path with no derivatives, so that jumps, creases and walls cannot stall it. A vertex is put wherever the
/// path crosses a seam. Each pass adds vertices, moves them (<see cref="VertexMover"/>), and drops those that save
/// nothing. One thread at a time.
/// </summary>
internal sealed class Shortener(PathSpace paths)
{
    /// <summary>The most passes that add vertices to a path and then move them.</summary>
    private const int MostPasses = 30;

    /// <summary>When the passes or the vertices run out, this share of the time is in doubt.</summary>
    private const double UnsettledShare = 0.05;

    /// <summary>
    /// A path that is this share above its ceiling is shortened only to <see cref="CoarseTolerance"/>.
    /// </summary>
    private const double FarShare = 3e-3;

    /// <summary>The gain, as a share of the time, that is too small to go on for in such a path.</summary>
    private const double CoarseTolerance = 1.5e-4;

    /// <summary>The most vertices of a path.</summary>
    private const int MostVertices = 1 << 16;

    /// <summary>When an end has moved, the vertices within this many times its move give way.</summary>
    private const double RefitReach = 8;

    /// <summary>At least this many segments give way.</summary>
    private const int LeastRefitted = 3;

    /// <summary>A later pass begins with a step of at least the longest segment divided by this.</summary>
    private const double StepsInASegment = 12;

    /// <summary>All later passes together are taken to gain at most this many times what the last did.</summary>
    private const double HopedPasses = 3;

    /// <summary>The step of a finite difference, as a share of the path's end segment.</summary>
    private const double DifferenceShare = 1e-4;

    /// <summary>A path is long if it is this many times the distance that its points may have to move.</summary>
    private const double LongPathSteps = 120;

    /// <summary>The gain, as a share of the time, at which <see cref="Outline"/> ends.</summary>
    private const double OutlineTolerance = 1e-4;

    /// <summary>An outline's vertices first move by up to this share of the path's length.</summary>
    private const double OutlineStep = 0.01;

    /// <summary>The times that an outline's segments are halved.</summary>
    private const int OutlineHalvings = 2;

    /// <summary>
    /// A seam this close to a sliding end, as a share of the region's size, lies on the wall. It gets no vertex, which
    /// would hold the end in place.
    /// </summary>
    private const double OnWallShare = 1e-6;

    private readonly Integrator integrator = paths.Integrator;
    private readonly VertexMover mover = new(paths);
    private readonly CornerCutter cutter = new(paths);
    private readonly GrazedCorners grazedCorners = new(paths);
    private readonly List<Seam> seams = [];
    private List<Point> path = [];
    private List<Point> spare = [];
    private bool endSlides;
    private double tolerance;

    public Point[] Path => [.. path];

    /// <summary>
    /// The time that further shortening might yet gain. It is below the tolerance unless that was cut short.
    /// </summary>
    public double Unsettled { get; private set; }

    /// <summary>Whether a path is so long beside a step that it is worth an <see cref="Outline"/>.</summary>
    public static bool IsLong(IReadOnlyList<Point> points, double step) =>
        points.Zip(points.Skip(1), (from, to) => (to - from).Length).Sum() > LongPathSteps * step;

    /// <summary>
    /// Shortens a path with a few vertices that move freely across seams, and gives its time. A vertex on a seam moves
    /// by a cell at most, so a path across hundreds of cells would take hundreds of rounds to find its valley.
    /// </summary>
    public double Outline(IEnumerable<Point> points, bool toWall)
    {
        Point[] given = [.. points];
        Load(given, toWall, OutlineTolerance);
        var before = Time();
        for (var halvings = 0; halvings <= OutlineHalvings && double.IsFinite(before); halvings++)
        {
            Thin();
            if (halvings > 0)
                Subdivide();

            var step = OutlineStep * Geodesics.Polyline.Length(Path) / (1 << (2 * halvings));
            mover.Descend(path, Time(), endSlides, step, tolerance, alongSeams: false);
        }

        if (!(Time() <= before))
            Load(given, toWall, OutlineTolerance);

        return Time();
    }

    /// <summary>The time of the shortest path near this one.</summary>
    /// <param name="points">The path.</param>
    /// <param name="toWall">Whether its last point may slide along the boundary.</param>
    /// <param name="step">About how far its points may have to move.</param>
    /// <param name="share">The gain, as a share of the time, that is too small to go on for.</param>
    /// <param name="ceiling">A path that plainly cannot get below this time is left coarse.</param>
    /// <param name="isKnown">So is one for which this holds, given its points and its time.</param>
    public double Shorten(
        IEnumerable<Point> points,
        bool toWall,
        double step,
        double share,
        double ceiling,
        Func<List<Point>, double, bool> isKnown
    )
    {
        Load(points, toWall, share);
        Thin();
        var time = Time();
        for (var pass = 0; double.IsFinite(time) && time > 0; pass++)
        {
            if (pass == MostPasses || path.Count >= MostVertices / 2)
            {
                Unsettled = UnsettledShare * time;
                break;
            }

            // A curved path takes hundreds of vertices to reach the tolerance, which one far too long never needs.
            var isFar = time > ceiling * (1 + FarShare);
            tolerance = isFar ? Math.Max(share, CoarseTolerance) : share;
            var before = time;
            Point[] earlier = [.. path];
            AddSeams();
            if (pass > 0 && paths.HasCorners)
                path = grazedCorners.WithVertices(path);
            if (pass > 0 || path.Count == 2)
                Subdivide();
            Descend(pass == 0 ? step : Math.Max(step / (1 << pass), LongestSegment() / StepsInASegment));
            Thin();
            CutCorners();
            time = Time();

            // A new vertex may round to the slow side of a jump, and the path then fall into a worse valley.
            if (!(time <= before * (1 + 2 * tolerance)))
            {
                path = [.. earlier];
                Unsettled = pass == 0 ? UnsettledShare * before : Unsettled;
                return before;
            }

            Unsettled = Math.Max(0, before - time);
            var isHopeless = time - HopedPasses * Unsettled > ceiling * (isFar ? 1 + FarShare / 2 : 1);
            var isSettled = pass > 0 && (isHopeless || (tolerance == share && Unsettled <= 2 * tolerance * time));
            if (isSettled || isKnown(path, time))
                break;
        }
        return time;
    }

    /// <summary>
    /// The time of a path that was shortest before its ends moved a little. Only the stretch by each end is moved.
    /// </summary>
    public double Refit(Point[] points, Point start, Point end, bool toWall, double share)
    {
        var time = 0.0;
        for (var k = 1; k < points.Length; k++)
            time += integrator.Time(points[k - 1], points[k]);

        var moved = WithNewStart(points, start, toWall, share * time);
        if (!toWall)
            moved = [.. WithNewStart([.. Enumerable.Reverse(moved)], end, toWall, share * time).Reverse()];

        Load(moved, toWall, share);
        return Time();
    }

    /// <summary>The gradient of the time in one end of the path, by differences along its first segment.</summary>
    public Point Slope(bool atStart)
    {
        var end = atStart ? path[0] : path[^1];
        var next = (atStart ? path : Enumerable.Reverse(path)).FirstOrDefault(point => point != end, end);
        var away = (end - next).Unit;
        var nudge = DifferenceShare * (end - next).Length;
        if (nudge == 0)
            return paths.Domain.SlownessAt(end) * away;
        var along = paths.OpenTime(end - nudge * away, end) / nudge;
        var turning =
            (integrator.Time(end + nudge * away.Left, next) - integrator.Time(end - nudge * away.Left, next))
            / (2 * nudge);

        // The gradient's length is the slowness, whatever a seam beside the segment does to the difference.
        return along * (along * away + Math.Clamp(turning, -along / 4, along / 4) * away.Left).Unit;
    }

    private Point[] WithNewStart(Point[] points, Point start, bool toWall, double allowedLoss)
    {
        var move = (start - points[0]).Length;
        if (move == 0)
            return points;

        var last = Math.Min(LeastRefitted, points.Length - 1);
        while (last < points.Length - 1 && (points[last] - start).Length < RefitReach * move)
            last++;

        Load([start, .. points[1..(last + 1)]], toWall && last == points.Length - 1, 0);
        tolerance = allowedLoss / Math.Max(integrator.Time(start, points[last]), allowedLoss) / 4;
        AddSeams();
        Descend(move / 2);
        Thin();
        return [.. path, .. points[(last + 1)..]];
    }

    private void Load(IEnumerable<Point> points, bool toWall, double share)
    {
        path.Clear();
        path.AddRange(points);
        if (path.Count == 1)
            path.Add(path[0]);
        endSlides = toWall;
        tolerance = share;
        Unsettled = 0;
    }

    private double Time()
    {
        var time = 0.0;
        for (var k = 1; k < path.Count; k++)
            time += paths.Time(path[k - 1], path[k]);
        return time;
    }

    private double LongestSegment() => path.Zip(path.Skip(1), (from, to) => (to - from).Length).Max();

    /// <summary>Drops the vertices that save next to nothing: every other one at most in each sweep.</summary>
    private void Thin()
    {
        var time = Time();
        var allowance = double.IsFinite(time) ? tolerance * time / 2 : 0;
        for (var dropped = true; dropped && path.Count > 2; )
        {
            dropped = false;
            var each = allowance / path.Count;
            spare.Clear();
            spare.Add(path[0]);
            for (var k = 1; k < path.Count; k++)
            {
                if (k + 1 < path.Count)
                {
                    var through = paths.Time(spare[^1], path[k]) + paths.Time(path[k], path[k + 1]);
                    var loss = paths.Time(spare[^1], path[k + 1]) - through;
                    if (loss <= each)
                    {
                        allowance -= Math.Max(loss, 0);
                        dropped = true;
                        k++;
                    }
                }
                spare.Add(path[k]);
            }
            (path, spare) = (spare, path);
        }
    }

    private void AddSeams()
    {
        spare.Clear();
        spare.Add(path[0]);
        for (var k = 1; k < path.Count; k++)
        {
            integrator.Seams(path[k - 1], path[k], seams);
            foreach (var seam in seams)
            {
                var crossing = path[k - 1] + seam.Share * (path[k] - path[k - 1]);
                var isOnWall = endSlides && (crossing - path[^1]).Length < OnWallShare * paths.Region.Bounds.Size;
                if (seam.Share is > 1e-9 and < 1 - 1e-9 && !isOnWall && spare.Count < MostVertices)
                    spare.Add(crossing);
            }
            spare.Add(path[k]);
        }
        (path, spare) = (spare, path);
    }

    private void CutCorners()
    {
        if (paths.HasCorners)
            cutter.Tighten(path, tolerance * Time(), MostVertices);
    }

    private void Subdivide()
    {
        spare.Clear();
        spare.Add(path[0]);
        for (var k = 1; k < path.Count; k++)
        {
            if (path.Count < MostVertices)
                spare.Add(0.5 * (path[k - 1] + path[k]));
            spare.Add(path[k]);
        }
        (path, spare) = (spare, path);
    }

    private void Descend(double step) => mover.Descend(path, Time(), endSlides, step, tolerance);
}
