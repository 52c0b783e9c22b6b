using Agopec.Core.Distance.Arrivals;
using Agopec.Core.Problems;

namespace Agopec.Core.Verification;

/// <summary>
/// The covering radius under any speed, by branch and bound. The region is cut into tiles, and each has a time within
/// which real paths reach all of it. The tile with the greatest time is refined, until a point of it is shown to need
/// that time. Wherever the work ends, the greatest time is a true bound.
/// </summary>
internal sealed class BoundedCoverage(Domain domain, ArrivalFinder finder) : Coverage
{
    /// <summary>Paths are pulled tight for a tile once the time across it is under this share of its bound.</summary>
    private const double TightenBelow = 0.12;

    /// <summary>
    /// A bound is close enough when it exceeds a point's time by under this share of that time's error.
    /// </summary>
    private const double ErrorShare = 0.3;

    /// <summary>
    /// A bound within this share of a point's time is always close enough. The stated error includes that share.
    /// </summary>
    private const double LeastTolerance = 2e-10;

    /// <summary>
    /// A tile under this share of the region's size is not cut again. Only one where round walls meet gets so small
    /// with walls still in it, and it then counts as the corner that it is.
    /// </summary>
    private const double LeastTile = 1e-10;

    /// <summary>A path round a round hole is at most this many times as long as its chord.</summary>
    private const double Detour = Math.PI / 2;

    /// <summary>
    /// The most thorough searches for shorter paths. After them the bound stands, with the accuracy it has.
    /// </summary>
    private const int MostThoroughSearches = 60;

    /// <summary>The base of the limit on the tiles for which paths are pulled tight.</summary>
    private const int MostTightened = 20_000;

    /// <summary>What each centre adds to <see cref="MostTightened"/>.</summary>
    private const int TightenedPerCentre = 1_000;

    /// <summary>The share by which a time may be too long if no thorough search has been made for it.</summary>
    private const double RoughError = 0.1;

    /// <summary>A time that differs from <see cref="Deciding"/> by this share is plainly on one side of it.</summary>
    private const double PlainShare = 0.005;

    private readonly PriorityQueue<Node, double> greatestFirst = new();

    /// <summary>The ways that thorough searches found. Tiles close by begin from them.</summary>
    private readonly List<Arrival> shortcuts = [];

    /// <summary>
    /// A radius for which it is enough to know whether it covers; null to find the least that does. The bound is true
    /// in either case, but its stated error is then large.
    /// </summary>
    public double? Deciding { get; init; }

    private enum Knowledge
    {
        Inherited,
        Rough,
        Tight,
    }

