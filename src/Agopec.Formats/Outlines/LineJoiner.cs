using Agopec.Core.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.KdTree;

namespace Agopec.Formats.Outlines;

/// <summary>Joins loose lines end to end, wherever exactly two ends meet.</summary>
internal static class LineJoiner
{
    /// <summary>As a share of the drawing's size, the widest gap between two ends that meet.</summary>
    public const double Snap = 2e-5;

    /// <summary>The loops that the lines make, and what is left open.</summary>
    public static List<Trace> Joined(IEnumerable<Trace> traces)
    {
        var all = traces.Where(trace => trace.Points.Length > 1).ToList();
        if (all.TrueForAll(trace => trace.IsClosed))
            return all;
        var reach = Snap * Box.Around(all.SelectMany(trace => trace.Points)).Size;
        var ends = new KdTree<object>(reach);

        // The tree is not balanced, so the ends go in by a scrambled order.
        var open = all.FindAll(trace => !trace.IsClosed && trace.Length > reach);
        var random = new SeededRandom(0);
        var links = open.Select((trace, order) => (Trace: trace, Order: order))
            .OrderBy(_ => random.Next())
            .Select(each => new Link(each.Trace, Node(each.Trace.Points[0]), Node(each.Trace.Points[^1]), each.Order))
            .ToList()
            .OrderBy(link => link.Order)
            .DistinctBy(link =>
                (
                    Box.Around(link.From, link.To),
                    Math.Round(link.Trace.Length / reach),
                    Node(Box.Around(link.Trace.Points).Centre)
                )
            )
            .ToList();
        var meeting = Meetings(links);

        var joined = all.FindAll(trace => trace.IsClosed);
        var strays = PruneDangling(meeting);
        joined.AddRange(Chains(links.Except(strays), meeting));
        joined.AddRange(Chains(strays, Meetings(strays)));
        return joined;

        Point Node(Point end) => ends.Insert(new Coordinate(end.X, end.Y)).Coordinate.ToPoint();
    }

    /// <summary>For each node, the lines that end there.</summary>
    private static Dictionary<Point, List<Link>> Meetings(IEnumerable<Link> links) =>
        links
            .SelectMany(link => new[] { (Node: link.From, Link: link), (Node: link.To, Link: link) })
            .GroupBy(end => end.Node, end => end.Link)
            .ToDictionary(ends => ends.Key, ends => ends.ToList());

    /// <summary>Takes out the lines that lead nowhere, so that they make no junction on a loop.</summary>
    private static List<Link> PruneDangling(Dictionary<Point, List<Link>> meeting)
    {
        List<Link> pruned = [];
        var doubtful = new Queue<Point>(meeting.Keys);
        while (doubtful.TryDequeue(out var node))
        {
            if (meeting[node] is not [var link])
                continue;
            pruned.Add(link);
            meeting[link.From].Remove(link);
            meeting[link.To].Remove(link);
            doubtful.Enqueue(link.Beyond(node));
        }
        return pruned;
    }

    private static IEnumerable<Trace> Chains(IEnumerable<Link> links, Dictionary<Point, List<Link>> meeting)
    {
        HashSet<Link> used = [];
        foreach (var first in links.Where(used.Add))
        {
            var (ahead, last) = Follow(first.To);
            var (behind, start) = Follow(first.From);
            yield return Trace.Chain(
                [.. behind.Select(trace => trace.Reversed()).Reverse(), first.Trace, .. ahead],
                closed: start == last
            );
        }

        (List<Trace> Traces, Point End) Follow(Point node)
        {
            List<Trace> traces = [];
            while (meeting[node].Count == 2 && meeting[node].Find(used.Add) is { } next)
            {
                traces.Add(next.From == node ? next.Trace : next.Trace.Reversed());
                node = next.Beyond(node);
            }
            return (traces, node);
        }
    }

    private sealed record Link(Trace Trace, Point From, Point To, int Order)
    {
        public Point Beyond(Point node) => node == From ? To : From;
    }
}
