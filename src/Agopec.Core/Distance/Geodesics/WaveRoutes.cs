using Agopec.Core.Distance.Waves;
using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Geodesics;

/// <summary>
/// The tight constraints of a packing under a speed that varies: waves find the routes, and bending makes them exact.
/// </summary>
internal sealed class WaveRoutes(Domain domain, WaveGrid grid, RouteTuning tuning) : RouteFinder
{
    /// <summary>The most routes that are kept between two circles, or between a circle and the boundary.</summary>
    private const int RoutesPerPair = 8;

    /// <summary>In grid steps: two routes to one end are the same if their middles are this close.</summary>
    private const double TwinDistance = 0.3;

    /// <summary>How many walls beside a route's end are tried too.</summary>
    private const int Rivals = 3;

    /// <summary>How many times the search for other walls is repeated from the routes that it has found.</summary>
    private const int RivalDepth = 4;

    /// <summary>In grid steps: an edge up to this long may be a piece of a curve.</summary>
    private const double ShortEdge = 4;

    /// <summary>A short edge is a piece of a curve if the cosine of its turn from the last is at least this.</summary>
    private const double GentleTurnCosine = 0.999;

    /// <summary>The most that a route is taken to gain by following such a curve, as a share of the radius.</summary>
    private const double CurveSlack = 1e-3;

    /// <summary>In grid steps: routes that end this near each other end at one corner.</summary>
    private const double SameEndDistance = 1e-6;

    /// <summary>A wall that seems farther by this share of a route's length may still be nearer in time.</summary>
    private const double RivalAllowance = 0.002;

    /// <summary>Rival walls are looked for within at least this many grid steps of a route's end.</summary>
    private const double RivalSteps = 4;

    /// <summary>Rival walls are looked for within at least this share of a route's length of its end.</summary>
    private const double RivalShare = 0.1;

    private readonly RouteSeeds seeds = new(domain, grid);
    private readonly RouteBender bender = new(domain, tuning);
    private readonly List<int> walls = [];
    private readonly Dictionary<(int, int), List<(Route Route, Constraint Constraint)>> found = [];
    private double least;

    public WaveGrid Grid => grid;

    public override List<Constraint> Constraints(
        Point[] centres,
        double slack,
        IEnumerable<Route> known,
        CancellationToken stop
    ) => Tightest(centres, slack, known, sendsWaves: true, stop);

    public override List<Constraint> Among(
        Point[] centres,
        double slack,
        IEnumerable<Route> known,
        CancellationToken stop
    ) => Tightest(centres, slack, known, sendsWaves: false, stop);

    private List<Constraint> Tightest(
        Point[] centres,
        double slack,
        IEnumerable<Route> known,
        bool sendsWaves,
        CancellationToken stop
    )
    {
        found.Clear();
        least = double.MaxValue;
        foreach (var seed in sendsWaves ? seeds.Find(centres, stop) : [])
        {
            stop.ThrowIfCancellationRequested();
            var slowness = seed.Node < 0 ? domain.SlownessAt(centres[seed.From]) : Grid.Slowness[seed.Node];
            var blur = tuning.WaveError * (seed.Radius + domain.Gap + domain.Margin) + Grid.Step * slowness;
            if (seed.Radius - blur <= least + slack)
                Follow(seeds.Trace(seed, centres), slack, 0);
        }

        foreach (var route in known)
        {
            stop.ThrowIfCancellationRequested();
            var moved = route.Following(centres);
            var isNew = !Found(moved).Any(other => (other.Route.Middle - moved.Middle).Length < Grid.Step);
            if (isNew)
                Follow(moved, slack, 0);
        }

        if (tuning.FollowsCurvedWalls)
            FollowCurvedWalls(slack, stop);

        var tight = found
            .Values.SelectMany(routes => routes.OrderBy(each => each.Constraint.Radius).Take(RoutesPerPair))
            .Where(each => each.Constraint.Radius <= least + slack)
            .ToList();
        Routes = tight.ConvertAll(each => each.Route);
        return tight.ConvertAll(each => each.Constraint);
    }

    private List<(Route Route, Constraint Constraint)> Found(Route route)
    {
        found.TryAdd((route.From, route.To), []);
        return found[(route.From, route.To)];
    }

