using System.Runtime.CompilerServices;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Covering.Polishing;

/// <summary>
/// The peaks at constant speed in the plane: Voronoi vertices, crossings of Voronoi edges with walls, corners, and a
/// round container's far points.
/// </summary>
internal sealed class PlanePeaks(Domain domain, ClosedRegion land) : PeakFinder
{
    /// <summary>Cells are first cut off at this many radii from their centres.</summary>
    private const double FirstReach = 1.2;

    /// <summary>
    /// A vertex whose time falls this fast with a centre's distance is far from being a peak, and is left out.
    /// </summary>
    private const double LeastWeight = -0.3;

    /// <summary>
    /// A Voronoi edge is lengthened by this share of the reach, lest rounding hide a crossing at its end.
    /// </summary>
    private const double Overlength = 1e-10;

    /// <summary>What stands for the neighbour beyond a side at which a cell was cut off.</summary>
    private const int Nobody = -1;

    /// <summary>A little over √2: the corners of a square lie within this many half sides of its middle.</summary>
    private const double CornerReach = 1.5;

    private readonly Point[] corners = [.. land.Corners()];
    private readonly Boundary boundary = domain.Region.Boundary;
    private readonly double speed = domain.Slowest;
    private readonly CellGrid grid = new();
    private readonly List<int> walls = [];
    private readonly List<double> shares = [];
    private readonly List<Peak> peaks = [];

    /// <summary>
    /// A cell's vertices, from its centre, each with the neighbour beyond the side that starts there.
    /// </summary>
    private List<(Point Vertex, int Neighbour)> cell = [];
    private List<(Point Vertex, int Neighbour)> spare = [];
    private Point[] all = [];
    private int movable;

    public override double LeastGain => 1e-14;

    public override int MostFollowed => 40;

    public override List<Peak> Find(Point[] centres, double radius, Point[] witnesses, CancellationToken stop)
    {
        all = [.. centres, .. domain.Fixed];
        movable = centres.Length;
        for (var reach = FirstReach * radius * speed; ; reach *= 2)
        {
            stop.ThrowIfCancellationRequested();
            peaks.Clear();
            grid.Build(all, 2 * reach);
            if (
                !Array.TrueForAll(corners, corner => AddSingle(corner, reach))
                || !Enumerable.Range(0, all.Length).All(centre => AddCell(centre, reach))
            )
                continue;

            var least = (1 - ListedShare) * peaks.Select(peak => peak.Time).DefaultIfEmpty().Max();
            if (peaks.Count > 0)
                return peaks.FindAll(peak => peak.Time >= least);
        }
    }

    /// <summary>Adds a place that its nearest centre alone decides; false if none is within reach.</summary>
    private bool AddSingle(Point place, double reach)
    {
        var nearest = Nobody;
        foreach (var centre in grid.Near(place, reach))
        {
            if (nearest == Nobody || (all[centre] - place).LengthSquared < (all[nearest] - place).LengthSquared)
                nearest = centre;
        }
        if (nearest != Nobody)
            Add(place, [(nearest, 1)]);
        return nearest != Nobody;
    }

    /// <summary>Adds the peaks in which a centre has the lowest number; false if its land lies beyond reach.</summary>
    [MethodImpl(Lanes.Kernel)]
    private bool AddCell(int centre, double reach)
    {
        var origin = all[centre];
        CutCell(centre, reach);
        boundary.Near(origin, CornerReach * reach, walls);
        if (walls.Count == 0 && !boundary.Contains(origin))
            return true;

        for (var k = 0; k < cell.Count; k++)
        {
            var (vertex, after) = cell[k];
            var before = cell[k == 0 ? cell.Count - 1 : k - 1].Neighbour;
            var isOwn = before > centre && after > centre;
            var isBeyond = vertex.LengthSquared >= reach * reach;
            if ((isOwn || isBeyond) && (walls.Count == 0 || land.Contains(origin + vertex)))
            {
                if (isBeyond)
                    return false;
                AddVertex(origin + vertex, centre, before, after);
            }
            if (walls.Count > 0 && (after == Nobody || after > centre) && !AddCrossings(centre, k, reach))
                return false;
        }

        if (domain.Region.RoundContainer is { } disc)
            AddIfInCell(centre, disc.Centre + disc.Radius * (disc.Centre - origin).Unit);
        return true;
    }

