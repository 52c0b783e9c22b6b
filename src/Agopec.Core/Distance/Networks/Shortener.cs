using System.Runtime.CompilerServices;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// Shortens a path with no derivatives, so that jumps, creases and walls cannot stall it. A vertex is put wherever the
/// path crosses a seam, and slides along it. Each round offers every vertex a few places, and dynamic programming picks
/// the best of all their combinations; so a whole stretch can move at once. One thread at a time.
/// </summary>
internal sealed class Shortener(PathSpace paths)
{
    /// <summary>The most places that a vertex is offered in a round.</summary>
    private const int Choices = 8;

    /// <summary>The most passes that add vertices to a path and then move them.</summary>
    private const int MostPasses = 30;

    /// <summary>When the passes or the vertices run out, this share of the time is in doubt.</summary>
    private const double UnsettledShare = 0.05;

    /// <summary>A path that is this share above its ceiling is shortened only to <see cref="CoarseTolerance"/>.</summary>
    private const double FarShare = 3e-3;

    /// <summary>The gain, as a share of the time, that is too small to go on for in such a path.</summary>
    private const double CoarseTolerance = 1.5e-4;

    /// <summary>The most rounds of moves in one pass.</summary>
    private const int MostRounds = 400;

    /// <summary>The most vertices of a path.</summary>
    private const int MostVertices = 1 << 16;

    /// <summary>The step shrinks by this factor after a round that gains nothing.</summary>
    private const double Shrink = 3;

    /// <summary>The step doubles after this many rounds in a row that gain.</summary>
    private const int RoundsToGrow = 3;

    /// <summary>When an end has moved, the vertices within this many times its move give way.</summary>
    private const double RefitReach = 8;

    /// <summary>At least this many segments give way.</summary>
    private const int LeastRefitted = 3;

    private readonly Integrator integrator = paths.Integrator;
    private readonly Boundary boundary = paths.Region.Boundary;
    private readonly Box bounds = paths.Region.Bounds;
    private readonly CornerCutter cutter = new(paths);
    private readonly GrazedCorners grazedCorners = new(paths);
    private readonly List<Seam> seams = [];
    private List<Point> path = [];
    private List<Point> spare = [];
    private Point[] offers = [];
    private int[] offerCounts = [];
    private double[] best = [];
    private int[] chosen = [];
    private double[] segmentTimes = [];
    private double[] losses = [];
    private bool endSlides;
    private double tolerance;

    public Point[] Path => [.. path];

