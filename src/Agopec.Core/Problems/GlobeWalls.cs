using Agopec.Core.Regions;

namespace Agopec.Core.Problems;

/// <summary>The ellipsoid's geodesics from a place to the walls of a region. Safe to share between threads.</summary>
internal sealed class GlobeWalls(Chart chart, Region region)
{
    /// <summary>The most steps of the secant method that seeks a wall's nearest point.</summary>
    private const int MostSecantSteps = 40;

    /// <summary>The cosine of the angle between a way and its wall at which that search ends.</summary>
    private const double SquareEnough = 1e-7;

    /// <summary>
    /// A wall is searched in pieces of at most this share of a parallel, so that each has one nearest point.
    /// </summary>
    private const double LongestPiece = 1.0 / 8;

    /// <summary>Lengths that only serve as bounds are taken this many times too long.</summary>
    private const double Safety = 1.01;

    private readonly Boundary boundary = region.Boundary;
    private readonly double leastScale = chart.LeastScale(region.Bounds);
    private readonly double greatestScale = chart.GreatestScale(region.Bounds);
    private readonly GlobePlace[] corners = Array.ConvertAll(region.Boundary.Walls, wall =>
        GlobePlace.Of(chart, wall.Start)
    );

    /// <summary>
    /// The ways to the walls that are within <paramref name="reach"/> metres, and within <paramref name="slack"/> of
    /// the nearest; and perhaps to some more.
    /// </summary>
    public List<GroundWay> Near(Point charted, double reach, double slack)
    {
        var place = GlobePlace.Of(chart, charted);
        var nearestAtMost = Safety * boundary.Distance(charted) / leastScale;
        reach = Math.Min(reach, nearestAtMost + slack);

        List<int> walls = [];
        List<GroundWay> ways = [];
        boundary.Near(charted, Safety * reach * greatestScale, walls);
        foreach (var (wall, atLeast) in walls.Select(wall => (wall, AtLeast(wall, place))).OrderBy(each => each.Item2))
        {
            if (atLeast > reach)
                break;

            ways.Add(ToWall(wall, place.World));
            reach = Math.Min(reach, ways[^1].Length + slack);
        }
        return ways;
    }

    /// <summary>A lower bound on the distance to a wall, from the chords to its ends.</summary>
    private double AtLeast(int wall, GlobePlace place)
    {
        var longest = Safety * boundary.Walls[wall].Length / leastScale;
        return (place.Chord(corners[wall]) + place.Chord(corners[boundary.Following(wall)]) - longest) / 2;
    }

    private GroundWay ToWall(int index, Point from)
    {
        var wall = boundary.Walls[index];
        var pieces = Math.Ceiling(wall.Length / (LongestPiece * chart.Offset));
        if (pieces <= 1)
            return ToEdge(wall, from, corners[index].World, corners[boundary.Following(index)].World);

        var edges = Enumerable
            .Range(0, (int)pieces)
            .Select(k => new Wall(wall.At(k / pieces), 1 / pieces * wall.Along, 0, 0));
        return edges
            .Select(edge => ToEdge(edge, from, chart.ToWorld(edge.At(0)), chart.ToWorld(edge.At(1))))
            .MinBy(way => way.Length);
    }

    /// <summary>
    /// The shortest way to an edge ends at a corner, or meets the edge at a right angle. The chart keeps angles.
    /// </summary>
    private GroundWay ToEdge(Wall edge, Point from, Point start, Point end)
    {
        var first = Ellipsoid.Between(from, start);
        var last = Ellipsoid.Between(from, end);
        var best = first.Length <= last.Length ? first : last;
        var before = (Share: 0.0, Lean: Lean(first));
        var after = (Share: 1.0, Lean: Lean(last));
        for (var step = 0; step < MostSecantSteps && before.Lean < 0 && after.Lean > 0; step++)
        {
            var share = before.Share + (after.Share - before.Share) * before.Lean / (before.Lean - after.Lean);
            var way = Ellipsoid.Between(from, chart.ToWorld(edge.At(share)));
            best = way.Length <= best.Length ? way : best;
            if (Math.Abs(Lean(way)) <= SquareEnough * way.Length)
                break;

            if (Lean(way) < 0)
                before = (share, Lean(way));
            else
                after = (share, Lean(way));
        }

        return best;

        // About how far the way's end lies past the foot.
        double Lean(GroundWay way) => way.Length * way.Arriving.Dot(edge.Along.Unit);
    }
}