    public override FarthestPoint Farthest(Point[] centres, CancellationToken stop = default)
    {
        finder.Load(centres, stop);
        greatestFirst.Clear();
        shortcuts.Clear();
        Add(new(RegionTile.Whole(domain.Region), double.PositiveInfinity, []));

        var tightenedLeft = MostTightened + TightenedPerCentre * centres.Length;
        var searchesLeft = MostThoroughSearches;
        (Point Place, double Time, Point[] Path) latest = (domain.Feasible.SomePlace ?? default, 0, []);
        while (true)
        {
            stop.ThrowIfCancellationRequested();
            var node = greatestFirst.Dequeue();
            var isLeast = node.Part.Bounds.Size < LeastTile * domain.Region.Bounds.Size;
            if (Decided(node) is { } decided)
                return decided;

            if (node.Known == Knowledge.Inherited)
            {
                var rough = WithRoughBound(node, isLeast);
                if (
                    node.Part.Inside is { } inside
                    && double.IsPositiveInfinity(rough.Bound)
                    && IsCutOff(node, inside, isLeast)
                )
                    return new(inside, double.PositiveInfinity);
                Add(rough);
            }
            else if (node.Known == Knowledge.Rough && IsWorthTightening(node) && tightenedLeft-- > 0)
            {
                Add(WithTightBound(node));
            }
            else if (
                isLeast
                || IsSettled(node)
                || (tightenedLeft < 0 && node.Part.Inside is not null && double.IsFinite(node.Bound))
            )
            {
                var place = domain.Feasible.Confine(node.Summit ?? node.Part.Tile.Middle, 0)
                    ?? node.Part.Inside
                    ?? latest.Place;
                var ways = finder.At(place, 0, node.Ways);
                var isFalseSummit = ways.Count > 0 && !IsClose(node.Bound, ways[0], 2);
                if (isFalseSummit && !isLeast && tightenedLeft >= 0)
                {
                    Split(node);
                    continue;
                }

                ways = finder.Thorough(place, ways, stop);
                if (ways.Count > 0 && Earliest(ways) > latest.Time)
                    latest = (place, Earliest(ways), ways[0].Path);
                if (
                    isLeast
                    || tightenedLeft < 0
                    || --searchesLeft == 0
                    || ways.Count == 0
                    || IsClose(node.Bound, ways[0], 3)
                )
                {
                    // A place can seem later than the bound only if the way behind the bound was missed there. The
                    // bound still holds, but how close it is can then be known no better than the two agree.
                    var error = Math.Abs(node.Bound - latest.Time) + LeastTolerance * node.Bound;
                    return new(latest.Place, node.Bound, error) { Path = latest.Path };
                }
                shortcuts.AddRange(ways);
                Split(node with { Ways = ways });
            }
            else
            {
                Split(node);
            }
        }
    }

    public override (double Time, double Error) TimeTo(Point[] centres, Point place)
    {
        finder.Load(centres, default);
        var ways = finder.Thorough(place, finder.At(place, 0, []), default);
        return ways is [var quickest, ..]
            ? (quickest.Time, quickest.Time - Earliest(ways))
            : (double.PositiveInfinity, 0);
    }

    /// <summary>The least time that a place may need. A way that seems slower may have the larger error.</summary>
    private static double Earliest(List<Arrival> ways) => ways.Min(way => way.Time - way.Error);

    private static bool IsClose(double bound, Arrival way, double tolerances) =>
        bound - way.Time <= tolerances * Math.Max(ErrorShare * way.Error, LeastTolerance * way.Time);

    /// <summary>
    /// The outcome, if the greatest tile shows on which side of <see cref="Deciding"/> the radius lies.
    /// </summary>
    private FarthestPoint? Decided(Node node)
    {
        var isBeyond =
            node is { Known: Knowledge.Tight, Ways: [var quickest, ..] } && quickest.Time > Deciding * (1 + PlainShare);
        if (!(isBeyond || node.Bound <= Deciding) || node.Part.Inside is not { } place)
            return null;

        return new(place, node.Bound, node.Bound - (1 - RoughError) * Math.Min(node.Bound, finder.RoughTime(place)));
    }

    /// <summary>
    /// Whether the bound is what the ways foretell for the summit, so that a smaller tile would tell no more.
    /// </summary>
    private static bool IsSettled(Node node)
    {
        if (node is not { Known: Knowledge.Tight, Summit: { } summit })
            return false;
        var quickest = node.Ways.MinBy(way => way.Tangent.At(summit))!;
        return IsClose(node.Bound, quickest with { Time = quickest.Tangent.At(summit) }, 1);
    }

    private void Add(Node node) => greatestFirst.Enqueue(node, -node.Bound);

    private void Split(Node node)
    {
        foreach (var half in node.Part.Halves())
        {
            var child = new Node(half, node.Bound, node.Ways) { Bounds = node.Bounds };
            var inherited = node.Bounds.Count == 0 ? node.Bound : Incline.Summit(half.Tile, node.Bounds).Time;
            Add(child with { Bound = Math.Min(node.Bound, inherited) });
        }
    }

