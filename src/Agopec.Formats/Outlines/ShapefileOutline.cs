using Agopec.Formats.Text;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;

namespace Agopec.Formats.Outlines;

/// <summary>
/// Reads the polygons of a Shapefile. Only the .shp is needed; a .prj beside it says whether they are lon/lat.
/// </summary>
internal static class ShapefileOutline
{
    public static Outline Read(string path)
    {
        var bytes = InputFile.Bytes(path);
        if (bytes is not [0, 0, 0x27, 0x0A, ..] || bytes.Length < 100)
            throw new InputException("this is not a Shapefile");
        if (2L * System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(24)) > bytes.Length)
            throw new InputException("the Shapefile is cut short");
        Limits.Require(bytes.Length / 40, Limits.Vertices, "or more vertices");
        var projection = new[] { Path.ChangeExtension(path, ".prj"), Path.ChangeExtension(path, ".PRJ") }
            .Where(File.Exists)
            .Select(InputFile.Text)
            .FirstOrDefault();
        Crs? crs =
            projection is null ? null
            : projection.TrimStart().StartsWith("GEO", StringComparison.OrdinalIgnoreCase) ? Crs.Wgs84
            : Crs.Plane;
        try
        {
            using var reader = Shp.OpenRead(
                new MemoryStream(bytes),
                new ShapefileReaderOptions { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes }
            );
            return new([.. reader.SelectMany(Outline.RingsOf)], crs);
        }
        catch (Exception fault) when (fault is not InputException)
        {
            // The library reports a damaged file with exceptions of many types.
            throw new InputException($"the Shapefile is damaged: {InputFile.Excerpt(fault.Message, 120)}");
        }
    }
}
