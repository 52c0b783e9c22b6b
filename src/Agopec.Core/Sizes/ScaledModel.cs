using Agopec.Core.Metrics;
using Agopec.Core.Regions;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Sizes.Soft;

namespace Agopec.Core.Sizes;

/// <summary>A region that stays as it is while the search makes the circles' scale largest.</summary>
/// <param name="metric">The problem.</param>
/// <param name="growth">What is added to each radius.</param>
/// <param name="gap">What the circles keep between them besides.</param>
/// <param name="margin">What they keep from the walls besides.</param>
internal abstract class ScaledModel(Metric metric, double growth, double gap, double margin)
    : SizesModel(metric.Domain, growth)
{
    /// <summary>However wide the gap, the first scale is at least this.</summary>
    private const double LeastFirstScale = 0.1;

    private readonly Lazy<Boundary> simplified = new(() => metric.Springs(metric.Domain.Ask.Count!.Value).Boundary);

    public override double Unit => Domain.TypicalRadius(Sizes.Length);

    public override double LastPressure => 2e-4;

    public override Problem? AsEqualCircles =>
        Sizes[0] == Sizes[^1]
            ? Domain.Problem with
            {
                Container = Domain.Ask.Frame(Domain.Problem.Container),
                Count = Sizes.Length,
                Radius = null,
                Radii = [],
                Names = [],
                Gap = gap,
                Margin = margin,
            }
            : null;

    public override SoftWalls NewWalls()
    {
        var (halfGap, clearance) = (gap / 2 / Unit, margin / Unit);
        var first = Math.Max(LeastFirstScale, 1 - halfGap);
        return Domain.Region.Boundary.Walls is [{ IsRound: true } round]
            ? new RoundWall(new(1 / Unit * round.Start, -round.Radius / Unit))
            {
                HalfGap = halfGap,
                Margin = clearance,
                FirstExtent = first,
            }
            : new RegionWalls(Domain, simplified.Value, Unit)
            {
                HalfGap = halfGap,
                Margin = clearance,
                FirstExtent = first,
            };
    }

    public override Polisher NewPolisher() => new(Domain, NewConstraints(), new());

    protected SizedConstraints NewConstraints() => new(Domain.Region.Boundary, Sizes, gap, margin);
}
