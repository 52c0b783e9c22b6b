using Agopec.Core.Basics;
using Agopec.Formats.Text;

namespace Agopec.Client;

/// <summary>Reads lists of counts such as <c>50..100:5,150</c>.</summary>
internal static class CountList
{
    /// <summary>The counts in rising order, each once.</summary>
    public static int[] Parse(string text)
    {
        var counts = new SortedSet<int>();
        foreach (var item in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var (first, last, step) = Range(item);
            if (first < 1 || last < first || step < 1)
            {
                throw new InputException(
                    $"'{item}' is neither a count nor a rising range such as 50..100 or 50..100:5"
                );
            }
            Limits.Require(last, Limits.Circles, "circles");
            for (
                var count = first;
                count <= last && counts.Count <= Limits.SweepCounts;
                count += Math.Min(step, Limits.Circles)
            )
                counts.Add((int)count);
            Limits.Require(counts.Count, Limits.SweepCounts, "or more studies");
        }

        return counts.Count > 0 ? [.. counts] : throw new InputException("the list is empty");
    }

    /// <summary>
    /// The numbers of first..last:step, of which the last two may be left out; zeros if there are more.
    /// </summary>
    private static (long First, long Last, long Step) Range(string item)
    {
        var parts = item.Split(':');
        var ends = parts[0].Split("..");
        if (parts.Length > 2 || ends.Length > 2)
            return default;
        return (
            Numbers.ParseWhole(ends[0]),
            Numbers.ParseWhole(ends[^1]),
            parts.Length == 2 ? Numbers.ParseWhole(parts[1]) : 1
        );
    }
}
