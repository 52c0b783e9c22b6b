using System.Text.RegularExpressions;
using Agopec.Core.Problems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Tables;

/// <summary>
/// A table of a size, and perhaps a count and a name. Section headings and totals are left out with a warning. Any
/// other row that has no size is an error.
/// </summary>
internal static partial class SizeTable
{
    [GeneratedRegex(
        @"^\W*(?:(?:grand |sub[- ]?|sous[- ])?tota(?:ls?|le|al)|sum|(?:zwischen|gesamt)?summe|gesamt)\b|\b(?:sub[- ]?)?total\W*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Total { get; }

    [GeneratedRegex(@"^\D*(?:[0-9]+,(?:[0-9]{1,2}|[0-9]{4,})|0,[0-9]+)\D*$")]
    private static partial Regex DecimalComma { get; }

    /// <summary>The sizes, and <see cref="Table.Account"/>.</summary>
    /// <param name="text">The table.</param>
    /// <param name="stated">What the sizes are, if the user has said. Else the header must.</param>
    /// <param name="warn">Told of what is passed over.</param>
    public static (List<SizeEntry> Sizes, string Account) Read(TableText text, SizeKind? stated, Action<string> warn)
    {
        var table = Open(text);
        var columns = SizeColumns.Of(table, stated);
        var kind = columns.Kind
            ?? stated
            ?? throw new InputException(
                "the table does not say whether its sizes are radii or diameters; name that column radius or diameter"
            );
        if (stated is not null && kind != stated)
            throw new InputException(
                $"the column {table.NameOf(columns.Size)} is not the {Json.Name(stated.Value)} that it is given as"
            );

        table.KeepData(columns.Size);
        table.LeaveOut("as totals", null, row => row.Cells.Any(Total.IsMatch));
        table.LeaveOut("as headings, with no size", null, row =>
            table.Width > 1
            && row.Filled == 1
            && !row.Cells.Any(cell => Cells.IsNumeric(cell) || (cell != "" && Cells.IsUnknown(cell)))
        );
        int[] others =
        [
            .. Enumerable
                .Range(0, table.Width)
                .Where(column => column != columns.Size && column != columns.Count && column != columns.Units),
        ];
        var name = table.NameColumn(others);
        foreach (
            var column in others.Where(column =>
                columns.Count is null && column != name && table.HoldsNumbers(column) && !table.HoldsText(column)
            )
        )
            table.Doubts.Add(
                $"the column {table.NameOf(column)} is not used, and each row counts once; if it says how many there are, give --columns count={column + 1}"
            );

        var hasDecimalCommas = table.Rows.Exists(row => DecimalComma.IsMatch(row[columns.Size]));
        var sizes = table.Rows.ConvertAll(row =>
            InputException.Within($"line {row.Line}", () =>
                Entry(row, columns, kind, hasDecimalCommas) with
                {
                    Name = Labels.Tidy(row[name]),
                }
            )
        );
        table.Warnings.ForEach(warn);
        return (SizeList.Alike(sizes), table.Account);
    }

    /// <summary>The table, before its columns are chosen.</summary>
    public static Table Open(TableText text) => new(text, SizeColumns.NamesSize, numbers: 1);

    private static SizeEntry Entry(Row row, SizeColumns columns, SizeKind kind, bool hasDecimalCommas)
    {
        var written = row[columns.Size];
        if (written == "" || (columns.Count is not null && row[columns.Count] == ""))
            throw new InputException(written == "" ? "the size is missing" : "the count is missing");

        if (hasDecimalCommas && Numbers.MayBeGrouped(written, '.'))
            throw Numbers.Ambiguous(written, null);

        var size = Quantity.Parse(
            hasDecimalCommas && !written.Contains('.', StringComparison.Ordinal) ? written.Replace(',', '.') : written
        );
        var unit = size.Unit ?? (row[columns.Units] is { Length: > 0 } own ? own : columns.Unit);
        if (unit is not null && LengthUnit.Named(unit) is null)
            throw new InputException(
                $"'{InputFile.Excerpt(unit)}' is no unit of length; the units are {LengthUnit.Symbols}"
            );

        return SizeEntry.Of(
            size with
            {
                Unit = unit,
            },
            kind,
            columns.Count is null ? 1 : Numbers.ParseWhole(row[columns.Count])
        );
    }
}
