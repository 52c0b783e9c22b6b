using Agopec.Formats.Text;

namespace Agopec.Formats.Outlines;

/// <summary>
/// Reads a region from a file of any supported kind. Text is told apart by its content, so its extension does not
/// matter.
/// </summary>
internal static class OutlineFile
{
    private static readonly string[] WktWords =
    [
        "POLYGON",
        "MULTIPOLYGON",
        "GEOMETRYCOLLECTION",
        "SRID=",
        "LINESTRING",
        "MULTILINESTRING",
        "POINT ",
        "POINT(",
    ];

    public static bool IsShapefile(string path) =>
        Path.GetExtension(path).Equals(".shp", StringComparison.OrdinalIgnoreCase);

    public static bool IsJson(string text) =>
        text.AsSpan().TrimStart() is ['{' or '[', ..] or ['/', '*', ..]
        || (text.AsSpan().TrimStart() is ['/', '/', ..] && text.Contains('{', StringComparison.Ordinal));

    public static Outline Read(string path) =>
        IsShapefile(path) ? ShapefileOutline.Read(path) : Parse(InputFile.Text(path));

    public static Outline Parse(string text)
    {
        if (IsJson(text) || string.IsNullOrWhiteSpace(text))
            return Json.Read(text, GeoJsonOutline.Read);
        var start = text[..Math.Min(text.Length, 200)].TrimStart().TrimStart('"');
        if (
            WktWords.Any(word => start.StartsWith(word, StringComparison.OrdinalIgnoreCase))
            && text.AsSpan().Count('(') > 1
        )
            return WktOutline.Read(text);
        var vertices = PointList.Read(text);
        return new(
            [
                [vertices.Points],
            ],
            vertices.Crs
        );
    }
}
