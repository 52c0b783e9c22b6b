using System.Text.Json;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Outlines;

/// <summary>
/// Reads a GeoJSON geometry, feature or collection, or a bare array of rings. It walks the JSON itself, because GeoJSON
/// libraries refuse the unclosed rings and quoted numbers that real files have.
/// </summary>
internal static class GeoJsonOutline
{
    public static Outline Read(JsonElement root)
    {
        if (root.ValueKind == JsonValueKind.Array)
            return Nested(root) is [[var ring]] && root[0][0].ValueKind != JsonValueKind.Array
                ? new() { Points = [.. ring], IsTable = true }
                : new() { Polygons = [.. Nested(root)] };
        var outline = new Outline();
        Add(root, outline);

        // RFC 7946 makes GeoJSON lon/lat, but older files name another system, and some just hold plane coordinates.
        var named = new Fields(root).Get("crs", System, null);
        if (named is { IsGeographic: false })
            return outline with { System = named };
        if (outline.FitsTheGlobe)
            return outline with { System = named ?? CoordinateSystem.Wgs84, IsSystemAssumed = named is null };
        if (named is not null)
            outline.Warnings.Add(
                $"it names {named}, but its coordinates are not degrees; they are taken as plain ones"
            );
        return outline;
    }

    private static CoordinateSystem? System(JsonElement crs)
    {
        if (crs.ValueKind == JsonValueKind.String)
            return CoordinateSystem.Parse(crs.Word());
        var properties = new Fields(crs).Get("properties", element => new Fields(element));
        return properties.Get(properties.Has("code") ? "code" : "name", name =>
            CoordinateSystem.Parse(name.ToString())
        );
    }

    private static bool Add(JsonElement element, Outline outline)
    {
        var fields = new Fields(element);
        var type = fields.Get("type", Json.Word).Trim();
        switch (type.ToLowerInvariant())
        {
            case "featurecollection":
                fields.Get("features", list => list.Items(feature => Add(feature, outline)));
                break;
            case "geometrycollection":
                fields.Get("geometries", list => list.Items(geometry => Add(geometry, outline)));
                break;
            case "feature":
                fields.Get("geometry", geometry => Add(geometry, outline), false);
                break;
            case "polygon" or "multipolygon":
                outline.Polygons.AddRange(fields.Get("coordinates", Nested));
                break;
            case "linestring" or "multilinestring":
                outline.Traces.AddRange(
                    fields.Get("coordinates", Nested).SelectMany(lines => lines).Select(line => new Trace(line))
                );
                break;
            case "multipoint":
                outline.Points.AddRange(fields.Get("coordinates", Ring));
                break;
            case "point":
                outline.Points.AddRange(
                    fields.Get<Point[]>("coordinates", place => place.ToString() == "[]" ? [] : [place.Position()])
                );
                break;
            default:
                throw new InputException($"'{InputFile.Excerpt(type)}' is not a GeoJSON type", "type");
        }
        return true;
    }

    /// <summary>A ring, a polygon's rings, or several polygons, as the depth of the brackets says.</summary>
    private static Point[][][] Nested(JsonElement list)
    {
        var depth = 0;
        for (var inner = list; inner.ValueKind == JsonValueKind.Array; inner = inner[0], depth++)
        {
            if (inner.GetArrayLength() == 0)
                return depth == 0 ? [] : throw new InputException("a ring has no points");
        }
        if (depth <= 2)
            return
            [
                [Ring(list)],
            ];
        return depth == 3 ? [list.Items(Ring)] : list.Items(polygon => polygon.Items(Ring));
    }

    private static Point[] Ring(JsonElement ring) => ring.Items(Json.Position);
}
