using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Agopec.Formats.Text;

/// <summary>
/// A table of a size, and perhaps a count and a name, as a spreadsheet saves it. Titles above the header, empty rows
/// and a row of totals are passed over. Any other row that has no size is an error.
/// </summary>
internal sealed partial class SizeTable
{
    /// <summary>The header is looked for in this many first lines.</summary>
    private const int HeaderLines = 50;

    /// <summary>The delimiter of a table that has one column.</summary>
    private const char OneColumn = '\u001F';

    private readonly List<Row> rows;
    private readonly string[] header;
    private readonly char delimiter;

    private SizeTable(string[] lines, int headerLine, char delimiter)
    {
        this.delimiter = delimiter;
        rows = [.. Split(lines, Math.Max(0, headerLine)).Where(row => !row.Cells.All(cell => Rule.IsMatch(cell)))];
        header = headerLine < 0 ? [] : rows[0].Cells;
        rows.RemoveRange(0, headerLine < 0 ? 0 : 1);
    }

    /// <summary>An empty cell, or a piece of a line that is drawn under a header.</summary>
    [GeneratedRegex(@"^[-=:+ ]*$")]
    private static partial Regex Rule { get; }

    [GeneratedRegex(@"^\W*(?:(?:grand |sub)?totals?|sum|summe|gesamt)\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex Total { get; }

    /// <summary>The cells of a line that spaces split. A unit stays with what it follows.</summary>
    [GeneratedRegex(@"""(?<cell>[^""]*)""|(?<cell>\S+(?: [(\[][^)\]]*[)\]]| (?:mm|cm|m|in|ft)\b)?)")]
    private static partial Regex Spaced { get; }

    [GeneratedRegex(@"^[Øø⌀]?\s*['+-]?[.,]?[0-9][0-9.,'’ /eE+-]*[\p{L}""]{0,12}\.?$")]
    private static partial Regex Numeric { get; }

    /// <param name="text">The file's text.</param>
    /// <param name="stated">What the sizes are, if the user has said. Else the header must.</param>
    /// <param name="warn">Told of what is passed over.</param>
    public static List<SizeEntry> Read(string text, SizeKind? stated, Action<string> warn)
    {
        Limits.Require(text.AsSpan().Count('\n') / 2, Limits.Vertices, "or more rows");
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        if (lines[0].Trim('"').StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
            lines[0] = "";

        // A title may speak of diameters too, but no size follows it.
        var headed = Enumerable
            .Range(0, Math.Min(lines.Length, HeaderLines))
            .TakeWhile(line => line == 0 || !IsData(lines, line - 1))
            .Where(line =>
                CellsOf(lines[line]) is var cells && cells.Any(SizeColumns.NamesSize) && !cells.Any(Numeric.IsMatch)
            )
            .Select(line => new SizeTable(lines, line, DelimiterOf(lines[line])))
            .ToList();
        var table = headed.LastOrDefault(each => each.BeginsWithSize) ?? headed.LastOrDefault() ?? Bare(lines);
        return SizeList.Alike(table.Entries(stated, warn));
    }

    private bool BeginsWithSize =>
        rows.Take(2)
            .Any(row =>
                header.Index().Any(cell => SizeColumns.NamesSize(cell.Item) && Numeric.IsMatch(row[cell.Index]))
            );

    /// <summary>Whether a line has a number, and comes after one that may be the header.</summary>
    private static bool IsData(string[] lines, int line) =>
        CellsOf(lines[line]).Any(Numeric.IsMatch)
        && lines.Take(line).Any(above => CellsOf(above) is { Length: > 1 } cells && cells.Any(SizeColumns.NamesSize));

    private static string[] CellsOf(string line) =>
        new SizeTable([line], -1, DelimiterOf(line)).rows.FirstOrDefault()?.Cells ?? [];

    private static char DelimiterOf(string line)
    {
        var unquoted = Regex.Replace(line, "\"[^\"]*\"", "");
        var isSpaced = Spaced.Matches(line).Count(word => SizeColumns.NamesColumn(word.Groups["cell"].Value)) > 1;
        return ";\t|,".FirstOrDefault(
            mark => unquoted.Contains(mark, StringComparison.Ordinal),
            isSpaced ? ' ' : OneColumn
        );
    }

    private static SizeTable Bare(string[] lines)
    {
        var first = Array.Find(lines, line => line.Any(char.IsAsciiDigit))
            ?? throw new InputException("found no sizes");
        var delimiter = DelimiterOf(first);
        if (delimiter == ',' && Regex.IsMatch(first, @"^\s*[0-9]+,[0-9]+\s*$"))
            throw new InputException(
                $"'{first.Trim()}' may be a size with a decimal comma, or a size and a count; add a header such as diameter,count"
            );
        return new(lines, -1, delimiter == OneColumn && Spaced.Count(first) > 1 ? ' ' : delimiter);
    }

    private List<SizeEntry> Entries(SizeKind? stated, Action<string> warn)
    {
        var columns = header.Length > 0 ? SizeColumns.Of(header, stated) : BareColumns();
        var kind = columns.Kind
            ?? stated
            ?? throw new InputException(
                "the table does not say whether its sizes are radii or diameters; name that column radius or diameter"
            );
        if (stated is not null && kind != stated)
            throw new InputException(
                $"the column '{InputFile.Excerpt(header[columns.Size])}' is not the {Json.Name(stated.Value)} that it is given as"
            );
        if (
            rows is [var under, ..]
            && !Numeric.IsMatch(under[columns.Size])
            && LengthUnit.Named(under[columns.Size]) is { } unit
        )
        {
            columns = columns with { Unit = unit.Symbol };
            rows.RemoveAt(0);
        }
        if (rows is [.., var last] && last.Cells.Any(Total.IsMatch))
        {
            warn($"line {last.Line}: the row of totals is left out");
            rows.Remove(last);
        }

        int[] others =
        [
            .. Enumerable
                .Range(0, Width)
                .Where(column => column != columns.Size && column != columns.Count && column != columns.Units),
        ];
        columns = columns with
        {
            Name = columns.Name ?? others.Cast<int?>().FirstOrDefault(column => HoldsText(column!.Value)),
        };
        foreach (
            var column in others.Where(column =>
                columns.Count is null && column != columns.Name && HoldsNumbers(column)
            )
        )
            warn(
                $"the column '{InputFile.Excerpt(header.ElementAtOrDefault(column))}' is not used; if it says how many there are, name it count"
            );

        var hasDecimalCommas = rows.Exists(row =>
            Regex.IsMatch(row[columns.Size], @"^\D*(?:[0-9]+,(?:[0-9]{1,2}|[0-9]{4,})|0,[0-9]+)\D*$")
        );
        return rows.ConvertAll(row =>
            InputException.Within($"line {row.Line}", () => Entry(row, columns, kind, hasDecimalCommas))
        );
    }

    private int Width => header.Length > 0 ? header.Length : rows[0].Cells.Length;

    private bool HoldsText(int column) => rows.Exists(row => row[column] != "" && !Numeric.IsMatch(row[column]));

    private bool HoldsNumbers(int column) => !HoldsText(column) && rows.Exists(row => row[column] != "");

    /// <summary>With no header, the first number of a row is its size and the second its count.</summary>
    private SizeColumns BareColumns() =>
        Enumerable.Range(0, Width).Where(column => Numeric.IsMatch(rows[0][column])).ToArray() switch
        {
            [var size] => new(size, null),
            [var size, var count] => new(size, null) { Count = count },
            _ => throw new InputException(
                "cannot tell which column holds the sizes; add a header such as diameter,count,name",
                $"line {rows[0].Line}"
            ),
        };

    private SizeEntry Entry(Row row, SizeColumns columns, SizeKind kind, bool hasDecimalCommas)
    {
        if (row.Cells.Skip(Width).Any(cell => cell != ""))
            throw new InputException(
                "this row has more cells than the table has columns; decimal commas need semicolons or tabs between the columns"
            );
        var written = row[columns.Size].TrimStart('Ø', 'ø', '⌀', ' ');
        if (written == "" || (columns.Count is { } counted && row[counted] == ""))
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
        var count = columns.Count is null ? 1 : Numbers.ParseWhole(row[columns.Count]);
        return SizeEntry.Of(size with { Unit = unit }, kind, count, Regex.Replace(row[columns.Name], @"\s+", " "));
    }

    private IEnumerable<Row> Split(string[] lines, int first)
    {
        if (delimiter == ' ')
        {
            for (var line = first; line < lines.Length; line++)
                yield return new(
                    line + 1,
                    [.. Spaced.Matches(lines[line]).Select(match => match.Groups["cell"].Value)]
                );
            yield break;
        }

        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{delimiter}",
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],
        };
        using var parser = new CsvParser(new StringReader(string.Join('\n', lines[first..])), settings);
        while (parser.Read())
            yield return new(first + parser.RawRow, Array.ConvertAll(parser.Record!, cell => cell.Trim()));
    }

    private sealed record Row(int Line, string[] Cells)
    {
        public string this[int? column] => column is { } at && at < Cells.Length ? Cells[at] : "";
    }
}
