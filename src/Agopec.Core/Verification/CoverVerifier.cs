using Agopec.Core.Metrics;
using Agopec.Core.Problems;

namespace Agopec.Core.Verification;

/// <summary>
/// Measures a covering: the time within which every point of the region is reached from a centre, fixed ones included.
/// It is exact in the plane, and elsewhere an upper bound from real paths.
/// </summary>
/// <param name="metric">How distance is measured.</param>
/// <param name="wantedRadius">The radius that the circles are to have, if that is given.</param>
internal sealed class CoverVerifier(Metric metric, double? wantedRadius) : Verifier(metric)
{
    private readonly Domain domain = metric.Domain;
    private readonly Lazy<PlaneCoverage> plane = new(() => new(metric.Domain.Region, metric.Domain.Slowest));

    public override string OutsideWords =>
        domain.Problem is { Sites: null, SitePoints.Count: 0 } ? "outside the region" : "at no allowed site";

    /// <summary>Whether a measured radius is as small as a wanted one.</summary>
    public static bool Meets(double radius, double wanted) => radius <= wanted * (1 + FitTolerance);

    /// <summary>
    /// The covering radius; infinite if a centre is at no allowed site, or if some land is not reached.
    /// </summary>
    public override double Value(IReadOnlyList<Point> centres, CancellationToken stop = default) =>
        centres.All(IsInside) ? Farthest(centres, stop).Time : double.PositiveInfinity;

    /// <summary>
    /// The point that is reached last from these centres and the fixed ones. There must be at least one centre in all.
    /// </summary>
    public FarthestPoint Farthest(IReadOnlyList<Point> centres, CancellationToken stop = default)
    {
        var found = Metric.RecentCoverings.Get(centres, 0, Measured);
        return new(found.Place, found.Time, found.Error);

        (Point, double, double) Measured()
        {
            Point[] all = [.. OnChart(centres), .. domain.Fixed];
            Coverage coverage = Metric.Arrivals(all.Length, forVerifier: true) is { } finder
                ? new BoundedCoverage(domain, finder)
                : plane.Value;
            var (place, time, error) = coverage.Farthest(all, stop);

            // What the chart and the digits leave in doubt is added, so that the radius is never understated.
            var doubt = ChartError + Rounding([.. centres, domain.Chart.ToWorld(place)]);
            return (place, time + doubt, error + 2 * doubt);
        }
    }

    public override Packing Measure(IReadOnlyList<Point> centres)
    {
        RequireInside(centres);
        var (place, radius, error) = Farthest(centres);
        var farthest = domain.Chart.ToWorld(place);
        if (!double.IsFinite(radius))
            throw new InputException($"no path leads from any centre to the land at {farthest}");

        var drawn = wantedRadius is { } wanted && Meets(radius, wanted) ? wanted : radius;
        return new()
        {
            Centers = centres,
            Radius = radius,
            Measured = new(Figure.CoveringRadius, radius),
            Farthest = farthest,
            Accuracy = domain.PathsCouldWrap ? 1 : Math.Min(1, error / radius),
            Density = centres.Count * Math.PI * drawn * drawn / domain.TimeArea,
            BarrierDensity = Metric.Areas.BarrierDensity,
        };
    }

    /// <summary>A claim that lies within the accuracy below the radius may be true, and passes.</summary>
    public override Refutation? Refute(Packing packing, double? claimed, double rounding)
    {
        var least = Math.Min(
            claimed ?? double.PositiveInfinity,
            wantedRadius * (1 + FitTolerance) ?? double.PositiveInfinity
        );
        var tolerance = Math.Max(Math.Min(packing.Accuracy, Metric.PromisedAccuracy), rounding);
        if (least >= packing.Radius * (1 - tolerance))
            return null;

        var shortfall = 100 * (1 - least / packing.Radius);
        return new(
            Invariant(
                $"the radius {least:G15} is claimed, but the centres need {packing.Radius:G15}; the claim is {shortfall:G3}% too small"
            ),
            [$"the point {packing.Farthest} is not covered"]
        );
    }

    public override string? Imprecision(Packing packing) =>
        packing.Accuracy > Metric.PromisedAccuracy
            ? Invariant(
                $"the accuracy is only {packing.Accuracy:0e0}: the radius covers the region, but near {packing.Farthest} a smaller one might"
            )
            : null;

    protected override bool IsInside(Point centre) =>
        centre.IsFinite && domain.Sites.Allows(domain.Chart.ToPlane(centre));
}
