using System.Runtime.InteropServices;
using System.Text;
using Agopec.Core.Problems.Speeds;
using Agopec.Formats.Text;
using BitMiracle.LibTiff.Classic;

namespace Agopec.Formats.Rasters;

/// <summary>Reads a north-up GeoTIFF of one band, with its mask. The tags of GeoTIFF 1.1 and GDAL place it.</summary>
internal static class GeoTiff
{
    private const TiffTag PixelScale = (TiffTag)33550;
    private const TiffTag TiePoint = (TiffTag)33922;
    private const TiffTag Transformation = (TiffTag)34264;
    private const TiffTag KeyDirectory = (TiffTag)34735;
    private const TiffTag KeyDoubles = (TiffTag)34736;
    private const TiffTag Metadata = (TiffTag)42112;
    private const TiffTag NoData = (TiffTag)42113;

    /// <summary>The images of a file that are looked through for its mask.</summary>
    private const int MostImages = 64;

    static GeoTiff() => Tiff.SetErrorHandler(new Silence());

    public static bool Begins(byte[] bytes) =>
        bytes is [0x49, 0x49, 0x2A or 0x2B, 0, ..] or [0x4D, 0x4D, 0, 0x2A or 0x2B, ..];

    public static RasterSource Open(Source file) => Opened(file, tiff =>
        {
            var band = new TiffBand(tiff, 0);
            var bands = TiffBand.Field(tiff, TiffTag.SAMPLESPERPIXEL);
            if (bands != (HasAlpha(tiff) ? 2 : 1))
                throw new InputException(
                    $"the GeoTIFF has {bands} bands, but a speed field needs one; gdal_translate -b 1 picks the first"
                );
            var keys = new GeoKeys(Numbers<ushort>(tiff, KeyDirectory), Numbers<double>(tiff, KeyDoubles));
            var (topLeft, cell) = Placement(tiff, file);
            var corner =
                topLeft
                + new Point(0, -band.Rows * cell.Y)
                + (keys.IsTiedAtCentre ? 0.5 : 0) * new Point(-cell.X, cell.Y);
            Raster.RequireShape(band.Columns, band.Rows, corner, cell, RasterSource.MostCells);
            return new RasterSource(band.Columns, band.Rows, corner, cell, window =>
                Opened(file, again => Cells(again, file, window))
            )
            {
                System = keys.System,
                HeightUnit = LengthUnit.Named(BandItem(tiff, "unittype") ?? "") ?? keys.HeightUnit,
            };
        });

    private static T Opened<T>(Source file, Func<Tiff, T> read)
    {
        try
        {
            using var stream = file.Open();
            using var tiff = Tiff.ClientOpen("raster", "r", stream, new TiffStream())
                ?? throw new InvalidDataException();
            return read(tiff);
        }
        catch (Exception fault) when (fault is not InputException)
        {
            // The library reports a damaged file with exceptions of many types.
            throw new InputException(
                "the GeoTIFF is damaged, or compressed in a way that cannot be read; gdal_translate -co COMPRESS=DEFLATE makes a copy that can"
            );
        }
    }

    private static bool HasAlpha(Tiff tiff) =>
        tiff.GetField(TiffTag.EXTRASAMPLES) is [_, var kinds] && kinds.ToByteArray() is [1 or 2];

    private static T[] Numbers<T>(Tiff tiff, TiffTag tag)
        where T : struct =>
        tiff.GetField(tag) is [.., var data]
            ? data.Value as T[] ?? MemoryMarshal.Cast<byte, T>(data.GetBytes()).ToArray()
            : [];

    private static string Words(Tiff tiff, TiffTag tag) => Encoding.UTF8.GetString(Numbers<byte>(tiff, tag)).Trim('\0');

    /// <summary>
    /// What GDAL's metadata gives for the band, as &lt;Item sample="0" role="scale"&gt;0.1&lt;/Item&gt;.
    /// </summary>
    private static string? BandItem(Tiff tiff, string role) =>
        Words(tiff, Metadata) is { Length: > 0 } metadata
            ? Xml.Read(metadata).Elements("Item").FirstOrDefault(item => (string?)item.Attribute("role") == role)?.Value
            : null;

    private static (Point TopLeft, Point Cell) Placement(Tiff tiff, Source file) =>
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
            _ when WorldFile(file) is [double dx, 0, 0, < 0 and double dy, double x, double y] => (
                new(x - dx / 2, y - dy / 2),
                new(dx, -dy)
            ),
            _ => throw new InputException(
                "the TIFF does not say where it lies, or is not north-up; gdalwarp makes one that is"
            ),
        };

    private static double?[]? WorldFile(Source file) =>
        file.Beside(".tfw")
            ?.Text()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => Text.Numbers.Parse(line))
            .ToArray();

    private static double[] Cells(Tiff tiff, Source file, CellWindow window)
    {
        var band = new TiffBand(tiff, 0);
        var marker = Words(tiff, NoData);
        var empty = Text.Numbers.Parse(marker) ?? double.NaN;
        empty = (band.Format, band.Bits) == (SampleFormat.IEEEFP, 32) ? (float)empty : empty;
        var scale = Text.Numbers.Parse(BandItem(tiff, "scale")) ?? 1;
        var offset = Text.Numbers.Parse(BandItem(tiff, "offset")) ?? 0;
        var values = band.Read(window, absent: marker == "" ? 0 : empty);
        var mask = Mask(tiff, file, window);
        for (var cell = 0; cell < values.Length; cell++)
            values[cell] = values[cell] == empty || mask?[cell] == 0 ? double.NaN : scale * values[cell] + offset;
        return values;
    }

    /// <summary>An alpha band, a mask among the file's images, or a .msk beside it; null if there is none.</summary>
    private static double[]? Mask(Tiff tiff, Source file, CellWindow window)
    {
        if (HasAlpha(tiff))
            return tiff.SetDirectory(0) ? new TiffBand(tiff, 1).Read(window, 0) : null;
        for (var image = 1; image < MostImages && tiff.ReadDirectory(); image++)
        {
            if (TiffBand.Field(tiff, TiffTag.SUBFILETYPE) == (int)FileType.MASK)
                return new TiffBand(tiff, 0).Read(window, 0);
        }
        return file.Neighbour($"{Path.GetFileName(file.Name)}.msk") is { } beside
            ? Opened(beside, mask => new TiffBand(mask, 0).Read(window, 0))
            : null;
    }

    /// <summary>
    /// The library would print a warning for every GeoTIFF tag. Its errors also show in its return values.
    /// </summary>
    private sealed class Silence : TiffErrorHandler
    {
        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
