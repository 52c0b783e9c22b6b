using System.Text.Json;
using Agopec.Formats.Text;

namespace Agopec.Formats.Outlines;

/// <summary>
/// Reads the polygons of a GeoJSON geometry, feature or collection, or of a bare array of rings. It walks the JSON
/// itself, because GeoJSON libraries refuse the unclosed rings and quoted numbers that real files have.
/// </summary>
internal static class GeoJsonOutline
{
    public static Outline Read(JsonElement root)
    {
        if (root.ValueKind == JsonValueKind.Array)
            return new([.. Nested(root)]);
        var outline = new Outline([.. Polygons(root)]);

        // RFC 7946 makes GeoJSON lon/lat, but older files name another system, and some just hold projected
        // coordinates.
        var named = new Fields(root).Get("crs", crs => crs.GetRawText(), "CRS84");
        string[] geographic = ["CRS84", "CRS83", "4326", "4979", "4269", "4258", "4283", "4167"];
        return outline with
        {
            Crs =
                geographic.Any(name => named.Contains(name, StringComparison.OrdinalIgnoreCase)) && outline.FitsTheGlobe
                    ? Crs.Wgs84
                    : Crs.Plane,
        };
    }

    private static IEnumerable<Point[][]> Polygons(JsonElement element)
    {
        var fields = new Fields(element);
        return fields.Get("type", Json.Word).Trim().ToLowerInvariant() switch
        {
            "featurecollection" => fields.Get("features", Many),
            "geometrycollection" => fields.Get("geometries", Many),
            "feature" => fields.Get("geometry", Polygons, []),
            "polygon" or "multipolygon" => fields.Get("coordinates", Nested),
            "linestring" => fields.Get("coordinates", Ring) is [var first, _, _, .., var last] line && first == last
                ?
                [
                    [line],
                ]
                : [],
            "point" or "multipoint" or "multilinestring" => [],
            var other => throw new InputException($"'{InputFile.Excerpt(other)}' is not a GeoJSON type", "type"),
        };
    }

    private static IEnumerable<Point[][]> Many(JsonElement list) =>
        list.Items(Polygons).SelectMany(polygons => polygons);

    /// <summary>A ring, a polygon's rings, or several polygons, as the depth of the brackets says.</summary>
    private static IEnumerable<Point[][]> Nested(JsonElement list)
    {
        var depth = 0;
        for (var inner = list; inner.ValueKind == JsonValueKind.Array; inner = inner[0], depth++)
        {
            if (inner.GetArrayLength() == 0)
                return depth == 0 ? [] : throw new InputException("a ring has no points");
        }

        return depth <= 2
                ?
                [
                    [Ring(list)],
                ]
            : depth == 3 ? [list.Items(Ring)]
            : list.Items(polygon => polygon.Items(Ring));
    }

    private static Point[] Ring(JsonElement ring) => ring.Items(Json.Position);
}
