using Agopec.Core.Basics;

namespace Agopec.Cli.Sweeps;

/// <summary>Reads lists of counts such as <c>50..100:5,150</c>.</summary>
internal static class CountList
{
    public const int Longest = 10_000;

    /// <summary>The counts in rising order, each once.</summary>
    public static int[] Parse(string text)
    {
        var counts = new SortedSet<int>();
        foreach (var item in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var (first, last, step) =
                item.Split(':') is var parts && parts.Length <= 2 && parts[0].Split("..") is { Length: <= 2 } ends
                    ? (Parsers.Whole(ends[0]), Parsers.Whole(ends[^1]), parts.Length == 2 ? Parsers.Whole(parts[1]) : 1)
                    : (0, 0, 0);
            if (first < 1 || last < first || step < 1)
                throw new InputException(
                    $"'{item}' is neither a count nor a rising range such as 50..100 or 50..100:5"
                );
            Limits.Require(last, Limits.Circles, "circles");
            for (var count = first; count <= last && counts.Count <= Longest; count += Math.Min(step, Limits.Circles))
                counts.Add((int)count);
            Limits.Require(counts.Count, Longest, "or more studies");
        }

        return counts.Count > 0 ? [.. counts] : throw new InputException("the list is empty");
    }
}
