using Agopec.Core.Metrics;
using Agopec.Core.Problems;

namespace Agopec.Core.Verification;

/// <summary>Measures the factor by which a list of circles could grow in a given region. It is rounded down.</summary>
internal sealed class ScaleVerifier(Metric metric) : ListVerifier(metric)
{
    private readonly Domain domain = metric.Domain;

    public override string OutsideWords => "outside the region";

    public override double Value(IReadOnlyList<Point> centres, CancellationToken stop = default) =>
        Misplaced(centres) is null ? Tightest(centres).Scale : double.NegativeInfinity;

    public override Packing Measure(IReadOnlyList<Point> centres)
    {
        RequirePlaced(centres);
        var scale = Tightest(centres).Scale;
        var barriers = Metric.Areas.BarrierDensity;
        var packing = new Packing
        {
            Centers = centres,
            Measured = new(Figure.Scale, scale),
            Accuracy = Math.Min(1, 2 * Doubt(centres) / Math.Abs(scale * Radii.Min())),
            Density = CirclesArea() / domain.Region.Area * (1 - barriers),
            BarrierDensity = barriers,
        };
        return WithContacts(packing, OnChart(centres), scale, domain.Region.Boundary);
    }

    /// <summary>Centres that come with no scale claim that the circles fit.</summary>
    public override Refutation? Refute(Packing packing, double? claimed, double rounding)
    {
        var (scale, circle, other) = Tightest(packing.Centers);
        var wanted = claimed ?? 1;
        if (scale >= wanted - Math.Abs(wanted) * Math.Max(packing.Accuracy, rounding))
            return null;

        var fault = PackingVerifier.Describe(new(circle, other, 0, default, default));
        return new(
            Invariant($"the scale {wanted:G15} is claimed, but the centres allow only {scale:G15}"),
            [$"{fault} above that scale"]
        );
    }

    protected override bool IsInside(Point centre) =>
        centre.IsFinite && Metric.RegionIndex.Contains(domain.Chart.ToPlane(centre));

    private (double Scale, int Circle, int Other) Tightest(IReadOnlyList<Point> centres)
    {
        var places = OnChart(centres);
        var doubt = Doubt(centres) + RoundingShare * domain.Region.Bounds.Size;
        var tightest = places
            .Select(
                (place, circle) =>
                    (
                        Scale: (domain.Region.Boundary.Distance(place) - doubt - Problem.Margin) / Radii[circle],
                        circle,
                        Other: Constraint.Boundary
                    )
            )
            .Min();
        foreach (var (one, other, distance) in ClosePairs(places, () => tightest.Scale, doubt))
            tightest = ((distance - doubt - Problem.Gap) / (Radii[one] + Radii[other]), one, other);
        return tightest;
    }
}
