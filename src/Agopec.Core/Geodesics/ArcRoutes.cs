using Agopec.Core.Problems;

namespace Agopec.Core.Geodesics;

/// <summary>The tight constraints under a speed of constant curvature, from its closed form.</summary>
internal sealed class ArcRoutes(Arena arena, ArcField field) : DirectRoutes(arena)
{
    /// <summary>Neighbours are sought this many times as far as they can lie, against rounding.</summary>
    private const double Overreach = 1.001;

    private readonly CellGrid grid = new();
    private readonly List<int> walls = [];

    protected override void AddAll(Point[] centres, CancellationToken stop)
    {
        grid.Build(centres, Arena.TimeFor(Ceiling, 0) * Arena.TypicalSpeed);
        for (var circle = 0; circle < centres.Length; circle++)
        {
            stop.ThrowIfCancellationRequested();
            AddPairs(circle, centres);
            AddWalls(circle, centres[circle]);
        }
    }

    private void AddPairs(int circle, Point[] centres)
    {
        var others = grid.Near(centres[circle], Reach(centres[circle], Arena.TimeFor(Ceiling, 0)), circle);
        for (var k = 0; k < others.Length && (k < PairsInAPile || LeastPairTime > 0); k++)
        {
            var arc = field.Between(centres[circle], centres[others[k]]);
            Add(Arena.PairConstraint(circle, others[k], arc.Time, arc.FromSlope, arc.ToSlope, arc.Error));
        }
    }

    private void AddWalls(int circle, Point centre)
    {
        var boundary = Arena.Region.Boundary;
        boundary.Near(centre, Reach(centre, Arena.TimeFor(Ceiling, Constraint.Boundary)), walls);
        if (walls.Count == 0)
            return;

        var arcs = walls.Select(wall => field.Between(centre, field.Foot(boundary.Walls[wall], centre)));
        AddWalls(arcs.Select(arc => Arena.WallConstraint(circle, arc.Time, arc.FromSlope, arc.Error)));
    }

    private double Reach(Point centre, double time)
    {
        var reach = field.Reach(centre, field.Chord(Math.Max(0, time)).Length);
        return Overreach * double.MinNumber(reach, 2 * Arena.Region.Bounds.Size);
    }
}
