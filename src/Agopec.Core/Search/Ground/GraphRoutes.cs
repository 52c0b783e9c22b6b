using Agopec.Core.Distance.Networks;
using Agopec.Core.Problems;

namespace Agopec.Core.Search.Ground;

/// <summary>
/// Finds in a graph the routes that may limit a packing's radius. A centre in slow ground has several ways out that
/// take about as long, so a pair gets the quickest route by each of them. One thread at a time.
/// </summary>
internal sealed class GraphRoutes(PackingGround ground)
{
    /// <summary>The sectors around a centre, of which each may hold a way out.</summary>
    private const int Sectors = 16;

    /// <summary>In radii: the times from a centre at which its ways out are told apart.</summary>
    private static readonly double[] RingRadii = [0.25, 0.6];

    /// <summary>In steps of the graph: two routes are one if they stay this close.</summary>
    private const double TwinSteps = 1.1;

    /// <summary>Far from their ends they may be this share of that distance apart.</summary>
    private const double TwinShare = 0.15;

    /// <summary>The most routes that are listed from each end of a pair.</summary>
    private const int MostWaysOut = 3;

    private readonly GroundGraph graph = ground.Graph;
    private readonly Domain domain = ground.Graph.Paths.Domain;
    private readonly Point[] places = ground.Graph.Nodes.Places;
    private readonly GroundWave nearest = new(ground.Graph);
    private readonly GroundWave wave = new(ground.Graph);
    private readonly int[] owners = new int[ground.Graph.Nodes.Count];
    private Centre[] centres = [];
    private int movable;

    /// <summary>The routes that allow at most an outer radius, by the graph's times.</summary>
    /// <param name="layout">The centres that may move.</param>
    /// <param name="outerRadius">The radius.</param>
    /// <param name="rivalShare">The share of it by which a second route of a pair may be longer than the first.</param>
    /// <param name="stop">Abandons the search.</param>
    public List<GraphRoute> Find(Point[] layout, double outerRadius, double rivalShare, CancellationToken stop)
    {
        movable = layout.Length;
        DivideGround([.. layout, .. domain.Fixed], outerRadius, stop);
        var rivalTime = rivalShare * outerRadius;
        List<GraphRoute> routes = [];
        for (var circle = 0; circle < movable && !domain.ConfinesOnlyCentres; circle++)
        {
            var latest = domain.TimeFor(domain.Inner(outerRadius), Constraint.Boundary);
            foreach (var (time, way) in WaysOut(circle, ground.Rooms.WallTimes, latest, rivalTime))
            {
                var foot = domain.Region.Boundary.Nearest(places[way[^1]]).Foot;
                routes.Add(new(circle, Constraint.Boundary, time, [layout[circle], .. PlacesOf(way), foot]));
            }
        }

        // A fixed centre's wave is sent only if that of a movable one has reached it.
        Dictionary<(int, int), (double Time, List<int> Way)[]> waysByEnds = [];
        for (var source = 0; source < centres.Length; source++)
        {
            stop.ThrowIfCancellationRequested();
            foreach (
                var circle in source < movable || centres[source].IsReached ? Reached(source, 2 * outerRadius) : []
            )
            {
                centres[circle].IsReached = true;
                if (circle < movable)
                    waysByEnds[(circle, source)] = [.. WaysOut(circle, wave.Times, 2 * outerRadius, 2 * rivalTime)];
            }
        }

        foreach (var ((circle, other), ways) in waysByEnds)
        {
            var back = waysByEnds.GetValueOrDefault((other, circle), []);
            if (circle < other || back.Length == 0)
                routes.AddRange(Joined(circle, other, ways, back, 2 * rivalTime));
        }

        return routes;
    }

    /// <summary>
    /// Whether a path keeps close to another between the same ends, so that both would shorten alike.
    /// </summary>
    public bool Follows(Point[] path, Point[] other)
    {
        var stride = 1 + path.Length / Sectors;
        for (
            var k = 1;
            k < path.Length - 1;
            k += k < MostWaysOut || k + MostWaysOut + stride >= path.Length ? 1 : stride
        )
        {
            var fromEnds = Math.Min((path[k] - path[0]).Length, (path[k] - path[^1]).Length);
            if (!Corridor.Passes(other, path[k], Math.Max(TwinSteps * graph.Nodes.Step, TwinShare * fromEnds)))
                return false;
        }

        return true;
    }

    private IEnumerable<Point> PlacesOf(IEnumerable<int> way) => way.Select(node => places[node]);

    /// <summary>
    /// Gives each node to the centre that reaches it first, and lists the rings around the movable ones.
    /// </summary>
    private void DivideGround(Point[] all, double outerRadius, CancellationToken stop)
    {
        centres = Array.ConvertAll(all, place => new Centre(place, graph.Entries(place)));
        nearest.Reset();
        List<int> owned = [];
        foreach (var (circle, centre) in centres.Index())
        {
            stop.ThrowIfCancellationRequested();
            centre.Entries.ForEach(entry => nearest.Offer(entry.Node, entry.Time));
            nearest.Run(outerRadius);
            foreach (var node in nearest.Reached)
                owners[node] = circle;
            owned.AddRange(nearest.Reached);
        }

        var width = graph.Nodes.Width;
        var times = nearest.Times;
        foreach (var node in owned)
        {
            var inner = Math.Min(
                Math.Min(times[node - 1], times[node + 1]),
                Math.Min(times[node - width], times[node + width])
            );
            for (var ring = 0; ring < RingRadii.Length && owners[node] < movable; ring++)
            {
                if (times[node] < RingRadii[ring] * outerRadius || inner >= RingRadii[ring] * outerRadius)
                    continue;
                var centre = centres[owners[node]];
                var offset = places[node] - centre.Place;
                var sector = (int)(Sectors * (Math.Atan2(offset.Y, offset.X) / Math.Tau + 1)) % Sectors;
                centre.Rings.Add((node, ring * Sectors + sector));
            }
        }
    }

