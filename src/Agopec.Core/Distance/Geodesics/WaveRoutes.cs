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

    /// <summary>How many times that is repeated from those walls' routes.</summary>
    private const int RivalDepth = 4;

    private readonly RouteSeeds seeds = new(domain, grid);
    private readonly RouteBender bender = new(domain, tuning);
    private readonly List<int> walls = [];
    private readonly Dictionary<(int, int), List<(Route Route, Constraint Constraint)>> found = [];
    private double least;

    /// <summary>The waves behind the last answer.</summary>
    public DirichletCells Cells => seeds.Cells;

    public WaveGrid Grid => Cells.Grid;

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
            && (other.Route.Wall == route.Wall || (other.Route.Points[^1] - route.Points[^1]).Length < 1e-6 * Grid.Step)
        );
        least = Math.Min(least, constraint.Radius);
        if (twin < 0)
            routes.Add((route, constraint));
        else if (constraint.Radius < routes[twin].Constraint.Radius)
            routes[twin] = (route, constraint);
        if (!constraint.IsPair && depth < RivalDepth && (twin < 0 || depth == 0))
            FollowRivals(route, constraint, slack, depth);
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
        var spare = (least + slack - constraint.Radius) / domain.SlownessAt(end) + 0.002 * length;
        boundary.Near(end, Math.Max(4 * Grid.Step, 0.1 * length), walls);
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
            var last = route.Points.Length - 1.0;
            Follow(
                route with
                {
                    Wall = wall,
                    Points = [.. route.Points.Select((p, k) => p + k / last * (foot - end))],
                },
                slack,
                depth + 1
            );
        }
    }
}
