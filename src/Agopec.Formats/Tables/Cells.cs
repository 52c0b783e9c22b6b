using System.Globalization;
using System.Text.RegularExpressions;
using Agopec.Formats.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace Agopec.Formats.Tables;

/// <summary>A row of a table.</summary>
/// <param name="Line">The line on which it ends, or its row in a sheet.</param>
/// <param name="Cells">Its cells, trimmed.</param>
internal sealed record Row(int Line, string[] Cells)
{
    /// <summary>One past its last cell that is not empty.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public int Filled => Cells.Count(cell => cell.Length > 0);

    public string this[int? column] => column is { } at && at < Cells.Length ? Cells[at] : "";
}

/// <summary>Splits text into rows of cells, and says what a cell holds.</summary>
internal static partial class Cells
{
    /// <summary>The delimiter of a table that has one column.</summary>
    public const char OneColumn = '\u001F';

    /// <summary>The delimiters that are tried, in order.</summary>
    public const string Delimiters = ";\t|, \u001F";

    /// <summary>The characters at the end of a text from which its delimiter is guessed.</summary>
    private const int TailLength = 4000;

    /// <summary>The most rows of those that are looked at.</summary>
    private const int TailRows = 10;

    [GeneratedRegex(@"""[^""]*""|[(\[][^)\]]*[)\]]|\S+")]
    private static partial Regex Token { get; }

    /// <summary>An empty cell, or a piece of a line that is drawn under a header.</summary>
    [GeneratedRegex(@"^[-=:+ ]*$")]
    private static partial Regex Rule { get; }

    [GeneratedRegex(@"^[Øø⌀]?\s*['+−-]?[.,]?[0-9¼-¾⅐-⅞][0-9.,'’ /eE+¼-¾⅐-⅞-]*(?:[\p{L}""″°]{0,12})\.?$")]
    private static partial Regex Numeric { get; }

    [GeneratedRegex(@"^(?<number>[^\p{L}]*[0-9.])\s*(?<unit>\p{L}+\.?|°)$")]
    private static partial Regex WithUnit { get; }

    [GeneratedRegex(@"^\s*(?:[0-9]+\s+)?-?[0-9]+,[0-9]+\s+-?[0-9]+(?:,[0-9]+)?\s*$")]
    private static partial Regex SpacedDecimalCommas { get; }

    /// <summary>
    /// A spreadsheet's error value, such as #N/A or #DIV/0!, in any language. It starts like a comment, but stands for
    /// a lost number.
    /// </summary>
    [GeneratedRegex(@"^#(?:N/?[AV]\b|[\p{Lu}/0]+[!?])")]
    private static partial Regex ErrorValue { get; }

    [GeneratedRegex(@"^\W*(?:n/?a|n/?d|nan|null|none|nil|tb[cd]|unknown|missing)?\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex Placeholder { get; }

    /// <summary>The rows that are neither empty nor a drawn line.</summary>
    public static IEnumerable<Row> Split(string text, char delimiter) =>
        (delimiter == ' ' ? SplitAtSpaces(text) : SplitAtMarks(text, delimiter)).Where(row =>
            !Array.TrueForAll(row.Cells, IsRule)
        );

    /// <summary>The mark that most of the last rows hold. Titles above the table would mislead.</summary>
    public static char GuessDelimiter(string text)
    {
        var lastLines = text[Math.Max(0, text.Length - TailLength)..].Split('\n');
        var sample = lastLines
            .Where(line => line.Any(char.IsAsciiDigit) && !IsComment(line))
            .TakeLast(TailRows)
            .ToArray();
        var marks = ";\t|".Append(sample.Any(SpacedDecimalCommas.IsMatch) ? ' ' : ',');
        return marks.FirstOrDefault(InMostRows, ' ');

        bool InMostRows(char mark) =>
            2 * sample.Count(line => line.Trim().Contains(mark, StringComparison.Ordinal)) > sample.Length;
    }

    /// <summary>Whether a cell looks like a number, perhaps with a unit. It may yet be malformed.</summary>
    public static bool IsNumeric(string cell) =>
        cell.Length > 0 && (Numbers.Parse(cell) is not null || Numeric.IsMatch(cell));

    /// <summary>Whether a cell is empty, or says in some way that its value is not known.</summary>
    public static bool IsUnknown(string cell) => Placeholder.IsMatch(cell) || ErrorValue.IsMatch(cell);

    public static bool IsComment(string cell) =>
        (cell.StartsWith('#') && !ErrorValue.IsMatch(cell)) || cell.StartsWith("//", StringComparison.Ordinal);

    /// <summary>
    /// A cell's number and the unit that follows it, as in 12 mm or 51.2°; the cell itself if it has none.
    /// </summary>
    public static (string Number, string? Unit) WithoutUnit(string cell)
    {
        if (
            cell is not [.., var last]
            || char.IsAsciiDigit(last)
            || WithUnit.Match(cell) is not { Success: true } match
        )
            return (cell, null);

        var (number, unit) = (match.Groups["number"].Value, match.Groups["unit"].Value);
        return IsUnit(unit) && Numbers.Parse(number) is not null ? (number, unit) : (cell, null);
    }

    private static bool IsRule(string cell) => cell is not [.., >= '0' and <= '9'] && Rule.IsMatch(cell);

    private static bool IsUnit(string word) =>
        word is "°" or "deg" || (!word.Any(char.IsDigit) && LengthUnit.Named(word) is not null);

    private static IEnumerable<Row> SplitAtSpaces(string text)
    {
        using var lines = new StringReader(text);
        for (var number = 1; lines.ReadLine() is { } line; number++)
        {
            var isPlain = !line.Any(letter => char.IsLetter(letter) || letter is '"' or '(' or '[');
            yield return new(
                number,
                isPlain ? line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) : Words(line)
            );
        }
    }

    /// <summary>The cells of a line that spaces split. A unit stays with what it follows.</summary>
    private static string[] Words(string line)
    {
        List<string> cells = [];
        foreach (var word in Token.Matches(line).Select(match => match.Value))
        {
            if (cells is [.., var last] && (word[0] is '(' or '[' || IsUnit(word)) && !IsUnit(last) && last != "#")
                cells[^1] = $"{last} {word}";
            else
                cells.Add(word.Trim('"'));
        }

        return [.. cells];
    }

    private static IEnumerable<Row> SplitAtMarks(string text, char delimiter)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{delimiter}",
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],
        };

        using var parser = new CsvParser(new StringReader(text), settings);
        while (parser.Read())
            yield return new(parser.RawRow, Array.ConvertAll(parser.Record!, cell => cell.Trim()));
    }
}
