using Agopec.Core.Regions;
using Agopec.Formats.Answers;
using Agopec.Formats.Systems;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace Agopec.Formats.Exports;

/// <summary>
/// A result as a GIS wants it. Longitudes lie within ±180°, and polygons are cut at the antimeridian.
/// </summary>
internal sealed class MapLayers
{
    private readonly Conversion conversion;

    /// <param name="export">The result.</param>
    /// <param name="inLonLat">Whether the format knows only WGS 84.</param>
    public MapLayers(Export export, bool inLonLat)
    {
        var own = CoordinateSystem.Of(export.Result.Problem);
        System = inLonLat ? CoordinateSystem.Wgs84 : own;
        conversion = new(own, System);
        Centres = Converted(export.Content.Centres);
        Marks = [.. export.Content.Marks.Select(Converted)];
        Outlines = Areas(export.Content.Areas.Value);
        var domain = export.Instance.Value.Domain;
        Region = Polygons.Collect(
            Areas([
                    .. domain
                        .Region.Outline.Parts()
                        .Select(part =>
                            Array.ConvertAll(part.Rings(), ring => Array.ConvertAll(ring, domain.Chart.ToWorld))
                        ),
                ])
                .SelectMany(Polygons.Parts)
        );
    }

    public CoordinateSystem? System { get; }
    public Places Centres { get; }

    /// <inheritdoc cref="Content.Marks"/>
    public Places[] Marks { get; }

    /// <summary>For each circle, its polygons. Shells run anticlockwise, and holes clockwise.</summary>
    public Geometry[] Outlines { get; }
    public Geometry Region { get; }

    private bool IsGeographic => System is { IsGeographic: true };

    /// <summary>The marks of one layer; null if there are none.</summary>
    public Places? Marked(string layer) => Array.Find(Marks, marks => marks.Layer == layer);

    /// <summary>Why a problem cannot be given in WGS 84; null if it can.</summary>
    public static string? OffTheGlobe(Problem problem)
    {
        if (CoordinateSystem.Of(problem) is not { IsOnEarth: true } own)
            return "this format holds only longitude and latitude, and the problem names no coordinate system; state one with --crs, such as EPSG:32632";
        new Conversion(own, CoordinateSystem.Wgs84).Of([problem.Container.Bounds.Centre]);
        return null;
    }

    private static Polygon Oriented(Polygon polygon) =>
        Polygons.Factory.CreatePolygon(
            Turned(polygon.Shell, true),
            Array.ConvertAll(polygon.Holes, hole => Turned(hole, false))
        );

    private static LinearRing Turned(LinearRing ring, bool anticlockwise) =>
        Orientation.IsCCW(ring.CoordinateSequence) == anticlockwise ? ring : (LinearRing)((Geometry)ring).Reverse();

    private static IEnumerable<Polygon> Cut(Point[][] rings)
    {
        if (
            Box.Around(rings[0]) is { Left: >= -180, Right: <= 180 }
            && rings[0].Zip(rings[0].Skip(1)).All(edge => Math.Abs(edge.First.X - edge.Second.X) < 180)
        )
            return [Polygons.From(rings)];
        var whole = Polygons
            .From(Array.ConvertAll(rings, ring => Array.ConvertAll(ring, p => p.X < 0 ? p with { X = p.X + 360 } : p)))
            .Valid();
        return Side(0, 180, 0).Concat(Side(180, 360, -360));

        IEnumerable<Polygon> Side(double west, double east, double shift) =>
            OverlayNGRobust
                .Overlay(
                    whole,
                    Polygons.Factory.ToGeometry(new Envelope(west, east, -90, 90)),
                    SpatialFunction.Intersection
                )
                .Map(ring => Array.ConvertAll(ring, p => p with { X = p.X + shift }))
                .Parts();
    }

    private Places Converted(Places places) =>
        places with
        {
            Points = Array.ConvertAll(conversion.Of(places.Points.ToArray()), place =>
                IsGeographic && Math.Abs(place.X) > 180 ? place with { X = Math.IEEERemainder(place.X, 360) } : place
            ),
        };

    private Geometry[] Areas(Point[][][] polygons)
    {
        var rings = new Queue<Point[]>(conversion.Of([.. polygons.SelectMany(each => each)]));
        return Array.ConvertAll(polygons, each =>
            Area([.. Array.ConvertAll(each, _ => rings.Dequeue()).Where(ring => ring.Length > 2)])
        );

        Geometry Area(Point[][] own) =>
            Polygons.Collect(
                (
                    own.Length == 0 ? []
                    : IsGeographic ? Cut(own)
                    : [Polygons.From(own)]
                ).Select(Oriented)
            );
    }
}
