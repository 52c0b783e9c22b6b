using System.Xml.Linq;
using Agopec.Core.Regions;
using Agopec.Formats.Answers;
using Agopec.Formats.Systems;
using NetTopologySuite.Geometries;

namespace Agopec.Formats.Exports;

/// <summary>
/// KML 2.2 with a folder each for the centres and their outlines, and GPX 1.1 with a waypoint for each centre.
/// </summary>
internal static class KmlExport
{
    private static readonly XNamespace Kml = "http://www.opengis.net/kml/2.2";
    private static readonly XNamespace Gpx = "http://www.topografix.com/GPX/1/1";
    private static readonly XNamespace Own = "urn:agopec";

    public static string Write(Export export)
    {
        var map = new MapLayers(export, inLonLat: true);
        var style = Element(
            "Style",
            new XAttribute("id", "outline"),
            Element("LineStyle", Element("color", "ff794e1f")),
            Element("PolyStyle", Element("color", "55f0ddc9"))
        );
        var document = Element(
            "Document",
            Element("name", export.Result.Answer.Headline),
            style,
            Element("ExtendedData", Stamp(export)),
            Folder(map.Centres.Layer, map.Centres, map.Centres.Points.Select(Dot)),
            map.Areas.Select(layer =>
                Folder(
                    layer.Name,
                    layer.Owners,
                    layer.Shapes.Select(shape => Element("MultiGeometry", shape.Parts().Select(Area)))
                )
            ),
            map.Marked(Content.FixedLayer) is { } standing
                ? Folder(standing.Layer, standing, standing.Points.Select(Dot))
                : null
        );
        return Text(Element("kml", document));

        XElement Folder(string name, Places places, IEnumerable<XElement> shapes) =>
            Element(
                "Folder",
                Element("name", name),
                shapes.Select(
                    (shape, index) =>
                        Element(
                            "Placemark",
                            Element("name", Name(places, index)),
                            Element("description", Size(export, places, index)),
                            Element("styleUrl", "#outline"),
                            Data(places, index),
                            shape
                        )
                )
            );
    }

    public static string WriteGpx(Export export)
    {
        var places = export.Content.Centres;
        var centres = new Conversion(CoordinateSystem.Of(export.Result.Problem), CoordinateSystem.Wgs84).Of([
            .. places.Points,
        ]);
        var waypoints = centres.Select(
            (centre, index) =>
                new XElement(
                    Gpx + "wpt",
                    new XAttribute("lat", Invariant($"{centre.Y:F14}")),
                    new XAttribute("lon", Invariant($"{Math.IEEERemainder(centre.X, 360):F14}")),
                    new XElement(Gpx + "name", Name(places, index)),
                    new XElement(Gpx + "desc", Size(export, places, index))
                )
        );
        return Text(
            new(
                Gpx + "gpx",
                new XAttribute("version", "1.1"),
                new XAttribute("creator", "Agopec"),
                waypoints,
                new XElement(Gpx + "extensions", Stamp(export))
            )
        );
    }

    private static string Name(Places places, int row) => places.NameOf(row) is { Length: > 0 } name ? name : $"{row}";

    private static string Size(Export export, Places places, int row) =>
        Invariant($"radius {places.RadiusOf(row)} {export.Result.Problem.DistanceUnit}").TrimEnd();

    /// <summary>A row's further columns; null if there are none.</summary>
    private static XElement? Data(Places places, int row) =>
        places.Further.Count == 0
            ? null
            : Element(
                "ExtendedData",
                places.Further.Select(column =>
                    Element(
                        "Data",
                        new XAttribute("name", column.Key),
                        Element("value", Invariant($"{column.Boxed(row)}"))
                    )
                )
            );

    private static IEnumerable<XElement> Stamp(Export export) =>
        export.Stamp.Select(line => new XElement(Own + "problem", line));

    private static string Text(XElement root) => $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root}\n";

    private static XElement Element(string name, params object?[] content) => new(Kml + name, content);

    private static XElement Coordinates(IEnumerable<Point> points) =>
        Element("coordinates", string.Join(' ', points.Select(point => Invariant($"{point.X},{point.Y}"))));

    private static XElement Dot(Point place) => Element("Point", Coordinates([place]));

    private static XElement Area(Polygon polygon) =>
        Element(
            "Polygon",
            polygon
                .Rings()
                .Select(
                    (ring, k) =>
                        Element(
                            k == 0 ? "outerBoundaryIs" : "innerBoundaryIs",
                            Element("LinearRing", Coordinates([.. ring, ring[0]]))
                        )
                )
        );
}
