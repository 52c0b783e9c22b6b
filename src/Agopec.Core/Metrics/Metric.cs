using Agopec.Core.Distance.Arrivals;
using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Measuring;
using Agopec.Core.Distance.Networks;
using Agopec.Core.Distance.Waves;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Ground;
using Agopec.Core.Search.Paper;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Sites;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Metrics;

/// <summary>
/// A way of measuring distance, with every part of the search and the verifier that depends on it. It is shared between
/// threads; the parts that it hands out are not.
/// </summary>
internal abstract class Metric(Domain domain)
{
    /// <summary>In radii: the detail of the boundary that the springs cannot feel, but would pay for.</summary>
    private const double SpringBoundaryTolerance = 0.002;

    /// <summary>
    /// When counting on scattered land, soft circles seldom win, so they get only one run in this many.
    /// </summary>
    private const int SitesForEachCompression = 8;

    /// <summary>
    /// The finest feature of a rough formula that the waves' grids follow, as a share of the region's size.
    /// </summary>
    private const double FinestFeature = 1.0 / 500;

    /// <summary>The share of the promised accuracy that is the <see cref="LeastGain"/>.</summary>
    private const double LeastGainShare = 0.02;

    private readonly Lazy<Areas> areas = new(() => new(domain));
    private readonly Lazy<RegionIndex> regionIndex = new(() => new(domain.Region, domain.Fixed));

    public Domain Domain => domain;

    public RegionIndex RegionIndex => regionIndex.Value;

    public Areas Areas => areas.Value;

    public RecentMeasurements<List<Constraint>> RecentMeasurements { get; } = new();

    /// <summary>
    /// The last coverings that were measured: the farthest point, its time, that time's error and its path.
    /// </summary>
    public RecentMeasurements<(Point Place, double Time, double Error, Point[] Path)> RecentCoverings { get; } = new();

    public abstract SearchTuning Tuning { get; }

    /// <summary>This metric as a space to search in.</summary>
    public SearchSpace OwnSpace => new(this, domain.Chart.ToPlane, domain.Chart.ToWorld);

    /// <summary>The problem at constant speed in a plane, exactly or nearly; null if there is no such plane.</summary>
    public virtual SearchSpace? FlatSpace => null;

    /// <summary>The graphs in which the search finds travel times; null where distance is straight.</summary>
    public virtual SearchGround? Ground => null;

    /// <summary>Where paths may go, and how long they take; null where distance is straight.</summary>
    public virtual PathSpace? Paths => null;

    /// <summary>The speed at which circles are round on the chart; null if they are not round.</summary>
    public virtual double? RoundSpeed => null;

    /// <summary>The accuracy that a measurement has unless a limit cuts it short, as the manual gives it.</summary>
    public virtual double PromisedAccuracy => 1;

    /// <summary>
    /// The share by which a layout must promise to beat another for it to be verified, where verifying is slow. A
    /// smaller gain may be only the error of the search's own times.
    /// </summary>
    public double LeastGain => LeastGainShare * PromisedAccuracy;

    /// <summary>
    /// Whether the ground has so many cells that measuring any answer to its last digit takes many seconds.
    /// </summary>
    public virtual bool IsVast => false;

    /// <summary>Whether rays from a centre are likely to trace its front.</summary>
    public virtual bool HasSmoothRays => false;

    /// <summary>What is certain of travel times, for the bound on a count.</summary>
    protected abstract TravelBounds TravelBounds { get; }

    protected WaveGrids Grids { get; } = new(domain);

    /// <summary>
    /// Checks a problem and draws it on a chart. This is the one place that asks which kind of distance it has.
    /// </summary>
    /// <exception cref="InputException">The problem is unsound.</exception>
    public static Metric For(Problem problem)
    {
        var regions = new ChartedRegions(problem);
        if (regions.Ground is { } ground)
            return ForRaster(regions, ground);
        if (!problem.HasStraightPaths)
            return ForFormula(regions);
        return problem.Crs == Crs.Plane
            ? new PlaneMetric(new(regions, new UniformSpeed(regions.Region, problem.Speed.Value)))
            : new GlobeMetric(new(regions, new VaryingSpeed(regions)));
    }

    /// <summary>
    /// Steps 2 to 4 of the paper's method. A <paramref name="quick"/> iteration only has to spread the centres out.
    /// </summary>
    public abstract PaperIteration PaperIteration(int count, bool quick);

    /// <summary>A lattice at a random place and angle.</summary>
    public abstract Lattice Lattice(Boundary boundary, SeededRandom random);

    public abstract Springs Springs(int count);

    public Starts Starts(Springs springs, int count) =>
        new(springs, count, Tuning.Start, new(() => PaperIteration(count, quick: true)), random =>
            Lattice(springs.Boundary, random)
        );

    /// <summary>
    /// Takes on the graphs and tables of a metric whose problem differs from this one's only in its count. It changes
    /// no result. Call it before the metric is shared between threads.
    /// </summary>
    public virtual void ShareGroundOf(Metric other) { }

    /// <summary>Whether measuring this many circles takes much less than a second.</summary>
    public bool VerifiesQuickly(int count) => count <= Tuning.Effort.VerifiesQuicklyUpTo;

    /// <summary>Where a run searches.</summary>
    /// <param name="run">Its index.</param>
    /// <param name="inheritance">What it builds on.</param>
    public virtual SearchSpace SpaceFor(long run, Inheritance inheritance) => OwnSpace;

    /// <summary>
    /// Whether a run for the largest radius chooses among sites, in place of compressing soft circles.
    /// </summary>
    public virtual bool ChoosesSitesForCount(int count, long run) => domain.IsScattered && !IsOneInThree(run);

