using System.Text.Encodings.Web;
using System.Text.Json;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Formats.Rasters;
using Agopec.Formats.Readers;
using Agopec.Formats.Text;

namespace Agopec.Formats.Problems;

/// <summary>
/// Writes a problem with its geometry and raster inline. Equal problems give equal text, but for how a raster is
/// compressed.
/// </summary>
internal sealed class ProblemWriter(Utf8JsonWriter writer, Func<double[], byte[]> pack)
{
    public Utf8JsonWriter Output => writer;

    /// <param name="writer">Where it goes.</param>
    /// <param name="problem">The problem.</param>
    /// <param name="pack">
    /// Turns a raster's values into the bytes that are written; by default it compresses them.
    /// </param>
    public static void Write(Utf8JsonWriter writer, Problem problem, Func<double[], byte[]>? pack = null)
    {
        var values = new ProblemWriter(writer, pack ?? RasterFile.Compress);
        writer.WriteStartObject();
        writer.WriteNumber("format", problem.Format);
        foreach (var key in ProblemKeys.All)
            key.Write?.Invoke(values, key.Name, problem);
        writer.WriteEndObject();
    }

    public static void WriteRadii(Utf8JsonWriter writer, string key, IReadOnlyList<double> radii)
    {
        if (radii.Count > 0)
            writer.WriteRow(key, radii.Select(radius => Invariant($"{radius}")));
    }

    public static void WriteNames(Utf8JsonWriter writer, string key, IReadOnlyList<string> names)
    {
        if (names.Count > 0)
            writer.WriteRow(
                key,
                names.Select(name => $"\"{JsonEncodedText.Encode(name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"")
            );
    }

    // Each of the next methods leaves its key out if the value is null, false or an empty list of points.

    public void Number(string key, double? value)
    {
        if (value is { } number)
            writer.WriteNumber(key, number);
    }

    public void Packed(string key, double[] values) => writer.WriteBase64String(key, pack(values));

    public void Text(string key, string? text)
    {
        if (text is not null)
            writer.WriteString(key, text);
    }

    public void Flag(string key, bool isSet)
    {
        if (isSet)
            writer.WriteBoolean(key, true);
    }

    public void Points(string key, IReadOnlyList<Point> points)
    {
        if (points.Count > 0)
            writer.WriteRow(key, points.Select(Json.Pair));
    }

    public void Columns(string key, IReadOnlyList<LabelColumn> columns)
    {
        if (columns.Count == 0)
            return;

        writer.WriteStartObject(key);
        foreach (var column in columns)
            WriteNames(writer, column.Key, column.Values);

        writer.WriteEndObject();
    }

    public void Shape(string key, Shape? shape)
    {
        if (shape is null)
            return;
        writer.WritePropertyName(key);
        Write(shape);
    }

    public void Shapes(string key, IEnumerable<Shape> shapes)
    {
        writer.WriteStartArray(key);
        foreach (var shape in shapes)
            Write(shape);
        writer.WriteEndArray();
    }

    public void Speed(string key, Speed speed)
    {
        writer.WritePropertyName(key);
        if (speed.Raster is { } raster)
        {
            writer.WriteStartObject();
            writer.WritePropertyName("raster");
            RasterFile.WriteInline(writer, raster, pack(raster.Values));
            writer.WriteString("as", Json.Name(speed.Meaning));
            if (speed.Sampling != Sampling.Smooth)
                writer.WriteString("sampling", Json.Name(speed.Sampling));
            Text("unit", speed.TimeUnit?.Symbol);
            writer.WriteEndObject();
        }
        else if (speed.TimeUnit is { } unit)
        {
            writer.WriteStartObject();
            writer.WriteString("formula", speed.Text ?? Invariant($"{speed.Value}"));
            writer.WriteString("unit", unit.Symbol);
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

    private void Write(Shape shape)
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
