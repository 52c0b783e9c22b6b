using BitMiracle.LibTiff.Classic;
using ZstdSharp;

namespace Agopec.Formats.Rasters;

/// <summary>
/// One band of a TIFF's current image, in strips or tiles. LibTiff.NET decodes what it can; it knows neither Zstandard
/// nor differences between 64-bit cells.
/// </summary>
internal sealed class TiffBand
{
    /// <summary>TIFF's code for Zstandard compression.</summary>
    private const int Zstandard = 50000;

    /// <summary>TIFF's code for the horizontal predictor.</summary>
    private const int Differences = 2;

    /// <summary>TIFF's code for the floating-point predictor.</summary>
    private const int FloatDifferences = 3;

    private readonly Tiff tiff;
    private readonly int width;
    private readonly int height;
    private readonly int predictor;
    private readonly bool isZstandard;

    /// <summary>Whether the cells are still big-endian when they have been decompressed.</summary>
    private readonly bool needsSwap;

    /// <summary>The values in a block for each cell, and which of them is this band's.</summary>
    private readonly int samples;
    private readonly int sample;
    private readonly int firstBlock;

    /// <param name="tiff">The file.</param>
    /// <param name="band">Which band, from 0.</param>
    /// <param name="head">The file's first bytes.</param>
    public TiffBand(Tiff tiff, int band, byte[] head)
    {
        this.tiff = tiff;
        Columns = Field(tiff, TiffTag.IMAGEWIDTH);
        Rows = Field(tiff, TiffTag.IMAGELENGTH);
        Bits = Field(tiff, TiffTag.BITSPERSAMPLE);
        Format = (SampleFormat)Field(tiff, TiffTag.SAMPLEFORMAT);
        width = tiff.IsTiled() ? Field(tiff, TiffTag.TILEWIDTH) : Columns;
        height = tiff.IsTiled()
            ? Field(tiff, TiffTag.TILELENGTH)
            : (int)Math.Min((uint)Field(tiff, TiffTag.ROWSPERSTRIP), (uint)Rows);
        var interleaved = Field(tiff, TiffTag.PLANARCONFIG) == (int)PlanarConfig.CONTIG;
        samples = interleaved ? Field(tiff, TiffTag.SAMPLESPERPIXEL) : 1;
        sample = interleaved ? band : 0;
        firstBlock = interleaved ? 0 : band * BlocksAcross * ((Rows - 1) / height + 1);
        Limits.Require(
            (double)width * height * samples * Math.Max(1, Bits / 8),
            Limits.FileBytes * 2L,
            "bytes in a tile"
        );
        isZstandard = Field(tiff, TiffTag.COMPRESSION) == Zstandard;
        predictor = Predictor(tiff);
        var isLeftBigEndian = LittleEndianView.IsNeededFor(head) || (isZstandard && tiff.IsByteSwapped());
        needsSwap = isLeftBigEndian && predictor != FloatDifferences && Bits > 8;
        if (predictor == Differences && !isZstandard)
            tiff.SetField(TiffTag.PREDICTOR, BitMiracle.LibTiff.Classic.Predictor.NONE);
    }

    public int Columns { get; }
    public int Rows { get; }
    public int Bits { get; }
    public SampleFormat Format { get; }

    private int BlocksAcross => (Columns - 1) / width + 1;
    private int RowBytes => (int)(((long)width * samples * Bits + 7) / 8);

    public static int Field(Tiff tiff, TiffTag tag) => tiff.GetFieldDefaulted(tag)[0].ToInt();

    /// <summary>The cells of a window. A block that a sparse file leaves out holds <paramref name="absent"/>.</summary>
    public double[] Read(CellWindow window, double absent)
    {
        var values = new double[window.Columns * window.Rows];
        var block = new byte[RowBytes * height];
        for (var top = window.Top / height * height; top < window.Top + window.Rows; top += height)
        {
            for (var left = window.Left / width * width; left < window.Left + window.Columns; left += width)
            {
                var present = Decode(firstBlock + top / height * BlocksAcross + left / width, block);
                for (var row = Math.Max(top, window.Top); row < Math.Min(top + height, window.Top + window.Rows); row++)
                {
                    var line = block.AsSpan((row - top) * RowBytes, RowBytes);
                    for (
                        var column = Math.Max(left, window.Left);
                        column < Math.Min(left + width, window.Left + window.Columns);
                        column++
                    )
                        values[window.PlaceOf(column, row)] = present
                            ? Value(line, (column - left) * samples + sample)
                            : absent;
                }
            }
        }
        return values;
    }

