using Agopec.Core.Metrics;
using Agopec.Core.Problems;

namespace Agopec.Core.Verification.Reach;

/// <summary>
/// The time from every place to its nearest centre, for maps. Places are on the chart. One thread at a time.
/// </summary>
internal abstract class TimeMap
{
    /// <param name="metric">How distance is measured.</param>
    /// <param name="movable">Centres in the problem's coordinates. The fixed ones are numbered after them.</param>
    public static TimeMap Of(Metric metric, IEnumerable<Point> movable)
    {
        Point[] centres = [.. movable.Select(metric.Domain.StartOf), .. metric.Domain.Fixed];
        return metric.Paths is { } paths ? new OnPaths(new(paths), centres) : new Straight(metric.Domain, centres);
    }

    /// <summary>The nearest centre and the time from it; −1 and infinity if none reaches the place.</summary>
    public abstract (int Centre, double Time) At(Point place);

    private sealed class Straight : TimeMap
    {
        private readonly Domain domain;
        private readonly Point[] centres;
        private readonly CellGrid grid = new();
        private readonly double spacing;

        public Straight(Domain domain, Point[] centres)
        {
            (this.domain, this.centres) = (domain, centres);
            spacing = domain.Region.Bounds.Size / Math.Sqrt(centres.Length + 1);
            grid.Build(centres, spacing);
        }

        public override (int Centre, double Time) At(Point place)
        {
            if (centres.Length == 0)
                return (-1, double.PositiveInfinity);

            var reach = spacing;
            while (grid.Near(place, reach).IsEmpty)
                reach *= 2;
            var nearest = grid.Near(place, reach).ToArray().MinBy(centre => (centres[centre] - place).LengthSquared);
            var length =
                domain.Problem.Crs == Crs.Plane
                    ? (centres[nearest] - place).Length
                    : Ellipsoid.Between(domain.Chart.ToWorld(centres[nearest]), domain.Chart.ToWorld(place)).Length;
            return (nearest, length / domain.Problem.Speed.Value);
        }
    }

    private sealed class OnPaths : TimeMap
    {
        private readonly TimeWave wave;
        private readonly int[] owners;

        public OnPaths(TimeGrid grid, Point[] centres)
        {
            wave = new(grid);
            wave.Run(centres, double.MaxValue);
            owners = wave.Owners();
        }

        public override (int Centre, double Time) At(Point place) =>
            wave.To(place) is (var time, >= 0 and var node) ? (owners[node], time) : (-1, double.PositiveInfinity);
    }
}
