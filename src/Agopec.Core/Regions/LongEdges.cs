namespace Agopec.Core.Regions;

/// <summary>The edges of a region that rows of circles may lie along.</summary>
internal sealed class LongEdges
{
    /// <summary>An edge is long from this share of the region's size up.</summary>
    private const double LeastLength = 0.05;

    /// <summary>A region that covers this share of its box is nearly a rectangle.</summary>
    private const double NearlyFull = 0.97;

    private readonly Region region;
    private readonly Wall[] edges;
    private readonly double[] runningWeight;

    public LongEdges(Region region)
    {
        this.region = region;
        edges =
        [
            .. region.Boundary.Walls.Where(wall => !wall.IsRound && wall.Length > LeastLength * region.Bounds.Size),
        ];
        var total = 0.0;
        runningWeight = Array.ConvertAll(edges, edge => total += edge.Along.LengthSquared);
        if (!Any)
            return;

        var along = edges.MaxBy(edge => edge.Length).Along.Unit;
        var box = Box.Around(region.Hull.Corners.Select(corner => corner.Turned(along.Conjugate)));
        FillsItsBox = region.Area > NearlyFull * box.Width * box.Height;
    }

    public bool Any => edges.Length > 0;

    /// <summary>Whether the region is nearly a rectangle, where fitted rows are almost always best.</summary>
    public bool FillsItsBox { get; }

    /// <summary>Their directions, from the longest edge down.</summary>
    public IEnumerable<Point> Directions =>
        edges.OrderByDescending(edge => edge.Length).Select(edge => edge.Along.Unit);

    /// <summary>A frame at one end of a long edge, with the region on its left.</summary>
    public (Point Anchor, Point Axis) Draw(SeededRandom random)
    {
        var edge = edges[random.Weighted(runningWeight)];
        var justLeft = edge.At(0.5) + 1e-7 * edge.Along.Left;
        return region.Boundary.Contains(justLeft) ? (edge.Start, edge.Along.Unit) : (edge.At(1), -1 * edge.Along.Unit);
    }
}
