using System.Runtime.InteropServices;
using System.Text;
using Agopec.Core.Problems.Speeds;
using Agopec.Formats.Text;
using BitMiracle.LibTiff.Classic;

namespace Agopec.Formats.Rasters;

/// <summary>
/// Reads a north-up GeoTIFF of one band, with its mask, and places one that is written. The tags of GeoTIFF 1.1 and
/// GDAL place it.
/// </summary>
internal static class GeoTiff
{
    /// <summary>The images of a file that are looked through for its mask.</summary>
    public const int MostImages = 64;

    private const TiffTag PixelScale = (TiffTag)33550;
    private const TiffTag TiePoint = (TiffTag)33922;
    private const TiffTag Transformation = (TiffTag)34264;
    private const TiffTag Metadata = (TiffTag)42112;
    private const TiffTag NoData = (TiffTag)42113;

    static GeoTiff() => Tiff.SetErrorHandler(new Silence());

    public static bool Begins(byte[] bytes) =>
        bytes is [0x49, 0x49, 0x2A or 0x2B, 0, ..] or [0x4D, 0x4D, 0, 0x2A or 0x2B, ..];

    public static RasterSource Open(Source file, AuxFile aux) => Opened(file, tiff =>
        {
            var band = new TiffBand(tiff, 0, file.Head);
            var bands = TiffBand.Field(tiff, TiffTag.SAMPLESPERPIXEL);
            if (bands != (HasAlpha(tiff) ? 2 : 1))
                throw new InputException(
                    $"the GeoTIFF has {bands} bands, but one is needed; gdal_translate -b 1 picks the first"
                );
            var keys = new GeoKeys(
                Numbers<ushort>(tiff, (TiffTag)GeoKeys.DirectoryTag),
                Numbers<double>(tiff, (TiffTag)GeoKeys.DoublesTag),
                Numbers<byte>(tiff, (TiffTag)GeoKeys.CharactersTag)
            );
            var placement = aux.Placement
                ?? OwnPlacement(tiff, keys)
                ?? Placement.Beside(file)
                ?? throw new InputException(
                    "the TIFF does not say where it lies, or does so by control points; gdalwarp makes one that is north-up"
                );
            var corner = placement.Corner(band.Rows);
            Raster.RequireShape(band.Columns, band.Rows, corner, placement.Cell, RasterSource.MostCells);

            var notes = aux.Notes.Over(BandNotes.OfTags(Words(tiff, NoData), Words(tiff, Metadata)));
            if ((band.Format, band.Bits) == (SampleFormat.IEEEFP, 32))
                notes = notes with { NoData = (float?)notes.NoData };
            return new RasterSource(band.Columns, band.Rows, corner, placement.Cell, window =>
                Opened(file, again => Cells(again, file, notes, window))
            )
            {
                System = aux.System ?? new GeoKeySystem(keys).Resolve(),
                HeightUnit = notes.Unit ?? aux.System?.HeightUnit ?? keys.HeightUnit,
            };
        });

    /// <summary>The cells of the .msk beside a raster, which are 0 where it is empty; null if there is none.</summary>
    public static double[]? MaskBeside(Source file, CellWindow window) =>
        file.Neighbour($"{Path.GetFileName(file.Name)}.msk") is { } beside
            ? Opened(beside, mask => new TiffBand(mask, 0, beside.Head).Read(window, 0))
            : null;

