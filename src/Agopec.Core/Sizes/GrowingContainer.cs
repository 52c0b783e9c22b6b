using Agopec.Core.Metrics;
using Agopec.Core.Verification;

namespace Agopec.Core.Sizes;

/// <summary>
/// A least disc or square. The outer circles are scaled in one of a fixed size, and the layout is then enlarged until
/// they have their own.
/// </summary>
internal sealed class GrowingContainer(Metric metric)
    : ScaledModel(metric, growth: metric.Domain.Gap / 2, gap: 0, margin: 0)
{
    /// <summary>Circles end this many roundings apart, so that they are also apart in exact arithmetic.</summary>
    private const double SpareRoundings = 2;

    /// <summary>Centres that coincide are moved apart by this many units, times their number.</summary>
    private const double Nudge = 1e-3;

    private double FrameSize => Domain.Region.Bounds.Size;

    private bool IsRound => Domain.Region.RoundContainer is not null;

    public override double Extent(double measured) => Shrinkage(measured) * TypicalRadius / Unit;

    protected override Point InUnits(Point centre, double measured)
    {
        var corner = IsRound ? default : new Point(Domain.OuterMargin, Domain.OuterMargin);
        return Shrinkage(measured) / Unit * (centre - corner);
    }

    protected override Point[] Hard(Point[] centres)
    {
        var allowed = NewConstraints().PairsAllow(centres, double.MaxValue / Limits.Magnitude);
        if (allowed <= 0)
            return Hard([.. centres.Select((centre, circle) => centre + new Point(Nudge * circle, 0))]);

        var size =
            centres.Max(centre => Math.Abs(centre.X) + Math.Abs(centre.Y)) / allowed * TypicalRadius
            + 2 * (Radii[0] + Domain.Margin)
            + Domain.Gap;
        var spare = SpareRoundings * ListVerifier.RoundingShare * size;
        var factor = TypicalRadius / allowed * (1 + spare / (2 * Radii[^1] + Domain.Gap));
        var enlarged = Array.ConvertAll(centres, centre => centres.Length == 1 ? default : factor * centre);
        if (IsRound)
            return enlarged;

        var left = enlarged.Select((centre, circle) => centre.X - Radii[circle]).Min();
        var bottom = enlarged.Select((centre, circle) => centre.Y - Radii[circle]).Min();
        var shift = new Point(Domain.Margin + spare - left, Domain.Margin + spare - bottom);
        return Array.ConvertAll(enlarged, centre => centre + shift);
    }

    private double Shrinkage(double size) => FrameSize / (size - 2 * Domain.OuterMargin);
}