    /// <summary>
    /// Under a codec that the library does not know, it reads this tag as an unknown one: a count and a list.
    /// </summary>
    private static int Predictor(Tiff tiff) =>
        tiff.GetField(TiffTag.PREDICTOR) switch
        {
            [var only] => only.ToInt(),
            [_, var list] => list.ToShortArray()[0],
            _ => 1,
        };

    private bool Decode(int index, byte[] block)
    {
        if (tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray()[index] == 0)
            return false;
        if (isZstandard)
            Unpack(index, block);
        else if (
            (tiff.IsTiled() ? tiff.ReadEncodedTile(index, block, 0, -1) : tiff.ReadEncodedStrip(index, block, 0, -1))
            <= 0
        )
            throw new InvalidDataException();
        for (var at = 0; at < block.Length && needsSwap; at += Bits / 8)
            block.AsSpan(at, Bits / 8).Reverse();
        for (var row = 0; row < height && predictor == Differences; row++)
            AddUp(block.AsSpan(row * RowBytes, RowBytes), Bits / 8);
        return true;
    }

    private void Unpack(int index, byte[] block)
    {
        var size = tiff.RawStripSize(index);
        Limits.Require(size, 2L * block.Length + 1024, "bytes in a tile");
        var packed = new byte[size];
        _ = tiff.IsTiled()
            ? tiff.ReadRawTile(index, packed, 0, packed.Length)
            : tiff.ReadRawStrip(index, packed, 0, packed.Length);
        using var zstandard = new Decompressor();
        zstandard.Unwrap(packed, block.AsSpan());
        var bytes = Math.Max(1, Bits / 8);
        for (var row = 0; row < height && predictor == FloatDifferences; row++)
            JoinPlanes(block.AsSpan(row * RowBytes, RowBytes), bytes);
    }

    /// <summary>Undoes the differences along a row of little-endian numbers of this many bytes.</summary>
    private void AddUp(Span<byte> row, int bytes)
    {
        var carry = 0;
        for (var at = samples * bytes; at < row.Length; at++)
        {
            var sum = row[at] + row[at - samples * bytes] + (at % bytes == 0 ? 0 : carry);
            row[at] = (byte)sum;
            carry = sum >> 8;
        }
    }

    /// <summary>
    /// The floating-point predictor stores differences of all the highest bytes of a row, then of all the next.
    /// </summary>
    private void JoinPlanes(Span<byte> row, int bytes)
    {
        AddUp(row, 1);
        var planes = row.ToArray();
        var count = row.Length / bytes;
        for (var at = 0; at < row.Length; at++)
            row[at] = planes[(bytes - 1 - at % bytes) * count + at / bytes];
    }

    private double Value(ReadOnlySpan<byte> row, int index)
    {
        var bytes = row[(int)((long)index * Bits / 8)..];
        return (Format, Bits) switch
        {
            (SampleFormat.IEEEFP, 32) => BitConverter.ToSingle(bytes),
            (SampleFormat.IEEEFP, 64) => BitConverter.ToDouble(bytes),
            (SampleFormat.INT, 8) => (sbyte)bytes[0],
            (SampleFormat.INT, 16) => BitConverter.ToInt16(bytes),
            (SampleFormat.INT, 32) => BitConverter.ToInt32(bytes),
            (SampleFormat.INT, 64) => BitConverter.ToInt64(bytes),
            (SampleFormat.UINT, 1 or 2 or 4 or 8) => (bytes[0] >> (8 - Bits - index * Bits % 8)) & ((1 << Bits) - 1),
            (SampleFormat.UINT, 16) => BitConverter.ToUInt16(bytes),
            (SampleFormat.UINT, 32) => BitConverter.ToUInt32(bytes),
            _ => throw new InputException(
                $"cells of {Bits} bits in this format cannot be read; gdal_translate -ot Float32 converts them"
            ),
        };
    }
}
