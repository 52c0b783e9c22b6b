using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// The tight constraints of a packing under any speed. A network finds every way that may be shortest, a corridor
/// narrows them down, and each that is left is shortened. Every time is that of a real path, integrated exactly.
/// </summary>
/// <param name="whole">The network.</param>
/// <param name="care">How closely it seeks them. The polish needs speed more than the last digits.</param>
/// <param name="hasFixed">False leaves the problem's fixed centres out.</param>
internal sealed class NetworkRoutes(BlockNetwork whole, RouteCare care, bool hasFixed = true) : RouteFinder
{
    /// <summary>
    /// The most rival paths between two ends that the polish shortens. The verifier shortens them all.
    /// </summary>
    private const int MostCoarsePaths = 4;

    /// <summary>The share of the slack by which a second way between two ends may be longer than the first.</summary>
    private const double RivalShare = 0.6;

    /// <summary>The polish halves only corridors with fewer segments than this.</summary>
    private const long MostCoarseSegments = 3_000;

    /// <summary>In blocks: two paths are the same if they stay this close.</summary>
    private const double TwinDistance = 0.4;

    /// <summary>A segment that cuts a bend of a route leaves it by at most this share of its own length.</summary>
    private const double GreatestSag = 0.05;

    /// <summary>In blocks: about how far the vertices of a path along sightlines have yet to move.</summary>
    private const double SightlineStep = 0.125;

    /// <summary>
    /// A corridor is gentle if the speed's bending times its squared length is at most this. The time is convex up to
    /// about π².
    /// </summary>
    private const double GentleBending = 2;

    /// <summary>In blocks: two outlines that stay this close lie in one valley.</summary>
    private const double OutlineTwinDistance = 1.5;

    /// <summary>
    /// An outline is taken to be too long by at most this many times as much as the outlines before it were.
    /// </summary>
    private const double OutlineExcessFactor = 2;

    /// <summary>The share by which it may be too long besides that.</summary>
    private const double OutlineError = 5e-4;

    /// <summary>A rival is given up if its outline is this share too long, before any has been shortened.</summary>
    private const double GreatestOutlineError = 0.02;

    private readonly Domain domain = whole.PathSpace.Domain;
    private readonly Integration.Integrator integrator = whole.PathSpace.Integrator;
    private readonly NearPairs nearPairs = new(whole, hasFixed ? whole.PathSpace.Domain.Fixed : []);
    private readonly Shortener shortener = new(whole.PathSpace);
    private readonly List<(Route Route, Constraint Constraint)> found = [];
    private readonly bool isCoarse = !care.IsExhaustive;
    private double least;

    /// <summary>A radius above which no constraint is wanted, even if there is no tighter one.</summary>
    public double MostRadius { get; init; } = double.MaxValue / 8;

    private double Tolerance => integrator.Tuning.Tolerance * care.ToleranceFactor;

    public override List<Constraint> Constraints(
        Point[] centres,
        double slack,
        IEnumerable<Route> known,
        CancellationToken stop
    )
    {
        found.Clear();
        least = MostRadius;
        foreach (var nearPair in nearPairs.Find(centres, slack, MostRadius, stop))
        {
            stop.ThrowIfCancellationRequested();
            if (nearPair.Time - nearPair.Error > Ceiling(slack, nearPair.To))
                continue;
            Explore(nearPair, centres, slack, stop);
        }
        return Within(slack);
    }

    private double Ceiling(double slack, int to) => domain.TimeFor(least + slack, to);

    private List<Constraint> Within(double slack)
    {
        var tight = found.FindAll(each => each.Constraint.Radius - slack <= least);
        Routes = tight.ConvertAll(each => each.Route);
        return tight.ConvertAll(each => each.Constraint);
    }

