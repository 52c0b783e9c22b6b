using System.Text.RegularExpressions;
using Agopec.Formats.Text;

namespace Agopec.Formats.Tables;

/// <summary>The text of a table.</summary>
/// <param name="Text">The text.</param>
/// <param name="Columns">What the user has said of its columns.</param>
/// <param name="Delimiter">Its delimiter, if that is known.</param>
internal sealed record TableText(string Text, ColumnChoice Columns, char? Delimiter = null)
{
    /// <summary>A file of text, or a sheet of a workbook.</summary>
    public static TableText Of(Source file, string? layer) =>
        Workbook.Is(file) ? new(Workbook.Sheet(file, layer), file.Columns, Workbook.Delimiter)
        : layer is null ? new(file.Text(), file.Columns)
        : throw new InputException("this kind of file has no layers", "layer");
}

/// <summary>
/// The one reader of tables, for vertices, centres, sites, sizes and records. It finds the header and the delimiter,
/// passes over titles, and keeps account of the columns that are taken and the rows that are left out.
/// </summary>
internal sealed partial class Table
{
    /// <summary>The header is looked for in this many first rows.</summary>
    private const int HeaderRows = 60;

    /// <summary>The most left-out rows that a warning names.</summary>
    private const int NamedRows = 5;

    private readonly ColumnChoice choice;
    private readonly List<string> taken = [];
    private readonly List<(string Why, string Which)> leftOut = [];
    private string[] units = [];

    /// <param name="source">The text.</param>
    /// <param name="mayHoldNumbers">Whether a heading is about the numbers that are wanted.</param>
    /// <param name="numbers">How many numbers are wanted of a row.</param>
    public Table(TableText source, Func<Heading, bool> mayHoldNumbers, int numbers)
    {
        var text = source.Text;
        choice = source.Columns;
        Limits.Require(text.AsSpan().Count('\n') / 2, Limits.Vertices, "or more rows");
        var found = (source.Delimiter is { } known ? $"{known}" : Cells.Delimiters)
            .Select(mark => (Mark: mark, Header: KnownHeader(text, mark, mayHoldNumbers, numbers)))
            .FirstOrDefault(each => each.Header is not null);
        Delimiter = found.Header is null ? source.Delimiter ?? Cells.GuessDelimiter(text) : found.Mark;
        Rows = [.. Cells.Split(text, Delimiter)];
        Limits.Require(Rows.Count - HeaderRows, Limits.Vertices, "rows");
        if (found.Header is { } header)
            BeginAfter(header);
        else
            BeginAtNumbers(numbers);
    }

    public char Delimiter { get; }

    /// <summary>The headings; none if the table has no header.</summary>
    public Heading[] Header { get; private set; } = [];

    /// <summary>The rows below the header. <see cref="LeaveOut"/> takes some away.</summary>
    public List<Row> Rows { get; }

    public int Width => Header.Length > 0 ? Header.Length : FirstData.Width;

    /// <summary>What was assumed or left out.</summary>
    public List<string> Warnings =>
        [
            .. Doubts,
            .. leftOut
                .GroupBy(row => row.Why, row => row.Which)
                .Select(rows => $"{LeftOutInWords(rows)}: {Some(rows)}"),
        ];

    /// <summary>What was assumed.</summary>
    public List<string> Doubts { get; } = [];

    /// <summary>How many rows were read, which columns were taken for what, and how many rows were left out.</summary>
    public string Account =>
        string.Join(
            "; ",
            [
                $"{Counted.Of(Rows.Count, "row")}, with {string.Join(", ", taken)}",
                .. leftOut.GroupBy(row => row.Why, row => row.Which).Select(LeftOutInWords),
            ]
        );

    /// <summary>The first row that is no comment.</summary>
    public Row FirstData => Rows.Find(row => !Cells.IsComment(row[0])) ?? Rows[0];