    /// <summary>
    /// Whether a run that finds how many fit chooses among sites, in place of compressing soft circles.
    /// </summary>
    public virtual bool ChoosesSitesAtRadius(long run) =>
        domain.IsScattered ? run % SitesForEachCompression != SitesForEachCompression / 2 + 1 : IsOneInThree(run);

    /// <summary>The stage that chooses sites for this many circles, with the largest radius.</summary>
    public abstract SiteStage SitesForCount(int count, double effort, Inheritance inheritance);

    /// <summary>The stage that chooses sites for circles of this outer radius, about this many of them.</summary>
    public abstract SiteStage SitesAtRadius(double outerRadius, int count, double effort);

    /// <summary>
    /// More centres for a packing of this outer radius, after which there is room for none. They are on the chart.
    /// Under a varying speed some may be a little too close, since they go by the search's own times.
    /// </summary>
    public abstract Point[] Vacancies(Point[] centres, double outerRadius, CancellationToken stop);

    /// <summary>A count that no packing of this radius can exceed.</summary>
    public int MostThatFit(double radius) => new CountBound(domain, TravelBounds, radius).Most();

    /// <inheritdoc cref="RoomForOne.Candidates"/>
    public IEnumerable<Point> PlacesForOne(double radius) => new RoomForOne(domain, TravelBounds, radius).Candidates();

    public abstract PolishConstraints PolishConstraints(int count);

    /// <summary>
    /// The constraints for polishing again, when the verifier has found routes that the polish missed.
    /// </summary>
    public virtual PolishConstraints ThoroughConstraints(int count) => PolishConstraints(count);

    public abstract Measurer Measurer(int count);

    /// <summary>The constraints that allow at most about a radius, and perhaps some others.</summary>
    /// <param name="centres">The centres, on the chart.</param>
    /// <param name="radius">The radius.</param>
    /// <param name="slack">How far the least constraint may lie below that radius.</param>
    /// <param name="stop">Abandons the measurement.</param>
    public virtual List<Constraint> ConstraintsBelow(
        Point[] centres,
        double radius,
        double slack,
        CancellationToken stop
    ) => Measurer(centres.Length).Constraints(centres, slack, stop);

    /// <summary>
    /// Finds the ways from this many centres to any place. Null where all ways are straight on the chart, so that a
    /// Voronoi diagram gives them exactly.
    /// </summary>
    public abstract ArrivalFinder? Arrivals(int count, bool forVerifier);

    /// <summary>About this many places that stand for a covering's land and sites.</summary>
    public abstract SampledGround SampledGround(double places, int count);

    public Fronts Fronts(Point[] centres) => new(domain, Grids, centres);

    /// <summary>
    /// Picks the runs that use the search which suits a problem less. The first run is not among them.
    /// </summary>
    protected static bool IsOneInThree(long run) => run % 3 == 1;

    protected Boundary SpringBoundary(int count) =>
        domain.Region.SharedSimplified(SpringBoundaryTolerance * domain.TypicalRadius(count) * domain.Slowest);

    private static RoughMetric ForRaster(ChartedRegions regions, RasterGround ground)
    {
        var chart = regions.Chart;
        var raster = ground.Speeds(regions.Paths, regions.HasBarrierCells);
        var speed = new VaryingSpeed(regions, raster)
        {
            FeatureSize = ground.CellSide / 2,
            SmoothLength = ground.SmoothLength(regions.Region.Bounds, regions.HasBarrierCells),
        };
        Integrator integrator =
            regions.Problem.Speed.Sampling == Sampling.Smooth
                ? new BilinearIntegrator(raster, chart.ToPlane, ScaleAt)
                : new CellIntegrator(
                    raster,
                    cell => ground.IsClosedCell(cell, regions.HasBarrierCells),
                    chart.ToPlane,
                    ScaleAt,
                    regions.Problem.Speed.HasOpenCorners
                );
        return new(new(regions, speed), integrator, isSmooth: false);

        double ScaleAt(double y) => chart.Scale(new(0, y));
    }

    private static Metric ForFormula(ChartedRegions regions)
    {
        var sampled = new VaryingSpeed(regions);
        var tiling = new Tiling(
            sampled.Field,
            regions.Paths,
            regions.Region,
            Math.Max(sampled.Typical, sampled.Median)
        );
        var integrator = new FormulaIntegrator(sampled.Field, tiling);
        if (tiling.Unresolved is { } place)
        {
            regions.Warnings.Add(
                Invariant(
                    $"speed: near {regions.Chart.ToWorld(place)} the formula has more detail than {Tiling.MostTiles:N0} tiles can follow. "
                )
                    + "The fastest speed that it may have there is used, so the radius may be too small; its accuracy says by how much"
            );
        }

        var smooth = sampled with
        {
            Slowest = Math.Min(sampled.Slowest, tiling.Slowest),
            Fastest = Math.Max(sampled.Fastest, tiling.Fastest),
        };
        var kinked = smooth with
        {
            FeatureSize = Math.Max(sampled.KinkedFeatureSize, FinestFeature * regions.Region.Bounds.Size),
            SmoothLength = tiling.IsAbrupt ? 0 : sampled.SmoothLength,
        };

        // Waves on a grid know neither paths outside the region nor fixed centres.
        if (tiling.IsAbrupt || regions.HasOwnPathGround || regions.Fixed.Length > 0)
            return new RoughMetric(new(regions, kinked), integrator, isSmooth: !tiling.IsAbrupt && !tiling.HasKinks);
        if (tiling.HasKinks)
            return new KinkedMetric(new(regions, kinked), integrator);
        var charted = new Domain(regions, smooth);
        return ArcField.Of(charted) is { } arcs
            ? new ArcMetric(charted, integrator, arcs)
            : new SmoothMetric(charted, integrator);
    }
}
