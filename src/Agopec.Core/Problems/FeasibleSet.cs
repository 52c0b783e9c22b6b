using Agopec.Core.Regions;

namespace Agopec.Core.Problems;

/// <summary>
/// Where centres may stand: in the region, and a clearance from its boundary. At constant speed a clearance is a travel
/// time. Under a varying speed only points have one here, and it is a length on the ground.
/// </summary>
internal sealed class FeasibleSet
{
    /// <summary>How far inside the boundary the search puts a point, as a share of the region's size.</summary>
    private const double InsetShare = 1e-12;

    /// <summary>How far outside the boundary a point still counts as on it, as a share of the region's size.</summary>
    private const double ToleranceShare = 1e-9;

    /// <summary>A few times the relative rounding of a coordinate.</summary>
    private const double Rounding = 2e-15;

    /// <summary>The most times that a point is pushed off a wall that it is too near.</summary>
    private const int MostPushes = 16;

    /// <summary>The sine of the least turn of the boundary that makes a corner.</summary>
    private const double CornerSine = 0.2;

    /// <summary>Up to this angle on the globe, a length on the chart is true to 2e-10.</summary>
    private const double FlatAngle = 3e-5;

    /// <summary>In radians: walls that are nearer to parallel than this make no corner to slide to.</summary>
    private const double LeastCornerAngle = 1e-3;

    private readonly ChartedRegions regions;
    private readonly ChartSpeed speed;
    private readonly Region area;
    private readonly double margin;
    private readonly double rounding;

    /// <summary>For points on the globe, the most longitude that the margin spans, in radians; else 0.</summary>
    private readonly double marginAngle;
    private readonly Lazy<Point?> somePlace;

    public FeasibleSet(ChartedRegions regions, ChartSpeed speed)
        : this(regions, speed, regions.Region) { }

    /// <summary>Where centres may stand in an area other than the region, such as the sites of a covering.</summary>
    public FeasibleSet(ChartedRegions regions, ChartSpeed speed, Region area)
    {
        this.area = area;
        this.regions = regions;
        this.speed = speed;
        margin = regions.Problem.Margin;
        rounding = Rounding * regions.Chart.Offset + regions.Chart.Tolerance;
        somePlace = new(Deepest);
        if (regions is { Problem.Crs: Crs.Wgs84, Ask: Ask.Spread })
            marginAngle = Math.Tau * GroundMargin * regions.Chart.GreatestScale(area.Bounds) / regions.Chart.Offset;
    }

    /// <summary>The length by which a point may miss the land and still count as on it.</summary>
    public double Tolerance => ToleranceShare * area.Bounds.Size + rounding;

    /// <summary>A place where a point may stand; null if none is found.</summary>
    public Point? SomePlace => somePlace.Value;

    private double GroundMargin => regions.PathsAreStraight ? margin * regions.Problem.Speed.Value : margin;

    private Boundary Boundary => area.Boundary;
    private double Inset => InsetShare * area.Bounds.Size + rounding;

    /// <summary>A clearance as a length on the chart, about a place.</summary>
    public double OnChart(double clearance, Point place)
    {
        if (clearance <= 0)
            return 0;

        return regions.PathsAreStraight ? clearance / speed.SlownessAt(place) : clearance * regions.Chart.Scale(place);
    }

    /// <summary>
    /// The place itself if it keeps the clearance, else one close by that does; null if none is found.
    /// </summary>
    public Point? Confine(Point place, double clearance) => Confine(Boundary, place, clearance);

    /// <summary>
    /// The place, moved just inside where paths may go if it is on the edge of that; null if it is outside.
    /// </summary>
    public Point? OnPaths(Point place) =>
        Confine(regions.Paths.Boundary, place, 0) is { } inside && (inside - place).Length <= 4 * Tolerance
            ? inside
            : null;

    /// <summary>Places along the edge of the land, about a step apart, and at its corners.</summary>
    public List<Point> EdgeSites(double clearance, double step)
    {
        List<Point> sites = [];
        var taken = new HashSet<(long, long)>();
        var walked = 0.0;
        foreach (var (index, wall) in Boundary.Walls.Index())
        {
            var turn = Boundary.Walls[wall.Previous].Along.Unit.Turned(wall.Along.Unit.Conjugate);
            var startsRing = wall.Previous >= index;
            var isCorner = Math.Abs(turn.Y) > CornerSine || turn.X < 0;
            if (startsRing || isCorner || walked + wall.Length > step)
            {
                Add(index, 0);
                walked = 0;
            }

            var pieces = (int)Math.Ceiling(wall.Length / step * (1 - 1e-9));
            for (var piece = 1; piece < pieces; piece++)
                Add(index, (double)piece / pieces);
            walked += wall.Length;
        }

        return sites;

        void Add(int wall, double share)
        {
            var foot = Boundary.Walls[wall].At(share);
            var guess = foot + OnChart(clearance, foot) * Boundary.Inward(wall, foot);
            if (
                Confine(guess, clearance) is { } place
                && taken.Add(((long)Math.Floor(4 * place.X / step), (long)Math.Floor(4 * place.Y / step)))
            )
            {
                sites.Add(place);
            }
        }
    }

