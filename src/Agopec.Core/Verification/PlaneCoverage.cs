using Agopec.Core.Regions;

namespace Agopec.Core.Verification;

/// <summary>
/// The covering radius at plain distance: how far a point of the region can be from its nearest centre.
/// </summary>
/// <remarks>
/// Within one Voronoi cell the distance is convex. So it is greatest at a vertex of the cell, where an edge of the cell
/// crosses a wall, at a corner of the region, or at a round container's point opposite a centre. It is never greatest
/// elsewhere on a round hole, since the tangent there stays in the region.
/// </remarks>
internal sealed class PlaneCoverage : Coverage
{
    /// <summary>The cells end this share of the region's size beyond it, so that their frame meets no wall.</summary>
    private const double FrameShare = 0.01;

    private readonly Region region;
    private readonly double speed;
    private readonly ClosedRegion closed;
    private readonly Point[] corners;
    private readonly Lazy<CellGrid> cornerGrid;

    public PlaneCoverage(Region region, double speed)
    {
        this.speed = speed;
        this.region = region;
        closed = new(region);
        corners = [.. closed.Corners()];
        cornerGrid = new(() =>
        {
            var grid = new CellGrid();
            grid.Build(corners, region.Bounds.Size / Math.Sqrt(corners.Length + 1));
            return grid;
        });
    }

    public override FarthestPoint Farthest(Point[] centres, CancellationToken stop = default)
    {
        ArgumentOutOfRangeException.ThrowIfZero(centres.Length);
        var cells = new VoronoiCells(centres, region.Bounds.Grown(FrameShare * region.Bounds.Size));
        var onCells = Enumerable.Range(0, centres.Length).SelectMany(index => VerticesAndCrossings(cells.Cell(index)));
        var candidates = onCells.Concat(Opposites(centres)).Where(closed.Contains).Concat(corners);
        return candidates
            .Select(place => new FarthestPoint(place, cells.Distance(place) / speed))
            .MaxBy(each => each.Time);
    }

    /// <summary>The greatest time from some centres at the places of a disc where the time could be greatest.</summary>
    public double LatestWithin(Disc disc, Point[] centres)
    {
        var candidates = cornerGrid.Value.Near(disc.Centre, disc.Radius).ToArray().Select(corner => corners[corner]);
        if (centres.Length == 0)
            return region.Boundary.Depth(disc.Centre).Depth < -disc.Radius ? 0 : double.PositiveInfinity;

        var cells = new VoronoiCells(centres, disc.Bounds.Grown(FrameShare * disc.Radius));
        var onCells = Enumerable.Range(0, centres.Length).SelectMany(index => VerticesAndCrossings(cells.Cell(index)));
        var inDisc = onCells.Concat(Opposites(centres)).Where(place => (place - disc.Centre).Length <= disc.Radius);
        return inDisc.Where(closed.Contains).Concat(candidates).Select(cells.Distance).DefaultIfEmpty(0).Max() / speed;
    }

    public override (double Time, double Error) TimeTo(Point[] centres, Point place) =>
        (centres.Min(centre => (centre - place).Length) / speed, 0);

    /// <summary>For each centre, the point of a round container that is farthest from it.</summary>
    private IEnumerable<Point> Opposites(Point[] centres) =>
        region.RoundContainer is { } disc
            ? centres.Select(centre => disc.Centre + disc.Radius * (disc.Centre - centre).Unit)
            : [];

    private List<Point> VerticesAndCrossings(Point[] cell)
    {
        List<Point> found = [.. cell];
        List<int> walls = [];
        List<double> shares = [];
        for (var k = 0; k < cell.Length; k++)
        {
            var from = cell[k];
            var to = cell[(k + 1) % cell.Length];
            region.Boundary.Within(Box.Around(from, to).Grown(FrameShare * (to - from).Length), walls);
            foreach (var wall in walls.Select(index => region.Boundary.Walls[index]))
            {
                shares.Clear();
                wall.AddCrossings(from, to, shares);

                // A crossing at a shallow angle is uncertain along the wall, so it is put back onto the wall.
                found.AddRange(shares.Select(share => wall.Foot(from + share * (to - from))));
            }
        }

        return found;
    }
}
