using Agopec.Formats.Answers;

namespace Agopec.Formats.Exports;

/// <summary>A row for each centre.</summary>
internal static class CsvExport
{
    public static string Write(Export export)
    {
        var centres = export.Content.Centres;
        var (x, y) = export.Result.Problem.Crs == Crs.Wgs84 ? ("longitude", "latitude") : ("x", "y");
        Column[] columns =
        [
            new WholeColumn("index", row => row),
            new NumberColumn(x, row => centres.Points[row].X),
            new NumberColumn(y, row => centres.Points[row].Y),
            centres.Radii,
            .. centres.Details,
        ];
        return Table(columns, centres.Points.Count);
    }

    public static string Table(IReadOnlyList<Column> columns, int rowCount)
    {
        var header = columns.Select(column => Heading(column.Key));
        var rows = Enumerable.Range(0, rowCount).Select(row => columns.Select(column => column.CsvField(row)));
        return string.Concat(rows.Prepend(header).Select(fields => string.Join(',', fields) + "\n"));
    }

    /// <summary>
    /// A heading may come from a user's file. Unless it is one plain word, it is quoted like other text.
    /// </summary>
    private static string Heading(string key) =>
        key.All(letter => char.IsLetterOrDigit(letter) || letter == '_')
            ? key
            : new TextColumn(key, _ => key).CsvField(0);
}
