using Agopec.Core.Distance.Arrivals;
using Agopec.Core.Distance.Measuring;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Paper;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Sites;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Metrics;

/// <summary>Constant speed in the plane: exact geometry, with no grid and no paths.</summary>
internal sealed class PlaneMetric(Domain domain) : Metric(domain)
{
    /// <summary>
    /// Circles are placed as if their own radius were smaller by this share, which lets an exact fit through.
    /// </summary>
    private const double ExactFitShare = 0.4 * WantedRadius.Tolerance;

    private readonly SiteSets siteSets = new(domain);

    public override SearchTuning Tuning { get; } = new();

    public override SearchSpace FlatSpace => OwnSpace;

    public override double? RoundSpeed => Domain.Slowest;

    protected override TravelBounds TravelBounds => TravelBounds.AtConstantSpeed(Domain);

    public override PaperIteration PaperIteration(int count, bool quick) => new ExactIteration(Domain, count, quick);

    public override Lattice Lattice(Boundary boundary, SeededRandom random) =>
        new PlaneLattice(Domain, boundary, random);

    public override Springs Springs(int count) => new PlaneSprings(Domain, SpringBoundary(count));

    public override PolishConstraints PolishConstraints(int count) => new PlaneConstraints(Domain);

    public override SiteStage SitesForCount(int count, double effort, Inheritance inheritance) =>
        new RaiseRadiusStage(Filling(siteSets.AtMost, effort), count);

    public override SiteStage SitesAtRadius(double outerRadius, int count, double effort) =>
        new FillStage(Filling(siteSets.Exactly, effort), outerRadius);

    public override Point[] Vacancies(Point[] centres, double outerRadius, CancellationToken stop) =>
        new Pockets(Domain, centres, outerRadius * Leeway(outerRadius)).Fill(stop);

    public override Measurer Measurer(int count) => new PlaneMeasurer(Domain, RegionIndex);

    public override ArrivalFinder? Arrivals(int count, bool forVerifier) => null;

    public override SampledGround SampledGround(double places, int count) =>
        new OpenGround(Domain, places, place => (place, 0), curvature: 0);

    private SiteFilling Filling(Func<double, SiteSet> sites, double effort) =>
        new(Domain, sites, Lattice, boundary => new PlaneSprings(Domain, boundary), Leeway, effort);

    private double Leeway(double outerRadius) =>
        1 - ExactFitShare * Math.Max(0, Domain.Inner(outerRadius)) / outerRadius;
}
