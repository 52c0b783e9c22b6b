using System.Globalization;
using System.Text.RegularExpressions;

namespace Agopec.Formats.Text;

/// <summary>Numbers as people and spreadsheets write them, read the same in every locale.</summary>
internal static partial class Numbers
{
    /// <summary>Longer text is a number only if it is written plainly.</summary>
    private const int LongestSpelling = 64;

    /// <summary>The fractions that are one character.</summary>
    private static readonly (string Glyphs, string[] Spelt) Vulgar = (
        "½⅓⅔¼¾⅛⅜⅝⅞",
        ["1/2", "1/3", "2/3", "1/4", "3/4", "1/8", "3/8", "5/8", "7/8"]
    );

    /// <summary>
    /// A finite number with a decimal point or comma, perhaps with its thousands grouped; null if the text is none.
    /// </summary>
    public static double? Parse(ReadOnlySpan<char> text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var plain))
            return double.IsFinite(plain) ? plain : null;
        if (text.Length > LongestSpelling)
            return null;
        return
            double.TryParse(Plain(text), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? value
            : null;
    }

    /// <summary>A number's own digits, with a decimal point and no grouping.</summary>
    public static string Plain(ReadOnlySpan<char> text)
    {
        var tidy = text.Trim().TrimStart('\'').ToString().Replace('−', '-');
        if (
            Grouped.Match(tidy) is { Success: true } match
            && (
                match.Groups["mark"].Success
                || match.Groups["group"].Captures.Count > 1
                || match.Groups["group"].Value is not ("," or ".")
            )
        )
            tidy = tidy.Replace(match.Groups["group"].Value, "", StringComparison.Ordinal);
        return tidy.Replace(',', '.');
    }

    /// <summary>
    /// Whether the text is like 1,234 or 1.234, where the mark could be a decimal one or group the thousands.
    /// </summary>
    public static bool MayBeGrouped(string text, char mark) =>
        OneGroup.IsMatch(text) && text.Contains(mark, StringComparison.Ordinal);

    public static InputException Ambiguous(string text, string? place) =>
        new(
            $"'{text}' is ambiguous: its mark may be a decimal one or group the thousands; write it with a decimal point and no grouping",
            place
        );

    public static long ParseWhole(string text)
    {
        if (long.TryParse(text, out var exact))
            return exact;
        var value = ParseAlone(text);
        return double.IsInteger(value)
            ? (long)value
            : throw new InputException($"expected a whole number, but found '{InputFile.Excerpt(text)}'");
    }

    /// <summary>A number that stands alone, with no others around it to show what a comma in it means.</summary>
    public static double ParseAlone(string text) =>
        MayBeGrouped(text.Trim(), ',')
            ? throw Ambiguous(text, null)
            : Parse(text)
                ?? AsFraction(text)
                ?? throw new InputException($"expected a number, but found '{InputFile.Excerpt(text)}'");

    /// <summary>
    /// A proper fraction such as 1/8, perhaps after a whole number, as in 2 1/2; null if the text is none.
    /// </summary>
    public static double? AsFraction(string text)
    {
        var spelt = string.Concat(
            text.Select(letter =>
                Vulgar.Glyphs.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var glyph
                    ? $" {Vulgar.Spelt[glyph]}"
                    : $"{letter}"
            )
        );
        var parts = Fractional.Match(spelt.Replace('⁄', '/').Trim()).Groups;
        var (whole, above, below) = (
            Parse(parts["whole"].Value) ?? 0,
            Parse(parts["above"].Value),
            Parse(parts["below"].Value)
        );
        return above < below ? whole + above / below : null;
    }

    [GeneratedRegex(@"^(?:(?<whole>[0-9]{1,9})[ -]+)?(?<above>[0-9]{1,4})/(?<below>[0-9]{1,4})$")]
    private static partial Regex Fractional { get; }

    [GeneratedRegex(
        @"^[+-]?[1-9][0-9]{0,2}(?<group>[,. '’])[0-9]{3}(?:(?=\k<group>)(?<group>.)[0-9]{3})*(?:(?!\k<group>)(?<mark>[.,])[0-9]+)?$"
    )]
    private static partial Regex Grouped { get; }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneGroup { get; }
}
