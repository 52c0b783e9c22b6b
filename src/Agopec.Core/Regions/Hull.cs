using NetTopologySuite.Simplify;

namespace Agopec.Core.Regions;

/// <summary>A region's convex hull.</summary>
internal sealed class Hull
{
    /// <summary>The share of the region's size by which <see cref="Corners"/> may depart from the hull.</summary>
    private const double Coarseness = 1e-3;

    private readonly HashSet<(Point, Point)> edges;

    public Hull(Region region)
    {
        var coordinates = region.Outline.ConvexHull().Coordinates;
        var exact = Array.ConvertAll(coordinates, Polygons.ToPoint);
        edges = [.. exact.Zip(exact.Skip(1)), .. exact.Skip(1).Zip(exact)];
        var coarse = DouglasPeuckerLineSimplifier.Simplify(coordinates, Coarseness * region.Bounds.Size);
        Corners = Array.ConvertAll(coarse, Polygons.ToPoint);
    }

    /// <summary>The main corners, which give the region's extent in any direction.</summary>
    public Point[] Corners { get; }

    /// <summary>The long middle line of the narrowest strip round some points.</summary>
    public static (Point From, Point To) MiddleLine(Point[] points)
    {
        var hull = Array.ConvertAll(Polygons.Line(points).ConvexHull().Coordinates, Polygons.ToPoint);
        var axis = hull.Zip(hull.Skip(1), (from, to) => (to - from).Unit).MinBy(direction => Extent(direction).Height);
        var box = Extent(axis);
        return (new Point(box.Left, box.Centre.Y).Turned(axis), new Point(box.Right, box.Centre.Y).Turned(axis));

        Box Extent(Point direction) => Box.Around(hull.Select(corner => corner.Turned(direction.Conjugate)));
    }

    public bool HasEdge(Point from, Point to) => edges.Contains((from, to));
}
