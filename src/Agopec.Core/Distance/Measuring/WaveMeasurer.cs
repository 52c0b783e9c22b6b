using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Distance.Waves;
using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Measuring;

/// <summary>The measurement under a varying speed.</summary>
/// <param name="domain">The problem.</param>
/// <param name="routes">Finds and measures the routes.</param>
/// <param name="grid">The grid on which the circles' area is measured.</param>
/// <param name="contactTolerance">When a constraint counts as a contact.</param>
internal class WaveMeasurer(Domain domain, RouteFinder routes, Lazy<WaveGrid> grid, ContactTolerance contactTolerance)
    : Measurer(contactTolerance)
{
    public override List<Constraint> Constraints(Point[] centres, double slack, CancellationToken stop) =>
        routes.Constraints(centres, slack, [], stop);

    /// <summary>The constraint must be the tightest, so that it is also the tightest of its own ends.</summary>
    public override Point[] PathOf(Constraint constraint, Point[] centres)
    {
        Point[] ends = constraint.IsPair
            ? [centres[constraint.From], centres[constraint.To]]
            : [centres[constraint.From]];
        var found = routes.Constraints(ends, 0, [], default);
        return found.Count == 0 ? [] : found.Zip(routes.Routes).MinBy(each => each.First.Radius).Second.Points;
    }

    public override double Density(Areas areas, Point[] centres, double radius)
    {
        var cells = new DirichletCells(domain, grid.Value);
        cells.Split(centres, default);
        return areas.OfFronts(cells, radius);
    }
}
