using System.Xml.Linq;
using Agopec.Core.Regions;
using Agopec.Formats.Outlines;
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
            Folder(Layers.Centres, map.Centres.Select(Dot)),
            Folder("outlines", map.Outlines.Select(outline => Element("MultiGeometry", outline.Parts().Select(Area)))),
            map.Fixed.Length > 0 ? Folder("fixed", map.Fixed.Select(Dot)) : null
        );
        return Text(Element("kml", document));

        XElement Folder(string name, IEnumerable<XElement> shapes) =>
            Element(
                "Folder",
                Element("name", name),
                shapes.Select(
                    (shape, index) =>
                        Element(
                            "Placemark",
                            Element("name", Name(export, index)),
                            Element("description", Size(export, index)),
                            Element("styleUrl", "#outline"),
                            shape
                        )
                )
            );
    }

    public static string WriteGpx(Export export)
    {
        var centres = new Conversion(CoordinateSystem.Of(export.Result.Problem), CoordinateSystem.Wgs84).Of([
            .. export.Result.Packing.Centers,
        ]);
        var waypoints = centres.Select(
            (centre, index) =>
                new XElement(
                    Gpx + "wpt",
                    new XAttribute("lat", Invariant($"{centre.Y:F14}")),
                    new XAttribute("lon", Invariant($"{Math.IEEERemainder(centre.X, 360):F14}")),
                    new XElement(Gpx + "name", Name(export, index)),
                    new XElement(Gpx + "desc", Size(export, index))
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

    private static string Name(Export export, int circle) =>
        export.HasNames && export.Circles[circle].Name is { Length: > 0 } name ? name : $"{circle}";

    /// <summary>Fixed centres may outnumber the circles, which are then all of one size.</summary>
    private static string Size(Export export, int circle) =>
        Invariant(
                $"radius {export.Circles[Math.Min(circle, export.Circles.Length - 1)].Radius} {export.Result.Problem.DistanceUnit}"
            )
            .TrimEnd();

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
