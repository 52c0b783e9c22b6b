using System.Buffers.Binary;
using System.Text;
using Agopec.Formats.Outlines;
using Agopec.Formats.Text;
using NetTopologySuite.IO.Esri.Dbf;

namespace Agopec.Formats.Readers;

/// <summary>
/// Reads a Shapefile, as ESRI's technical description of 1998 defines it. Only the .shp is needed. The records are read
/// here, because NetTopologySuite's reader drops the rings that it finds invalid, and does not follow the .shx.
/// </summary>
internal static class ShapefileOutline
{
    /// <summary>The file beside a Shapefile that holds its <see cref="Stamp"/>.</summary>
    public const string StampExtension = ".agopec";

    /// <summary>The header of a .shp or a .shx.</summary>
    private const int HeaderBytes = 100;

    /// <summary>A record's number and length, and also an entry of the .shx.</summary>
    private const int PrefixBytes = 8;

    /// <summary>A shape's type and bounding box.</summary>
    private const int TypeAndBoxBytes = 36;

    private const int PointBytes = 16;

    public static bool Begins(byte[] head) => head is [0, 0, 0x27, 0x0A, ..];

    public static Outline Read(Source file)
    {
        var bytes = file.Bytes();
        if (!Begins(bytes) || bytes.Length < HeaderBytes)
            throw new InputException("this is not a Shapefile");
        if (Words(bytes, 24) > bytes.Length)
            throw new InputException("the Shapefile is cut short");
        Limits.Require(bytes.Length / 40, Limits.Vertices, "or more vertices");
        var outline = new Outline
        {
            Problem = file.Beside(StampExtension) is { } stamp ? Stamp.Find(stamp.Text()) : null,
        };

        var places = file.Beside(".shx") is { } index ? Indexed(index.Bytes()) : InOrder(bytes);
        var deleted = file.Beside(".dbf") is { } table ? Deleted(table) : [];
        var attributes = Attributes(file, outline.Warnings);
        var size = 0L;
        foreach (var (record, place) in places.Index().Where(each => !deleted.Contains(each.Index)))
        {
            try
            {
                var content = bytes.AsSpan(
                    checked((int)place) + PrefixBytes,
                    checked((int)Words(bytes, (int)place + 4))
                );
                size += content.Length;
                Limits.Require(size, Limits.FileBytes, "bytes");
                Add(content, outline, record);
                outline.Describe(attributes.ElementAtOrDefault(record) ?? FeatureRow.Empty);
            }
            catch (Exception fault) when (fault is ArgumentOutOfRangeException or OverflowException)
            {
                throw new InputException(
                    "the Shapefile is damaged, or the .shx is another file's",
                    $"record {record + 1}"
                );
            }
        }
        if (file.Beside(".prj") is null && outline is { Problem: null, FitsTheGlobe: true, LooksLikeDegrees: false })
            outline.Warnings.Add(
                "there is no .prj file to say what the coordinates are; if they are degrees, set crs to wgs84"
            );
        return outline;
    }