    private void Explore(NearPair nearPair, Point[] centres, double slack, CancellationToken stop)
    {
        var (from, to, _, _) = nearPair;
        var timeSlack = domain.TimeFor(slack, to) - domain.TimeFor(0, to);
        var nodes = nearPairs.Corridor(nearPair, Math.Min(Ceiling(slack, to), nearPair.Time + RivalShare * timeSlack));
        var toWall = to == Constraint.Boundary;
        var isGentle = IsGentle(nodes, centres[from], toWall ? null : domain.End(centres, to));
        if (isGentle && !toWall && TryStraight(from, to, centres[from], domain.End(centres, to)))
            return;
        var corridor = new Corridor(whole, nodes, centres[from], toWall ? null : domain.End(centres, to))
        {
            BendsAtJumps = !isCoarse && integrator.JumpWidth > 0,
        };
        for (
            var halvings = 0;
            !isGentle
                && halvings < integrator.Tuning.Halvings
                && corridor.Segments < (isCoarse ? MostCoarseSegments : integrator.Tuning.MostSegments);
            halvings++
        )
        {
            if (corridor.Time - corridor.Error > Ceiling(slack, to))
                return;
            corridor.Halve(Math.Clamp(Ceiling(slack, to) - corridor.Time, 0, isCoarse ? timeSlack : 0));
        }
        var first = found.Count;
        var shortest = double.MaxValue;
        var rivals = corridor.Paths(timeSlack).Take(isCoarse ? MostCoarsePaths : int.MaxValue);

        // A corridor that was too large to be halved holds a great many paths, most of which lead into a few valleys.
        var isOutlined =
            corridor.Error > GreatestOutlineError / 4 * corridor.Time
            && rivals.Take(1).Any(rival => Shortener.IsLong(rival.Path, whole.Blocks.Side / 2));
        var excess = 0.0;
        foreach (var (time, path) in isOutlined ? Outlines(rivals, toWall, stop) : rivals)
        {
            stop.ThrowIfCancellationRequested();
            if (isCoarse && found.Count > first && time > corridor.Time + RivalShare * timeSlack)
                break;

            var ceiling = Math.Min(Ceiling(slack, to), shortest + timeSlack);
            var outlineError =
                shortest < double.MaxValue ? OutlineExcessFactor * excess + OutlineError : GreatestOutlineError;
            if (time - (isOutlined ? Math.Min(corridor.Error, outlineError * time) : corridor.Error) > ceiling)
                break;
            var shortened = shortener.Shorten(
                path,
                toWall,
                whole.Blocks.Side / 2,
                Tolerance,
                ceiling,
                (points, reached) => Retraces(points, reached, first)
            );
            excess = Math.Max(excess, 1 - shortened / time);
            if (Retraces([.. shortener.Path], shortened, first))
                continue;
            shortest = Math.Min(shortest, shortened);
            Note(from, to, shortened);
            MergeTwins(first);
        }

        if (!isCoarse && !toWall && found.Count > first && shortest - nearPair.Error <= Ceiling(slack, to))
            TrySightlines(nodes, first, shortest);
    }

    /// <summary>
    /// The outlines of some paths, shortest first, less those that lie in the valley of a shorter one.
    /// </summary>
    private List<(double Time, List<Point> Path)> Outlines(
        IEnumerable<(double Time, List<Point> Path)> rivals,
        bool toWall,
        CancellationToken stop
    )
    {
        List<(double Time, List<Point> Path)> outlines = [];
        foreach (var (_, path) in rivals)
        {
            stop.ThrowIfCancellationRequested();
            var time = shortener.Outline(path, toWall);
            outlines.Add((time, [.. shortener.Path]));
        }

        var reach = OutlineTwinDistance * whole.Blocks.Side;
        List<(double Time, List<Point> Path)> distinct = [];
        foreach (var outline in outlines.OrderBy(each => each.Time))
        {
            if (
                !distinct.Exists(shorter =>
                    outline.Path.TrueForAll(point => Corridor.Passes(shorter.Path, point, reach))
                )
            )
                distinct.Add(outline);
        }

        return distinct;
    }

    /// <summary>
    /// Whether the speed bends so little in a corridor that a path's time is convex in its sideways moves. There is
    /// then one shortest path to each end, which shortening finds from any start.
    /// </summary>
    private bool IsGentle(int[] corridorNodes, Point start, Point? end)
    {
        var box = Box.Around(
            corridorNodes.Select(node => whole.Network.Places[node]).Append(start).Append(end ?? start)
        );
        var length = end is { } other ? (other - start).Length : 2 * box.Size;
        return integrator.BendingAtMost(box.Grown(whole.Blocks.Side)) * length * length <= GentleBending
            && !(whole.PathSpace.Barriers?.WallsIn(box.Grown(whole.Blocks.Side), out _) > 0);
    }