    /// <summary>
    /// How many times its straight length a way across a tile may take; infinite if walls may bar it.
    /// </summary>
    private double Winding(RegionTile part)
    {
        if (part.Walls.Length == 0 || part.Circle?.Radius < 0 || finder.BarriersIn(part.Bounds) == 0)
            return 1;

        // The way round a hole stays within the hole's bulge over a chord of the tile.
        var size = part.Bounds.Size;
        var isLoneHole = part.Circle?.Radius > 2 * size && finder.BarriersIn(part.Bounds.Grown(size / 2)) == 1;
        return isLoneHole ? Detour : double.PositiveInfinity;
    }

    /// <summary>The most time from a place in a tile to any other of the region's in it.</summary>
    private double TimeAcross(RegionTile part, Point place, double winding)
    {
        var box = winding > 1 ? part.Bounds.Grown(part.Bounds.Size / 2) : part.Bounds;
        return winding * ArrivalFinder.Span(part.Tile, place) * finder.SlownessAtMost(box);
    }

    private Node WithRoughBound(Node node, bool isLeast)
    {
        var part = node.Part;
        var winding = isLeast ? 1 : Winding(part);
        if (double.IsPositiveInfinity(winding))
            return node with { Known = Knowledge.Rough };

        // A tile that walls cross may have no place in the region, or none that a path leads to.
        var place = part.Inside ?? (isLeast ? domain.Feasible.Confine(part.Tile.Middle, 0) : part.Tile.Middle);
        var time = place is { } reached
            ? finder.RoughTime(reached) + TimeAcross(part, reached, winding)
            : double.PositiveInfinity;
        var isHiddenCorner = isLeast && part.Inside is null && !(time < double.PositiveInfinity);
        return node with { Known = Knowledge.Rough, Bound = isHiddenCorner ? 0 : Math.Min(node.Bound, time) };
    }

    /// <summary>Whether no way leads to a place of a tile.</summary>
    private bool IsCutOff(Node node, Point place, bool isLeast) =>
        (node.Part.Walls.Length == 0 || isLeast)
        && double.IsPositiveInfinity(finder.RoughTime(place))
        && node.Ways.Count == 0;

    private bool IsWorthTightening(Node node) =>
        node.Part.Inside is { } inside
        && double.IsFinite(node.Bound)
        && TimeAcross(node.Part, inside, Winding(node.Part)) < TightenBelow * node.Bound
        && !(Deciding is { } radius && finder.RoughTime(inside) < radius * (1 - PlainShare));

    private Node WithTightBound(Node node)
    {
        var (part, place) = (node.Part, node.Part.Inside!.Value);
        var span = ArrivalFinder.Span(part.Tile, place);
        var nearby = shortcuts.Where(way => (way.Place - place).Length * way.Slope.Length < TightenBelow * way.Time);
        var ways = finder.At(place, span, [.. node.Ways, .. nearby.TakeLast(3).Except(node.Ways)]);
        if (ways.Count == 0)
            return node with { Known = Knowledge.Tight };

        var winding = Winding(part);
        List<Incline> bounds =
            winding > 1
                ? [new(place, ways[0].Time + TimeAcross(part, place, winding), default)]
                : [.. ways.SelectMany(way => finder.Bounds(way, part.Tile))];
        var (summit, time) = Incline.Summit(part.Tile, bounds);
        return new(part, Math.Min(node.Bound, time), ways)
        {
            Known = Knowledge.Tight,
            Bounds = bounds,
            Summit = summit,
        };
    }

    /// <summary>
    /// A tile, a time within which all of it is reached, and the ways to it or to a tile that holds it.
    /// </summary>
    private sealed record Node(RegionTile Part, double Bound, List<Arrival> Ways)
    {
        public Knowledge Known { get; init; }

        /// <summary>Times that no place in the tile exceeds.</summary>
        public List<Incline> Bounds { get; init; } = [];

        /// <summary>Where the least of the bounds is greatest.</summary>
        public Point? Summit { get; init; }
    }
}
