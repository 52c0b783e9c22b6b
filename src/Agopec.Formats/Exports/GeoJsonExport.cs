using System.Text.Json;
using Agopec.Core.Regions;
using Agopec.Formats.Answers;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Exports;

/// <summary>
/// A feature for each centre, and one for each circle's outline. A projection with an EPSG code keeps its coordinates,
/// and is named as GeoJSON of 2008 has it; all else on the earth is in WGS 84, as RFC 7946 has it.
/// </summary>
internal static class GeoJsonExport
{
    public static string Write(Export export) =>
        Json.Write(writer =>
        {
            var result = export.Result;
            var own = CoordinateSystem.Of(result.Problem);
            var map = new MapLayers(export, inLonLat: own is { IsOnEarth: true, Code: null });
            writer.WriteStartObject();
            writer.WriteString("type", "FeatureCollection");
            if (map.System?.Code is { } code and not CoordinateSystem.Wgs84Code)
            {
                writer.WritePropertyName("crs");
                writer.WriteRawValue(
                    $$$"""{"type":"name","properties":{"name":"urn:ogc:def:crs:{{{map.System.Authority}}}::{{{code}}}"}}"""
                );
            }
            var columns = map.Centres.Attributes(result.Problem.DistanceUnit);
            writer.WriteStartArray("features");
            foreach (var (index, centre) in map.Centres.Points.Index())
                Feature(writer, columns, index, "center", "Point", Json.Pair(centre));
            foreach (var (name, owners, shapes) in map.Areas)
            {
                var attributes = owners.Attributes(result.Problem.DistanceUnit);
                foreach (var (index, shape) in shapes.Index())
                {
                    var parts = shape
                        .Parts()
                        .Select(part =>
                            Listed(part.Rings().Select(ring => Listed(ring.Append(ring[0]).Select(Json.Pair))))
                        )
                        .ToList();
                    var (type, coordinates) = parts is [var only] ? ("Polygon", only) : ("MultiPolygon", Listed(parts));

                    // A feature's kind is the singular of its layer's name.
                    Feature(writer, attributes, index, name.TrimEnd('s'), type, coordinates);
                }
            }
            writer.WriteEndArray();
            if (map.Marked(Content.FarthestLayer) is { Points: [var farthest] })
                writer.WriteRow("farthest", [Invariant($"{farthest.X},{farthest.Y}")]);
            writer.WriteRow("agopec", export.Stamp.Select(line => $"\"{line}\""));
            writer.WriteEndObject();
        }) + "\n";

    private static string Listed(IEnumerable<string> items) => $"[{string.Join(',', items)}]";

    private static void Feature(
        Utf8JsonWriter writer,
        IReadOnlyList<Column> columns,
        int index,
        string kind,
        string type,
        string coordinates
    )
    {
        writer.WriteStartObject();
        writer.WriteString("type", "Feature");
        writer.WriteStartObject("properties");
        writer.WriteString("kind", kind);
        foreach (var column in columns)
            column.Write(writer, index);
        writer.WriteEndObject();
        writer.WriteStartObject("geometry");
        writer.WriteString("type", type);
        writer.WritePropertyName("coordinates");
        writer.WriteRawValue(coordinates, skipInputValidation: true);
        writer.WriteEndObject();
        writer.WriteEndObject();
    }
}
