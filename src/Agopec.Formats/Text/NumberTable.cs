using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Agopec.Formats.Text;

/// <summary>
/// A table of numbers, split by commas, semicolons, tabs, bars or spaces. Titles above it, comment lines and empty rows
/// are passed over; a header row names the columns. Any other row that is not numbers is an error, never skipped.
/// </summary>
internal sealed partial class NumberTable
{
    private readonly List<Row> rows = [];
    private readonly string[] header = [];
    private readonly string[] units = [];
    private readonly char delimiter;

    public NumberTable(string text)
    {
        Limits.Require(text.AsSpan().Count('\n') / 2, Limits.Vertices, "or more rows");
        delimiter = GuessDelimiter(text);
        foreach (var (line, written) in Split(text).Where(row => row.Cells.Any(cell => cell.Length > 0)))
        {
            var (cells, ownUnits) = CellUnits.Split(written, areWords: delimiter == ' ');
            var numbers = rows.Count > 0 ? 2 : cells.Count(cell => Numbers.Parse(cell) is not null);
            var mostlyNumbers = numbers >= (delimiter == ' ' ? Math.Max(2, cells.Length - 1) : 2);
            var fitsHeader = numbers > 0 && cells.Length == header.Length;
            var isData = mostlyNumbers || Numbers.Parse(cells[0]) is not null || fitsHeader;
            if (isData && !IsComment(cells[0]))
                rows.Add(new(line, cells, ownUnits));
            else if (
                header.Length > 0
                && Array.TrueForAll(cells, cell => UnitWord.IsMatch(cell) || LengthUnit.Named(cell) is not null)
            )
            {
                // Where spaces split the row, an empty first cell leaves no trace.
                units =
                [
                    .. Enumerable.Repeat("", delimiter == ' ' ? Math.Max(0, header.Length - cells.Length) : 0),
                    .. cells,
                ];
            }
            else if (
                rows.Count == 0
                && numbers == 0
                && cells.Count(cell => cell.Length > 0) > 1
                && (NamesAxes(cells) || !NamesAxes(header))
            )
            {
                var named =
                    delimiter == ' ' ? Regex.Split(string.Join(' ', cells).TrimStart('#', ' '), @" (?![(\[])") : cells;
                header = Array.ConvertAll(named, cell => Unit.Replace(cell, "").Trim('#', ' '));
                units = Array.ConvertAll(named, cell =>
                    Unit.Match(cell) is { Success: true } unit ? unit.Value : Words(cell).Skip(1).LastOrDefault("")
                );
            }
        }

        if (rows.Count == 0)
            throw new InputException("found no rows of numbers");
        Limits.Require(rows.Count, Limits.Vertices, "rows");
        Width = Filled(rows[0].Cells);
        First = Array.FindIndex(rows[0].Cells, cell => cell.Length > 0);
        var widest =
            header.Length >= 2 && delimiter == ',' ? header.Length : Math.Max(header.Length, rows[0].Cells.Length);
        if (rows.Find(row => Filled(row.Cells) > widest) is { } odd)
        {
            throw new InputException(
                "this row has more cells than the table has columns; decimal commas need semicolons or tabs between the columns",
                $"line {odd.Line}"
            );
        }
    }

    /// <summary>The first column in use.</summary>
    public int First { get; }

    /// <summary>One past the last column in use.</summary>
    public int Width { get; }

