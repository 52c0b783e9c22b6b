using System.Text.RegularExpressions;
using Agopec.Formats.Text;

namespace Agopec.Formats.Tables;

/// <summary>
/// Reads the numbers in a table's columns, with their units. The table as a whole shows what a comma means.
/// </summary>
internal sealed partial class NumberColumns(Table table)
{
    private readonly Dictionary<int, string> firstUnits = [];

    [GeneratedRegex(@"^\W*(?:deg|dd\b)|°", RegexOptions.IgnoreCase)]
    private static partial Regex Degrees { get; }

    /// <summary>The refusal of a cell that holds no number.</summary>
    public static InputException NoNumber(string cell, int line) =>
        new(cell == "" ? "a number is missing" : $"'{InputFile.Excerpt(cell)}' is not a number", $"line {line}");

    /// <summary>The unit that the header gives a column, or else that of its first cell that has one.</summary>
    public LengthUnit? UnitOf(int column) =>
        LengthUnit.Named(table.UnitBelow(column))
        ?? table.Header.ElementAtOrDefault(column)?.Unit
        ?? LengthUnit.Named(FirstUnit(column));

    public bool IsInDegrees(int column)
    {
        var heading = table.Header.ElementAtOrDefault(column);
        string[] said =
        [
            table.UnitBelow(column),
            FirstUnit(column),
            .. heading?.Remarks ?? [],
            .. heading?.Outside.Skip(1).TakeLast(1) ?? [],
        ];
        return Array.Exists(said, Degrees.IsMatch);
    }

    /// <summary>Whether a column numbers the rows one after another.</summary>
    public bool IsIndex(int column)
    {
        var rows = table.Rows.FindAll(row => !Cells.IsComment(row[0]));
        return Numbers.Parse(rows[0][column]) is { } first
            && double.IsInteger(first)
            && (rows.Count > 2 || first is 0 or 1)
            && rows.Index().All(row => Numbers.Parse(row.Item[column]) == first + row.Index);
    }

    /// <summary>The digits of a column that <see cref="Read"/> has taken for numbers.</summary>
    public string[] Digits(int column)
    {
        var cells = table.Rows.ConvertAll(row => Cells.WithoutUnit(row[column]));
        var unit = UnitOf(column);
        return cells.TrueForAll(cell => cell.Unit is null || LengthUnit.Named(cell.Unit) == unit)
            ? [.. cells.Select(cell => Numbers.Plain(cell.Number))]
            : throw new InputException(
                "the cells of a column have different units, so their digits cannot be taken as written"
            );
    }

    /// <summary>The numbers in these columns, column by column, each in the unit of its column.</summary>
    public double[][] Read(params int[] columns)
    {
        var cells = Array.ConvertAll(columns, column => table.Rows.ConvertAll(row => Cells.WithoutUnit(row[column])));
        var hasPoints = cells.Any(column => column.Exists(cell => Decides(cell.Number, '.')));
        var hasCommas = cells.Any(column => column.Exists(cell => Decides(cell.Number, ',')));
        var units = Array.ConvertAll(columns, UnitOf);
        var numbers = Array.ConvertAll(columns, _ => new double[table.Rows.Count]);
        for (var row = 0; row < table.Rows.Count; row++)
        {
            for (var column = 0; column < columns.Length; column++)
            {
                var (text, own) = cells[column][row];
                var value = Number(text, table.Rows[row].Line);
                numbers[column][row] =
                    own is not null && units[column] is { } wanted && LengthUnit.Named(own) is { } unit
                        ? unit.Convert(value, wanted)
                        : value;
            }
        }

        return numbers;

        double Number(string text, int line)
        {
            var commaInDoubt =
                (hasPoints || (table.Delimiter == ',' && !hasCommas))
                && text.Contains(',', StringComparison.Ordinal)
                && Numbers.MayBeGrouped(text, ',');
            var pointInDoubt = hasCommas && Numbers.MayBeGrouped(text, '.');
            if (commaInDoubt || pointInDoubt)
                throw Numbers.Ambiguous(text, $"line {line}");

            return Numbers.Parse(text) ?? throw NoNumber(text, line);
        }
    }

    /// <summary>Whether a number shows that this mark is the table's decimal one.</summary>
    private static bool Decides(string text, char mark) =>
        text.AsSpan().Count(mark) == 1
        && text.AsSpan().LastIndexOfAny('.', ',') == text.IndexOf(mark, StringComparison.Ordinal)
        && !Numbers.MayBeGrouped(text, mark);

    private string FirstUnit(int column)
    {
        if (!firstUnits.TryGetValue(column, out var unit))
            firstUnits[column] = unit = table
                .Rows.Select(row => Cells.WithoutUnit(row[column]).Unit)
                .FirstOrDefault(own => own is not null)
                ?? "";

        return unit;
    }
}
