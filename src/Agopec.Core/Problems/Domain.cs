using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;
using NetTopologySuite.Geometries;

namespace Agopec.Core.Problems;

/// <summary>
/// Where a problem is solved: its regions and its speed on a chart, and its gap and margin. Immutable.
/// </summary>
/// <remarks>
/// The search packs <em>outer circles</em>, which are half a gap larger than the problem's, and may touch each other.
/// </remarks>
internal sealed class Domain
{
    /// <summary>The density that a fair packing reaches.</summary>
    private const double TypicalDensity = 0.8;

    /// <summary>A path is tested against the region at steps of this share of the region's size.</summary>
    private const double ExcursionShare = 1e-3;

    private readonly ChartedRegions regions;
    private readonly ChartSpeed speed;
    private readonly Lazy<Symmetries> symmetries;

    public Domain(ChartedRegions regions, ChartSpeed speed)
    {
        this.regions = regions;
        this.speed = speed;
        Problem = regions.Problem;
        Region = regions.Region;
        ConfinesOnlyCentres = Ask.ConfinesOnlyCentres;
        Feasible = new(regions, speed);
        Sites = CoverSites.Of(regions, speed);
        symmetries = new(() => new(this));
        Demand = Ask is Ask.Reach reach ? new(regions, reach) : null;
    }

    public Problem Problem { get; }

    public Ask Ask => regions.Ask;

    /// <inheritdoc cref="ChartedRegions.Region"/>
    public Region Region { get; }

    public Chart Chart => regions.Chart;

    /// <inheritdoc cref="ChartedRegions.Paths"/>
    public Region Paths => regions.Paths;

    /// <inheritdoc cref="ChartedRegions.PathsAreStraight"/>
    public bool PathsAreStraight => regions.PathsAreStraight;

    /// <inheritdoc cref="ChartedRegions.Fixed"/>
    public Point[] Fixed => regions.Fixed;

    /// <inheritdoc cref="ChartedRegions.FixedNumbers"/>
    public int[] FixedNumbers => regions.FixedNumbers;

    /// <inheritdoc cref="ChartedRegions.Warnings"/>
    public List<string> Warnings => regions.Warnings;

    /// <inheritdoc cref="ChartedRegions.GlobeWalls"/>
    public GlobeWalls GlobeWalls => regions.GlobeWalls;

    /// <inheritdoc cref="ChartedRegions.PathsCouldWrap"/>
    public bool PathsCouldWrap => regions.PathsCouldWrap;

    /// <summary>Where centres may stand.</summary>
    public FeasibleSet Feasible { get; }

    /// <summary>Where a covering's centres may stand.</summary>
    public CoverSites Sites { get; }

    /// <summary>What is to be reached; null if the question has no demand.</summary>
    public ChartedDemand? Demand { get; }

    /// <inheritdoc cref="ChartedRegions.Ground"/>
    public RasterGround? Ground => regions.Ground;

    public Symmetries Symmetries => symmetries.Value;

    /// <summary>
    /// Whether only the centres must lie in the region, so that the boundary does not limit the radius.
    /// </summary>
    public bool ConfinesOnlyCentres { get; }

    /// <summary>
    /// Whether the problem is other than circles that fill one connected region, for which soft circles under pressure
    /// are made.
    /// </summary>
    public bool IsScattered =>
        Region.Outline.NumGeometries > 1 || Fixed.Length > 0 || (ConfinesOnlyCentres && !Region.IsConvex) || HasWideGap;

    /// <summary>The speed on the chart.</summary>
    public SpeedField Field => speed.Field;

    public double Slowest => speed.Slowest;

    public double Fastest => speed.Fastest;

    /// <inheritdoc cref="ChartSpeed.Typical"/>
    public double TypicalSpeed => speed.Typical;

    /// <inheritdoc cref="ChartSpeed.TimeArea"/>
    public double TimeArea => speed.TimeArea;

    /// <inheritdoc cref="ChartSpeed.FeatureSize"/>
    public double FeatureSize => speed.FeatureSize;

    /// <inheritdoc cref="ChartSpeed.SmoothLength"/>
    public double SmoothLength => speed.SmoothLength;