    /// <summary>What a row of units may hold besides lengths.</summary>
    [GeneratedRegex(@"^[(\[]?(?:deg\w*|dd|°|s|min|units?|pcs|:?-*:?)[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitWord { get; }

    [GeneratedRegex(@"^(?:#[a-z]\w*(?: ?\+\w+)*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Tag { get; }

    /// <summary>The column that the user has chosen for a role; null if there is none.</summary>
    public int? Chosen(string role) =>
        choice.Of(
            role,
            [.. Enumerable.Range(0, Width).Select(column => Header.ElementAtOrDefault(column)?.Text ?? "")]
        );

    /// <summary>The column of a role that a table may lack: as the user has chosen, or else as it is found.</summary>
    public int? Optional(string role, Func<int?> find) =>
        Take(role, Chosen(role) ?? (choice.Excludes(role) ? null : find()));

    /// <summary>Notes what a column is taken for.</summary>
    public int? Take(string role, int? column)
    {
        if (column is { } at)
            taken.Add($"{NameOf(at)} as {role}");

        return column;
    }

    /// <summary>The column that names the rows: by its heading, or else the first that holds text.</summary>
    public int? NameColumn(IEnumerable<int> others) =>
        Optional("name", () =>
            Heading.NameAmong(Header, Header.Length > 0 ? others : [])
            ?? others.Cast<int?>().FirstOrDefault(column => HoldsText(column!.Value))
        );

    public int[] Where(Func<Heading, bool> suits) =>
        [.. Enumerable.Range(0, Header.Length).Where(column => suits(Header[column]))];

    /// <summary>A column as a message names it.</summary>
    public string NameOf(int column) =>
        Header.ElementAtOrDefault(column) is { Text: not "" } heading ? heading.Quoted : $"column {column + 1}";

    /// <summary>What a row of units says of a column; empty if nothing.</summary>
    public string UnitBelow(int column) => units.ElementAtOrDefault(column) ?? "";

    public bool HoldsText(int column) => Rows.Exists(row => row[column] != "" && !Cells.IsNumeric(row[column]));

    public bool HoldsNumbers(int column) =>
        Rows.Exists(row => !Cells.IsComment(row[0]) && Cells.IsNumeric(row[column]));

    /// <summary>
    /// Leaves out comments and repeats of the header, and refuses a row with too many cells. A row that begins with #
    /// is data if it has the table's columns, with numbers where they are wanted.
    /// </summary>
    public void KeepData(params int[] numbers)
    {
        var width = Width;
        Rows.RemoveAll(row =>
            Cells.IsComment(row[0]) && !(numbers.All(column => Cells.IsNumeric(row[column])) && HasColumns(row))
        );
        if (Header.Length > 0)
            LeaveOut("as repeats of the header", null, row =>
                numbers.All(column =>
                    row[column] != ""
                    && !Cells.IsNumeric(row[column])
                    && new Heading(row[column]).Text == Header[column].Text
                )
            );

        var widest =
            Header.Length >= 1 && Delimiter is ',' or Cells.OneColumn
                ? width
                : Math.Max(width, Rows.FirstOrDefault()?.Cells.Length ?? 0);
        if (Rows.Find(row => row.Width > widest) is { } odd)
            throw new InputException(
                "this row has more cells than the table has columns; decimal commas need semicolons or tabs between the columns",
                $"line {odd.Line}"
            );

        bool HasColumns(Row row) =>
            row[0].StartsWith('#') && (Delimiter == ' ' ? row.Width == width && row[0] != "#" : row.Width <= width);
    }

    /// <summary>Takes some rows away, and notes why.</summary>
    /// <param name="why">The reason, as it follows "left out".</param>
    /// <param name="name">The column that names a row, if there is one.</param>
    /// <param name="isLeftOut">Picks the rows.</param>
    public List<Row> LeaveOut(string why, int? name, Predicate<Row> isLeftOut)
    {
        var rows = Rows.FindAll(isLeftOut);
        foreach (var row in rows)
        {
            var label = row[name] != "" ? row[name] : row.Cells.First(cell => cell != "");
            leftOut.Add((why, $"'{InputFile.Excerpt(label)}' (line {row.Line})"));
        }

        Rows.RemoveAll(isLeftOut);
        return rows;
    }

    /// <summary>The refusal of a table whose columns are in doubt. It says how to settle them.</summary>
    public InputException InDoubt(string cause, string example) =>
        new(
            $"{cause}. Say which to take, as in --columns {example}"
                + (
                    Header.Length > 0
                        ? $"; the columns are {InputFile.Excerpt(string.Join(", ", Header.Select(heading => heading.Text).Where(text => text != "")), 200)}"
                        : ", or add a header"
                )
        );

    private static string LeftOutInWords(IGrouping<string, string> rows) =>
        $"{Counted.Of(rows.Count(), "row is", "rows are")} left out {rows.Key}";

    private static string Some(IEnumerable<string> names) =>
        string.Join(", ", names.Take(NamedRows))
        + (names.Count() > NamedRows ? $" and {names.Count() - NamedRows} more" : "");

    private static bool IsUnits(Row row) =>
        Array.TrueForAll(row.Cells, cell =>
            UnitWord.IsMatch(cell) || (!cell.Any(char.IsDigit) && LengthUnit.Named(cell) is not null)
        );

    private static bool IsTags(Row row) => row.Filled > 1 && Array.TrueForAll(row.Cells, Tag.IsMatch);

    /// <summary>A row as headings. Where spaces split it, a comment's mark is a cell of its own.</summary>
    private static Heading[] Headings(Row row, char mark) =>
        [.. row.Cells.Skip(mark == ' ' && row[0] is "#" or "//" ? 1 : 0).Select(cell => new Heading(cell))];

    /// <summary>
    /// The last row above the first numbers whose headings are about those numbers; null if there is none. A title may
    /// have such words too, but no numbers stand under them.
    /// </summary>
    private int? KnownHeader(string text, char mark, Func<Heading, bool> mayHoldNumbers, int numbers)
    {
        List<Row> head = [.. Cells.Split(text, mark).Take(HeaderRows)];
        int? header = null;
        for (var (row, firstData) = (0, head.Count); row < firstData; row++)
        {
            var headings = Headings(head[row], mark);
            int[] wanted =
            [
                .. Enumerable
                    .Range(0, headings.Length)
                    .Where(column =>
                        !Cells.IsNumeric(headings[column].Text)
                        && (mayHoldNumbers(headings[column]) || choice.Mentions(headings[column].Text))
                    ),
            ];
            if (wanted.Length < numbers || (headings.Length > 1) == (mark == Cells.OneColumn))
                continue;

            var data = head.FindIndex(row + 1, below =>
                wanted.Count(column => Cells.IsNumeric(below[column])) >= numbers
            );
            var followsNumbers = head.Take(row)
                .Any(above =>
                    !Cells.IsComment(above[0])
                    && wanted.Count(column => Cells.IsNumeric(above[column])) >= Math.Max(2, numbers)
                );
            if (data >= 0 && !followsNumbers)
                (header, firstData) = (row, Math.Min(firstData, data));
        }

        return header;
    }

    /// <summary>Takes a row for the header, with the tags and the units that stand beside it.</summary>
    private void BeginAfter(int header)
    {
        if (IsTags(Rows[header]) && header > 0 && Rows[header - 1].Cells.Length == Rows[header].Cells.Length)
            header--;

        Header = Headings(Rows[header], Delimiter);
        Rows.RemoveRange(0, header + 1);
        while (Rows is [var next, ..] && (IsTags(next) || IsUnits(next)))
        {
            // Where spaces split the row, an empty first cell leaves no trace.
            if (IsUnits(next))
                units =
                [
                    .. Enumerable.Repeat("", Delimiter == ' ' ? Math.Max(0, Header.Length - next.Cells.Length) : 0),
                    .. next.Cells,
                ];
            else
                Header = [.. Header.Select((heading, column) => new Heading(heading.Text, next[column]))];

            Rows.RemoveAt(0);
        }
    }

    /// <summary>
    /// Begins at the first row of numbers. A row of as many words above it is a header that is not understood.
    /// </summary>
    private void BeginAtNumbers(int numbers)
    {
        var first = Rows.FindIndex(row => !Cells.IsComment(row[0]) && IsData(row));
        if (first < 0)
            throw new InputException(numbers == 1 ? "found no sizes" : "found no rows of numbers");

        var width = Rows[first].Filled;
        var header = Rows.FindLastIndex(first, row =>
            row != Rows[first]
            && !IsUnits(row)
            && !row.Cells.Any(Cells.IsNumeric)
            && Headings(row, Delimiter).Count(heading => heading.Text != "") is var filled
            && (filled == width || (Delimiter != ' ' && filled > 1 && row.Cells.Length == Rows[first].Cells.Length))
        );
        if (header >= 0 && Delimiter != ' ' && !Cells.IsComment(Rows[header][0]))
        {
            BeginAfter(header);
            return;
        }

        if (header >= 0 && !Cells.IsComment(Rows[header][0]))
            Doubts.Add(
                $"line {Rows[header].Line} is taken for a title, and the columns are taken in their order; --columns can say otherwise"
            );

        // A row of data whose name begins with # may stand above the first other one.
        while (first > 0 && Rows[first - 1].Filled == width && IsData(Rows[first - 1]) && Delimiter != ' ')
            first--;

        Rows.RemoveRange(0, first);

        bool IsData(Row row) =>
            Numbers.Parse(Cells.WithoutUnit(row[0]).Number) is not null
            || row.Cells.Count(Cells.IsNumeric)
                >= (Delimiter == ' ' ? Math.Max(numbers, row.Cells.Length - 1) : numbers);
    }
}
