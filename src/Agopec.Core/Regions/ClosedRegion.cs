namespace Agopec.Core.Regions;

/// <summary>
/// A region with its boundary. A point that was computed on a wall counts as inside, unless that stretch of the wall is
/// hidden in a hole or lies outside the container.
/// </summary>
internal sealed class ClosedRegion
{
    /// <summary>How far rounding may put a point off its wall, as a share of the largest coordinate.</summary>
    private const double RoundingShare = 2e-14;

    private readonly Region region;
    private readonly double rounding;
    private readonly Boundary? straightWalls;
    private readonly Boundary roundWalls;

    public ClosedRegion(Region region)
    {
        this.region = region;
        var bounds = region.Bounds;
        rounding = RoundingShare * (bounds.Centre.Length + bounds.Size);

        var rings = region.Straight.Parts().SelectMany(part => part.Rings()).ToList();
        straightWalls = rings.Count == 0 ? null : new(rings, null, []);

        var container = region.RoundContainer ?? new Disc(bounds.Centre, 2 * bounds.Size);
        var holes = region.RoundHoles.Where(hole => hole.Radius > rounding);
        roundWalls = new([], Grown(container, rounding), holes.Select(hole => Grown(hole, -rounding)));
    }

    public bool Contains(Point place)
    {
        if (!roundWalls.Contains(place))
            return false;
        if (straightWalls is null)
            return true;

        // In a round container the polygons are holes.
        var polygonsAreLand = region.RoundContainer is null;
        return straightWalls.Contains(place) == polygonsAreLand || straightWalls.Distance(place) <= rounding;
    }

    /// <summary>The polygons' vertices, and the points where a circle crosses another wall.</summary>
    public IEnumerable<Point> Corners()
    {
        var walls = region.Boundary.Walls;
        var vertices = walls.Where(wall => !wall.IsRound).Select(wall => wall.Start);
        var crossings = walls.Where(wall => wall.IsRound).SelectMany(Crossings);
        return vertices.Concat(crossings).Where(Contains);
    }

    private static Disc Grown(Disc disc, double by) => disc with { Radius = disc.Radius + by };

    private static Point[] CircleCrossings(Wall first, Wall second)
    {
        var between = second.Start - first.Start;
        var apart = between.Length;
        if (apart == 0)
            return [];
        var radiiSquaredDiffer = (first.Radius - second.Radius) * (first.Radius + second.Radius);
        var toChord = (apart + radiiSquaredDiffer / apart) / 2;
        var halfChordSquared = (first.Radius - toChord) * (first.Radius + toChord);
        if (halfChordSquared < 0)
            return [];
        var middle = first.Start + toChord * between.Unit;
        var halfChord = Math.Sqrt(halfChordSquared) * between.Unit.Left;
        return [middle + halfChord, middle - halfChord];
    }

    private List<Point> Crossings(Wall circle)
    {
        List<int> near = [];
        region.Boundary.Within(circle.Bounds, near);
        List<Point> crossings = [];
        List<double> shares = [];
        foreach (var other in near.Select(index => region.Boundary.Walls[index]))
        {
            if (other.IsRound)
            {
                crossings.AddRange(CircleCrossings(circle, other));
                continue;
            }

            shares.Clear();
            circle.AddCrossings(other.Start, other.Start + other.Along, shares);
            crossings.AddRange(shares.Select(other.At));
        }

        return crossings;
    }
}
