using System.Text.Json;
using Agopec.Formats.Outlines;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Readers;

/// <summary>
/// Reads a GeoJSON geometry, feature or collection, or a bare array of rings. It walks the JSON itself, because GeoJSON
/// libraries refuse the unclosed rings and quoted numbers that real files have.
/// </summary>
internal static class GeoJsonOutline
{
    /// <summary>A sequence of features, one to a line, as a collection. Other text stays as it is.</summary>
    public static string AsOneValue(string text)
    {
        var firstLine = text.AsSpan().TrimStart();
        firstLine = firstLine[..Math.Max(0, firstLine.IndexOf('\n'))].TrimEnd();
        if (firstLine is not ['{', .., '}'])
            return text;
        var lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var isSequence = lines.Length > 1 && Array.TrueForAll(lines, line => line is ['{', .., '}']);
        return isSequence ? $$"""{"type": "FeatureCollection", "features": [{{string.Join(",\n", lines)}}]}""" : text;
    }

    public static Outline Read(JsonElement root)
    {
        if (root.ValueKind == JsonValueKind.Array)
            return Nested(root) is [[var ring]] && root[0][0].ValueKind != JsonValueKind.Array
                ? new() { Points = [.. ring], IsTable = true }
                : new() { Polygons = [.. Nested(root)] };
        var outline = new Outline();
        List<CoordinateSystem> systems = [];
        Add(root, outline, systems);

        // RFC 7946 makes GeoJSON lon/lat, but older files name another system, and some just hold plane coordinates.
        var named = systems.FirstOrDefault();
        if (systems.Find(other => !other.IsSameAs(named!)) is { } second)
            throw new InputException($"the features are in different systems: {named} and {second}", "crs");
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

    private static FeatureRow Properties(JsonElement properties) =>
        properties.ValueKind == JsonValueKind.Object
            ? FeatureRow.Of(
                properties
                    .EnumerateObject()
                    .Select(member =>
                        (member.Name, member.Value.ValueKind == JsonValueKind.Null ? null : member.Value.ToString())
                    )
            )
            : FeatureRow.Empty;

    private static bool Add(JsonElement element, Outline outline, List<CoordinateSystem> systems)
    {
        var fields = new Fields(element);
        var type = fields.Get("type", Json.Word).Trim();
        if (fields.Get("crs", System, null) is { } own)
            systems.Add(own);
        switch (type.ToLowerInvariant())
        {
            case "polygon"
            or "multipolygon"
            or "linestring"
            or "multilinestring"
            or "point"
            or "multipoint" when !fields.Has("coordinates") && element.TryGetProperty("coordinates", out _):
                break;
            case "featurecollection":
                fields.Get("features", list => list.Items(feature => Add(feature, outline, systems)));
                break;
            case "geometrycollection":
                fields.Get("geometries", list => list.Items(geometry => Add(geometry, outline, systems)));
                break;
            case "feature":
                outline.Describe(FeatureRow.Empty);
                fields.Get("geometry", geometry => Add(geometry, outline, systems), false);
                outline.Describe(fields.Get("properties", Properties, FeatureRow.Empty));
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
                    fields.Get<Point[]>("coordinates", place =>
                        place.ValueKind == JsonValueKind.Array && Depth(place) == 0 ? [] : [place.Position()]
                    )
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
        var depth = Depth(list);
        if (depth == 0)
            return list.ValueKind == JsonValueKind.Array ? [] : throw list.Unexpected("a list in [ ]");
        if (depth <= 2)
            return
            [
                [Ring(list)],
            ];
        return depth == 3 ? [list.Items(Ring)] : list.Items(polygon => polygon.Items(Ring));
    }

    /// <summary>The brackets round the first number; 0 if there is none, as in an empty geometry.</summary>
    private static int Depth(JsonElement list)
    {
        if (list.ValueKind != JsonValueKind.Array)
            return 0;
        foreach (var item in list.EnumerateArray())
        {
            if (item.ValueKind != JsonValueKind.Array)
                return 1;
            if (Depth(item) is > 0 and var inner)
                return inner + 1;
        }
        return 0;
    }

    private static Point[] Ring(JsonElement ring) => ring.Items(Json.Position);
}
