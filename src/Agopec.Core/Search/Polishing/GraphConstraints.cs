using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Distance.Networks;
using Agopec.Core.Problems;
using Agopec.Core.Search.Ground;

namespace Agopec.Core.Search.Polishing;

/// <summary>
/// The polish's constraints on rough ground. Routes are found in the search's graph and shortened once. After that only
/// their ends are refitted, until the centres have moved so far that other routes could be tight.
/// </summary>
internal sealed class GraphConstraints(PathSpace paths, Func<CancellationToken, PackingGround> ground)
    : PolishConstraints
{
    /// <summary>In radii: the slack that is listed.</summary>
    private const double Slack = 0.08;

    /// <summary>In radii: the slack that is listed once the centres have come to rest.</summary>
    private const double RestingSlack = 0.025;

    /// <summary>In radii: the slack within which <see cref="FirstRoutes"/> are sought.</summary>
    private const double ThoroughSlack = 0.008;

    /// <summary>A centre may move by this many times the listed slack before the routes are sought again.</summary>
    private const double LeewayPerSlack = 2;

    /// <summary>
    /// While the centres have far to go, a route is shortened only for gains of this share of its time.
    /// </summary>
    private const double RoughTolerance = 8e-4;

    /// <summary>In radii: a route is shortened only once it comes this near to being the tightest.</summary>
    private const double TightSlack = 0.012;

    /// <summary>
    /// A graph's path that keeps close to a known route is shortened all the same, unless it is longer by this share.
    /// The route may have been left behind in a valley beside it.
    /// </summary>
    private const double TwinExcess = 0.006;

    /// <summary>The share by which the graph is taken to overstate a time, until routes show that it is more.</summary>
    private const double LeastGraphError = 0.02;

    /// <summary>The upper limit on that share.</summary>
    private const double GreatestGraphError = 0.15;

    /// <summary>
    /// The share of the radius by which a second route between two ends may be longer than the first.
    /// </summary>
    private const double RivalShare = 0.06;

    /// <summary>Two routes between the same ends are one if their slopes differ by less than this share.</summary>
    private const double SameSlope = 0.03;

    /// <summary>
    /// A route is refitted once its ends have moved by this share of its slack. Until then its slopes serve.
    /// </summary>
    private const double RefitShare = 0.7;

    /// <summary>
    /// Its slopes serve in any case for a move of this many radii times the root of the tolerance, since their error
    /// goes with the square of the move.
    /// </summary>
    private const double LinearShare = 0.5;

    /// <summary>The least gain, as a share of its time, for which a route is shortened further.</summary>
    private const double LeastTolerance = 3e-5;

    /// <summary>A path may be this many times as long as the ground is wide.</summary>
    private const double LongestDetour = 100;

    private readonly Domain domain = paths.Domain;
    private readonly Shortener shortener = new(paths);
    private double slack = Slack;
    private double tolerance = RoughTolerance;

    /// <summary>The routes that are still as the graph gave them.</summary>
    private readonly HashSet<Route> unshortened = new(ReferenceEqualityComparer.Instance);
    private GraphRoutes? finder;
    private double graphError = LeastGraphError;
    private double step;
    private Point[] listedAt = [];
    private double leeway;
    private double tightSlack;
    private double linearReach;

    /// <summary>
    /// Finds the routes of the first listing more thoroughly than the graph can; null if the graph's are to serve.
    /// </summary>
    public RouteFinder? FirstRoutes { get; init; }

    private double FineTolerance => Math.Max(LeastTolerance, paths.Integrator.Tuning.Tolerance);

    /// <summary>No two centres are further apart than twice this, unless nothing joins them.</summary>
    private double LongestRadius => LongestDetour * domain.Paths.Bounds.Size / domain.Slowest;

    public override Listing List(Point[] centres, double slack, double unit, Listing? earlier, CancellationToken stop)
    {
        if (earlier is not null)
            return Refitted(earlier, centres, stop) ?? Completed(new(centres, [], []), unit, stop);

        // A polish must not depend on those before it, since its run may have moved to another silo in between.
        (this.slack, tolerance, graphError) = (Slack, RoughTolerance, LeastGraphError);
        unshortened.Clear();
        return FirstRoutes is null
            ? Completed(new(centres, [], []), unit, stop)
            : Renewed(FirstListing(centres, unit, stop), unit, isAtRest: true, stop);
    }

    public override Listing Renewed(Listing listing, double unit, bool isAtRest, CancellationToken stop)
    {
        (slack, tolerance) = isAtRest
            ? (RestingSlack, FineTolerance)
            : (Slack, Math.Max(RoughTolerance, FineTolerance));
        var kept = listing
            .Constraints.Zip(listing.Routes)
            .Where(known => known.First.Radius < listing.Least + Slack * unit && !unshortened.Contains(known.Second))
            .ToList();
        var known = new Listing(
            listing.Centres,
            kept.ConvertAll(each => each.First),
            kept.ConvertAll(each => each.Second)
        );
        return Completed(known, Math.Max(domain.Outer(listing.Least), unit / 2), stop);
    }

    public override bool IsOutrunBy(Point[] centres) => listedAt.Zip(centres, paths.Integrator.Time).Max() > leeway;

    private Listing FirstListing(Point[] centres, double unit, CancellationToken stop)
    {
        var constraints = FirstRoutes!.Constraints(centres, ThoroughSlack * unit, [], stop);
        return new(centres, constraints, [.. FirstRoutes.Routes]);
    }

    private static bool IsSameWay(Constraint one, Constraint other) =>
        (one.FromSlope - other.FromSlope).Length <= SameSlope * one.FromSlope.Length
        && (one.ToSlope - other.ToSlope).Length <= SameSlope * one.ToSlope.Length;

    /// <summary>A listing with the graph's routes that it lacks.</summary>
    private Listing Completed(Listing known, double outerRadius, CancellationToken stop)
    {
        if (finder is null)
        {
            var packingGround = ground(stop);
            (finder, step) = (new(packingGround), packingGround.Graph.Nodes.Step);
        }

        listedAt = known.Centres;
        leeway = LeewayPerSlack * slack * outerRadius;
        tightSlack = TightSlack * outerRadius;
        linearReach = LinearShare * Math.Sqrt(tolerance) * outerRadius;

        var found = finder.Find(known.Centres, outerRadius * (1 + slack + graphError), RivalShare, stop);
        if (found.Count + known.Routes.Count == 0 && outerRadius < LongestRadius)
            return Completed(known, Math.Max(2 * outerRadius, step / domain.Fastest), stop);

        unshortened.Clear();
        var byEnds = known
            .Constraints.Zip(known.Routes)
            .GroupBy(each => (each.First.From, each.First.To))
            .ToDictionary(same => same.Key, same => same.ToList());
        var least = known.Routes.Count > 0 ? known.Least : double.PositiveInfinity;
        foreach (
            var (from, to, time, path) in found.OrderBy(route =>
                Between(route.From, route.To, route.Time, default, default).Radius
            )
        )
        {
            stop.ThrowIfCancellationRequested();
            var rivals = byEnds.TryGetValue((from, to), out var listed) ? listed : byEnds[(from, to)] = [];
            if (rivals.Exists(rival => IsTwin(rival.First, rival.Second, time, path)))
                continue;

            var next = Unshortened(from, to, time, path);
            if (next.Constraint.Radius < least + tightSlack)
            {
                if (Shortened(next.Route, path[0], path[^1]) is not { } shortened)
                    continue;
                next = shortened;
                graphError = Math.Clamp(
                    time / domain.TimeFor(next.Constraint.Radius, to) - 1,
                    graphError,
                    GreatestGraphError
                );
                least = Math.Min(least, next.Constraint.Radius);
            }

            var twin = unshortened.Contains(next.Route)
                ? -1
                : rivals.FindIndex(rival => IsSameWay(rival.First, next.Constraint));
            if (twin < 0)
                rivals.Add(next);
            else if (next.Constraint.Radius < rivals[twin].First.Radius)
                rivals[twin] = next;
        }

        var all = byEnds.Values.SelectMany(rivals => rivals).ToList();
        return new(known.Centres, all.ConvertAll(each => each.First), all.ConvertAll(each => each.Second));
    }

    private bool IsTwin(Constraint known, Route route, double time, Point[] path) =>
        (unshortened.Contains(route) || time > (1 + TwinExcess) * domain.TimeFor(known.Radius, known.To))
        && finder!.Follows(path, route.Points);

    /// <summary>A graph's path as a constraint, with the slopes of its first and last links.</summary>
    private (Constraint Constraint, Route Route) Unshortened(int from, int to, double time, Point[] path)
    {
        var route = new Route(from, to, Wall: -1, path);
        unshortened.Add(route);
        var inwards = Math.Min(2, path.Length - 1);
        var fromSlope = domain.SlownessAt(path[0]) * (path[0] - path[inwards]).Unit;
        var toSlope =
            to == Constraint.Boundary ? default : domain.SlownessAt(path[^1]) * (path[^1] - path[^(1 + inwards)]).Unit;
        return (Between(from, to, time / (1 + graphError), fromSlope, toSlope), route);
    }

    /// <summary>The shortest path near a route, between ends that may have moved; null if a barrier cuts it.</summary>
    private (Constraint Constraint, Route Route)? Shortened(Route route, Point start, Point end)
    {
        Point[] path = Polyline.WithoutRepeats([start, .. route.Points, end]);
        if (Shortener.IsLong(path, step / 2))
        {
            var outlined = shortener.Outline(path, route.To == Constraint.Boundary);
            if (tolerance >= RoughTolerance && domain.SmoothLength >= step && double.IsFinite(outlined))
                return Measured(route, outlined);

            path = shortener.Path;
        }

        var time = shortener.Shorten(
            path,
            route.To == Constraint.Boundary,
            step / 2,
            tolerance,
            double.PositiveInfinity,
            (_, _) => false
        );
        return double.IsFinite(time) ? Measured(route, time) : null;
    }

    /// <summary>The same routes after their centres have moved a little; null if a barrier has cut one.</summary>
    private Listing? Refitted(Listing earlier, Point[] centres, CancellationToken stop)
    {
        List<Constraint> constraints = new(earlier.Constraints.Count);
        List<Route> routes = new(earlier.Constraints.Count);
        foreach (var (before, route) in earlier.Constraints.Zip(earlier.Routes))
        {
            stop.ThrowIfCancellationRequested();
            var start = centres[route.From];
            var end = before.IsWall ? route.Points[^1] : domain.End(centres, route.To);
            var change =
                before.FromSlope.Dot(start - earlier.Centres[route.From])
                + (before.IsPair ? before.ToSlope.Dot(end - earlier.Centres[route.To]) : 0);
            var foretold = before with { Radius = before.Radius + (before.IsWall ? change : change / 2) };
            var moved =
                (start - route.Points[0]).Length * before.FromSlope.Length
                + (end - route.Points[^1]).Length * before.ToSlope.Length;
            var (constraint, refitted) = (foretold, route);
            var spare = foretold.Radius - earlier.Least;
            var isRough = unshortened.Contains(route);
            if (isRough ? spare < tightSlack : moved > Math.Max(RefitShare * spare, linearReach))
            {
                var time = isRough
                    ? double.PositiveInfinity
                    : shortener.Refit(route.Points, start, end, before.IsWall, tolerance);

                // If the refitted end would cut a barrier's corner, the route goes by way of its old ends.
                if ((double.IsFinite(time) ? Measured(route, time) : Shortened(route, start, end)) is not { } moving)
                    return null;
                (constraint, refitted) = moving;
            }

            constraints.Add(constraint);
            routes.Add(refitted);
        }

        return new(centres, constraints, routes);
    }

    /// <summary>The constraint of the shortener's path.</summary>
    private (Constraint Constraint, Route Route) Measured(Route route, double time) =>
        (
            Between(
                route.From,
                route.To,
                time,
                shortener.Slope(atStart: true),
                route.To == Constraint.Boundary ? default : shortener.Slope(atStart: false)
            ),
            route with
            {
                Points = shortener.Path,
            }
        );

    private Constraint Between(int from, int to, double time, Point fromSlope, Point toSlope) =>
        to == Constraint.Boundary
            ? domain.WallConstraint(from, time, fromSlope)
            : domain.PairConstraint(from, to, time, fromSlope, toSlope);
}
