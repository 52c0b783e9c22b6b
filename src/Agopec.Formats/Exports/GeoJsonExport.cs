using System.Text.Json;
using Agopec.Core.Regions;
using Agopec.Formats.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace Agopec.Formats.Exports;

/// <summary>
/// A feature for each centre, and one for each circle's outline. Outlines follow RFC 7946: anticlockwise, and cut at
/// the antimeridian.
/// </summary>
internal static class GeoJsonExport
{
    public static string Write(Export export) =>
        Json.Write(writer =>
        {
            var result = export.Result;
            writer.WriteStartObject();
            writer.WriteString("type", "FeatureCollection");
            writer.WriteStartArray("features");
            foreach (var (index, centre) in result.Packing.Centers.Index())
                Feature(writer, result, index, "center", "Point", Json.Pair(centre));
            foreach (var (index, rings) in export.Outlines().Index())
            {
                var crossesAntimeridian = result.Problem.Crs == Crs.Wgs84 && Box.Around(rings[0]).Width > 180;
                var parts = (crossesAntimeridian ? Cut(rings) : [rings]).Select(Coordinates).ToList();
                Feature(
                    writer,
                    result,
                    index,
                    "outline",
                    parts.Count == 1 ? "Polygon" : "MultiPolygon",
                    parts.Count == 1 ? parts[0] : $"[{string.Join(',', parts)}]"
                );
            }

            writer.WriteEndArray();
            writer.WriteEndObject();
        }) + "\n";

    private static void Feature(
        Utf8JsonWriter writer,
        Result result,
        int index,
        string kind,
        string type,
        string coordinates
    )
    {
        writer.WriteStartObject();
        writer.WriteString("type", "Feature");
        writer.WriteStartObject("properties");
        writer.WriteNumber("index", index);
        writer.WriteString("kind", kind);
        writer.WriteNumber("radius", result.DrawnRadius);
        writer.WriteEndObject();
        writer.WriteStartObject("geometry");
        writer.WriteString("type", type);
        writer.WritePropertyName("coordinates");
        writer.WriteRawValue(coordinates, skipInputValidation: true);
        writer.WriteEndObject();
        writer.WriteEndObject();
    }

    private static string Coordinates(Point[][] rings)
    {
        var written = rings.Select((ring, k) => Ring(ring, isShell: k == 0));
        return $"[{string.Join(',', written)}]";
    }

    private static string Ring(Point[] ring, bool isShell)
    {
        var doubleArea = ring.Select((p, k) => (p - ring[0]).Cross(ring[(k + 1) % ring.Length] - ring[0])).Sum();
        var anticlockwise = doubleArea > 0;
        var closed = ring.Append(ring[0]);
        var oriented = anticlockwise == isShell ? closed : closed.Reverse();
        return $"[{string.Join(',', oriented.Select(Json.Pair))}]";
    }

    private static IEnumerable<Point[][]> Cut(Point[][] rings)
    {
        var whole = Polygons
            .From(Array.ConvertAll(rings, ring => Array.ConvertAll(ring, p => p.X < 0 ? p with { X = p.X + 360 } : p)))
            .Valid();
        return Side(0, 180, 0).Concat(Side(180, 360, -360));

        IEnumerable<Point[][]> Side(double west, double east, double shift) =>
            OverlayNGRobust
                .Overlay(
                    whole,
                    Polygons.Factory.ToGeometry(new Envelope(west, east, -90, 90)),
                    SpatialFunction.Intersection
                )
                .Map(ring => Array.ConvertAll(ring, p => p with { X = p.X + shift }))
                .Parts()
                .Select(part => part.Rings());
    }
}