    public double Gap => Problem.Gap;

    public double Margin => Problem.Margin;

    /// <summary>How far outer circles must stay from the boundary; it may be negative.</summary>
    public double OuterMargin => Inner(Margin);

    /// <summary>
    /// Whether the gap is so large that centres stand much nearer to the boundary than to each other.
    /// </summary>
    private bool HasWideGap => !ConfinesOnlyCentres && -2 * OuterMargin > ExpectedOuterRadius;

    private double ExpectedOuterRadius =>
        Ask.Wanted?.Value is { } radius ? Outer(radius) : TypicalRadius((Ask as Ask.EqualCircles)?.Count ?? 1);

    /// <summary>The outer radius of the problem's circles of this radius.</summary>
    public double Outer(double radius) => radius + Gap / 2;

    /// <summary>The radius of the problem's circles in outer circles of this radius.</summary>
    public double Inner(double outerRadius) => outerRadius - Gap / 2;

    /// <summary>
    /// Roughly the outer radius that this many circles reach, to set scales by. Rounded, so that all machines agree on
    /// it.
    /// </summary>
    public double TypicalRadius(int count) => (float)Math.Sqrt(TypicalDensity * TimeArea / (Math.PI * count));

    /// <summary>How far from the boundary the centre of an outer circle of this radius must stay.</summary>
    public double Clearance(double outerRadius) => ConfinesOnlyCentres ? Margin : outerRadius + OuterMargin;

    /// <summary>The centre at the far end of a constraint that is not a wall's.</summary>
    public Point End(Point[] centres, int to) => to >= 0 ? centres[to] : Fixed[Constraint.ToFixed(to)];

    /// <summary>
    /// The pieces of the paths' ground that no path joins. With open corners, parts that touch are one piece.
    /// </summary>
    public List<Geometry> JoinedGrounds()
    {
        List<Polygon> parts = [.. Paths.Outline.Parts()];
        return Problem.Speed.HasOpenCorners ? Polygons.Touching(parts) : [.. parts];
    }

    /// <summary>The place of a path that is farthest outside the region; null if the path keeps inside.</summary>
    public Point? Excursion(IReadOnlyList<Point> path)
    {
        var step = ExcursionShare * Region.Bounds.Size;
        var places = path.Zip(path.Skip(1))
            .SelectMany(piece =>
            {
                var count = (int)Math.Min((piece.Second - piece.First).Length / step, 1 / ExcursionShare) + 2;
                return Enumerable
                    .Range(0, count)
                    .Select(k => piece.First + (double)k / count * (piece.Second - piece.First));
            });
        var outside = places.Where(place => !Region.Boundary.Contains(place)).ToList();
        if (outside.Count == 0)
            return null;
        var farthest = outside.MaxBy(place => Region.Boundary.Distance(place));
        return Region.Boundary.Distance(farthest) > step / 10 ? farthest : null;
    }

    /// <summary>The place of the chart from which paths leave a centre that is in the problem's coordinates.</summary>
    public Point StartOf(Point centre)
    {
        var place = Sites.Area is null ? regions.OffEmptyCells(Chart.ToPlane(centre)) : Chart.ToPlane(centre);
        return PathsAreStraight ? place : Feasible.OnPaths(place) ?? place;
    }

    public double SlownessAt(Point place) => speed.SlownessAt(place);

    /// <inheritdoc cref="ChartSpeed.RandomPoint"/>
    public Point RandomPoint(SeededRandom random) => speed.RandomPoint(random);

    /// <summary>
    /// The least time from a circle of this radius to circle <paramref name="to"/>, or to the boundary.
    /// </summary>
    public double TimeFor(double radius, int to) => to == Constraint.Boundary ? radius + Margin : 2 * radius + Gap;

    public Constraint PairConstraint(int from, int to, double time, Point fromSlope, Point toSlope, double error = 0) =>
        new(from, to, (time - Gap) / 2, fromSlope, toSlope, error / 2);

    public Constraint WallConstraint(int from, double time, Point slope, double error = 0) =>
        new(from, Constraint.Boundary, time - Margin, slope, default, error);
}
