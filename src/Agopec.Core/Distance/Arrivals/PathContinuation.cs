using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Networks;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Arrivals;

/// <summary>Bounds the times to a tile's places by real paths that leave a known one shortly before its end.</summary>
internal sealed class PathContinuation(PathSpace paths)
{
    /// <summary>A path is left at least this many of the tile's spans before its end.</summary>
    private const double LeastSpans = 3;

    /// <summary>Each place at which it is left lies this many times as far back as the last.</summary>
    private const double Backward = 6;

    /// <summary>The most places at which it is left.</summary>
    private const int MostBranches = 6;

    private readonly List<int> walls = [];

    /// <summary>
    /// From a point v of the path, a place p is reached within T(v) + s·|p − v|, where s is the greatest slowness on
    /// the way. That cone lies below an incline, since |a + δ| ≤ |a| + δ·a/|a| + δ²/2|a|.
    /// </summary>
    public IEnumerable<Incline> Branches(Arrival arrival, Tile tile, double span)
    {
        var length = LeastSpans * span;
        for (var branch = 0; branch < MostBranches; branch++, length *= Backward)
        {
            var (from, timeSaved, isStart) = Back(arrival.Path, length);
            var way = arrival.Place - from;
            Point[] hull = [.. tile.Corners, from];
            if (way == default || !IsOpen(hull))
                yield break;

            var slowness = paths.Integrator.SlownessAtMost(Box.Around(hull));
            var farthest = way.Length + span * span / (2 * way.Length);
            yield return new(arrival.Place, arrival.Time - timeSaved + slowness * farthest, slowness * way.Unit);
            if (isStart)
                yield break;
        }
    }

    /// <summary>
    /// How much of a smooth geodesic's end can be bent to any place of a tile; null if too little can.
    /// </summary>
    public double? BendableLength(Arrival arrival, Tile tile, double span)
    {
        var longest = Math.Min((arrival.Place - arrival.Path[0]).Length, paths.Domain.FeatureSize);
        for (var length = longest; length > LeastSpans * span; length /= Backward)
        {
            if (paths.Barriers is null || IsOpen([.. tile.Corners, Back(arrival.Path, length).From]))
                return length;
        }
        return null;
    }

    /// <summary>
    /// The point of a path that lies a length before its end, or its start; and the time from there on.
    /// </summary>
    private (Point From, double Time, bool IsStart) Back(Point[] path, double length)
    {
        var time = 0.0;
        for (var k = path.Length - 1; k > 0; k--)
        {
            var back = path[k - 1] - path[k];
            if (back.Length >= length)
            {
                var from = path[k] + length * back.Unit;
                return (from, time + paths.OpenTime(from, path[k]), false);
            }
            time += paths.OpenTime(path[k - 1], path[k]);
            length -= back.Length;
        }
        return (path[0], time, true);
    }

    /// <summary>Whether no barrier enters the convex hull of some points.</summary>
    private bool IsOpen(Point[] points)
    {
        if (paths.Barriers is not { } barriers)
            return true;

        var boundary = paths.Region.Boundary;
        boundary.Within(Box.Around(points), walls);
        return walls.TrueForAll(wall => LieBeside(boundary.Walls[wall], points, barriers.Rounding));
    }

    /// <summary>Whether some points all lie on one side of an edge's line, or of a tangent of a round hole.</summary>
    private static bool LieBeside(Wall wall, Point[] points, double rounding)
    {
        var normal = wall.IsRound ? (points[0] - wall.Start).Unit : wall.Along.Left.Unit;
        var heights = Array.ConvertAll(points, point => normal.Dot(point - wall.Start) - wall.Radius);
        return heights.Min() >= -rounding || (!wall.IsRound && heights.Max() <= rounding);
    }
}