    /// <summary>The first column with one of these names, in any case.</summary>
    public int? Find(params string[] names) =>
        names
            .Select(name => Array.FindIndex(header, cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase)))
            .Cast<int?>()
            .FirstOrDefault(column => column >= 0);

    /// <summary>
    /// The first column that has one of these words in its name, as LON_DD and decimalLongitude have.
    /// </summary>
    public int? FindWord(params string[] words) =>
        Enumerable
            .Range(0, header.Length)
            .Cast<int?>()
            .FirstOrDefault(column => Words(header[column!.Value]).Intersect(words).Any());

    public string? NameOf(int column) => header.ElementAtOrDefault(column);

    /// <summary>The unit that the header gives a column, or else that of its first cell that has one.</summary>
    public LengthUnit? UnitOf(int column) =>
        LengthUnit.Named(units.ElementAtOrDefault(column) ?? "") ?? LengthUnit.Named(FirstUnit(column));

    public bool IsInDegrees(int column) => Degrees.IsMatch($"{units.ElementAtOrDefault(column)}{FirstUnit(column)}");

    public bool HoldsNumbers(int column) =>
        rows.Exists(row => Numbers.Parse(row.Cells.ElementAtOrDefault(column)) is not null);

    /// <summary>Whether a column numbers the rows one after another.</summary>
    public bool IsIndex(int column) =>
        Numbers.Parse(rows[0].Cells.ElementAtOrDefault(column)) is { } first
        && double.IsInteger(first)
        && (rows.Count > 2 || first is 0 or 1)
        && rows.Index().All(row => Numbers.Parse(row.Item.Cells.ElementAtOrDefault(column)) == first + row.Index);

    /// <summary>The digits of a column that <see cref="Read"/> has taken for numbers.</summary>
    public string[] Digits(int column) =>
        rows.Select(row => row.UnitAt(column)).OfType<string>().All(unit => LengthUnit.Named(unit) == UnitOf(column))
            ? [.. rows.Select(row => Numbers.Plain(row.Cells[column]))]
            : throw new InputException(
                "the cells of a column have different units, so their digits cannot be taken as written"
            );

    /// <summary>The numbers in these columns, row by row, each in the unit of its column.</summary>
    public double[][] Read(params int[] columns)
    {
        var cells = rows.SelectMany(row =>
                columns.Select(column =>
                    (
                        row.Line,
                        Text: row.Cells.ElementAtOrDefault(column) ?? "",
                        Unit: row.UnitAt(column),
                        Column: column
                    )
                )
            )
            .ToArray();
        bool points = cells.Any(cell => Decides(cell.Text, '.'));
        bool commas = cells.Any(cell => Decides(cell.Text, ','));
        var columnUnits = columns.Distinct().ToDictionary(column => column, UnitOf);
        return
        [
            .. cells
                .Select(cell => InUnit(Number(cell.Text, cell.Line), cell.Unit, columnUnits[cell.Column]))
                .Chunk(columns.Length),
        ];

        static double InUnit(double value, string? own, LengthUnit? wanted) =>
            own is not null && wanted is not null && LengthUnit.Named(own) is { } unit
                ? unit.Convert(value, wanted)
                : value;

        double Number(string text, int line)
        {
            var commaInDoubt = Numbers.MayBeGrouped(text, ',') && (points || (delimiter == ',' && !commas));
            var pointInDoubt = commas && Numbers.MayBeGrouped(text, '.');
            if (commaInDoubt || pointInDoubt)
                throw Numbers.Ambiguous(text, $"line {line}");
            return Numbers.Parse(text)
                ?? throw new InputException(
                    text == "" ? "a number is missing" : $"'{InputFile.Excerpt(text)}' is not a number",
                    $"line {line}"
                );
        }

        // Whether the text shows that this mark is the table's decimal one.
        static bool Decides(string text, char mark) =>
            text.AsSpan().Count(mark) == 1
            && text.AsSpan().LastIndexOfAny('.', ',') == text.IndexOf(mark, StringComparison.Ordinal)
            && !Numbers.MayBeGrouped(text, mark);
    }

    [GeneratedRegex(@"^\s*(?:[0-9]+\s+)?-?[0-9]+,[0-9]+\s+-?[0-9]+(?:,[0-9]+)?\s*$")]
    private static partial Regex SpacedDecimalCommas { get; }

    [GeneratedRegex(@"\s*[(\[].*")]
    private static partial Regex Unit { get; }

    /// <summary>
    /// A spreadsheet's error value, such as #N/A or #DIV/0!, in any language. It starts like a comment, but stands for
    /// a lost number.
    /// </summary>
    [GeneratedRegex(@"^#(?:N/?[AV]\b|[\p{Lu}/0]+[!?])")]
    private static partial Regex ErrorValue { get; }

    /// <summary>What a row of units may hold besides lengths.</summary>
    [GeneratedRegex(@"^[(\[]?(?:deg\w*|dd|°|s|min|units?|:?-*:?)[)\]]?$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitWord { get; }

    [GeneratedRegex(@"^\W*(?:deg|dd\b)|°", RegexOptions.IgnoreCase)]
    private static partial Regex Degrees { get; }

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+")]
    private static partial Regex Word { get; }

    private static IEnumerable<string> Words(string name) =>
        Word.Matches(name).Select(word => word.Value.ToLowerInvariant());

    /// <summary>Whether a row is plainly the header, so that a row of descriptions below it is not.</summary>
    private static bool NamesAxes(string[] cells) =>
        cells
            .SelectMany(Words)
            .Intersect(["x", "y", "lat", "lon", "latitude", "longitude", "easting", "northing"])
            .Count() > 1;

    /// <summary>The mark that most of the last rows hold. Titles above the table would mislead.</summary>
    private static char GuessDelimiter(string text)
    {
        var lastLines = text[Math.Max(0, text.Length - 4000)..].Split('\n');
        var sample = lastLines.Where(line => line.Any(char.IsAsciiDigit) && !IsComment(line)).TakeLast(10).ToArray();
        var marks = ";\t|".Append(sample.Any(SpacedDecimalCommas.IsMatch) ? ' ' : ',');
        return marks.FirstOrDefault(InMostRows, ' ');

        bool InMostRows(char mark) =>
            2 * sample.Count(line => line.Trim().Contains(mark, StringComparison.Ordinal)) > sample.Length;
    }

    private static int Filled(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    private static bool IsComment(string line) =>
        (line.StartsWith('#') && !ErrorValue.IsMatch(line)) || line.StartsWith("//", StringComparison.Ordinal);

    private string FirstUnit(int column) =>
        rows.Select(row => row.UnitAt(column)).FirstOrDefault(unit => unit is not null) ?? "";

    private IEnumerable<(int Line, string[] Cells)> Split(string text)
    {
        if (delimiter == ' ')
        {
            foreach (var (index, line) in text.Split('\n').Index())
            {
                yield return (
                    index + 1,
                    Array.ConvertAll(line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries), cell =>
                        cell.Trim('"')
                    )
                );
            }
            yield break;
        }

        using var parser = new CsvParser(
            new StringReader(text),
            new CsvConfiguration(CultureInfo.InvariantCulture) { Delimiter = $"{delimiter}", BadDataFound = null }
        );
        while (parser.Read())
            yield return (parser.RawRow, Array.ConvertAll(parser.Record!, cell => cell.Trim().Trim('"')));
    }

    /// <summary>A row of data: its cells without their units, and those units if it has any.</summary>
    private sealed record Row(int Line, string[] Cells, string?[]? Units)
    {
        public string? UnitAt(int column) => Units?.ElementAtOrDefault(column);
    }
}
