using System.IO.Compression;

namespace Agopec.Formats.Systems;

/// <summary>
/// The coordinate systems of IOGP's EPSG dataset, version 10.076, as scripts/make-epsg-table wrote them.
/// </summary>
internal static class EpsgTable
{
    private static readonly Memo<int, string?> Definitions = new(Look);

    /// <summary>A code's well-known text; null if the table has none.</summary>
    public static string? Wkt(int code) => Definitions[code];

    private static string? Look(int code)
    {
        var packed = typeof(EpsgTable).Assembly.GetManifestResourceStream("epsg.tsv.gz")!;
        using var rows = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        var start = $"{code}\t";
        while (rows.ReadLine() is { } row)
        {
            if (row.StartsWith(start, StringComparison.Ordinal))
                return row[start.Length..];
        }
        return null;
    }
}
