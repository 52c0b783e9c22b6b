using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Networks;

namespace Agopec.Core.Distance.Arrivals;

/// <summary>
/// Ways under a varying speed. A network says which are worth following, and each is then pulled tight.
/// </summary>
/// <param name="whole">The network.</param>
/// <param name="care">How closely the ways are sought.</param>
/// <param name="isSmooth">Whether the speed is smooth.</param>
/// <param name="finest">Gives the network for a thorough search.</param>
internal sealed class NetworkArrivals(BlockNetwork whole, ArrivalCare care, bool isSmooth, Func<BlockNetwork> finest)
    : ArrivalFinder
{
    /// <summary>The share by which the network may misjudge one way against another.</summary>
    private const double NetworkError = 0.04;

    /// <summary>
    /// The network may misjudge a way by the time across this many blocks, besides <see cref="NetworkError"/>.
    /// </summary>
    private const double ErrorBlocks = 0.5;

    /// <summary>
    /// In blocks: for a smaller distance than this, the network knows no way that the known ones miss.
    /// </summary>
    private const double FinestBlocks = 0.25;

    /// <summary>In blocks: two ways from one centre are the same if they stay this close.</summary>
    private const double TwinBlocks = 1.5;

    /// <summary>In blocks: this near to their end, two ways are compared point by point.</summary>
    private const double EndBlocks = 20;

    /// <summary>Two tight ways from one centre are the same if their gradients differ by under this share.</summary>
    private const double TwinSlope = 0.02;

    /// <summary>Rival ways from one centre are sought at these offsets from a place, in blocks.</summary>
    private static readonly Point[] Probes = [default, new(-1, -1), new(1, -1), new(-1, 1), new(1, 1)];

    private readonly PathSpace paths = whole.PathSpace;
    private readonly CentreWaves waves = new(whole);
    private readonly PathTightener tightener = new(whole.PathSpace, care, isSmooth);
    private readonly PathContinuation continuation = new(whole.PathSpace);
    private readonly Lazy<NetworkRoutes> routes = new(() => new(finest(), RouteCare.Full, hasFixed: false));
    private Point[] centres = [];

    public override bool IsSmooth => isSmooth;

    public override void Load(Point[] centres, CancellationToken stop)
    {
        this.centres = centres;
        waves.Load(centres, stop);
    }

    /// <summary>The network keeps its times in single precision, so they are rounded up.</summary>
    public override List<(int Centre, double Time)> RoughTimes(Point place) =>
        waves.Ways(place).ConvertAll(way => (way.Centre, way.Time * (1 + paths.Integrator.Tuning.PathError)));

    public override List<Arrival> At(Point place, double distance, IReadOnlyList<Arrival> known)
    {
        var slowness = paths.Domain.SlownessAt(place);
        tightener.AllowFor(
            distance > 0 ? distance * slowness / (known is [var quickest, ..] ? quickest.Time : RoughTime(place)) : 0
        );
        var found = Quickest(
            known.Select(arrival => tightener.Moved(arrival, centres[arrival.Centre], place)),
            double.MaxValue
        );
        if (found.Count == 0 || distance > FinestBlocks * whole.Blocks.Side)
            AddNetworkWays(place, distance * slowness, found);
        return Quickest(
            found,
            2 * distance * Math.Max(slowness, SlownessAtMost(Box.Around(place, place).Grown(distance)))
        );
    }

    public override Arrival Moved(Arrival arrival, Point centre, Point place)
    {
        tightener.AllowFor(0);
        return tightener.Moved(arrival, centre, place);
    }

    public override List<Arrival> Thorough(Point place, List<Arrival> known, CancellationToken stop)
    {
        tightener.AllowFor(0);
        List<Arrival> found = [.. known];
        var ways = waves.Ways(place);
        foreach (var way in ways.Where(way => way.Time <= ways[0].Time + Misjudgement(ways[0], place)))
        {
            var step = FinestBlocks * whole.Blocks.Side;
            Point[] path = Polyline.WithoutRepeats([.. waves.Path(way), place]);

            // A long path takes long to shorten, and the routes that follow are shortened already.
            var isLong = Shortener.IsLong(path, whole.Blocks.Side / 2);
            if (!isLong || !known.Exists(arrival => arrival.Centre == way.Centre))
                found.Add(tightener.Tightened(way.Centre, path, step));

            routes.Value.Constraints([centres[way.Centre], place], 0, [], stop);
            found.AddRange(
                routes.Value.Routes.Select(route =>
                    isLong && !isSmooth
                        ? tightener.AsItIs(way.Centre, route.Points)
                        : tightener.Tightened(way.Centre, route.Points, step)
                )
            );
        }
        return Quickest(found, double.MaxValue);
    }

    public override double SlownessAtMost(Box box) => paths.Integrator.SlownessAtMost(box);

    public override int BarriersIn(Box box) => paths.Barriers?.WallsIn(box, out _) ?? 0;

    public override IEnumerable<Incline> Bounds(Arrival arrival, Tile tile)
    {
        yield return Onward(arrival, tile);

        var span = Span(tile, arrival.Place);
        if (arrival.IsSmooth && continuation.BendableLength(arrival, tile, span) is { } length)
        {
            yield return Bent(arrival, span, length);
            yield break;
        }

        foreach (var bound in continuation.Branches(arrival, tile, span))
            yield return bound;
    }

    /// <summary>The distinct ways within a time of the quickest, quickest first.</summary>
    private static List<Arrival> Quickest(IEnumerable<Arrival> arrivals, double spare)
    {
        List<Arrival> kept = [];
        foreach (var arrival in arrivals.Where(each => double.IsFinite(each.Time)).OrderBy(each => each.Time))
        {
            if (kept.Count == MostArrivals || (kept.Count > 0 && arrival.Time - spare > kept[0].Time + kept[0].Error))
                break;
            if (!kept.Exists(other => other.Centre == arrival.Centre && IsAlike(other.Slope, arrival.Slope)))
                kept.Add(arrival);
        }
        return kept;

        static bool IsAlike(Point one, Point other) => (one - other).Length <= TwinSlope * one.Length;
    }

    private double Misjudgement(NetworkWay way, Point place) =>
        NetworkError * way.Time + ErrorBlocks * whole.Blocks.Side * paths.Domain.SlownessAt(place);

    /// <summary>
    /// Adds the network's ways that may be quickest within a time of the place, and are not known yet.
    /// </summary>
    private void AddNetworkWays(Point place, double time, List<Arrival> found)
    {
        var side = whole.Blocks.Side;
        var latest = double.PositiveInfinity;
        List<(int Centre, Point[] Path)> followed = [.. found.Select(arrival => (arrival.Centre, arrival.Path))];
        foreach (var offset in Probes)
        {
            var probe = place + side * offset;
            if (offset != default && (paths.Region.Bounds.DistanceSquared(probe) > 0 || paths.IsBarred(probe, place)))
                continue;

            var ways = waves.Ways(probe);
            if (offset == default && ways.Count > 0)
                latest = ways[0].Time + Misjudgement(ways[0], place) + 2 * time;
            foreach (var way in ways.Take(offset == default ? MostArrivals : 1).Where(way => way.Time <= latest))
            {
                Point[] path = [.. Polyline.WithoutRepeats([.. waves.Path(way), probe, place])];
                if (followed.Exists(other => other.Centre == way.Centre && IsTwin(path, other.Path)))
                    continue;
                var arrival = tightener.Tightened(way.Centre, path, side / 2);
                followed.AddRange((way.Centre, path), (way.Centre, arrival.Path));
                found.Add(arrival);
            }
        }
    }

    /// <summary>A network's path zigzags, so a long one may stray by a share of its length too.</summary>
    private bool IsTwin(Point[] path, Point[] other)
    {
        var reach = TwinBlocks * whole.Blocks.Side + 3 * NetworkError * (path[^1] - path[0]).Length;
        if (!Enumerable.Range(1, 3).All(quarter => Corridor.Passes(other, path[quarter * path.Length / 4], reach)))
            return false;

        // Two ways may share a long road, and differ only in where they leave it.
        for (var k = path.Length - 2; k > 0; k--)
        {
            var fromEnd = (path[k] - path[^1]).Length;
            if (fromEnd > EndBlocks * whole.Blocks.Side)
                break;
            if (!Corridor.Passes(other, path[k], TwinBlocks * whole.Blocks.Side + 3 * NetworkError * fromEnd))
                return false;
        }

        return true;
    }
}
