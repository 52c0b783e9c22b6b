using System.Buffers.Binary;
using BitMiracle.LibTiff.Classic;

namespace Agopec.Formats.Rasters;

/// <summary>
/// Shows LibTiff.NET, which cannot read a big-endian BigTIFF, that file with its header and directories in the other
/// byte order. The cells stay big-endian.
/// </summary>
internal sealed class LittleEndianView : TiffStream
{
    /// <summary>A directory's entry: a tag, a type, a count, and eight bytes of values or of their place.</summary>
    private const int EntryBytes = 20;

    /// <summary>The most entries in a directory, which is the number of tags that there are.</summary>
    private const int MostEntries = ushort.MaxValue;

    /// <summary>For each of TIFF's types, the bytes of one number. A rational is two numbers.</summary>
    private static readonly int[] NumberBytes = [1, 1, 1, 2, 4, 4, 1, 1, 2, 4, 4, 4, 8, 4, 1, 1, 8, 8, 8];

    private readonly List<(long Place, byte[] Bytes)> patches = [];
    private long patched;

    public LittleEndianView(Stream file)
    {
        var header = Swapped(file, 0, 16, numberBytes: 2);
        "II"u8.CopyTo(header);
        var directory = Long(Swapped(file, 8, 8, numberBytes: 8));
        for (var image = 0; image < GeoTiff.MostImages && directory != 0; image++)
            directory = SwapDirectory(file, directory);
        file.Position = 0;
    }

    public static bool IsNeededFor(byte[] head) => head is [0x4D, 0x4D, 0, 0x2B, ..];

    public override int Read(object clientData, byte[] buffer, int offset, int count)
    {
        var start = ((Stream)clientData).Position;
        var read = base.Read(clientData, buffer, offset, count);
        foreach (var (place, bytes) in patches)
        {
            var from = Math.Max(start, place);
            var to = Math.Min(start + read, place + bytes.Length);
            if (from < to)
                Array.Copy(bytes, from - place, buffer, offset + from - start, to - from);
        }
        return read;
    }

    private static long Long(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadInt64LittleEndian(bytes);

    /// <summary>Gives the place of the next directory.</summary>
    private long SwapDirectory(Stream file, long place)
    {
        var entries = Long(Swapped(file, place, 8, numberBytes: 8));
        if (entries is < 0 or > MostEntries)
            throw new InvalidDataException();
        for (var entry = place + 8; entry < place + 8 + EntryBytes * entries; entry += EntryBytes)
        {
            var type = (TiffType)
                BinaryPrimitives.ReadUInt16LittleEndian(Swapped(file, entry, 4, numberBytes: 2).AsSpan(2));
            var count = Long(Swapped(file, entry + 4, 8, numberBytes: 8));
            var size = NumberBytes[(int)type];
            var length = checked(count * size * (type is TiffType.RATIONAL or TiffType.SRATIONAL ? 2 : 1));
            var values = length <= 8 ? entry + 12 : Long(Swapped(file, entry + 12, 8, numberBytes: 8));
            Swapped(file, values, length, size);
        }
        return Long(Swapped(file, place + 8 + EntryBytes * entries, 8, numberBytes: 8));
    }

    /// <summary>
    /// Reads numbers, reverses the bytes of each, and keeps them as a patch. Later patches lie on top.
    /// </summary>
    private byte[] Swapped(Stream file, long place, long length, int numberBytes)
    {
        patched += length;
        Limits.Require(patched, Limits.FileBytes, "bytes of tags");
        var bytes = new byte[length];
        file.Position = place;
        file.ReadExactly(bytes);
        for (var at = 0; at < bytes.Length; at += numberBytes)
            bytes.AsSpan(at, numberBytes).Reverse();
        patches.Add((place, bytes));
        return bytes;
    }
}
