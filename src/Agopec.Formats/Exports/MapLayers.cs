using Agopec.Core.Regions;
using Agopec.Formats.Answers;
using Agopec.Formats.Systems;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace Agopec.Formats.Exports;

/// <summary>A valid shape for each row of a table. Shells run anticlockwise, and holes clockwise.</summary>
internal sealed record AreaLayer(string Name, Places Owners, Geometry[] Shapes);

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
        var domain = export.Instance.Value.Domain;
        var land = domain.Region.Outline.Map(ring => Array.ConvertAll(ring, domain.Chart.ToUnwrappedWorld));
        var areas = Converted([land, .. export.Content.Areas.Value]);
        var afterCentres = 1 + Centres.Points.Count;
        Region = areas[0];
        Areas = [new(Content.AreasLayer, Centres, areas[1..afterCentres])];
        if (areas.Length > afterCentres)
            Areas = [.. Areas, new(Content.FixedAreasLayer, Marked(Content.FixedLayer)!, areas[afterCentres..])];
        if (!export.Content.HasUnservedLand)
            return;

        var unserved = Converted([land.Less(Polygons.Union(export.Content.Areas.Value))]);
        Areas =
        [
            .. Areas,
            new(Content.UnservedLayer, new(Content.UnservedLayer, [default], _ => export.Result.DrawnRadius), unserved),
        ];
    }

    public CoordinateSystem? System { get; }
    public Places Centres { get; }

    /// <inheritdoc cref="Content.Marks"/>
    public Places[] Marks { get; }

    /// <summary>The centres' areas, and then the fixed centres' if they have any, and the unserved land.</summary>
    public AreaLayer[] Areas { get; }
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

    /// <summary>A shape whose longitudes run on, in pieces that each lie within ±180°.</summary>
    private static Geometry Cut(Geometry shape)
    {
        var box = shape.Bounds();
        if (shape.IsEmpty || box is { Left: >= -180, Right: <= 180 })
            return shape;

        var firstTurn = (int)Math.Floor((box.Left + 180) / 360);
        var lastTurn = (int)Math.Floor((box.Right + 180) / 360);
        return Polygons.Union([
            .. Enumerable.Range(firstTurn, lastTurn - firstTurn + 1).Select(turn => Side(360 * turn)),
        ]);

        Geometry Side(double shift) =>
            shape
                .Overlap(Polygons.Factory.ToGeometry(new Envelope(shift - 180, shift + 180, -90, 90)))
                .Map(ring => Array.ConvertAll(ring, place => place with { X = place.X - shift }))
                .Valid();
    }

    /// <summary>A ring from a projection, with each longitude within half a turn of the one before.</summary>
    private static Point[] Continuous(Point[] ring, double longitude) =>
        Array.ConvertAll(ring, place =>
            place with
            {
                X = longitude = place.X + 360 * Math.Round((longitude - place.X) / 360),
            }
        );

    private Places Converted(Places places) =>
        places with
        {
            Points = Array.ConvertAll(conversion.Of(places.Points.ToArray()), place =>
                IsGeographic && Math.Abs(place.X) > 180 ? place with { X = Math.IEEERemainder(place.X, 360) } : place
            ),
        };

    /// <summary>All rings are converted in one call, since a conversion may start another program.</summary>
    private Geometry[] Converted(Geometry[] shapes)
    {
        var rings = new Queue<Point[]>(
            conversion.Of([.. shapes.SelectMany(Polygons.Parts).SelectMany(part => part.Rings())])
        );
        var mayJump = IsGeographic && conversion.Reprojects && rings.Count > 0;
        var longitude = mayJump ? rings.Peek()[0].X : 0;
        return Array.ConvertAll(shapes, shape =>
        {
            var converted = shape.Map(_ => mayJump ? Continuous(rings.Dequeue(), longitude) : rings.Dequeue()).Valid();
            return Polygons.Collect((IsGeographic ? Cut(converted).Valid() : converted).Parts().Select(Oriented));
        });
    }
}
