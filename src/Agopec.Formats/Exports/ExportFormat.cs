using System.Text;
using Agopec.Core.Problems;
using Agopec.Core.Waves;
using Agopec.Formats.Pictures;
using Agopec.Formats.Results;

namespace Agopec.Formats.Exports;

/// <summary>A result on its way to a file. The arena is built only for the formats that need the geometry.</summary>
internal sealed record Export(Result Result, Lazy<Arena> Arena, PictureOptions Picture)
{
    /// <summary>For each circle, the rings of its true front, in the problem's coordinates; the outer ring comes first.</summary>
    public IEnumerable<Point[][]> Outlines()
    {
        var (arena, radius) = (Arena.Value, Result.DrawnRadius);
        Point[] centres = [.. Result.Packing.Centers.Select(arena.Chart.ToPlane)];
        var sides = centres.Length > 5000 ? 24 : 96;
        var fronts = arena.Field is not null ? new Fronts(arena, centres).Circles(radius) : Array.ConvertAll(centres, centre =>
            new List<Point[]> { Enumerable.Range(0, sides).Select(k => centre + radius * arena.Slowest * Point.OnUnitCircle(2 * Math.PI * k / sides))
                .ToArray() });
        return fronts.Select(rings =>
            rings.OrderByDescending(ring => Box.Around(ring).Size).Select(ring => Array.ConvertAll(ring, arena.Chart.ToWorld)).ToArray());
    }
}

/// <summary>A format that results can be written in.</summary>
internal sealed record ExportFormat(string Extension, string MediaType, Func<Export, byte[]> Bytes)
{
    public static IReadOnlyList<ExportFormat> All { get; } =
    [
        Text("json", "application/json", export => ResultJson.Write(export.Result)),
        Text("csv", "text/csv", export => Csv(export.Result)),
        Text("txt", "text/plain", export => Packomania(export.Result)),
        Text("geojson", "application/geo+json", GeoJsonExport.Write),
        Text("dxf", "image/vnd.dxf", DxfExport.Write),
        Text("svg", "image/svg+xml", export => Svg.Write(new PackingPicture(export.Arena.Value).Draw(export.Result, export.Picture))),
    ];

    /// <summary>The format that a path's extension names.</summary>
    public static ExportFormat For(string path, IReadOnlyList<ExportFormat>? among = null) =>
        (among ??= All).FirstOrDefault(format => path.EndsWith($".{format.Extension}", StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"the extension picks the format, and must be one of {string.Join(", ", among.Select(format => $".{format.Extension}"))}",
            path);

    private static ExportFormat Text(string extension, string mediaType, Func<Export, string> write) =>
        new(extension, mediaType, export => Encoding.UTF8.GetBytes(write(export)));

    private static string Csv(Result result) => (result.Problem.Crs == Crs.Wgs84 ? "index,longitude,latitude,radius\n" : "index,x,y,radius\n")
        + string.Concat(result.Packing.Centers.Select((centre, k) => Invariant($"{k},{centre.X},{centre.Y},{result.DrawnRadius}\n")));

    private static string Packomania(Result result) =>
        string.Concat(result.Packing.Centers.Select((centre, k) => Invariant($"{k + 1,4} {centre.X,24} {centre.Y,24}\n")));
}
