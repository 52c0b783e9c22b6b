using Agopec.Core.Regions;
using NetTopologySuite.Index.Strtree;

namespace Agopec.Formats.Outlines;

/// <summary>Joins lines by pairing their ends, with no regard for copies or junctions.</summary>
internal static class NearestEnds
{
    /// <summary>
    /// The lines, joined where their ends are within a reach that each line has. The nearest ends are paired first.
    /// </summary>
    public static IEnumerable<Trace> Joined(List<Trace> lines, Func<Trace, double> reachOf)
    {
        var partners = Partners(lines, reachOf);
        HashSet<int> used = [];
        foreach (var first in Enumerable.Range(0, lines.Count).Where(used.Add))
        {
            var (ahead, last) = Onward(2 * first + 1);
            var (behind, start) = Onward(2 * first);
            yield return Trace.Bridged(
                [.. behind.Select(line => line.Reversed()).Reverse(), lines[first], .. ahead],
                closed: partners.GetValueOrDefault(last, -1) == start
            );
        }

        (List<Trace> Lines, int End) Onward(int end)
        {
            List<Trace> onward = [];
            while (partners.TryGetValue(end, out var next) && used.Add(next / 2))
            {
                onward.Add(next % 2 == 0 ? lines[next / 2] : lines[next / 2].Reversed());
                end = next ^ 1;
            }
            return (onward, end);
        }
    }

    /// <summary>Pairs of ends, both ways round. Line k has the ends 2k and 2k + 1.</summary>
    private static Dictionary<int, int> Partners(List<Trace> lines, Func<Trace, double> reachOf)
    {
        Point[] ends = [.. lines.SelectMany(line => new[] { line.Points[0], line.Points[^1] })];
        var reaches = lines.ConvertAll(line => reachOf(line));
        var index = new STRtree<int>();
        foreach (var (number, end) in ends.Index())
            index.Insert(new(end.ToCoordinate()), number);

        var pairs = ends.Index()
            .SelectMany(end =>
                index
                    .Query(Box.Around(end.Item, end.Item).Grown(reaches[end.Index / 2]).ToEnvelope())
                    .Select(other => (First: end.Index, Second: other, Distance: (ends[other] - end.Item).Length))
                    .Where(pair =>
                        pair.First != pair.Second
                        && pair.Distance <= Math.Min(reaches[pair.First / 2], reaches[pair.Second / 2])
                    )
                    .OrderBy(pair => pair.Distance)
                    .Take(2)
            )
            .OrderBy(pair => pair.Distance);
        Dictionary<int, int> partners = [];
        foreach (
            var (first, second, _) in pairs.Where(pair =>
                !partners.ContainsKey(pair.First) && !partners.ContainsKey(pair.Second)
            )
        )
        {
            partners[first] = second;
            partners[second] = first;
        }
        return partners;
    }
}
