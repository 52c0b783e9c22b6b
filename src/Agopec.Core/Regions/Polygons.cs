using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace Agopec.Core.Regions;

/// <summary>Converts between rings of points and NetTopologySuite's polygons.</summary>
internal static class Polygons
{
    public static readonly GeometryFactory Factory = new();

    /// <summary>
    /// The polygon with the first ring as its shell and the rest as holes. Rings do not repeat their first point.
    /// </summary>
    public static Polygon From(IReadOnlyList<Point[]> rings) =>
        Factory.CreatePolygon(Ring(rings[0]), [.. rings.Skip(1).Select(Ring)]);

    public static IEnumerable<Polygon> Parts(this Geometry geometry) =>
        PolygonExtracter.GetPolygons(geometry).Cast<Polygon>().Where(part => !part.IsEmpty);

    /// <summary>The shell, then the holes, without their closing points.</summary>
    public static Point[][] Rings(this Polygon polygon) =>
        [.. polygon.Holes.Prepend(polygon.Shell).Select(ring => Array.ConvertAll(ring.Coordinates[..^1], ToPoint))];

    public static Geometry Collect(IEnumerable<Polygon> parts) => Factory.CreateMultiPolygon([.. parts]);

    public static Geometry Map(this Geometry geometry, Func<Point[], Point[]> ring) =>
        Collect(geometry.Parts().Select(part => From(Array.ConvertAll(part.Rings(), r => ring(r)))));

    public static Geometry Union(IReadOnlyList<Geometry> shapes) =>
        shapes.Count == 1
            ? shapes[0]
            : Collect(shapes.Count == 0 ? [] : OverlayNGRobust.Union(Collect(shapes.SelectMany(Parts))).Parts());

    public static Geometry Less(this Geometry shape, Geometry holes) =>
        holes.IsEmpty ? shape : Collect(OverlayNGRobust.Overlay(shape, holes, SpatialFunction.Difference).Parts());

    public static Geometry Overlap(this Geometry shape, Geometry other) =>
        Collect(OverlayNGRobust.Overlay(shape, other, SpatialFunction.Intersection).Parts());

    /// <summary>
    /// Groups the parts of a valid shape into those that touch each other, directly or through others.
    /// </summary>
    public static List<Geometry> Touching(IReadOnlyList<Polygon> parts)
    {
        var index = new STRtree<int>();
        foreach (var (number, part) in parts.Index())
            index.Insert(part.EnvelopeInternal, number);

        List<Geometry> groups = [];
        HashSet<int> grouped = [];
        foreach (var first in Enumerable.Range(0, parts.Count).Where(grouped.Add))
        {
            List<int> group = [first];
            for (var next = 0; next < group.Count; next++)
            {
                var member = PreparedGeometryFactory.Prepare(parts[group[next]]);
                var near = index.Query(member.Geometry.EnvelopeInternal);
                group.AddRange(
                    near.Where(other => !grouped.Contains(other) && member.Intersects(parts[other])).Where(grouped.Add)
                );
            }
            groups.Add(Collect(group.Select(number => parts[number])));
        }
        return groups;
    }

    /// <summary>The area that lies inside an odd number of some rings. It is valid, even if they are not.</summary>
    public static Geometry EvenOdd(IEnumerable<Point[]> rings) =>
        rings
            .Where(ring => ring.Length > 2)
            .Select(ring => From([ring]).Valid())
            .Aggregate(Collect([]), (sum, shell) =>
                sum.IsEmpty
                    ? shell
                    : Collect(OverlayNGRobust.Overlay(sum, shell, SpatialFunction.SymDifference).Parts())
            );

    public static LineString Line(IEnumerable<Point> points) =>
        Factory.CreateLineString([.. points.Select(ToCoordinate)]);

    /// <summary>The area of a ring, which is negative if it runs clockwise.</summary>
    public static double SignedArea(Point[] ring) =>
        ring.Zip(ring.Skip(1), (from, to) => (from - ring[0]).Cross(to - ring[0])).Sum() / 2;

    /// <summary>
    /// The shape itself if it is valid, and else the nearest valid shape: rounding can make edges that touched cross.
    /// </summary>
    public static Geometry Valid(this Geometry shape) =>
        shape.IsValid ? shape : Collect(GeometryFixer.Fix(shape).Parts());

    public static Box Bounds(this Geometry geometry)
    {
        var envelope = geometry.EnvelopeInternal;
        return new(envelope.MinX, envelope.MinY, envelope.MaxX, envelope.MaxY);
    }

    public static Point ToPoint(this Coordinate coordinate) => new(coordinate.X, coordinate.Y);

    public static Coordinate ToCoordinate(this Point point) => new(point.X, point.Y);

    public static Envelope ToEnvelope(this Box box) => new(box.Left, box.Right, box.Bottom, box.Top);

    private static LinearRing Ring(Point[] points) =>
        Factory.CreateLinearRing([.. points.Append(points[0]).Select(ToCoordinate)]);
}
