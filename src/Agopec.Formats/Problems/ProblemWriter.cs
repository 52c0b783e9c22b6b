using System.Text.Encodings.Web;
using System.Text.Json;
using Agopec.Core.Questions;
using Agopec.Core.Regions;
using Agopec.Formats.Rasters;
using Agopec.Formats.Readers;
using Agopec.Formats.Text;

namespace Agopec.Formats.Problems;

/// <summary>
/// Writes a problem with its geometry and raster inline. Equal problems give equal text, but for how a raster is
/// compressed.
/// </summary>
internal static class ProblemWriter
{
    public static void Write(Utf8JsonWriter writer, Problem problem, Func<double[], byte[]>? pack = null)
    {
        writer.WriteStartObject();
        writer.WriteNumber("format", Question.Of(problem).Format);
        writer.WritePropertyName("container");
        Write(writer, problem.Container);
        writer.WriteStartArray("holes");
        foreach (var hole in problem.Holes)
            Write(writer, hole);
        writer.WriteEndArray();
        writer.WritePropertyName("speed");
        Write(writer, problem.Speed, pack ?? RasterFile.Compress);
        if (problem.Count is { } count)
            writer.WriteNumber("n", count);
        if (problem.Radius is { } radius)
            writer.WriteNumber("radius", radius);
        WriteList(writer, problem.Radii, problem.Names);
        if (problem.Spacing is { } spacing)
            writer.WriteNumber("spacing", spacing);
        if (problem.Points)
            writer.WriteBoolean("points", true);
        if (problem.Cover)
            writer.WriteBoolean("cover", true);
        if (problem.Sites is { } sites)
        {
            writer.WritePropertyName("sites");
            Write(writer, sites);
        }
        if (problem.SitePoints.Count > 0)
            writer.WriteRow("sites", problem.SitePoints.Select(Json.Pair));
        if (problem.Fixed.Count > 0)
            writer.WriteRow("fixed", problem.Fixed.Select(Json.Pair));
        writer.WriteNumber("gap", problem.Gap);
        writer.WriteNumber("margin", problem.Margin);
        writer.WriteString("crs", Json.Name(problem.Crs));
        if (problem.System is { } system)
            writer.WriteString("system", system);
        if (problem.PlaneUnit is { } unit && LengthUnit.Named(unit.Symbol) == unit)
            writer.WriteString("unit", unit.Symbol);
        writer.WriteEndObject();
    }

    /// <summary>Writes a list's radii and names, if it has any.</summary>
    public static void WriteList(Utf8JsonWriter writer, IReadOnlyList<double> radii, IReadOnlyList<string> names)
    {
        if (radii.Count > 0)
            writer.WriteRow("radii", radii.Select(radius => Invariant($"{radius}")));
        if (names.Count > 0)
            writer.WriteRow(
                "names",
                names.Select(name => $"\"{JsonEncodedText.Encode(name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"")
            );
    }

    private static void Write(Utf8JsonWriter writer, Shape shape)
    {
        writer.WriteStartObject();
        if (shape.Least?.FixedWidth is { } width)
            writer.WriteNumber("width", width);
        if (shape.Least is { } least)
            writer.WriteString(LeastDraft.Word, least.Key);
        else if (shape.Disc is { } disc)
            writer.WriteRow("circle", [Invariant($"{disc.Centre.X},{disc.Centre.Y},{disc.Radius}")]);
        else if (AsRectangle(shape) is { } box)
            writer.WriteRow("rectangle", [Invariant($"{box.Left},{box.Bottom},{box.Right},{box.Top}")]);
        else
            writer.WriteString("wkt", WktOutline.Write(shape.Polygons!));
        writer.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter writer, Speed speed, Func<double[], byte[]> pack)
    {
        if (speed.Raster is { } raster)
        {
            writer.WriteStartObject();
            writer.WritePropertyName("raster");
            RasterFile.WriteInline(writer, raster, pack(raster.Values));
            writer.WriteString("as", Json.Name(speed.Meaning));
            if (speed.Sampling != Sampling.Smooth)
                writer.WriteString("sampling", Json.Name(speed.Sampling));
            writer.WriteEndObject();
        }
        else if (speed.Text is { } formula)
        {
            writer.WriteStringValue(formula);
        }
        else
        {
            writer.WriteNumberValue(speed.Value);
        }
    }

    /// <summary>The shape's box, if reading that back gives the same vertices in the same order.</summary>
    private static Box? AsRectangle(Shape shape)
    {
        if (shape.Polygons!.Parts().ToList() is not [{ IsRectangle: true } only])
            return null;
        var box = only.Bounds();
        var ring = only.Rings()[0];
        return ring[0] == new Point(box.Left, box.Bottom) && ring[1] == new Point(box.Right, box.Bottom) ? box : null;
    }
}
