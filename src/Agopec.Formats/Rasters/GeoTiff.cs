using System.Runtime.InteropServices;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using Agopec.Core.Speeds;
using BitMiracle.LibTiff.Classic;

namespace Agopec.Formats.Rasters;

/// <summary>
/// Reads a single-band, north-up GeoTIFF, in strips or tiles. LibTiff.NET decodes it; the tags of GeoTIFF 1.1 and GDAL
/// place it.
/// </summary>
internal static class GeoTiff
{
    private const TiffTag PixelScale = (TiffTag)33550;
    private const TiffTag TiePoint = (TiffTag)33922;
    private const TiffTag Transformation = (TiffTag)34264;
    private const TiffTag GeoKeys = (TiffTag)34735;
    private const TiffTag Metadata = (TiffTag)42112;
    private const TiffTag NoData = (TiffTag)42113;
    private const int ModelType = 1024;
    private const int Geographic = 2;
    private const int RasterType = 1025;
    private const int PixelIsPoint = 2;

    static GeoTiff() => Tiff.SetErrorHandler(new Silence());

    public static bool Begins(byte[] bytes) =>
        bytes is [0x49, 0x49, 0x2A or 0x2B, 0, ..] or [0x4D, 0x4D, 0, 0x2A or 0x2B, ..];

    public static (Raster Raster, Crs? Crs) Read(byte[] bytes)
    {
        try
        {
            using var tiff = Tiff.ClientOpen("raster", "r", new MemoryStream(bytes), new TiffStream())
                ?? throw Damaged();
            int columns = Field(tiff, TiffTag.IMAGEWIDTH);
            int rows = Field(tiff, TiffTag.IMAGELENGTH);
            var bands = Field(tiff, TiffTag.SAMPLESPERPIXEL);
            if (bands != 1)
            {
                throw new InputException(
                    $"the GeoTIFF has {bands} bands, but a speed field needs one; gdal_translate -b 1 picks the first"
                );
            }
            var keys = Numbers<ushort>(tiff, GeoKeys)
                .Chunk(4)
                .Skip(1)
                .Where(key => key.Length == 4)
                .ToLookup(key => (int)key[0], key => (int)key[3]);
            var (topLeft, cell) = Placement(tiff);
            var tiedAtCentre = keys[RasterType].Contains(PixelIsPoint);
            var corner = topLeft + new Point(0, -rows * cell.Y) + (tiedAtCentre ? 0.5 : 0) * new Point(-cell.X, cell.Y);
            Raster.RequireShape(columns, rows, corner, cell);
            return (
                new(columns, rows, corner, cell, Values(tiff, columns, rows)),
                !keys.Contains(ModelType) ? null
                : keys[ModelType].Contains(Geographic) ? Crs.Wgs84
                : Crs.Plane
            );
        }
        catch (Exception fault) when (fault is not InputException)
        {
            // The library reports a damaged file with exceptions of many types.
            throw Damaged();
        }
    }

    private static InputException Damaged() =>
        new(
            "the GeoTIFF is damaged, or compressed in a way that cannot be read; gdal_translate -co COMPRESS=DEFLATE makes a copy that can"
        );

    private static int Field(Tiff tiff, TiffTag tag) => tiff.GetFieldDefaulted(tag)[0].ToInt();

    private static T[] Numbers<T>(Tiff tiff, TiffTag tag)
        where T : struct =>
        tiff.GetField(tag) is [.., var data]
            ? data.Value as T[] ?? MemoryMarshal.Cast<byte, T>(data.GetBytes()).ToArray()
            : [];

    private static string Words(Tiff tiff, TiffTag tag) => Encoding.UTF8.GetString(Numbers<byte>(tiff, tag)).Trim('\0');

    /// <summary>
    /// A number that GDAL's metadata gives for the band, as &lt;Item sample="0" role="scale"&gt;0.1&lt;/Item&gt;.
    /// </summary>
    private static double? BandItem(Tiff tiff, string role)
    {
        if (Words(tiff, Metadata) is not { Length: > 0 } metadata)
            return null;
        using var xml = XmlReader.Create(
            new StringReader(metadata),
            new() { DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false }
        );
        return (double?)
            XElement.Load(xml).Elements("Item").FirstOrDefault(item => (string?)item.Attribute("role") == role);
    }

