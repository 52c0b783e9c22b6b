using System.Text;

namespace Agopec.Core.Problems;

/// <summary>A column of a user's table that goes along with some places, with a value for each.</summary>
internal sealed record LabelColumn(string Key, IReadOnlyList<string> Values);

/// <summary>The names and other texts that a user gives to circles and places. They never change an answer.</summary>
internal static class Labels
{
    /// <summary>The most characters in a name or another value.</summary>
    public const int Longest = 200;

    /// <summary>A text on one line, with nothing in it that a file could not hold, and cut to the limit.</summary>
    public static string Tidy(string text)
    {
        var plain = string.Concat(text.EnumerateRunes().Select(rune => IsText(rune) ? rune.ToString() : " "));
        var line = string.Join(' ', plain.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return line.Length <= Longest
            ? line
            : line[..(char.IsHighSurrogate(line[Longest - 1]) ? Longest - 1 : Longest)];
    }

    /// <summary>Refuses texts that are not one for each of so many things, or that a file could not hold.</summary>
    public static void RequireSound(IReadOnlyList<string> texts, int count, string things, string key)
    {
        if (texts.Count > 0 && texts.Count != count)
            throw new InputException($"{Counted.ThereAre(texts.Count, "name")} for {count} {things}", key);

        foreach (var (item, text) in texts.Index())
        {
            if (text is null || text.Length > Longest || !text.EnumerateRunes().All(IsText))
                throw new InputException(
                    $"a name has at most {Longest} characters, and no line break or control character",
                    $"{key}: item {item + 1}"
                );
        }
    }

    /// <summary>A place as a message names it: by its name if it has one, and by its coordinates.</summary>
    public static string Describe(IReadOnlyList<Point> places, IReadOnlyList<string> names, int item) =>
        names.ElementAtOrDefault(item) is { Length: > 0 } name ? $"'{name}' at {places[item]}" : $"{places[item]}";

    /// <summary>The first few of some places, as a message lists them.</summary>
    public static string Some(IReadOnlyList<Point> places, IReadOnlyList<string> names, IEnumerable<int> items)
    {
        const int listed = 8;
        List<int> all = [.. items];
        return string.Join(", ", all.Take(listed).Select(item => Describe(places, names, item)))
            + (all.Count > listed ? $" and {all.Count - listed} more" : "");
    }

    private static bool IsText(Rune rune) => !Rune.IsControl(rune) && rune.Value is not (0xFFFD or 0xFFFE or 0xFFFF);
}