    /// <summary>The time that further shortening might yet gain. It is below the tolerance unless that was cut short.</summary>
    public double Unsettled { get; private set; }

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
            AddSeams();
            if (pass > 0 && paths.HasCorners)
                path = grazedCorners.WithVertices(path);
            if (pass > 0 || path.Count == 2)
                Subdivide();
            Descend(pass == 0 ? step : Math.Max(step / (1 << pass), LongestSegment() / 12));
            Thin();
            CutCorners();
            time = Time();
            Unsettled = Math.Max(0, before - time);
            var isHopeless = time - 3 * Unsettled > ceiling * (isFar ? 1 + FarShare / 2 : 1);
            var isSettled = pass > 0 && (isHopeless || (tolerance == share && Unsettled <= 2 * tolerance * time));
            if (isSettled || isKnown(path, time))
                break;
        }
        return time;
    }

    /// <summary>
    /// The same for a path that was shortest before its ends moved a little. Only the stretch by each end gives way.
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
        var nudge = 1e-4 * (end - next).Length;
        if (nudge == 0)
            return paths.Domain.SlownessAt(end) * away;
        var along = integrator.Time(end - nudge * away, end) / nudge;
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
                if (seam.Share is > 1e-9 and < 1 - 1e-9 && spare.Count < MostVertices)
                    spare.Add(path[k - 1] + seam.Share * (path[k] - path[k - 1]));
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

    /// <summary>
    /// Rounds at ever smaller steps, until a step either way would change the time by less than the tolerance.
    /// </summary>
    private void Descend(double step)
    {
        Lanes.Reserve(ref offers, Choices * path.Count);
        Lanes.Reserve(ref best, Choices * path.Count);
        Lanes.Reserve(ref chosen, Choices * path.Count);
        Lanes.Reserve(ref losses, Choices * path.Count);
        Lanes.Reserve(ref offerCounts, path.Count);
        Lanes.Reserve(ref segmentTimes, path.Count);
        var time = Time();
        var gains = 0;
        var isWide = true;
        for (var round = 0; round < MostRounds && step > 1e-11 * bounds.Size; round++)
        {
            for (var k = 0; k < path.Count; k++)
                Offer(k, step, isWide);
            var next = Choose();
            var gained = time - next > tolerance * next / 16;
            time = next;
            gains = gained ? gains + 1 : 0;
            isWide = !gained;
            if (gained)
            {
                step *= gains % RoundsToGrow == 0 ? 2 : 1;
                continue;
            }
            if (!(Sensitivity() > 4 * tolerance * time))
                return;
            step /= Shrink;
        }
    }

    /// <summary>
    /// What the vertices would lose in all, if each alone took its cheapest step. It bounds what smaller steps can
    /// gain.
    /// </summary>
    private double Sensitivity()
    {
        var total = 0.0;
        for (var k = 1; k < path.Count; k++)
        {
            var least = double.PositiveInfinity;
            for (var offer = 1; offer < Math.Min(offerCounts[k], 3); offer++)
                least = Math.Min(least, losses[k * Choices + offer]);
            total += offerCounts[k] > 1 ? Math.Max(0, least) : 0;
        }
        return total;
    }

    /// <summary>Lists the places that a vertex may move to; the first is where it is.</summary>
    /// <param name="k">The vertex.</param>
    /// <param name="step">How far it may move.</param>
    /// <param name="isWide">Whether it may also leave its seam, or move along the path.</param>
    private void Offer(int k, double step, bool isWide)
    {
        var place = path[k];
        offerCounts[k] = 0;
        Add(k, place);
        if (k == 0 || (k == path.Count - 1 && !endSlides))
            return;
        if (k == path.Count - 1)
        {
            var along = boundary.Walls[boundary.Nearest(place).Wall].Tangent(place);
            Add(k, boundary.Nearest(UpToSeam(place, step * along)).Foot);
            Add(k, boundary.Nearest(UpToSeam(place, -step * along)).Foot);
            Add(k, boundary.Nearest(path[k - 1]).Foot);
            return;
        }
        var heading = ((path[k] - path[k - 1]).Unit + (path[k + 1] - path[k]).Unit).Unit;
        Span<Point> rails = stackalloc Point[2];
        var count = integrator.SeamsThrough(place, rails);
        for (var sign = -1; sign <= 1 && count == 0; sign += 2)
            Add(k, UpToSeam(place, sign * step * heading.Left));
        foreach (var rail in rails[..count])
        {
            Add(k, integrator.Slide(place, step * rail));
            Add(k, integrator.Slide(place, -step * rail));
        }
        if (!isWide)
            return;
        var other = count == 0 ? heading : rails[0].Left;
        for (var sign = -1; sign <= 1 && count < 2; sign += 2)
            Add(k, UpToSeam(place, sign * step * other));
        if (paths.Barriers is not null && boundary.Distance(place, 2 * step) < 2 * step)
        {
            var wall = boundary.Walls[boundary.Nearest(place).Wall];
            if (!wall.IsRound)
                Add(k, wall.At(wall.Share(place) < 0.5 ? 0 : 1));
        }
    }

    private void Add(int k, Point place) =>
        offers[k * Choices + offerCounts[k]++] =
            offerCounts[k] == 1
                ? place
                : new(Math.Clamp(place.X, bounds.Left, bounds.Right), Math.Clamp(place.Y, bounds.Bottom, bounds.Top));

    /// <summary>A move that ends at the first jump in its way.</summary>
    private Point UpToSeam(Point place, Point move)
    {
        integrator.Seams(place, place + move, seams);
        foreach (var seam in seams)
        {
            if (seam.IsJump && seam.Share > 1e-3)
                return place + seam.Share * move;
        }
        return place + move;
    }

    /// <summary>
    /// Takes the best combination of the offers, and returns its time. It also notes what each offer alone would lose.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private double Choose()
    {
        best[0] = 0;
        for (var k = 1; k < path.Count; k++)
        {
            var here = k * Choices;
            var before = here - Choices;
            for (var to = 0; to < offerCounts[k]; to++)
            {
                best[here + to] = double.PositiveInfinity;
                chosen[here + to] = 0;
                for (var from = 0; from < offerCounts[k - 1]; from++)
                {
                    var time = paths.Time(offers[before + from], offers[here + to]);
                    if (from == 0 && to == 0)
                        segmentTimes[k] = time;
                    if (from == 0)
                        losses[here + to] = time - segmentTimes[k];
                    if (to == 0)
                        losses[before + from] += time - segmentTimes[k];

                    // A move must gain more than rounding, or vertices would drift along straight stretches.
                    var total = best[before + from] + time * (to > 0 ? 1 + 1e-12 : 1);
                    if (total >= best[here + to])
                        continue;
                    best[here + to] = total;
                    chosen[here + to] = from;
                }
            }
        }
        var last = path.Count - 1;
        var ends = best.AsSpan(last * Choices, offerCounts[last]);
        var pick = 0;
        for (var offer = 1; offer < ends.Length; offer++)
            pick = ends[offer] < ends[pick] ? offer : pick;
        var least = ends[pick];
        for (var k = last; k > 0; k--)
        {
            path[k] = offers[k * Choices + pick];
            pick = chosen[k * Choices + pick];
        }
        return least;
    }
}
