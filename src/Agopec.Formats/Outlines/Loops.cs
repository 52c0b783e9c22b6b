using Agopec.Core.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace Agopec.Formats.Outlines;

/// <summary>Closed lines as an area: a loop inside a loop is a hole, and a loop inside that is land again.</summary>
internal sealed class Loops
{
    /// <summary>
    /// A loop that crosses the land's edge is a cut if this share of it lies on the land; else it is more land.
    /// </summary>
    private const double CutShare = 0.1;

    /// <summary>The largest first.</summary>
    private readonly List<Loop> loops = [];
    private readonly bool areObstacles;
    private readonly Action<string> warn;

    /// <param name="closed">The closed lines.</param>
    /// <param name="tolerances">How near a copy of a loop lies.</param>
    /// <param name="areObstacles">Whether the area is to be kept clear, so that more of it is the safe side.</param>
    /// <param name="warn">Told of each repair and each assumption.</param>
    public Loops(IEnumerable<Trace> closed, Tolerances tolerances, bool areObstacles, Action<string> warn)
    {
        this.areObstacles = areObstacles;
        this.warn = warn;
        var all = closed
            .Where(trace => PolygonRepair.HasArea(Polygons.Line(trace.Points).ConvexHull()))
            .Select(trace => new Loop(trace))
            .Where(loop => loop.Area.Area > 0)
            .OrderByDescending(loop => loop.Area.Area)
            .ToList();

        Tally displaced = new();
        HashSet<Loop> copies = [];
        foreach (var (loop, larger) in WithLarger(all))
        {
            if (larger.Exists(other => !copies.Contains(other) && other.Absorbs(loop, tolerances, displaced.Add)))
                copies.Add(loop);
        }
        displaced.Report(warn, "loop(s) are drawn twice, a hair apart; the side that leaves less room is taken");
        loops = all.FindAll(loop => !copies.Contains(loop));
        Nest();
    }

    /// <summary>The area with every curve flattened; null if there is no loop.</summary>
    public Geometry? Area => Combined(loops, firstDepth: 0, shrinks: !areObstacles, _ => { })?.Polygons;

    /// <summary>As a container, with the true circles in it as holes. Curves are flattened into the region.</summary>
    public (Shape? Container, Shape[] Holes) AsContainer()
    {
        var roundHoles = Discs(depth: 1);
        var rest = loops.Except(roundHoles).ToList();
        Shape[] holes = [.. roundHoles.Select(loop => loop.Disc!)];
        if (rest.FindAll(loop => loop.Depth == 0) is not [{ Disc: { } disc }])
            return (Combined(rest, firstDepth: 0, shrinks: true, warn), holes);
        return (disc, Combined(rest, firstDepth: 1, shrinks: false, warn) is { } others ? [.. holes, others] : holes);
    }

    /// <summary>As obstacles. Curves are flattened outwards.</summary>
    public static IEnumerable<Shape> AsHoles(List<Trace> closed, Tolerances tolerances, Action<string> warn)
    {
        var groups = ByFigure(closed, tolerances, warn);
        var round = groups[0].Discs(depth: 0);
        var areas = groups
            .Select(group => Combined([.. group.loops.Except(round)], firstDepth: 0, shrinks: false, warn)?.Polygons)
            .OfType<Geometry>()
            .ToList();
        return round.Select(loop => loop.Disc!).Concat(areas.Count > 0 ? [new Shape(Polygons.Union(areas))] : []);
    }

    /// <summary>All that filled loops paint.</summary>
    public static Geometry Painted(List<Trace> closed) =>
        Polygons.Union([
            .. ByFigure(closed, Tolerances.For(closed, new(Tolerance: 0)), _ => { })
                .Select(group => group.Area)
                .OfType<Geometry>(),
        ]);

    /// <summary>
    /// The plain loops, and then each figure that has several. Those are nested apart, since an island in one is no
    /// island in another that lies across it.
    /// </summary>
    private static List<Loops> ByFigure(List<Trace> closed, Tolerances tolerances, Action<string> warn)
    {
        var compound = closed
            .Where(line => line.Fill is not null)
            .GroupBy(line => line.Fill!.Figure)
            .Where(figure => figure.Count() > 1)
            .ToList();
        var plain = closed.Except(compound.SelectMany(figure => figure));
        return [.. compound.Prepend(plain).Select(lines => new Loops(lines, tolerances, areObstacles: true, warn))];
    }