    /// <summary>
    /// The linear constraints that the boundary puts on a point within a reach: the slack of each, and the direction
    /// away from it.
    /// </summary>
    public IEnumerable<(double Slack, Point Inward)> LimitsAround(Point place, double reach)
    {
        if (marginAngle > FlatAngle)
            return LimitsOnGlobe(place, reach)
                .Where(limit => limit.Slack <= reach)
                .Select(limit => (Math.Max(0, limit.Slack), limit.Inward));
        return LimitsOnChart(place, reach);
    }

    /// <summary>
    /// Whether a place in the region keeps the margin of points on the globe, by the ellipsoid's geodesics.
    /// </summary>
    public bool KeepsMarginOnGlobe(Point place) =>
        LimitsOnGlobe(place, 0).All(limit => limit.Slack + Inset >= -Tolerance);

    /// <summary>Whether the chart is too coarse to tell if a place at this depth keeps the margin.</summary>
    private bool IsMeasuredOnGlobe(double depth, double needed) =>
        marginAngle > FlatAngle && depth < needed * (1 + marginAngle);

    /// <summary>For the walls within a reach of the margin: the slack on the chart, and the direction away.</summary>
    private IEnumerable<(double Slack, Point Inward)> LimitsOnGlobe(Point place, double reach)
    {
        var scale = regions.Chart.Scale(place);
        var spare = (reach + 2 * Inset) / scale;
        var ways = regions.GlobeWalls.Near(place, GroundMargin + spare, spare);
        return ways.Select(way => ((way.Length - GroundMargin) * scale - Inset, -1 * way.Leaving));
    }

    private IEnumerable<(double Slack, Point Inward)> LimitsOnChart(Point place, double reach)
    {
        var needed = OnChart(margin, place) + Inset;
        List<int> walls = [];
        Boundary.Near(place, needed + reach, walls);
        foreach (var index in walls)
        {
            var wall = Boundary.Walls[index];
            var foot = wall.Foot(place);
            var inward = Boundary.Inward(index, foot);
            var depth = inward.Dot(place - foot);
            var share = wall.IsRound ? 0.5 : wall.Share(place);
            var cornerIsConvex =
                share is <= 0 or >= 1 && Boundary.IsConvexAt(share <= 0 ? index : Boundary.Following(index));
            if ((share is > 0 and < 1 || cornerIsConvex) && depth > needed - Tolerance - needed / 1000)
                yield return (Math.Max(0, depth - needed), inward);
            else if (share <= 0 && !cornerIsConvex && Boundary.Faces(index, place) && margin > 0)
                yield return (Math.Max(0, (place - foot).Length - needed), (place - foot).Unit);
        }
    }

    private Point? Deepest()
    {
        var middles = area
            .Strips.All.Select(strip => strip.Centre)
            .OrderByDescending(middle => Boundary.Distance(middle));
        var near = middles
            .Take(MostPushes)
            .Select(middle => Confine(middle, margin))
            .FirstOrDefault(place => place is not null);
        return near ?? EdgeSites(margin, OnChart(margin, default) / 4).Cast<Point?>().FirstOrDefault();
    }

    private static bool IsNear(Box box, Point place) => box.DistanceSquared(place) <= box.Size * box.Size;

    /// <summary>
    /// Pushes a place off the nearest wall, again and again. When two walls push in turn, it goes to their corner.
    /// </summary>
    private Point? Confine(Boundary boundary, Point place, double clearance)
    {
        (Point Inward, double Level) earlier = default;
        var inset = Inset;
        for (var push = 0; push < MostPushes && place.IsFinite; push++)
        {
            var (depth, inward) = boundary.Depth(place);
            var needed = OnChart(clearance, place - depth / 2 * inward) + inset;
            if (clearance == margin && depth > 0 && IsMeasuredOnGlobe(depth, needed))
            {
                (var slack, inward) = LimitsOnGlobe(place, 0)
                    .DefaultIfEmpty((Slack: depth, Inward: inward))
                    .MinBy(limit => limit.Slack);
                depth = needed + slack;
            }

            // On the globe the pushes can grow without end, and very far off the sign of a depth is only rounding.
            if (depth >= needed - inset / 2)
                return IsNear(boundary.Bounds, place) ? place : null;

            var level = inward.Dot(place) + needed - depth;
            place += (needed - depth) * inward;
            var shortfall = earlier.Level - earlier.Inward.Dot(place);
            var rate = earlier.Inward.Dot(inward.Left);
            if (shortfall > 0 && Math.Abs(rate) > LeastCornerAngle)
                place += shortfall / rate * inward.Left;
            earlier = (inward, level);
        }

        return null;
    }
}
