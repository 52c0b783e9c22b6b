using Agopec.Core.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;

namespace Agopec.Formats.Outlines;

/// <summary>
/// Refuses open lines that may have been meant as a cut-out or an outline. Leaving out a broken outline would pack its
/// holes, and leaving out a broken hole would pack over it.
/// </summary>
internal static class BrokenLoops
{
    /// <summary>Two ends belong together if they are nearer than this share of the shorter line.</summary>
    private const double Loosely = 0.25;

    /// <summary>
    /// A line may be most of a cut-out if its ends are nearer than this share of its length, as those of two sides of a
    /// square are.
    /// </summary>
    private const double Curled = 0.75;

    /// <summary>
    /// A line whose ends are nearer than this share of its length was meant to be a loop, wherever it lies.
    /// </summary>
    private const double NearlyClosed = 0.05;

    /// <param name="open">The lines that are left out.</param>
    /// <param name="land">What the loops bound; null if there are none.</param>
    /// <param name="tolerance">The widest gap that was closed.</param>
    public static void RequireNone(List<Trace> open, Func<Geometry>? land, double tolerance)
    {
        var bent = LooselyJoined(open).Where(chain => land is null || IsBent(chain, tolerance)).ToList();
        if (bent.Count == 0)
            return;
        var area = land is null ? null : new Land(land(), tolerance);
        if (
            bent.OrderByDescending(chain => chain.Length).FirstOrDefault(chain => area?.MayBeCutBy(chain) ?? true)
            is not { } broken
        )
            return;

        var (first, last) = (broken.Points[0], broken.Points[^1]);
        var (width, place) = broken.IsClosed ? broken.WidestGap : ((last - first).Length, last);
        var where = broken.IsClosed ? $"near {place}" : $"from {first} to {last}";
        throw new InputException(
            Invariant(
                $"a line does not close, and may be an outline or a cut-out: it has a gap of {width:G3} {where}. "
            ) + "Close it with a larger --tolerance, leave such lines out with --ignore-open-lines, or name a layer"
        );
    }

    private static bool IsBent(Trace line, double tolerance) =>
        !new LineIndex([new([line.Points[0], line.Points[^1]])]).Covers(line, tolerance);

    /// <summary>
    /// The lines, joined where their ends are near for their length. The nearest ends are paired first.
    /// </summary>
    private static IEnumerable<Trace> LooselyJoined(List<Trace> lines)
    {
        var partners = Partners(lines);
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
    private static Dictionary<int, int> Partners(List<Trace> lines)
    {
        Point[] ends = [.. lines.SelectMany(line => new[] { line.Points[0], line.Points[^1] })];
        var reaches = lines.ConvertAll(line => Loosely * line.Length);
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

    private sealed class Land(Geometry area, double tolerance)
    {
        private readonly IPreparedGeometry prepared = PreparedGeometryFactory.Prepare(area);
        private readonly LineIndex edges = new(
            area.Parts().SelectMany(part => part.Rings()).Select(ring => new Trace([.. ring, ring[0]]))
        );

        public bool MayBeCutBy(Trace line)
        {
            Point[] ends = [line.Points[0], line.Points[^1]];
            var opening = (ends[1] - ends[0]).Length / line.Length;
            var spanned = Polygons.Line(line.Points).ConvexHull();
            var runsFromEdgeToEdge = Array.TrueForAll(ends, IsOnEdge);
            var crosses = Array.TrueForAll(ends, end =>
                IsOnEdge(end) || !prepared.Intersects(Polygons.Factory.CreatePoint(end.ToCoordinate()))
            );
            if (!prepared.Intersects(spanned))
                return runsFromEdgeToEdge
                    || (opening < NearlyClosed && !area.EnvelopeInternal.Covers(spanned.EnvelopeInternal));
            return opening < Curled || crosses;
        }

        private bool IsOnEdge(Point end) => edges.Near(end, tolerance).Any();
    }
}
