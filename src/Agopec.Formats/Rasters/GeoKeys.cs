using System.Runtime.InteropServices;
using System.Text;
using Agopec.Formats.Systems;

namespace Agopec.Formats.Rasters;

/// <summary>The three tags that hold a GeoTIFF's keys, which say what its coordinates and heights are.</summary>
internal sealed class GeoKeys(ushort[] directory, double[] doubles, byte[] characters)
{
    public const ushort DirectoryTag = 34735;
    public const ushort DoublesTag = 34736;
    public const ushort CharactersTag = 34737;

    /// <summary>The code of what the other keys spell out.</summary>
    private const int UserDefined = 32767;

    /// <summary>
    /// Each key is its number, the tag that holds its value or 0, a count, and the value or its place.
    /// </summary>
    private readonly ILookup<GeoKey, ushort[]> keys = directory
        .Chunk(4)
        .Skip(1)
        .Where(key => key.Length == 4)
        .ToLookup(key => (GeoKey)key[0]);

    public bool IsTiedAtCentre => Code(GeoKey.RasterType) == 2;

    public LengthUnit? HeightUnit =>
        Unit(GeoKey.VerticalUnits)
        ?? (Code(GeoKey.VerticalCrs) is { } code ? CoordinateSystem.HeightUnitOf(code) : null);

    public bool Has(GeoKey key) => keys.Contains(key);

    /// <summary>Null if the key is absent or user-defined.</summary>
    public int? Code(GeoKey key) =>
        keys[key].FirstOrDefault() is [_, 0, _, not (0 or UserDefined) and var code] ? code : null;

    public double[] Numbers(GeoKey key) =>
        keys[key].FirstOrDefault() is [_, DoublesTag, var count, var place] ? [.. doubles.Skip(place).Take(count)] : [];

    public double? Number(GeoKey key) => Numbers(key) is [var first, ..] ? first : null;

    public string Text(GeoKey key) =>
        keys[key].FirstOrDefault() is [_, CharactersTag, var count, var place]
            ? Encoding.UTF8.GetString([.. characters.Skip(place).Take(count)]).TrimEnd('|', '\0')
            : "";

    /// <summary>Null if the key is absent, or its unit is a rare one.</summary>
    public LengthUnit? Unit(GeoKey key) =>
        Code(key) switch
        {
            9001 => LengthUnit.Metre,
            9002 => LengthUnit.Foot,
            9003 => LengthUnit.SurveyFoot,
            9036 => LengthUnit.Kilometre,
            1025 => LengthUnit.Millimetre,
            1033 => LengthUnit.Centimetre,
            _ => null,
        };

    /// <summary>A TIFF of one cell with these keys and nothing else of the user's file, for GDAL to resolve.</summary>
    public byte[] AsTiff()
    {
        const ushort text = 2;
        const ushort shorts = 3;
        const ushort floats = 12;
        const int headerBytes = 8;
        const int entryBytes = 12;

        // The width, height, bits, colour model, and the place and size of the strip, which is a byte of the header.
        (ushort Tag, int Value)[] plain = [(256, 1), (257, 1), (258, 8), (262, 1), (273, 1), (279, 1)];

        // The padding keeps every list too long to stand in its entry.
        (ushort Tag, ushort Type, int Size, byte[] Bytes)[] lists =
        [
            (DirectoryTag, shorts, sizeof(ushort), [.. MemoryMarshal.AsBytes(directory.AsSpan())]),
            (DoublesTag, floats, sizeof(double), [.. MemoryMarshal.AsBytes(doubles.AsSpan()), .. new byte[8]]),
            (CharactersTag, text, 1, [.. characters, .. new byte[8]]),
        ];

        var tiff = new MemoryStream();
        using var writer = new BinaryWriter(tiff);
        writer.Write("II*\0"u8);
        writer.Write(headerBytes);
        writer.Write((ushort)(plain.Length + lists.Length));
        foreach (var (tag, value) in plain)
            WriteEntry(tag, shorts, 1, value);
        var place = (int)tiff.Position + entryBytes * lists.Length + sizeof(int);
        foreach (var (tag, type, size, bytes) in lists)
        {
            WriteEntry(tag, type, bytes.Length / size, place);
            place += bytes.Length;
        }
        writer.Write(0);
        Array.ForEach(lists, list => writer.Write(list.Bytes));
        return tiff.ToArray();

        void WriteEntry(ushort tag, ushort type, int count, int value)
        {
            writer.Write(tag);
            writer.Write(type);
            writer.Write(count);
            writer.Write(value);
        }
    }
}
