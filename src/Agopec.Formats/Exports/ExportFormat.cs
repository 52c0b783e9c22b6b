using System.Text;
using Agopec.Formats.Pictures;
using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec.Formats.Exports;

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
        Text("svg", "image/svg+xml", export =>
            Svg.Write(new PackingPicture(export.Instance.Value).Draw(export.Result, export.Picture))
        ),
    ];

    /// <summary>The format that a path's extension names.</summary>
    public static ExportFormat For(string path, IReadOnlyList<ExportFormat>? among = null)
    {
        var formats = (among ?? All).ToDictionary(format => format.Extension);
        return formats[OutputFile.Extension(path, formats.Keys)];
    }

    private static ExportFormat Text(string extension, string mediaType, Func<Export, string> write) =>
        new(extension, mediaType, export => Encoding.UTF8.GetBytes(write(export)));

    private static string Csv(Result result) =>
        (result.Problem.Crs == Crs.Wgs84 ? "index,longitude,latitude,radius\n" : "index,x,y,radius\n")
        + string.Concat(
            result.Packing.Centers.Select((centre, k) => Invariant($"{k},{centre.X},{centre.Y},{result.DrawnRadius}\n"))
        );

    private static string Packomania(Result result) =>
        string.Concat(
            result.Packing.Centers.Select((centre, k) => Invariant($"{k + 1, 4} {centre.X, 24} {centre.Y, 24}\n"))
        );
}