    private void AddIfInCell(int centre, Point place)
    {
        var offset = place - all[centre];
        var sides = cell.Select((side, k) => (From: side.Vertex, To: cell[(k + 1) % cell.Count].Vertex));
        if (
            cell.Count > 0
            && sides.All(side => (side.To - side.From).Cross(offset - side.From) >= 0)
            && land.Contains(place)
        )
            Add(place, [(centre, 1)]);
    }

    [MethodImpl(Lanes.Kernel)]
    private void CutCell(int centre, double reach)
    {
        cell.Clear();
        cell.AddRange(
            (new(-reach, -reach), Nobody),
            (new(reach, -reach), Nobody),
            (new(reach, reach), Nobody),
            (new(-reach, reach), Nobody)
        );
        foreach (var other in grid.Near(all[centre], 3 * reach))
        {
            var towards = all[other] - all[centre];
            if (towards == default)
                continue;

            spare.Clear();
            for (var k = 0; k < cell.Count; k++)
            {
                var (from, neighbour) = cell[k];
                var to = cell[k + 1 == cell.Count ? 0 : k + 1].Vertex;
                var fromBeyond = from.Dot(towards) - towards.LengthSquared / 2;
                var toBeyond = to.Dot(towards) - towards.LengthSquared / 2;
                if (fromBeyond <= 0)
                    spare.Add(cell[k]);
                if (fromBeyond <= 0 != toBeyond <= 0)
                    spare.Add(
                        (from + fromBeyond / (fromBeyond - toBeyond) * (to - from), fromBeyond <= 0 ? other : neighbour)
                    );
            }
            (cell, spare) = (spare, cell);
        }
    }

    /// <summary>The weights of three centres are the vertex's barycentric coordinates among them.</summary>
    private void AddVertex(Point place, int first, int second, int third)
    {
        var (a, b, c) = (all[first] - place, all[second] - place, all[third] - place);
        var total = b.Cross(c) + c.Cross(a) + a.Cross(b);
        Add(place, [(first, b.Cross(c) / total), (second, c.Cross(a) / total), (third, a.Cross(b) / total)]);
    }

    /// <summary>
    /// Adds where a side of the cell crosses walls, with weights that balance along each; false if beyond reach.
    /// </summary>
    private bool AddCrossings(int centre, int side, double reach)
    {
        var (start, neighbour) = cell[side];
        var end = cell[(side + 1) % cell.Count].Vertex;
        var more = Overlength * reach * (end - start).Unit;
        var (from, to) = (all[centre] + start - more, all[centre] + end + more);
        foreach (var index in walls)
        {
            var wall = boundary.Walls[index];
            shares.Clear();
            wall.AddCrossings(from, to, shares);
            foreach (var place in shares.Select(share => wall.Foot(from + share * (to - from))).Where(land.Contains))
            {
                if (neighbour == Nobody || (place - all[centre]).Length >= reach)
                    return false;
                var own = wall.Tangent(place).Dot(all[centre] - place);
                var other = wall.Tangent(place).Dot(all[neighbour] - place);
                Add(place, [(centre, other / (other - own)), (neighbour, own / (own - other))]);
            }
        }
        return true;
    }

    private void Add(Point place, (int Centre, double Weight)[] weights)
    {
        if (!Array.TrueForAll(weights, each => each.Weight >= LeastWeight))
            return;
        var slopes = weights
            .Where(each => each.Centre < movable)
            .Select(each => (each.Centre, each.Weight / speed * (all[each.Centre] - place).Unit));
        peaks.Add(new(place, (all[weights[0].Centre] - place).Length / speed, [.. slopes]));
    }
}
