using System.IO.Compression;

namespace Agopec.Formats.Systems;

/// <summary>
/// The systems and datums of IOGP's EPSG dataset, version 10.076, and ESRI's systems, as scripts/make-epsg-table wrote
/// them.
/// </summary>
internal static class EpsgTable
{
    private static readonly Memo<int, string?> Definitions = new(Look);
    private static readonly Lazy<string[][]> DatumRows = new(() =>
        [.. Rows("datums.tsv.gz").Select(row => row.Split('\t'))]
    );

    /// <summary>The fields of each datum.</summary>
    public static string[][] Datums => DatumRows.Value;

    /// <summary>A code's well-known text; null if the table has none.</summary>
    public static string? Wkt(int code) => Definitions[code];

    /// <summary>Every system, with its well-known text.</summary>
    public static IEnumerable<(int Code, string Wkt)> Systems() =>
        Rows("epsg.tsv.gz").Select(row => row.Split('\t')).Select(fields => (int.Parse(fields[0], null), fields[1]));

    private static string? Look(int code)
    {
        var start = $"{code}\t";
        return Rows("epsg.tsv.gz")
            .FirstOrDefault(row => row.StartsWith(start, StringComparison.Ordinal))
            ?[start.Length..];
    }

    private static IEnumerable<string> Rows(string table)
    {
        var packed = typeof(EpsgTable).Assembly.GetManifestResourceStream(table)!;
        using var rows = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        while (rows.ReadLine() is { } row)
            yield return row;
    }
}
