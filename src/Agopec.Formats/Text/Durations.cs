using System.Text.RegularExpressions;

namespace Agopec.Formats.Text;

/// <summary>
/// Lengths of time as people write them: seconds, or numbers with units, such as 10m, 1 hour or 1h30m.
/// </summary>
internal static partial class Durations
{
    /// <summary>Longer text is no duration.</summary>
    private const int LongestSpelling = 64;

    [GeneratedRegex(@"^(?:(?<number>[^\p{L}]*?[0-9.¼-¾](?:[eE][+-]?[0-9]+)?)\s*(?<unit>\p{L}+)\s*)+$")]
    private static partial Regex Parts { get; }

    public static TimeSpan Parse(string text)
    {
        var seconds = Numbers.MayBeGrouped(text.Trim(), ',') ? null : Numbers.Parse(text) ?? Seconds(text);
        return seconds is > 0 and < 1e10
            ? TimeSpan.FromSeconds(seconds.Value)
            : throw new InputException(
                $"expected a positive time such as 90, 90s, 10m, 1h30m or 2 days, but found '{InputFile.Excerpt(text)}'"
            );
    }

    /// <summary>
    /// The seconds of numbers with units that each are smaller than the one before; null if the text is none.
    /// </summary>
    public static double? Seconds(string text)
    {
        if (text.Length > LongestSpelling || Parts.Match(text.Trim()) is not { Success: true, Groups: var parts })
            return null;

        var units = parts["unit"]
            .Captures.Select(unit => unit.Value is "m" or "M" ? 60 : TimeUnit.Named(unit.Value)?.Seconds)
            .ToList();
        var numbers = parts["number"]
            .Captures.Select(number =>
                Numbers.MayBeGrouped(number.Value, ',')
                    ? null
                    : Numbers.Parse(number.Value) ?? Numbers.AsFraction(number.Value)
            )
            .ToList();
        var isSound =
            !units.Contains(null)
            && numbers.TrueForAll(number => number >= 0)
            && units.Zip(units.Skip(1)).All(pair => pair.First > pair.Second);
        return isSound ? numbers.Zip(units, (number, unit) => number * unit).Sum() : null;
    }

    public static string Format(TimeSpan time) =>
        time.TotalSeconds switch
        {
            < 60 => Invariant($"{time.TotalSeconds:F1} s"),
            < 3600 => $"{time.Minutes} min {time.Seconds} s",
            _ => $"{(long)time.TotalHours} h {time.Minutes} min",
        };
}
