using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using Agopec.Core.Problems.Speeds;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Rasters;

/// <summary>Rasters from files, and inline in a self-contained problem.</summary>
internal static class RasterFile
{
    /// <summary>A large problem is written several times on its way to a study and a result.</summary>
    private static readonly ConditionalWeakTable<double[], byte[]> Compressed = [];

    public static bool HasRasterName(Source file) => file.Is(".tif") || file.Is(".tiff") || file.Is(".asc");

    public static RasterSource Open(Source file)
    {
        if (Bundle.IsZip(file.Head))
        {
            Source[] rasters = [.. Bundle.Unzip(file).Files.Where(HasRasterName)];
            file = rasters is [var only]
                ? only
                : throw new InputException($"the archive must hold one .tif or .asc, but has {rasters.Length}");
        }

        file = GdalFormat.Of(file) is { IsRaster: true } format ? format.Converted(file) : file;
        var aux = AuxFile.Beside(file);
        var raster = GeoTiff.Begins(file.Head) ? GeoTiff.Open(file, aux) : OpenGrid(file, aux);
        var system = raster.System is { IsOnEarth: true }
            ? raster.System
            : CoordinateSystem.Beside(file) ?? raster.System;
        return raster with { System = system, HeightUnit = raster.HeightUnit ?? system?.HeightUnit };
    }

    /// <summary>
    /// Inline values are little-endian doubles, from the bottom row up, compressed with zlib and written in base64.
    /// </summary>
    public static byte[] Compress(double[] values) => Compressed.GetValue(values, CompressAnew);

    private static byte[] CompressAnew(double[] values)
    {
        var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
            zlib.Write(MemoryMarshal.AsBytes(values.AsSpan()));
        return packed.ToArray();
    }

    public static void WriteInline(Utf8JsonWriter writer, Raster raster, byte[] values)
    {
        writer.WriteStartObject();
        writer.WriteNumber("columns", raster.Columns);
        writer.WriteNumber("rows", raster.Rows);
        writer.WriteRow("corner", [Invariant($"{raster.Corner.X},{raster.Corner.Y}")]);
        writer.WriteRow("cell", [Invariant($"{raster.Cell.X},{raster.Cell.Y}")]);
        writer.WriteBase64String("values", values);
        writer.WriteEndObject();
    }

    public static Raster ReadInline(JsonElement element)
    {
        var fields = new Fields(element, "columns", "rows", "corner", "cell", "values");
        var columns = fields.Get("columns", Json.Number);
        var rows = fields.Get("rows", Json.Number);
        var corner = fields.Get("corner", Json.Position);
        var cell = fields.Get("cell", Json.Position);
        Raster.RequireShape(columns, rows, corner, cell);
        return new(
            (int)columns,
            (int)rows,
            corner,
            cell,
            fields.Get("values", packed => Unpack(packed.Word(), (int)(columns * rows)))
        );
    }

    private static RasterSource OpenGrid(Source file, AuxFile aux)
    {
        var grid = new AsciiGrid(file.Text()).Open(aux.Notes);
        return grid with { Cells = Masked, System = CoordinateSystem.Beside(file) ?? aux.System };

        double[] Masked(CellWindow window)
        {
            var values = grid.Cells(window);
            var mask = GeoTiff.MaskBeside(file, window);
            return mask is null ? values : [.. values.Zip(mask, (value, shown) => shown == 0 ? double.NaN : value)];
        }
    }

    public static double[] Unpack(string base64, int count)
    {
        try
        {
            var values = new double[count];
            using var zlib = new ZLibStream(
                new MemoryStream(Convert.FromBase64String(base64)),
                CompressionMode.Decompress
            );
            zlib.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }
        catch (Exception fault) when (fault is FormatException or InvalidDataException or IOException)
        {
            throw new InputException($"expected {count} doubles, compressed with zlib and written in base64");
        }
    }
}
