using Agopec.Core.Geodesics;
using Agopec.Core.Problems;
using Agopec.Core.Waves;

namespace Agopec.Core.Surveys;

/// <summary>The survey under a varying speed.</summary>
/// <param name="arena">The problem.</param>
/// <param name="routes">Finds and measures the routes.</param>
/// <param name="grid">The grid on which the circles' area is measured.</param>
/// <param name="contactTolerance">When a constraint counts as a contact.</param>
internal class WaveSurvey(Arena arena, RouteFinder routes, Lazy<WaveGrid> grid, ContactTolerance contactTolerance)
    : Survey(contactTolerance)
{
    public override List<Constraint> Constraints(Point[] centres, double slack, CancellationToken stop) =>
        routes.Constraints(centres, slack, [], stop);

    public override double Density(Areas areas, Point[] centres, double radius) =>
        areas.OfFronts(Cells(centres), radius);

    protected virtual DirichletCells Cells(Point[] centres)
    {
        var cells = new DirichletCells(arena, grid.Value);
        cells.Split(centres, default);
        return cells;
    }
}
