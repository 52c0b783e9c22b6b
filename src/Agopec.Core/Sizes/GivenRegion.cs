using Agopec.Core.Metrics;

namespace Agopec.Core.Sizes;

/// <summary>The problem's own region. Its gap and its margin never scale.</summary>
internal sealed class GivenRegion(Metric metric)
    : ScaledModel(metric, growth: 0, metric.Domain.Gap, metric.Domain.Margin)
{
    public override double Extent(double measured) => measured * TypicalRadius / Unit;

    protected override Point InUnits(Point centre, double measured) => 1 / Unit * Domain.Chart.ToPlane(centre);

    /// <summary>Overlaps only lower the scale. A centre that was pressed through a wall is mirrored back.</summary>
    protected override Point[] Hard(Point[] centres) => Array.ConvertAll(centres, centre =>
        {
            var place = Unit * centre;
            var (depth, inward) = Domain.Region.Boundary.Depth(place);
            return Domain.Chart.ToWorld(depth < 0 ? place - 2 * depth * inward : place);
        });
}
