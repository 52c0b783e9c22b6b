using Agopec.Core.Metrics;
using Agopec.Core.Problems;

namespace Agopec.Core.Verification;

/// <summary>
/// Measures a packing that has a bearing. Centres in rows must stand on one grid. The radius of points with two
/// spacings is half the first, at the size to which their ellipses could grow.
/// </summary>
internal sealed class BearingVerifier(Metric metric, WantedRadius wanted) : Verifier(metric)
{
    private const string OffGrid = "the centres do not stand on one grid of the rows that are asked for";

    private readonly PackingVerifier round = new(metric, wanted);
    private readonly Domain domain = metric.Domain;
    private readonly GroundPlane plane = new(metric.Domain.Problem);

    public override string OutsideWords => round.OutsideWords;

    /// <summary>The centres' bearing; null if they are to stand in rows, and do not.</summary>
    public double? BearingOf(IReadOnlyList<Point> centres) =>
        domain.Ask.Grid is { } grid
            ? grid.Scaled(plane.Unit).BearingOf(plane.ToPlane(centres), domain.Problem.Bearing)
            : domain.Problem.Bearing;

    public override Refutation? Misplaced(IReadOnlyList<Point> centres) =>
        base.Misplaced(centres) ?? (BearingOf(centres) is null ? new(OffGrid, []) : null);

    public override double Value(IReadOnlyList<Point> centres, CancellationToken stop = default)
    {
        if (BearingOf(centres) is not { } bearing || !centres.All(IsInside))
            return double.NegativeInfinity;
        return domain.Ask.Ellipse is { } ellipse
            ? Nearest(centres, ellipse, bearing).Radius
            : round.Value(centres, stop);
    }

    public override Packing Measure(IReadOnlyList<Point> centres)
    {
        RequireInside(centres);
        var bearing = BearingOf(centres) ?? throw new InputException(OffGrid);
        if (domain.Ask.Ellipse is not { } ellipse)
            return round.Measure(centres) with { Bearing = bearing };

        var radius = Nearest(centres, ellipse, bearing).Radius;
        var stretch = Math.Max(1, ellipse.Along / ellipse.Across);
        return new()
        {
            Centers = centres,
            Radius = radius,
            Measured = new(Figure.PackingRadius, radius),
            Spacing = 2 * radius,
            Bearing = bearing,
            Accuracy = Math.Min(1, plane.Leeway + stretch * Rounding(centres) / Math.Max(radius, double.Epsilon)),
            Density = centres.Count * Math.PI * ellipse.Along * ellipse.Across / 4 / domain.TimeArea,
            BarrierDensity = Metric.Areas.BarrierDensity,
        };
    }

    public override Refutation? Refute(Packing packing, double? claimed, double rounding)
    {
        if (domain.Ask.Ellipse is not { } ellipse)
            return round.Refute(packing, claimed, rounding);

        var largest = Math.Max(claimed ?? 0, wanted.LeastPacking);
        if (packing.Radius >= largest * (1 - Math.Max(packing.Accuracy, rounding)))
            return null;
        var (_, one, other) = Nearest(packing.Centers, ellipse, packing.Bearing!.Value);
        return new(
            Invariant($"the points keep only {100 * packing.Radius / largest:G9}% of the spacing that is claimed"),
            [$"point {one} lies in the ellipse of {(other < packing.Centers.Count ? $"point {other}" : "a fixed one")}"]
        );
    }

    public override IEnumerable<string> Misstatements(Packing stated, Packing measured)
    {
        const double degreesOfRounding = 1e-6;
        if (
            stated.Bearing - measured.Bearing is { } turn
            && Math.Abs(Math.IEEERemainder(turn, 180)) > degreesOfRounding
        )
            yield return Invariant($"the bearing {stated.Bearing} is stated, but it is {measured.Bearing}");
    }

    public override string? Imprecision(Packing packing) =>
        domain.Ask.Ellipse is null ? round.Imprecision(packing) : null;

    protected override bool IsInside(Point centre) => round.Outside([centre]) is [];

    /// <summary>
    /// The pair that allows the least radius. Fixed points are numbered last. A lone point meets any spacing.
    /// </summary>
    private (double Radius, int One, int Other) Nearest(IReadOnlyList<Point> centres, Ellipse ellipse, double bearing)
    {
        var heading = Ellipse.Heading(bearing);
        var places = Array.ConvertAll(plane.ToPlane(centres.Concat(domain.Problem.Fixed)), place =>
            ellipse.Stretched(place, heading)
        );
        var least = (Length: double.PositiveInfinity, One: 0, Other: 0);
        var grid = new CellGrid();
        for (var reach = ellipse.Along * plane.Unit; places.Length > 1 && double.IsInfinity(least.Length); reach *= 2)
        {
            grid.Build(places, reach);
            for (var one = 0; one < centres.Count; one++)
            {
                foreach (var other in grid.Near(places[one], reach, after: one))
                    least =
                        (places[other] - places[one]).Length is var length && length < least.Length
                            ? (length, one, other)
                            : least;
            }
        }

        return (places.Length > 1 ? least.Length / plane.Unit / 2 : wanted.Value, least.One, least.Other);
    }
}
