using Agopec.Core.Distance.Networks;
using Agopec.Core.Problems;

namespace Agopec.Core.Metrics;

/// <summary>What is certain of travel times on the chart. None of it rests on samples.</summary>
/// <param name="SlownessAtMost">A slowness that no place in a box exceeds.</param>
/// <param name="TimeAtMost">A time within which one place is reached from another; infinite if none is known.</param>
/// <param name="Barriers">The walls that paths must go round; null if there are none that matter.</param>
internal sealed record TravelBounds(
    Func<Box, double> SlownessAtMost,
    Func<Point, Point, double> TimeAtMost,
    Barriers? Barriers
)
{
    public static TravelBounds AtConstantSpeed(Domain domain)
    {
        return new(Slowness, (from, to) => (to - from).Length * Slowness(Box.Around(from, to)), Barriers: null);

        double Slowness(Box box) => 1 / (domain.Problem.Speed.Value * domain.Chart.LeastScale(box));
    }
}
