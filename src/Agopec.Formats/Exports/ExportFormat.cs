using System.IO.Compression;
using System.Text;
using Agopec.Formats.Pictures;
using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec.Formats.Exports;

/// <summary>
/// One file of an output: what its name ends with after the stem, and its bytes; null if it must not exist.
/// </summary>
internal sealed record OutputPart(string Suffix, byte[]? Bytes);

/// <summary>A format that results can be written in. The last of its files is the one that the user named.</summary>
internal sealed record ExportFormat(string Extension, string MediaType, Func<Export, IEnumerable<OutputPart>> Files)
{
    public static IReadOnlyList<ExportFormat> All { get; } =
    [
        Text("json", "application/json", export => ResultJson.Write(export.Result, export.FileName)),
        Text("csv", "text/csv", CsvExport.Write),
        Text("txt", "text/plain", export => PackomaniaFile.Coordinates(export.Result)) with
        {
            Unsuited = problem =>
                problem.Ask.Radii.Count > 0 ? "this list of centres has no place for their sizes; write .csv" : null,
        },
        Text("pck", "text/plain", export => PackomaniaFile.Submission(export.Result, export.Author)) with
        {
            Unsuited = PackomaniaFile.Unsuited,
            Caution = PackomaniaFile.MissingAuthor,
        },
        Text("geojson", "application/geo+json", GeoJsonExport.Write),
        Single("gpkg", "application/geopackage+sqlite3", GeoPackageExport.Write) with
        {
            Store = GeoPackageExport.Replace,
        },
        new("shp", "application/zip", ShapefileExport.Write),
        Text("kml", "application/vnd.google-earth.kml+xml", KmlExport.Write) with
        {
            Unsuited = MapLayers.OffTheGlobe,
        },
        Text("gpx", "application/gpx+xml", KmlExport.WriteGpx) with
        {
            Unsuited = MapLayers.OffTheGlobe,
        },
        Text("dxf", "image/vnd.dxf", DxfExport.Write),
        new("tif", "image/tiff", TimeRasterExport.Write) { Unsuited = TimeRasterExport.Unsuited },
        Text("svg", "image/svg+xml", export => SvgWriter.Write(export.Drawing(), export.Stamp)),
    ];

    /// <summary>Why a problem's results cannot be written in it; null if they can.</summary>
    public Func<Problem, string?> Unsuited { get; private init; } = _ => null;

    /// <summary>What to warn of before it is written; null if nothing.</summary>
    public Func<string?> Caution { get; private init; } = () => null;

    /// <summary>Puts a file's bytes at a path, in the place of what is there.</summary>
    private Action<string, byte[]> Store { get; init; } = OutputFile.Write;

    /// <summary>The format that a path's extension names.</summary>
    public static ExportFormat For(string path, IReadOnlyList<ExportFormat>? among = null)
    {
        var formats = (among ?? All).ToDictionary(format => format.Extension);
        return formats[OutputFile.Extension(path, formats.Keys)];
    }

    public static ExportFormat Single(string extension, string mediaType, Func<Export, byte[]> write) =>
        new(extension, mediaType, export => [new($".{extension}", write(export))]);

    public bool Suits(Problem problem)
    {
        try
        {
            return Unsuited(problem) is null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    public void RequireSuited(Problem problem, string place)
    {
        if (InputException.Within(place, () => Unsuited(problem)) is { } cause)
            throw new InputException(cause, place);
    }

    public void Save(Export export, string path)
    {
        RequireSuited(export.Result.Problem, path);
        export.FileName = Path.GetFileName(path);
        var stem = path[..^(Extension.Length + 1)];
        foreach (var (suffix, bytes) in Files(export))
        {
            if (bytes is null)
                OutputFile.Delete(stem + suffix);
            else
                Store(suffix == $".{Extension}" ? path : stem + suffix, bytes);
        }
    }

    /// <summary>The output as one file, which is a zip if the format has several.</summary>
    public (string Name, byte[] Bytes) Download(Export export, string stem)
    {
        RequireSuited(export.Result.Problem, "format");
        export.FileName = $"{stem}.{Extension}";
        var files = Files(export).Where(file => file.Bytes is not null).ToList();
        if (files is [var only])
            return (stem + only.Suffix, only.Bytes!);
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (suffix, bytes) in files)
            {
                using var entry = zip.CreateEntry(stem + suffix).Open();
                entry.Write(bytes);
            }
        }
        return ($"{stem}.zip", packed.ToArray());
    }

    private static ExportFormat Text(string extension, string mediaType, Func<Export, string> write) =>
        Single(extension, mediaType, export => Encoding.UTF8.GetBytes(write(export)));
}
