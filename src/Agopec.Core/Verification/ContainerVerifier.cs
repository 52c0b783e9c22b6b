using Agopec.Core.Metrics;
using Agopec.Core.Regions;

namespace Agopec.Core.Verification;

/// <summary>Measures the least container that holds a list of circles where they are. Its size is rounded up.</summary>
internal sealed class ContainerVerifier(Metric metric, LeastShape least) : ListVerifier(metric)
{
    public override string OutsideWords => "not numbers";

    public override Refutation? Misplaced(IReadOnlyList<Point> centres)
    {
        if (base.Misplaced(centres) is { } refutation)
            return refutation;

        var doubt = Doubt(centres);
        var overlaps = ClosePairs([.. centres], () => 1, -doubt)
            .Select(pair => $"circles {pair.One} and {pair.Other} are too close");
        var crossings = Enumerable
            .Range(0, centres.Count)
            .Where(circle => least.FixedDepth(centres[circle]) < Radii[circle] + Problem.Margin - doubt)
            .Select(circle => $"circle {circle} crosses the boundary");
        string[] faults = [.. crossings.Concat(overlaps).Take(centres.Count)];
        return faults.Length == 0 ? null : new("the circles overlap each other or the boundary", faults);
    }

    public override double Value(IReadOnlyList<Point> centres, CancellationToken stop = default) =>
        Misplaced(centres) is null ? Size(centres) : double.PositiveInfinity;

    public override Packing Measure(IReadOnlyList<Point> centres)
    {
        RequirePlaced(centres);
        var size = Size(centres);
        var region = new Region(least.At(size), []);
        var packing = new Packing
        {
            Centers = centres,
            Measured = new(Figure.Size, size),
            Accuracy = 4 * RoundingShare,
            Density = CirclesArea() / region.Area,
        };
        return WithContacts(packing, [.. centres], 1, region.Boundary);
    }

    public override Refutation? Refute(Packing packing, double? claimed, double rounding)
    {
        if (claimed is not { } size || size >= packing.Size * (1 - rounding))
            return null;

        var beyond = Enumerable.Range(0, Radii.Length).Where(circle => SizeFor(packing.Centers, circle) > size);
        return new(
            Invariant($"the {least.SizeName} {size:G15} is claimed, but the circles need {packing.Size:G15}"),
            [.. beyond.Select(circle => $"circle {circle} crosses the boundary")]
        );
    }

    protected override bool IsInside(Point centre) => centre.Length <= Limits.Magnitude;

    private double Size(IReadOnlyList<Point> centres) =>
        (1 + 2 * RoundingShare) * Enumerable.Range(0, Radii.Length).Max(circle => SizeFor(centres, circle));

    private double SizeFor(IReadOnlyList<Point> centres, int circle) =>
        least.SizeFor(centres[circle], Radii[circle] + Problem.Margin);
}
