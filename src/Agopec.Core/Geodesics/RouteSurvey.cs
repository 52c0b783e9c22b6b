using Agopec.Core.Problems;
using Agopec.Core.Waves;

namespace Agopec.Core.Geodesics;

/// <summary>The tight constraints of a packing under a speed that varies: waves find the routes, and bending makes them exact.</summary>
internal sealed class RouteSurvey
{
    private readonly Arena arena;
    private readonly RouteSeeds seeds;
    private readonly RouteBender bender;
    private readonly List<int> walls = [];
    private readonly Dictionary<(int, int), List<(Route Route, Link Link)>> found = [];
    private double least;

    /// <summary>A survey for this many circles. A <paramref name="thorough"/> one is for the verifier.</summary>
    public RouteSurvey(Arena arena, int count, bool thorough)
        : this(
            arena,
            WaveGrid.For(
                arena,
                thorough ? Math.Max(30_000, 150.0 * count) : Math.Max(8_000, 80.0 * count),
                thorough ? 1 : 2
            ),
            thorough
        ) { }

    public RouteSurvey(Arena arena, WaveGrid grid, bool thorough) =>
        (this.arena, seeds, bender) = (arena, new(arena, grid), new(arena, thorough));

    /// <summary>The waves behind the last answer.</summary>
    public DirichletCells Cells => seeds.Cells;

    public WaveGrid Grid => Cells.Grid;

    /// <summary>The routes behind the last answer.</summary>
    public List<Route> Routes { get; private set; } = [];

    /// <summary>The share by which the waves may misjudge a time.</summary>
    private double WaveError =>
        arena.Texture switch
        {
            Texture.Smooth => 0.01,
            Texture.Kinked => 0.03,
            _ => 0.1,
        };

    /// <summary>Every constraint that allows a radius within <paramref name="slack"/> of the least.</summary>
    /// <param name="centres">The packing.</param>
    /// <param name="slack">In units of the radius.</param>
    /// <param name="known">Routes of a packing close to this one, which are tried besides those the waves find.</param>
    /// <param name="stop">Abandons the survey.</param>
    public List<Link> Links(Point[] centres, double slack, IEnumerable<Route> known, CancellationToken stop)
    {
        found.Clear();
        least = double.MaxValue;
        foreach (var seed in seeds.Find(centres, stop))
        {
            stop.ThrowIfCancellationRequested();
            var blur =
                WaveError * (seed.Radius + arena.Gap + arena.Margin)
                + Grid.Step * (seed.Node < 0 ? arena.SlownessAt(centres[seed.From]) : Grid.Slowness[seed.Node]);
            if (seed.Radius - blur <= least + slack)
                Follow(seeds.Trace(seed, centres), slack, 0);
        }

        foreach (var route in known)
        {
            stop.ThrowIfCancellationRequested();
            if (
                route.Following(centres) is var moved
                && !Found(moved).Any(other => (other.Route.Middle - moved.Middle).Length < Grid.Step)
            )
                Follow(moved, slack, 0);
        }

        var tight = found
            .Values.SelectMany(routes => routes.OrderBy(each => each.Link.Radius).Take(8))
            .Where(each => each.Link.Radius <= least + slack)
            .ToList();
        Routes = tight.ConvertAll(each => each.Route);
        return tight.ConvertAll(each => each.Link);
    }

    private List<(Route Route, Link Link)> Found(Route route) =>
        found.TryGetValue((route.From, route.To), out var routes) ? routes : found[(route.From, route.To)] = [];

    private void Follow(Route seed, double slack, int depth)
    {
        var (route, link) = bender.Bend(seed, least + slack);
        var routes = Found(route);
        var twin = routes.FindIndex(other =>
            (other.Route.Middle - route.Middle).Length < 0.3 * Grid.Step
            && (other.Route.Wall == route.Wall || (other.Route.Points[^1] - route.Points[^1]).Length < 1e-6 * Grid.Step)
        );
        least = Math.Min(least, link.Radius);
        if (twin < 0)
            routes.Add((route, link));
        else if (link.Radius < routes[twin].Link.Radius)
            routes[twin] = (route, link);
        if (!link.IsPair && depth < 4 && (twin < 0 || depth == 0))
            FollowRivals(route, link, slack, depth);
    }

    /// <summary>
    /// The grid cannot rank walls that are finer than its step. Near the end of a route the front is close to a circular arc,
    /// so the walls that this arc is about to touch are tried too.
    /// </summary>
    private void FollowRivals(Route route, Link link, double slack, int depth)
    {
        var (boundary, end) = (arena.Region.Boundary, route.Points[^1]);
        var length = Polyline.Length(route.Points);
        var source = end - length * (end - route.Points[^2]).Unit;
        var spare = (least + slack - link.Radius) / arena.SlownessAt(end) + 0.002 * length;
        boundary.Near(end, Math.Max(4 * Grid.Step, 0.1 * length), walls);
        var rivals = walls
            .Where(wall => wall != route.Wall && boundary.Faces(wall, source))
            .Select(wall => (Wall: wall, Foot: boundary.Walls[wall].Foot(source)))
            .Where(rival => (rival.Foot - source).Length <= length + spare)
            .OrderBy(rival => (rival.Foot - source).LengthSquared)
            .Take(3)
            .ToList();
        foreach (var (wall, foot) in rivals)
        {
            if (
                Found(route)
                    .Any(other => other.Route.Wall == wall && (other.Route.Points[^1] - foot).Length < Grid.Step)
            )
                continue;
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
