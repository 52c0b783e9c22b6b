using Agopec.Core.Metrics;
using Agopec.Core.Problems;

namespace Agopec.Core.Verification;

/// <summary>
/// Measures a covering: the time within which every point of the region is reached from a centre, fixed ones included.
/// It is exact in the plane, and elsewhere an upper bound from real paths.
/// </summary>
/// <param name="metric">How distance is measured.</param>
/// <param name="wantedRadius">The radius that the circles are to have, if that is given.</param>
internal sealed class CoverVerifier(Metric metric, WantedRadius? wantedRadius) : Verifier(metric)
{
    /// <summary>The share of the radius by which a stated farthest point may fall short for its digits.</summary>
    private const double FarthestRounding = 1e-7;

    private readonly Domain domain = metric.Domain;
    private readonly Lazy<PlaneCoverage> plane = new(() => new(metric.Domain.Region, metric.Domain.Slowest));

    public override string OutsideWords =>
        domain.Problem is { Sites: null, SitePoints.Count: 0 } ? "outside the region" : "at no allowed site";

    /// <summary>
    /// On vast ground, it is enough to show that the circles cover at the radius that they are to have.
    /// </summary>
    private bool OnlyDecides => wantedRadius is not null && Metric.IsVast;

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
        var found = Metric.RecentCoverings.Get(centres, OnlyDecides ? wantedRadius!.Value.Value : 0, Measured);
        return new(found.Place, found.Time, found.Error) { Path = found.Path };

        (Point, double, double, Point[]) Measured()
        {
            var farthest = CoverageOf(centres.Count).Farthest([.. OnChart(centres), .. domain.Fixed], stop);

            // What the chart and the digits leave in doubt is added, so that the radius is never understated.
            var doubt = ChartError + Rounding([.. centres, domain.Chart.ToWorld(farthest.Place)]);
            return (farthest.Place, farthest.Time + doubt, farthest.Error + 2 * doubt, farthest.Path);
        }
    }

    public override IEnumerable<string> Misstatements(Packing stated, Packing measured)
    {
        var isAtPoints = domain.Sites.Area is null;
        if (
            isAtPoints
            && stated.Centers.CountBy(centre => centre).FirstOrDefault(site => site.Value > 1) is { Value: > 1 } shared
        )
            yield return $"the site {shared.Key} has {shared.Value} centres, but takes at most one";
        if (stated.Farthest is not { } farthest || farthest == measured.Farthest)
            yield break;

        var place = domain.Chart.ToPlane(farthest);
        if (
            domain.Feasible.Confine(place, 0) is not { } onLand
            || (onLand - place).Length > 4 * domain.Feasible.Tolerance
        )
        {
            yield return $"the farthest point {farthest} is not in the region";
            yield break;
        }

        var (time, error) = CoverageOf(stated.Centers.Count)
            .TimeTo([.. OnChart(stated.Centers), .. domain.Fixed], onLand);
        var leeway =
            error
            + measured.Radius
                * (measured.Accuracy + Math.Min(stated.Accuracy, Metric.PromisedAccuracy) + FarthestRounding);
        if (time < measured.Radius - leeway)
            yield return Invariant(
                $"the point {farthest} is not the farthest: it is {time:G6} from a centre, and {measured.Farthest} is {measured.Radius:G6}"
            );
    }

    public override Packing Measure(IReadOnlyList<Point> centres)
    {
        RequireInside(centres);
        var found = Farthest(centres);
        var (place, radius, error) = found;
        var farthest = domain.Chart.ToWorld(place);
        if (!double.IsFinite(radius))
            throw new InputException($"no path leads from any centre to the land at {farthest}");

        var drawn = wantedRadius is { } wanted && wanted.IsMetByCovering(radius) ? wanted.Value : radius;
        return new()
        {
            Centers = centres,
            Radius = radius,
            Measured = new(Figure.CoveringRadius, radius),
            Farthest = farthest,
            Excursion =
                !domain.PathsAreStraight && domain.Excursion(found.Path) is { } outside
                    ? domain.Chart.ToWorld(outside)
                    : null,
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
            wantedRadius?.GreatestCovering ?? double.PositiveInfinity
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
        packing.Accuracy > Metric.PromisedAccuracy && !OnlyDecides
            ? Invariant(
                $"the accuracy is only {packing.Accuracy:0e0}: the radius covers the region, but near {packing.Farthest} a smaller one might"
            )
            : null;

    protected override bool IsInside(Point centre) =>
        centre.IsFinite && domain.Sites.Allows(domain.Chart.ToPlane(centre));

    private Coverage CoverageOf(int count) =>
        Metric.Arrivals(count + domain.Fixed.Length, forVerifier: true) is { } finder
            ? new BoundedCoverage(domain, finder) { Deciding = OnlyDecides ? wantedRadius!.Value.Value : null }
            : plane.Value;
}
