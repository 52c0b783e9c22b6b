using System.Text.RegularExpressions;

namespace Agopec.Formats.Text;

/// <summary>Parts the numbers in a row of a table from the units that follow them, as in 12 mm or 51.2°.</summary>
internal static partial class CellUnits
{
    [GeneratedRegex(@"^(?<number>[^\p{L}]*[0-9.])\s*(?<unit>\p{L}+\.?|°)$")]
    private static partial Regex WithUnit { get; }

    /// <summary>The cells without units, and each one's unit; null if none has one.</summary>
    /// <param name="cells">The row.</param>
    /// <param name="areWords">Whether spaces split the row, so that a unit may have become a cell of its own.</param>
    public static (string[] Cells, string?[]? Units) Split(string[] cells, bool areWords)
    {
        if (!Array.Exists(cells, cell => cell is [.., var last] && (char.IsLetter(last) || last is '°' or '.')))
            return (cells, null);
        List<(string Text, string? Unit)> parted = [];
        foreach (var cell in cells)
        {
            var match = WithUnit.Match(cell);
            if (
                match.Success
                && IsUnit(match.Groups["unit"].Value)
                && Numbers.Parse(match.Groups["number"].Value) is not null
            )
                parted.Add((match.Groups["number"].Value, match.Groups["unit"].Value));
            else if (
                areWords
                && cell.All(char.IsLetter)
                && IsUnit(cell)
                && parted is [.., (var last, null)]
                && Numbers.Parse(last) is not null
            )
                parted[^1] = (last, cell);
            else
                parted.Add((cell, null));
        }
        return ([.. parted.Select(cell => cell.Text)], [.. parted.Select(cell => cell.Unit)]);
    }

    private static bool IsUnit(string word) => word is "°" or "deg" || LengthUnit.Named(word) is not null;
}