    /// <summary>
    /// Gives a TIFF that is being written a raster's place, its system's EPSG code, and its value for empty cells.
    /// </summary>
    public static void Place(Tiff tiff, Raster raster, (int Code, bool IsGeographic)? system, float noData)
    {
        const TiffTag directory = (TiffTag)GeoKeys.DirectoryTag;
        TiffFieldInfo[] fields =
        [
            List(PixelScale, TiffType.DOUBLE),
            List(TiePoint, TiffType.DOUBLE),
            List(directory, TiffType.SHORT),
            new(
                NoData,
                TiffFieldInfo.Variable,
                TiffFieldInfo.Variable,
                TiffType.ASCII,
                FieldBit.Custom,
                true,
                false,
                $"{NoData}"
            ),
        ];
        tiff.MergeFieldInfo(fields, fields.Length);
        double[] scale = [raster.Cell.X, raster.Cell.Y, 0];
        double[] tie = [0, 0, 0, raster.Extent.Left, raster.Extent.Top, 0];
        tiff.SetField(PixelScale, scale.Length, scale);
        tiff.SetField(TiePoint, tie.Length, tie);
        tiff.SetField(NoData, Invariant($"{noData}"));
        if (system is not var (code, isGeographic))
            return;

        // A header of version 1.1.0 with three keys. Each key is its number, 0, 1 and its value.
        short[] keys =
        [
            1,
            1,
            0,
            3,
            (short)GeoKey.ModelType,
            0,
            1,
            (short)(isGeographic ? 2 : 1),
            (short)GeoKey.RasterType,
            0,
            1,
            1,
            (short)(isGeographic ? GeoKey.GeodeticCrs : GeoKey.ProjectedCrs),
            0,
            1,
            (short)code,
        ];
        tiff.SetField(directory, keys.Length, keys);

        static TiffFieldInfo List(TiffTag tag, TiffType type) =>
            new(tag, TiffFieldInfo.Variable, TiffFieldInfo.Variable, type, FieldBit.Custom, true, true, $"{tag}");
    }

    private static T Opened<T>(Source file, Func<Tiff, T> read)
    {
        try
        {
            using var stream = file.Open();
            using var tiff = Tiff.ClientOpen(
                "raster",
                "r",
                stream,
                LittleEndianView.IsNeededFor(file.Head) ? new LittleEndianView(stream) : new TiffStream()
            ) ?? throw new InvalidDataException();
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

    private static Placement? OwnPlacement(Tiff tiff, GeoKeys keys)
    {
        var placement = (
            Numbers<double>(tiff, PixelScale),
            Numbers<double>(tiff, TiePoint),
            Numbers<double>(tiff, Transformation)
        ) switch
        {
            ([var dx, var dy, ..], [var column, var row, _, var x, var y, _], _) => Placement.Of([
                x - column * dx,
                dx,
                0,
                y + row * dy,
                0,
                -dy,
            ]),
            (_, _, [var dx, var skewX, _, var x, var skewY, var dy, _, var y, ..]) => Placement.Of([
                x,
                dx,
                skewX,
                y,
                skewY,
                dy,
            ]),
            _ => null,
        };
        return placement is not null && keys.IsTiedAtCentre
            ? placement with
            {
                TopLeft = placement.TopLeft + 0.5 * new Point(-placement.Cell.X, placement.Cell.Y),
            }
            : placement;
    }

    private static double[] Cells(Tiff tiff, Source file, BandNotes notes, CellWindow window)
    {
        var values = new TiffBand(tiff, 0, file.Head).Read(window, absent: notes.NoData ?? 0);
        var mask = OwnMask(tiff, file, window) ?? MaskBeside(file, window);
        for (var cell = 0; cell < values.Length; cell++)
            values[cell] = mask?[cell] == 0 ? double.NaN : notes.ValueOf(values[cell]);
        return values;
    }

    /// <summary>An alpha band, or a mask among the file's images; null if there is none.</summary>
    private static double[]? OwnMask(Tiff tiff, Source file, CellWindow window)
    {
        if (HasAlpha(tiff))
            return tiff.SetDirectory(0) ? new TiffBand(tiff, 1, file.Head).Read(window, 0) : null;
        for (var image = 1; image < MostImages && tiff.ReadDirectory(); image++)
        {
            if (TiffBand.Field(tiff, TiffTag.SUBFILETYPE) == (int)FileType.MASK)
                return new TiffBand(tiff, 0, file.Head).Read(window, 0);
        }
        return null;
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
