using Agopec.Core.Questions;
using Agopec.Formats.Exports;
using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec;

/// <summary>Reads and writes results.</summary>
public static class ResultFile
{
    /// <summary>Reads a JSON result as it is written. <see cref="Solver.Measure"/> checks what it claims.</summary>
    /// <exception cref="InputException">The file is missing, malformed, or of a newer format.</exception>
    public static Result Load(string path) =>
        InputException.Within(path, () => Json.Read(InputFile.Text(path), ResultJson.Read));

    /// <summary>
    /// Replaces a file atomically. The extension picks the format: .json, .csv, .txt, .pck, .geojson, .gpkg, .shp,
    /// .kml, .gpx, .dxf, .svg, or .tif for the times to the nearest centre.
    /// </summary>
    /// <exception cref="InputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Save(Result result, string path) =>
        ExportFormat.For(path).Save(new(result, new Lazy<Instance>(() => new(result.Problem)), new()), path);
}