    /// <summary>Each loop, with the larger ones that it may meet, the smallest first.</summary>
    private static IEnumerable<(Loop Loop, List<Loop> Larger)> WithLarger(List<Loop> ranked)
    {
        var index = new STRtree<int>();
        foreach (var (rank, loop) in ranked.Index())
            index.Insert(loop.Area.EnvelopeInternal, rank);
        return ranked.Select(
            (loop, rank) =>
                (
                    loop,
                    index
                        .Query(loop.Area.EnvelopeInternal)
                        .Where(other => other < rank)
                        .OrderDescending()
                        .Select(other => ranked[other])
                        .ToList()
                )
        );
    }

    private static Shape? Combined(List<Loop> among, int firstDepth, bool shrinks, Action<string> warn)
    {
        Geometry? area = null;
        var levels = among
            .Where(loop => loop.Depth >= firstDepth)
            .GroupBy(loop => loop.Depth)
            .OrderBy(level => level.Key);
        foreach (var level in levels)
        {
            var adds = (level.Key - firstDepth) % 2 == 0;
            var layer = PolygonRepair
                .Build([.. level.SelectMany(loop => loop.Flattened(inside: adds == shrinks))], warn)
                .Polygons!;
            if (area is null)
                area = layer;
            else
                area = adds ? Polygons.Union([area, layer]) : area.Less(layer);
        }
        if (area is not null && !PolygonRepair.HasArea(area))
            throw new InputException("the loops inside the outline cover all of it, so there is no area");
        return area is null ? null : new(area);
    }

    /// <summary>Whether two overlapping loops are painted as one area.</summary>
    private static bool Blend(Loop one, Loop other) =>
        one.Fill is { IsOutlined: false } own
        && other.Fill is { IsOutlined: false } its
        && own.Paint == its.Paint
        && (own.Figure != its.Figure || (own.Rule != FillRule.EvenOdd && one.Winding * other.Winding > 0));

    private List<Loop> Discs(int depth) =>
        [
            .. loops
                .Where(loop => loop.Depth == depth && loop is { HasInner: false, Disc: not null })
                .Take(Limits.Holes / 2),
        ];

    private void Nest()
    {
        Tally cuts = new();
        Tally additions = new();
        foreach (var (loop, larger) in WithLarger(loops))
        {
            List<(Loop Loop, double Share)> crossed = [];
            foreach (var other in larger)
            {
                var share = other.ShareOf(loop);
                if (share > 1 - Loop.Protrusion)
                {
                    PutInside(loop, other);
                    break;
                }
                if (share > Loop.Protrusion)
                    crossed.Add((other, share));
            }

            if (!areObstacles && loop.Depth % 2 == 0)
                loop.Windows.AddRange(crossed.Select(each => each.Loop).Where(other => other.Depth == loop.Depth - 1));
            var lands = crossed.FindAll(each =>
                each.Loop.Depth % 2 == 0 && each.Loop.Depth >= loop.Depth && !Blend(each.Loop, loop)
            );
            if (areObstacles || lands.Count == 0)
                continue;
            var isCut = lands.Sum(each => each.Share) >= CutShare;
            (isCut ? cuts : additions).Add(loop.Area.Bounds().Centre);
            if (isCut)
                loop.Depth = lands.Max(each => each.Loop.Depth) + 1;
        }
        cuts.Report(warn, "loop(s) cross the edge of a larger one, and are taken as cuts out of it");
        additions.Report(
            warn,
            "loop(s) overlap a larger one a little, and are merged with it; if they are cuts, give them as holes"
        );
    }

    private void PutInside(Loop loop, Loop parent)
    {
        var isUnseen = false;
        if (loop.Fill is { } fill && fill.Figure == parent.Fill?.Figure)
        {
            loop.Winding += parent.Winding;
            var staysPainted =
                fill.Rule == FillRule.Whole
                || (fill.Rule == FillRule.NonZero && loop.Winding != 0 && parent.Winding != 0);
            isUnseen = staysPainted && (areObstacles || !fill.IsOutlined);
        }
        else if (loop.Fill is { } own && areObstacles)
        {
            // A painted obstacle is no island in another, unless it is painted over that in another colour.
            isUnseen = parent.Depth % 2 == 0 && own.Paint == (parent.Fill ?? own).Paint;
        }
        loop.Depth = parent.Depth + (isUnseen ? 0 : 1);
        parent.HasInner = true;
    }

    /// <summary>Counts cases of one kind, for a single warning that gives the place of the first.</summary>
    private sealed class Tally
    {
        private int count;
        private Point first;

        public void Add(Point place) => first = count++ == 0 ? place : first;

        public void Report(Action<string> warn, string what)
        {
            if (count > 0)
                warn($"{count} {what} (the first is at {first})");
        }
    }
}
