using Agopec.Formats.Text;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;

namespace Agopec.Formats.Outlines;

/// <summary>Reads a Shapefile. Only the .shp is needed.</summary>
internal static class ShapefileOutline
{
    /// <summary>The file beside a Shapefile that holds its <see cref="Stamp"/>.</summary>
    public const string StampExtension = ".agopec";

    public static bool Begins(byte[] head) => head is [0, 0, 0x27, 0x0A, ..];

    public static Outline Read(Source file)
    {
        var bytes = file.Bytes();
        if (!Begins(bytes) || bytes.Length < 100)
            throw new InputException("this is not a Shapefile");
        if (2L * System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(24)) > bytes.Length)
            throw new InputException("the Shapefile is cut short");
        Limits.Require(bytes.Length / 40, Limits.Vertices, "or more vertices");
        var outline = new Outline
        {
            Problem = file.Beside(StampExtension) is { } stamp ? Stamp.Find(stamp.Text()) : null,
        };
        try
        {
            using var reader = Shp.OpenRead(
                new MemoryStream(bytes),
                new ShapefileReaderOptions { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes }
            );
            foreach (var geometry in reader)
                outline.Add(geometry);
        }
        catch (Exception fault) when (fault is not InputException)
        {
            // The library reports a damaged file with exceptions of many types.
            throw new InputException($"the Shapefile is damaged: {InputFile.Excerpt(fault.Message, 120)}");
        }
        if (file.Beside(".prj") is null && outline is { Problem: null, FitsTheGlobe: true, LooksLikeDegrees: false })
            outline.Warnings.Add(
                "there is no .prj file to say what the coordinates are; if they are degrees, set crs to wgs84"
            );
        return outline;
    }
}