    private bool TryStraight(int from, int to, Point start, Point end)
    {
        var time = shortener.Shorten(
            [start, end],
            toWall: false,
            whole.Blocks.Side / 2,
            Tolerance,
            double.PositiveInfinity,
            (_, _) => false
        );
        Note(from, to, time);
        return double.IsFinite(time);
    }

    /// <summary>
    /// Tries the other ways round the corners in a corridor, from the shortest of the routes that it gave.
    /// </summary>
    private void TrySightlines(int[] corridorNodes, int first, double shortest)
    {
        var paths = whole.PathSpace;
        if (!paths.HasCorners || paths.Bends.IsEmpty)
            return;

        var corners = paths.Bends.In(whole.Blocks, whole.BlocksAt(corridorNodes));
        var (from, to, _, points) = found.Skip(first).MinBy(each => each.Constraint.Radius).Route;

        while (Sightlines.Shorter(paths, points, corners, shortest * (1 - Tolerance)) is { } shorter)
        {
            var step = SightlineStep * whole.Blocks.Side;
            var time = shortener.Shorten(shorter, toWall: false, step, Tolerance, shortest, (_, _) => false);
            if (!(time < shortest * (1 - Tolerance / 4)))
                return;

            shortest = time;
            points = shortener.Path;
            Note(from, to, shortest);
            MergeTwins(first);
        }
    }

    /// <summary>
    /// Whether a path has fallen into the valley of a shorter route from <paramref name="first"/> on.
    /// </summary>
    private bool Retraces(List<Point> path, double time, int first)
    {
        var reach = integrator.Tuning.ValleyBlocks * whole.Blocks.Side;
        return reach > 0
            && found
                .Skip(first)
                .Where(known =>
                    time / domain.TimeFor(known.Constraint.Radius, known.Route.To) - 1 is >= 0 and var excess
                    && excess <= integrator.Tuning.ValleyExcess
                )
                .Any(known => Follows(path, known.Route.Points, reach));
    }

    /// <summary>
    /// Whether a path stays within reach of a route. Its vertices alone cannot tell: a straight path has only its ends,
    /// which every route between them passes.
    /// </summary>
    private static bool Follows(List<Point> path, Point[] route, double reach) =>
        path.TrueForAll(point => Corridor.Passes(route, point, reach))
        && path.Zip(path.Skip(1), (from, to) => (Middle: 0.5 * (from + to), (to - from).Length))
            .All(segment => Corridor.Passes(route, segment.Middle, reach + GreatestSag * segment.Length));

    /// <summary>
    /// Keeps the shorter of the newest route and one from <paramref name="first"/> on that goes the same way.
    /// </summary>
    private void MergeTwins(int first)
    {
        if (found.Count - first < 2)
            return;
        var newest = found[^1];
        var reach = TwinDistance * whole.Blocks.Side;
        var twin = found.FindIndex(first, found.Count - first - 1, other =>
            Array.TrueForAll(newest.Route.Points, point => Corridor.Passes(other.Route.Points, point, reach))
            && Array.TrueForAll(other.Route.Points, point => Corridor.Passes(newest.Route.Points, point, reach))
        );
        if (twin < 0)
            return;
        if (newest.Constraint.Radius < found[twin].Constraint.Radius)
            found[twin] = newest;
        found.RemoveAt(found.Count - 1);
    }

    /// <summary>Records the shortener's path.</summary>
    private void Note(int from, int to, double time)
    {
        if (!double.IsFinite(time))
            return;
        var path = shortener.Path;
        var error = time * integrator.Tuning.PathError + shortener.Unsettled + (isCoarse ? 0 : integrator.Doubt(path));
        var toWall = to == Constraint.Boundary;
        var constraint = toWall
            ? domain.WallConstraint(from, time, shortener.Slope(atStart: true), error)
            : domain.PairConstraint(
                from,
                to,
                time,
                shortener.Slope(atStart: true),
                shortener.Slope(atStart: false),
                error
            );
        var wall = toWall ? domain.Region.Boundary.Nearest(path[^1]).Wall : -1;
        found.Add((new(from, to, wall, path), constraint));
        least = Math.Min(least, constraint.Radius);
    }
}