    private void Follow(Route seed, double slack, int depth)
    {
        var (route, constraint) = bender.Bend(seed, least + slack);
        var routes = Found(route);
        var twin = routes.FindIndex(other =>
            (other.Route.Middle - route.Middle).Length < TwinDistance * Grid.Step
            && (
                other.Route.Wall == route.Wall
                || (other.Route.Points[^1] - route.Points[^1]).Length < SameEndDistance * Grid.Step
            )
        );
        least = Math.Min(least, constraint.Radius);
        if (twin < 0)
            routes.Add((route, constraint));
        else if (constraint.Radius < routes[twin].Constraint.Radius)
            routes[twin] = (route, constraint);
        if (!constraint.IsPair && depth < RivalDepth && (twin < 0 || depth == 0))
            FollowRivals(route, constraint, slack, depth);
    }

    private void FollowCurvedWalls(double slack, CancellationToken stop)
    {
        var toWalls = found
            .Where(each => each.Key.Item2 == Constraint.Boundary && each.Value.Count > 0)
            .Select(each => each.Value);
        foreach (var routes in toWalls)
        {
            stop.ThrowIfCancellationRequested();
            var best = routes.MinBy(each => each.Constraint.Radius);
            if (best.Constraint.Radius * (1 - CurveSlack) > least + slack)
                continue;

            var slid = AlongCurve(AlongCurve(best, forwards: true), forwards: false);
            if (slid.Constraint.Radius < best.Constraint.Radius)
                routes.Add(slid);
            least = Math.Min(least, slid.Constraint.Radius);
        }
    }

    /// <summary>
    /// Where many short edges draw a curve, each has a nearest point of its own, and the grid cannot tell them apart.
    /// So the route's end moves from edge to edge while that shortens it, by strides that double.
    /// </summary>
    private (Route Route, Constraint Constraint) AlongCurve((Route Route, Constraint Constraint) best, bool forwards)
    {
        for (var stride = 1; stride > 0; )
        {
            var next = EdgeOnCurve(best.Route.Wall, stride, forwards) is { } edge
                ? bender.Bend(
                    MovedTo(best.Route, edge, domain.Region.Boundary.Walls[edge].At(0.5)),
                    best.Constraint.Radius
                )
                : best;
            var isShorter = next.Constraint.Radius < best.Constraint.Radius;
            if (!isShorter && stride > 1)
                return AlongCurve(AlongCurve(best, !forwards), forwards);
            best = isShorter ? next : best;
            stride = isShorter ? 2 * stride : 0;
        }
        return best;
    }

    /// <summary>The edge so many further along; null unless all up to there are short, and turn only gently.</summary>
    private int? EdgeOnCurve(int edge, int stride, bool forwards)
    {
        var boundary = domain.Region.Boundary;
        for (var step = 0; step < stride; step++)
        {
            var wall = boundary.Walls[edge];
            edge = forwards ? boundary.Following(edge) : wall.Previous;
            var next = boundary.Walls[edge];
            if (
                wall.IsRound
                || next.Length > ShortEdge * Grid.Step
                || wall.Along.Unit.Dot(next.Along.Unit) < GentleTurnCosine
            )
                return null;
        }
        return edge;
    }

    private static Route MovedTo(Route route, int wall, Point foot)
    {
        var last = route.Points.Length - 1.0;
        var move = foot - route.Points[^1];
        return route with { Wall = wall, Points = [.. route.Points.Select((point, k) => point + k / last * move)] };
    }

    /// <summary>
    /// The grid cannot rank walls that are finer than its step. Near the end of a route the front is close to a
    /// circular arc, so the walls that this arc is about to touch are tried too.
    /// </summary>
    private void FollowRivals(Route route, Constraint constraint, double slack, int depth)
    {
        var boundary = domain.Region.Boundary;
        var end = route.Points[^1];
        var length = Polyline.Length(route.Points);
        var source = end - length * (end - route.Points[^2]).Unit;
        var spare = (least + slack - constraint.Radius) / domain.SlownessAt(end) + RivalAllowance * length;
        boundary.Near(end, Math.Max(RivalSteps * Grid.Step, RivalShare * length), walls);
        var rivals = walls
            .Where(wall => wall != route.Wall && boundary.Faces(wall, source))
            .Select(wall => (Wall: wall, Foot: boundary.Walls[wall].Foot(source)))
            .Where(rival => (rival.Foot - source).Length <= length + spare)
            .OrderBy(rival => (rival.Foot - source).LengthSquared)
            .Take(Rivals)
            .ToList();
        foreach (var (wall, foot) in rivals)
        {
            if (
                Found(route)
                    .Any(other => other.Route.Wall == wall && (other.Route.Points[^1] - foot).Length < Grid.Step)
            )
            {
                continue;
            }
            Follow(MovedTo(route, wall, foot), slack, depth + 1);
        }
    }
}
