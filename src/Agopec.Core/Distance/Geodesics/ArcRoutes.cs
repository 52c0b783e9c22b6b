using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Geodesics;

/// <summary>The tight constraints under a speed of constant curvature, from its closed form.</summary>
internal sealed class ArcRoutes(Domain domain, ArcField field) : DirectRoutes(domain)
{
    /// <summary>Neighbours are sought this many times as far as they can lie, against rounding.</summary>
    private const double Overreach = 1.001;

    private readonly CellGrid grid = new();
    private readonly List<int> walls = [];

    protected override void AddAll(Point[] centres, CancellationToken stop)
    {
        grid.Build(centres, Domain.TimeFor(Ceiling, 0) * Domain.TypicalSpeed);
        for (var circle = 0; circle < centres.Length; circle++)
        {
            stop.ThrowIfCancellationRequested();
            AddPairs(circle, centres);
            AddWalls(circle, centres[circle]);
        }
    }

    private void AddPairs(int circle, Point[] centres)
    {
        var others = grid.Near(centres[circle], Reach(centres[circle], Domain.TimeFor(Ceiling, 0)), circle);
        for (var k = 0; k < others.Length && (k < PairsInAPile || LeastPairTime > 0); k++)
        {
            var arc = field.Between(centres[circle], centres[others[k]]);
            Add(Domain.PairConstraint(circle, others[k], arc.Time, arc.FromSlope, arc.ToSlope, arc.Error));
        }
    }

    private void AddWalls(int circle, Point centre)
    {
        var boundary = Domain.Region.Boundary;
        boundary.Near(centre, Reach(centre, Domain.TimeFor(Ceiling, Constraint.Boundary)), walls);
        if (walls.Count == 0)
            return;

        var arcs = walls.Select(wall => field.Between(centre, field.Foot(boundary.Walls[wall], centre)));
        AddWalls(arcs.Select(arc => Domain.WallConstraint(circle, arc.Time, arc.FromSlope, arc.Error)));
    }

    private double Reach(Point centre, double time)
    {
        var reach = field.Reach(centre, field.Chord(Math.Max(0, time)).Length);
        return Overreach * double.MinNumber(reach, 2 * Domain.Region.Bounds.Size);
    }
}