    /// <summary>In bytes, a length or a place that is stored in 16-bit words.</summary>
    private static long Words(byte[] bytes, int at) => 2L * BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(at));

    private static int Whole(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes[at..]);

    /// <summary>
    /// An editor appends a changed shape and leaves the old one in place. Only the index says which counts.
    /// </summary>
    private static IEnumerable<long> Indexed(byte[] index)
    {
        if (
            !Begins(index)
            || index.Length < HeaderBytes
            || Words(index, 24) > index.Length
            || Words(index, 24) < HeaderBytes
        )
            throw new InputException("the .shx beside it is damaged; without it the records are read in order");
        var count = (int)(Words(index, 24) - HeaderBytes) / PrefixBytes;
        return Enumerable.Range(0, count).Select(record => Words(index, HeaderBytes + PrefixBytes * record));
    }

    /// <summary>A number that occurs twice shows an edit, unless the writer gave every record the same one.</summary>
    private static List<long> InOrder(byte[] bytes)
    {
        List<long> places = [];
        for (long at = HeaderBytes; at + PrefixBytes <= Words(bytes, 24); at += PrefixBytes + Words(bytes, (int)at + 4))
            places.Add(at);
        var numbers = places.ConvertAll(place => Words(bytes, (int)place));
        if (numbers.Distinct().Count() is > 1 and var distinct && distinct < numbers.Count)
            throw new InputException(
                "the Shapefile was edited, and only its .shx says which records count; put that beside it"
            );
        return places;
    }

    /// <summary>The rows of the dBASE table beside a Shapefile. The shapes are of use without them.</summary>
    private static List<FeatureRow> Attributes(Source file, List<string> warnings)
    {
        if (file.Beside(".dbf") is not { } table)
            return [];

        try
        {
            // Text is read byte for byte, and then decoded as all other text is.
            var codePage =
                int.TryParse(
                    string.Concat((file.Beside(".cpg")?.Text() ?? "").Where(char.IsAsciiDigit)),
                    out var number
                ) && number is > 400 and < 2000
                    ? number
                    : InputFile.WesternCodePage;
            using var reader = new DbfReader(new MemoryStream(table.Bytes()), Encoding.Latin1);
            string[] keys = [.. reader.Fields.Select(field => Decoded(field.Name))];
            List<FeatureRow> rows = [];
            while (reader.Read(out _))
                rows.Add(
                    new(
                        keys,
                        [
                            .. reader.Fields.Select(field =>
                                field.Value is DateTime date
                                    ? Invariant($"{date:yyyy-MM-dd}")
                                    : Decoded(Invariant($"{field.Value}"))
                            ),
                        ]
                    )
                );

            return rows;

            string Decoded(string text) =>
                Ascii.IsValid(text) ? text : InputFile.Decode(Encoding.Latin1.GetBytes(text), codePage);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // The library reports a damaged file with exceptions of many types.
            warnings.Add($"the attributes in its .dbf cannot be read, and are left out: {InputFile.Cause(fault)}");
            return [];
        }
    }

    /// <summary>The rows of a dBASE table that are marked with an asterisk.</summary>
    private static HashSet<int> Deleted(Source table)
    {
        const int lengthsEnd = 12;
        var head = table.Head;
        if (head.Length < lengthsEnd)
            return [];
        var rowCount = Whole(head, 4);
        var firstRow = BinaryPrimitives.ReadUInt16LittleEndian(head.AsSpan(8));
        var rowBytes = Math.Max(1, (int)BinaryPrimitives.ReadUInt16LittleEndian(head.AsSpan(10)));
        using var rows = table.Open();
        HashSet<int> deleted = [];
        for (var row = 0; row < rowCount && firstRow + (long)row * rowBytes < rows.Length; row++)
        {
            rows.Position = firstRow + (long)row * rowBytes;
            if (rows.ReadByte() == '*')
                deleted.Add(row);
        }
        return deleted;
    }

    /// <summary>
    /// Ten or twenty is added to a type for heights or measures, which follow the points and are not read.
    /// </summary>
    private static void Add(ReadOnlySpan<byte> shape, Outline outline, int record)
    {
        switch (shape.IsEmpty ? 0 : Whole(shape, 0))
        {
            case 0:
                break;
            case 1 or 11 or 21:
                outline.Points.AddRange(Points(shape[4..], 1).Where(point => !double.IsNaN(point.X)));
                break;
            case 8 or 18 or 28:
                outline.Points.AddRange(Points(shape[(TypeAndBoxBytes + 4)..], Whole(shape, TypeAndBoxBytes)));
                break;
            case 3 or 13 or 23:
                outline.Traces.AddRange(Parts(shape).Select(line => new Trace(line)));
                break;
            case 5 or 15 or 25:
                outline.Polygons.AddRange(RingNesting.Polygons(Parts(shape)));
                break;
            case var other:
                throw new InputException(
                    $"shapes of type {other} cannot be read; if it is a multipatch, ogr2ogr -nlt MULTIPOLYGON converts it",
                    $"record {record + 1}"
                );
        }
    }

    private static Point[][] Parts(ReadOnlySpan<byte> shape)
    {
        var partCount = Whole(shape, TypeAndBoxBytes);
        var starts = shape.Slice(TypeAndBoxBytes + 8, checked(4 * partCount));
        var points = Points(shape[(TypeAndBoxBytes + 8 + starts.Length)..], Whole(shape, TypeAndBoxBytes + 4));
        var parts = new Point[partCount][];
        for (var part = 0; part < partCount; part++)
            parts[part] = points[
                Whole(starts, 4 * part)..(part + 1 < partCount ? Whole(starts, 4 * part + 4) : points.Length)
            ];
        foreach (var (x, y) in points)
            Array.ForEach([x, y], Limits.RequireCoordinate);
        return parts;
    }

    private static Point[] Points(ReadOnlySpan<byte> bytes, int count)
    {
        var stored = bytes[..checked(PointBytes * count)];
        var points = new Point[count];
        for (var k = 0; k < count; k++)
        {
            var pair = stored[(PointBytes * k)..];
            points[k] = new(
                BinaryPrimitives.ReadDoubleLittleEndian(pair),
                BinaryPrimitives.ReadDoubleLittleEndian(pair[8..])
            );
        }
        return points;
    }
}
