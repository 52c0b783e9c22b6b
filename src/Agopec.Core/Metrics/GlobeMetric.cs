using Agopec.Core.Distance.Arrivals;
using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Distance.Measuring;
using Agopec.Core.Problems;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Sites;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Metrics;

/// <summary>
/// Constant speed on the globe. The search works in a plane if the region is small or narrow, and else sees a mild
/// field on the chart. The last polish and the verifier use the ellipsoid's geodesics.
/// </summary>
internal sealed class GlobeMetric(Domain domain) : FieldMetric(domain)
{
    /// <summary>The relative error of a distance on the chart is under its squared angle divided by this.</summary>
    private const double SquaredAnglePerError = 7;

    /// <summary>The largest share by which circles are placed too large for that.</summary>
    private const double MostLeeway = 0.2;

    /// <summary>The share by which they are placed too large in any case, for the chart's own tolerance.</summary>
    private const double LeastLeeway = 1e-7;

    /// <summary>Up to this distortion every run searches in the plane.</summary>
    private const double SlightDistortion = 2e-4;

    /// <summary>Up to this distortion every other fresh run does, since it orders many circles far better.</summary>
    private const double ModerateDistortion = 0.01;

    private readonly SiteSets siteSets = new(domain);
    private readonly Lazy<SearchSpace?> flatSpace = new(() => FlatGlobe.Of(domain));

    public override SearchTuning Tuning { get; } =
        FieldTuning with
        {
            Polish = new() { LeastGain = 3e-11 },
            Effort = FieldTuning.Effort with { ConcludesWithPolishUpTo = 200, VerifiesQuicklyUpTo = int.MaxValue },
        };

    public override double PromisedAccuracy => 1e-5;

    public override bool HasSmoothRays => true;

    protected override TravelBounds TravelBounds => TravelBounds.AtConstantSpeed(Domain);

    public override SearchSpace? FlatSpace => flatSpace.Value;

    public override SearchSpace SpaceFor(long run, Inheritance inheritance)
    {
        var allowed = inheritance.IsFresh && run % 2 == 0 ? ModerateDistortion : SlightDistortion;
        return inheritance.Kind != InheritanceKind.Polish && FlatSpace is { } flat && flat.Distortion <= allowed
            ? flat
            : OwnSpace;
    }

    public override bool ChoosesSitesAtRadius(long run) => !IsOneInThree(run);

    public override SiteStage SitesForCount(int count, double effort, Inheritance inheritance) =>
        new RaiseRadiusStage(Filling(siteSets.AtMost, count, effort), count);

    public override SiteStage SitesAtRadius(double outerRadius, int count, double effort) =>
        new FillStage(Filling(siteSets.Exactly, count, effort), outerRadius);

    public override PolishConstraints PolishConstraints(int count) =>
        new RouteConstraints(Domain, new(() => new GlobeRoutes(Domain)));

    public override Point[] Vacancies(Point[] centres, double outerRadius, CancellationToken stop) =>
        new Pockets(Domain, centres, outerRadius * Leeway(outerRadius)).Fill(stop);

    public override Measurer Measurer(int count) => new GlobeMeasurer(Domain, new(Domain));

    public override ArrivalFinder Arrivals(int count, bool forVerifier) => new GlobeArrivals(Domain);

    public override SampledGround SampledGround(double places, int count)
    {
        var middle = GlobePlace.Of(Domain.Chart, Domain.Region.Bounds.Centre);
        return new OpenGround(Domain, places, InSpace, curvature: 1 / Ellipsoid.Equator);

        (Point, double) InSpace(Point charted)
        {
            var place = GlobePlace.Of(Domain.Chart, charted);
            return (place.SeenAbove(middle), place.HeightAlong(middle));
        }
    }

    private SiteFilling Filling(Func<double, SiteSet> sites, int count, double effort) =>
        new(Domain, sites, Lattice, boundary => Springs(count, boundary), Leeway, effort);

    /// <summary>
    /// How many times too large circles are placed. Distances on the chart are off by the square of the angle that they
    /// span on the globe.
    /// </summary>
    private double Leeway(double outerRadius)
    {
        var largestScale = Domain.Chart.GreatestScale(Domain.Region.Bounds);
        var parallel = Domain.Chart.Offset / Math.Tau / largestScale;
        var angle = 2 * outerRadius * Domain.Problem.Speed.Value / parallel;
        return 1 + Math.Min(angle * angle / SquaredAnglePerError, MostLeeway) + LeastLeeway;
    }
}