    /// <summary>
    /// Sends a centre's wave wherever it could reach another in time, and returns those whose ground it enters.
    /// </summary>
    private SortedSet<int> Reached(int source, double latest)
    {
        wave.Reset();
        centres[source].Entries.ForEach(entry => wave.Offer(entry.Node, entry.Time));
        var rule = new TowardsGoals(nearest.Times, (float)latest);
        wave.Run(latest, ref rule);
        SortedSet<int> reached = [];
        var last = source;
        foreach (var node in wave.Reached)
        {
            if (owners[node] != last && rule.Passes(node, wave.Times[node]))
                reached.Add(last = owners[node]);
        }

        reached.Remove(source);
        return reached;
    }

    /// <summary>
    /// The quickest way from a centre to a wave's source, and then its rivals that leave by other sectors.
    /// </summary>
    private IEnumerable<(double Time, List<int> Way)> WaysOut(
        int circle,
        float[] times,
        double latest,
        double rivalTime
    )
    {
        var centre = centres[circle];
        var (first, least) = centre
            .Entries.Select(entry => (entry.Node, Time: entry.Time + times[entry.Node]))
            .DefaultIfEmpty((Node: 0, Time: float.PositiveInfinity))
            .MinBy(entry => entry.Time);
        if (!(least <= latest))
            yield break;

        var quickest = graph.WayBack(first, times);
        yield return (least, quickest);

        List<Point[]> taken =
        [
            [centre.Place, .. PlacesOf(quickest)],
        ];
        foreach (var (node, time) in Valleys(centre, times, Math.Min(latest, least + rivalTime)))
        {
            var reach = Math.Max(TwinSteps * graph.Nodes.Step, TwinShare * (places[node] - centre.Place).Length);
            if (taken.Count == MostWaysOut || taken.Exists(path => Corridor.Passes(path, places[node], reach)))
                continue;
            var way = graph.WayBack(node, nearest.Times);
            way.Reverse();
            way.AddRange(graph.WayBack(node, times).Skip(1));
            taken.Add([centre.Place, .. PlacesOf(way)]);
            yield return (time, way);
        }
    }

    /// <summary>
    /// The nodes of a centre's rings through which the way is quicker than through the sectors beside them.
    /// </summary>
    private IEnumerable<(int Node, float Time)> Valleys(Centre centre, float[] times, double latest)
    {
        var best = new (int Node, float Time)[RingRadii.Length * Sectors];
        Array.Fill(best, (0, float.PositiveInfinity));
        foreach (var (node, sector) in centre.Rings)
        {
            var time = times[node] + nearest.Times[node];
            if (time < best[sector].Time)
                best[sector] = (node, time);
        }

        return best.Where(
                (own, sector) =>
                    own.Time <= latest && own.Time <= Beside(sector, 1) && own.Time < Beside(sector, Sectors - 1)
            )
            .OrderBy(valley => valley.Time);

        float Beside(int sector, int turn) => best[sector / Sectors * Sectors + (sector + turn) % Sectors].Time;
    }

    /// <summary>
    /// The routes of a pair, from the ways out of each end. Where a way out of one end meets a way out of the other, as
    /// on a road, the route that takes both is added too.
    /// </summary>
    private IEnumerable<GraphRoute> Joined(
        int circle,
        int other,
        (double Time, List<int> Way)[] ways,
        (double Time, List<int> Way)[] back,
        double rivalTime
    )
    {
        List<(double Time, IEnumerable<int> Way)> all =
        [
            .. ways,
            .. back.Skip(1).Select(each => (each.Time, Enumerable.Reverse(each.Way))),
        ];
        foreach (var (time, way) in ways.Skip(1))
        {
            foreach (
                var (backTime, backWay) in back.Skip(1).Where(each => each.Time + time - 2 * ways[0].Time <= rivalTime)
            )
            {
                var shared = way.FindAll(backWay.ToHashSet().Contains);
                if (shared.Count == 0)
                    continue;
                var middle = shared[shared.Count / 2];
                all.Add(
                    (
                        time + backTime - ways[0].Time,
                        way.TakeWhile(node => node != middle)
                            .Concat(Enumerable.Reverse(backWay).SkipWhile(node => node != middle))
                    )
                );
            }
        }

        foreach (var (time, way) in all)
        {
            Point[] path = [centres[circle].Place, .. PlacesOf(way), centres[other].Place];
            if (other < circle)
                yield return new(other, circle, time, [.. Enumerable.Reverse(path)]);
            else
                yield return new(circle, other < movable ? other : Constraint.ToFixed(other - movable), time, path);
        }
    }

    private sealed record Centre(Point Place, List<(int Node, float Time)> Entries)
    {
        /// <summary>
        /// The nodes at which the time from it passes each ring's, with their ring and sector as one number.
        /// </summary>
        public List<(int Node, int Sector)> Rings { get; } = [];

        public bool IsReached { get; set; }
    }
}

/// <summary>A path through a graph, between the ends of a <see cref="Constraint"/>.</summary>
internal sealed record GraphRoute(int From, int To, double Time, Point[] Path);