    private static (Point TopLeft, Point Cell) Placement(Tiff tiff) =>
        (
            Numbers<double>(tiff, PixelScale),
            Numbers<double>(tiff, TiePoint),
            Numbers<double>(tiff, Transformation)
        ) switch
        {
            ([var dx, var dy, ..], [var column, var row, _, var x, var y, _], _) => (
                new(x - column * dx, y + row * dy),
                new(dx, dy)
            ),
            (_, _, [var dx, 0, _, var x, 0, var dy, _, var y, ..]) when dy < 0 => (new(x, y), new(dx, -dy)),
            _ => throw new InputException(
                "the TIFF does not say where it lies, or is not north-up; gdalwarp makes one that is"
            ),
        };

    private static double[] Values(Tiff tiff, int columns, int rows)
    {
        var bits = Field(tiff, TiffTag.BITSPERSAMPLE);
        var format = (SampleFormat)Field(tiff, TiffTag.SAMPLEFORMAT);
        var (width, height) = tiff.IsTiled()
            ? (Field(tiff, TiffTag.TILEWIDTH), Field(tiff, TiffTag.TILELENGTH))
            : (columns, (int)Math.Min((uint)Field(tiff, TiffTag.ROWSPERSTRIP), (uint)rows));
        Limits.Require((double)width * height, 4 * Limits.RasterCells, "cells in a tile");
        var empty = Text.Numbers.Parse(Words(tiff, NoData)) ?? double.NaN;
        var scale = BandItem(tiff, "scale") ?? 1;
        var offset = BandItem(tiff, "offset") ?? 0;
        empty = (format, bits) == (SampleFormat.IEEEFP, 32) ? (float)empty : empty;
        var values = new double[columns * rows];
        var block = new byte[width * height * Math.Clamp(bits / 8, 1, 8)];
        for (int top = 0, index = 0; top < rows; top += height)
        {
            for (var left = 0; left < columns; left += width, index++)
            {
                if (
                    (
                        tiff.IsTiled()
                            ? tiff.ReadEncodedTile(index, block, 0, -1)
                            : tiff.ReadEncodedStrip(index, block, 0, -1)
                    ) <= 0
                )
                    throw Damaged();
                for (var row = top; row < Math.Min(top + height, rows); row++)
                {
                    for (var column = left; column < Math.Min(left + width, columns); column++)
                    {
                        var value = Sample(
                            block.AsSpan(((row - top) * width + column - left) * (bits / 8)),
                            bits,
                            format
                        );
                        values[(rows - 1 - row) * columns + column] =
                            value == empty ? double.NaN : scale * value + offset;
                    }
                }
            }
        }

        return values;
    }

    private static double Sample(ReadOnlySpan<byte> bytes, int bits, SampleFormat format) =>
        (format, bits) switch
        {
            (SampleFormat.IEEEFP, 32) => BitConverter.ToSingle(bytes),
            (SampleFormat.IEEEFP, 64) => BitConverter.ToDouble(bytes),
            (SampleFormat.INT, 8) => (sbyte)bytes[0],
            (SampleFormat.INT, 16) => BitConverter.ToInt16(bytes),
            (SampleFormat.INT, 32) => BitConverter.ToInt32(bytes),
            (SampleFormat.UINT, 8) => bytes[0],
            (SampleFormat.UINT, 16) => BitConverter.ToUInt16(bytes),
            (SampleFormat.UINT, 32) => BitConverter.ToUInt32(bytes),
            _ => throw new InputException(
                $"cells of {bits} bits in this format cannot be read; gdal_translate -ot Float32 converts them"
            ),
        };

    /// <summary>
    /// The library would print a warning for every GeoTIFF tag. Its errors also show in its return values.
    /// </summary>
    private sealed class Silence : TiffErrorHandler
    {
        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
