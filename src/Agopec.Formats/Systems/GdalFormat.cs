using System.Text;
using Agopec.Formats.Text;

namespace Agopec.Formats.Systems;

/// <summary>
/// A format that GDAL's programs convert for us. Only drivers of plain files are listed, and each file is opened with
/// its own driver alone: GDAL also has formats that only point to other files or to servers.
/// </summary>
/// <param name="Name">What users call it.</param>
/// <param name="Driver">GDAL's driver.</param>
/// <param name="Extensions">Its extensions, with spaces between.</param>
/// <param name="Mark">What its first bytes hold, if they show it.</param>
/// <param name="IsRaster">Whether it holds a raster, and not shapes.</param>
internal sealed record GdalFormat(
    string Name,
    string Driver,
    string Extensions,
    string? Mark = null,
    bool IsRaster = false
)
{
    /// <summary>How many of a file's first bytes are searched for a mark in text.</summary>
    private const int HeadBytes = 2000;

    /// <summary>The files that some formats keep beside the main one.</summary>
    private static readonly string[] Sidecars =
    [
        ".xsd",
        ".dat",
        ".id",
        ".map",
        ".mid",
        ".hdr",
        ".prj",
        ".sgrd",
        ".rdc",
    ];

    private static readonly GdalFormat[] All =
    [
        new("FlatGeobuf", "FlatGeobuf", ".fgb", "^fgb\u0003"),
        new("GeoParquet", "Parquet", ".parquet .geoparquet", "^PAR1"),
        new("GeoArrow", "Arrow", ".arrow .feather", "^ARROW1"),
        new("TopoJSON", "TopoJSON", ".topojson", "^\\W*\\{[^\\[]*\"type\"\\s*:\\s*\"Topology\""),
        new("Esri JSON", "ESRIJSON", "", "^\\W*\\{[^\\[]*\"geometryType\"\\s*:\\s*\"esriGeometry"),
        new("GML", "GML", ".gml", "^\\W*<(?![\\s\\S]*<(?:kml|svg|gpx)\\b)[\\s\\S]*opengis\\.net/gml"),
        new("OpenStreetMap", "OSM", ".osm .pbf"),
        new("MapInfo", "MapInfo File", ".tab .mif", "^!table"),
        new("MicroStation DGN", "DGN", ".dgn"),
        new("OpenJUMP", "JML", ".jml"),
        new("SOSI", "SOSI", ".sos"),
        new("S-57", "S57", ".000"),
        new("Erdas Imagine", "HFA", ".img", "^EHFA_HEADER_TAG", IsRaster: true),
        new("netCDF", "netCDF", ".nc", "^CDF[\u0001\u0002]", IsRaster: true),
        new("JPEG 2000", "JP2OpenJPEG", ".jp2", IsRaster: true),
        new("SRTM", "SRTMHGT", ".hgt", IsRaster: true),
        new("Esri BIL", "EHdr", ".bil .flt", IsRaster: true),
        new("USGS DEM", "USGSDEM", ".dem", IsRaster: true),
        new("DTED", "DTED", ".dt0 .dt1 .dt2", IsRaster: true),
        new("SAGA", "SAGA", ".sdat", IsRaster: true),
        new("Idrisi", "RST", ".rst", IsRaster: true),
    ];

    /// <summary>The extensions of all of them.</summary>
    public static IEnumerable<string> AllExtensions => All.SelectMany(format => format.Endings);

    private string[] Endings => Extensions.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>
    /// A file's format: by its first bytes, or by its extension if the format has no mark. Null if it is none.
    /// </summary>
    public static GdalFormat? Of(Source file)
    {
        using var stream = file.Open();
        var head = new byte[HeadBytes];
        var text = Encoding
            .Latin1.GetString(head, 0, stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false))
            .TrimStart('\u00EF', '\u00BB', '\u00BF');
        return Array.Find(All, format =>
            format.Mark is not null && System.Text.RegularExpressions.Regex.IsMatch(text, format.Mark)
        )
            ?? Array.Find(All, format =>
                format.Endings.Any(ending => file.Is(ending) && ending != ".tab")
                && (text.Contains('\0', StringComparison.Ordinal) || !IsPlainTable(text))
            );

        static bool IsPlainTable(string text) =>
            text.TrimStart() is [>= '0' and <= '9' or '-', ..]
            || text.TrimStart().StartsWith("ncols", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The file as a GeoPackage, or a raster as a GeoTIFF.</summary>
    /// <exception cref="InputException">GDAL is not installed, or cannot read it.</exception>
    public Source Converted(Source file)
    {
        var scratch = Directory.CreateTempSubdirectory("agopec-");
        try
        {
            // SRTM's tiles are placed by their names.
            var stem = string.Concat(Path.GetFileNameWithoutExtension(file.Name).Where(char.IsAsciiLetterOrDigit))
                is [_, ..] letters
                ? letters
                : "input";
            var input = Path.Combine(
                scratch.FullName,
                stem + (Array.Find(Endings, file.Is) ?? Endings.FirstOrDefault(".json"))
            );
            File.WriteAllBytes(input, file.Bytes());
            foreach (var extension in Sidecars)
            {
                if (file.Beside(extension) is { } sidecar)
                    File.WriteAllBytes(Path.ChangeExtension(input, extension), sidecar.Bytes());
            }

            var (program, made) = IsRaster ? ("gdal_translate", "converted.tif") : ("ogr2ogr", "converted.gpkg");
            var output = Path.Combine(scratch.FullName, "made-" + made);
            string[] arguments = IsRaster
                ? ["-if", Driver, input, output]
                :
                [
                    "--config",
                    "OGR_SKIP",
                    OtherVectorDrivers(),
                    "-nlt",
                    "CONVERT_TO_LINEAR",
                    "-unsetFid",
                    output,
                    input,
                ];
            if (Gdal.Output(program, arguments, "") is not null && File.Exists(output))
                return Source.InMemory(made, InputFile.Bytes(output), _ => null).With(file.Columns);

            var name = Path.GetFileName(file.Name);
            throw new InputException(
                $"this is {Name}, which needs GDAL's {program} with its {Driver} driver, and that is missing or could not read it. "
                    + $"Install GDAL, or convert the file where it is installed: {program} {(IsRaster ? $"{name} {made}" : $"{made} {name}")}"
            );
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>The drivers that ogr2ogr must leave out. Before GDAL 3.8 it cannot be told the one to use.</summary>
    private string OtherVectorDrivers()
    {
        var lines = (Gdal.Output("ogr2ogr", ["--formats"], "") ?? "").Split('\n').Skip(1);
        var drivers = lines.Select(line => line.Split(" -")[0].Trim());
        return string.Join(',', drivers.Except(["", Driver, "GPKG"]));
    }
}
