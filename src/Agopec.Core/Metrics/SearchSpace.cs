using Agopec.Core.Problems;

namespace Agopec.Core.Metrics;

/// <summary>Where a search works: a metric, and the way between its chart and the problem's coordinates.</summary>
/// <param name="Metric">The problem's own metric, or a simpler one that stands in for it.</param>
/// <param name="ToChart">From the problem's coordinates.</param>
/// <param name="ToWorld">Back to them.</param>
/// <param name="Distortion">The largest share by which a distance here falls short of the true one.</param>
internal sealed record SearchSpace(
    Metric Metric,
    Func<Point, Point> ToChart,
    Func<Point, Point> ToWorld,
    double Distortion = 0
)
{
    public Domain Domain => Metric.Domain;

    public Point[] OnChart(Point[] centres) => Array.ConvertAll(centres, centre => ToChart(centre));

    public Point[] InWorld(Point[] charted) => Array.ConvertAll(charted, centre => ToWorld(MadeFeasible(centre)));

    /// <summary>The search may leave a point a little beyond where it may stand.</summary>
    private Point MadeFeasible(Point centre) =>
        Domain.ConfinesOnlyCentres
            ? Domain.Feasible.Confine(centre, Domain.Margin) ?? Domain.Feasible.SomePlace ?? centre
            : centre;
}
