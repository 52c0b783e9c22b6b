using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Agopec.Formats.Outlines;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Readers;

/// <summary>
/// Reads the placemarks of KML, whose folders are its layers, and the waypoints, routes and tracks of GPX.
/// </summary>
internal static partial class KmlOutline
{
    /// <summary>What may mark ground, and is not read.</summary>
    private static readonly string[] Unread = ["GroundOverlay", "Model"];

    /// <summary>Some writers put spaces after the commas of a tuple, and Google Earth takes them.</summary>
    [GeneratedRegex(@"\s*,\s*")]
    private static partial Regex Comma { get; }

    public static Outline Read(XElement kml, string? layer)
    {
        var folders = kml.Below("Folder")
            .Concat(kml.Below("Document"))
            .Where(folder => folder.ChildText("name") is not null)
            .ToLookup(folder => folder.ChildText("name")!);
        var chosen = layer is null ? [kml] : folders[Layers.Choose([.. folders.Select(named => named.Key)], layer)];
        var outline = new Outline { System = CoordinateSystem.Wgs84 };
        foreach (var placemark in chosen.SelectMany(folder => folder.Below("Placemark")))
        {
            foreach (var shape in placemark.Descendants())
                Add(shape, outline);

            outline.Describe(Attributes(placemark));
        }

        if (kml.Below("NetworkLink").Any())
            outline.Warnings.Add("its links to other files are not followed");
        var inLayer = chosen.SelectMany(folder => folder.Descendants());
        if (inLayer.Select(element => element.Name.LocalName).Intersect(Unread).ToList() is [_, ..] unread)
            outline.Warnings.Add($"elements of these kinds are left out: {string.Join(", ", unread)}");
        if (
            inLayer.Any(element =>
                element.Name.LocalName is "Placemark" or "Folder" && element.ChildText("visibility") == "0"
            )
        )
            outline.Warnings.Add(
                "some placemarks are hidden, and are read all the same; to take one folder, name it as the layer"
            );
        return outline;
    }

    public static Outline ReadGpx(XElement gpx) =>
        new()
        {
            System = CoordinateSystem.Wgs84,
            Points = [.. gpx.Below("wpt").Select(Fix)],
            PointRows = [.. gpx.Below("wpt").Select(waypoint => FeatureRow.Of([("name", waypoint.ChildText("name"))]))],
            Traces =
            [
                .. gpx.Below("trkseg")
                    .Concat(gpx.Below("rte"))
                    .Select(way => new Trace([.. way.Below("trkpt").Concat(way.Below("rtept")).Select(Fix)])),
            ],
        };

    private static void Add(XElement shape, Outline outline)
    {
        switch (shape.Name.LocalName)
        {
            case "Polygon":
                var rings = shape
                    .Below("outerBoundaryIs")
                    .Concat(shape.Below("innerBoundaryIs"))
                    .SelectMany(boundary => boundary.Below("coordinates"));
                outline.Polygons.Add([.. rings.Select(Coordinates)]);
                break;
            case "LineString"
            or "LinearRing" when !shape.Parent!.Name.LocalName.EndsWith("BoundaryIs", StringComparison.Ordinal):
                outline.Traces.AddRange(shape.Below("coordinates").Select(line => new Trace(Coordinates(line))));
                break;
            case "Point":
                outline.Points.AddRange(shape.Below("coordinates").SelectMany(Coordinates));
                break;
            case "Track":
                outline.Traces.Add(
                    new([
                        .. shape
                            .Below("coord")
                            .Where(fix => !string.IsNullOrWhiteSpace(fix.Value))
                            .Select(fix =>
                                Position(fix.Value.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries), fix)
                            ),
                    ])
                );
                break;
        }
    }

    private static FeatureRow Attributes(XElement placemark)
    {
        var data = placemark.Below("Data").Concat(placemark.Below("SimpleData"));
        return FeatureRow.Of([
            ("name", placemark.ChildText("name")),
            .. data.Select(item => (item.Attribute("name")?.Value ?? "", item.ChildText("value") ?? item.Value)),
        ]);
    }

    private static Point Fix(XElement point) =>
        Position([point.Attribute("lon")?.Value ?? "", point.Attribute("lat")?.Value ?? ""], point);

    private static Point[] Coordinates(XElement list) =>
        Array.ConvertAll(
            Comma.Replace(list.Value, ",").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
            tuple => Position(tuple.Split(','), list)
        );

    private static Point Position(string[] tuple, XElement place) =>
        tuple is [var first, var second, ..] and { Length: <= 3 }
        && double.TryParse(first, CultureInfo.InvariantCulture, out var longitude)
        && double.TryParse(second, CultureInfo.InvariantCulture, out var latitude)
        && Math.Abs(longitude) <= 360
        && Math.Abs(latitude) <= 90
            ? new(longitude, latitude)
            : throw new InputException(
                $"'{InputFile.Excerpt(string.Join(',', tuple))}' is not a longitude and a latitude",
                place.Place()
            );
}
