using Agopec.Core.Distance.Integration;
using Agopec.Core.Regions;

namespace Agopec.Core.Verification;

/// <summary>A convex tile that holds a part of a region, with the walls that enter it.</summary>
/// <param name="Region">The region.</param>
/// <param name="Tile">The tile.</param>
/// <param name="Walls">The walls.</param>
internal sealed record RegionTile(Region Region, Tile Tile, Wall[] Walls)
{
    /// <summary>A tile that at most this many walls enter is cut along them, and any other in half.</summary>
    private const int FewWalls = 4;

    /// <summary>How far rounding may put a corner beyond a wall, as a share of the largest coordinate.</summary>
    private const double RoundingShare = 1e-14;

    /// <summary>
    /// A corner is moved this share of the way to the middle, to be plainly on one side of each wall.
    /// </summary>
    private const double Nudge = 1e-6;

    public Box Bounds { get; } = Box.Around(Tile.Corners);

    /// <summary>The circle that is the only wall to enter; null if there is no such one.</summary>
    public Wall? Circle => Walls is [{ IsRound: true } only] ? only : null;

    /// <summary>
    /// A point of the tile that is in the region, if its part of the region is in one piece; else null.
    /// </summary>
    public Point? Inside { get; private init; }

    private double Rounding => RoundingShare * (Region.Bounds.Centre.Length + Region.Bounds.Size);

    public static RegionTile Whole(Region region) =>
        new RegionTile(region, Tile.Of(region.Bounds), region.Boundary.Walls).Part(
            Tile.Of(region.Bounds),
            region.Boundary.Walls
        )!;

    /// <summary>Up to two smaller tiles that hold all of the region that this one does.</summary>
    public IEnumerable<RegionTile> Halves()
    {
        var edge = Walls.Length > FewWalls ? -1 : Array.FindIndex(Walls, wall => !wall.IsRound);
        var normal =
            edge >= 0 ? Walls[edge].Along.Left.Unit
            : Bounds.Width > Bounds.Height ? new Point(1, 0)
            : new(0, 1);
        var (below, above) = Tile.Split(new(normal, normal.Dot(edge >= 0 ? Walls[edge].Start : Bounds.Centre)));
        Wall[] left = [.. Walls.Where((_, k) => k != edge)];
        return new[] { below, above }.Select(half => Part(half, left)).OfType<RegionTile>();
    }

    /// <summary>Rounding can put two corners on one spot, and the side between them would have no direction.</summary>
    private Tile WithoutTwinCorners(Tile tile) =>
        new([
            .. tile.Corners.Where(
                (corner, k) => (tile.Corners[(k + 1) % tile.Corners.Length] - corner).Length > Rounding
            ),
        ]);

    /// <summary>Null if none of the region is in it.</summary>
    private RegionTile? Part(Tile cut, Wall[] candidates)
    {
        var tile = WithoutTwinCorners(cut);
        if (tile.Corners.Length < 3 || tile.Width(tile.Across()) <= Rounding)
            return null;

        var box = Box.Around(tile.Corners);
        var walls = Array.FindAll(candidates, wall =>
            wall.Bounds.Meets(box) && wall.Enters(tile.Corners, tile.Middle, Rounding)
        );
        if (walls is not ([] or [{ IsRound: true }]))
            return new(Region, tile, walls);

        var trimmed = walls is [var circle] ? WithoutTwinCorners(Trimmed(tile, circle)) : tile;
        if (trimmed.Corners.Length < 3)
            return null;
        var inside = walls is [var wall] ? BesideCircle(trimmed, wall) : tile.Middle;
        return Region.Boundary.Contains(inside) ? new(Region, trimmed, walls) { Inside = inside } : null;
    }

    /// <summary>
    /// A tile less what lies beyond a tangent of a round container, or behind a chord of a round hole.
    /// </summary>
    private static Tile Trimmed(Tile tile, Wall circle)
    {
        var outward = (tile.Middle - circle.Start).Unit;
        var centre = outward.Dot(circle.Start);
        if (circle.Radius < 0)
            return tile.Split(new(outward, centre - circle.Radius)).Below;

        var halfChord = tile.Corners.Max(corner => Math.Abs(outward.Cross(corner - circle.Start)));
        if (halfChord >= circle.Radius || tile.Extent(outward).Low < centre)
            return tile;
        return tile.Split(
            new(outward, centre + Math.Sqrt(circle.Radius * circle.Radius - halfChord * halfChord))
        ).Above;
    }

    /// <summary>
    /// A point of a tile on the region's side of a circle: its middle, or else the point deepest on that side.
    /// </summary>
    private static Point BesideCircle(Tile tile, Wall circle)
    {
        if (Depth(tile.Middle) > 0)
            return tile.Middle;

        var sides = tile.Corners.Select(
            (corner, k) => new Wall(corner, tile.Corners[(k + 1) % tile.Corners.Length] - corner, 0, 0)
        );
        var deepest = tile.Corners.Concat(sides.Select(side => side.Foot(circle.Start))).MaxBy(Depth);
        var inward = tile.Middle - deepest;
        return deepest + Math.Min(Nudge * inward.Length, Math.Max(0, Depth(deepest)) / 2) * inward.Unit;

        double Depth(Point place) => Math.Sign(circle.Radius) * (place - circle.Start).Length - circle.Radius;
    }
}
