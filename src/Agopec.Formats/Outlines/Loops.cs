using Agopec.Core.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;

namespace Agopec.Formats.Outlines;

/// <summary>Closed lines as an area: a loop inside a loop is a hole, and a loop inside that is land again.</summary>
internal sealed class Loops
{
    /// <summary>
    /// A loop is inside another if under this share of its area sticks out. Flattened curves that touch do.
    /// </summary>
    private const double Protrusion = 1e-4;

    private readonly List<Loop> loops;
    private readonly Action<string> warn;

    public Loops(IEnumerable<Trace> closed, Action<string> warn)
    {
        this.warn = warn;
        var withArea = closed.Where(trace => PolygonRepair.HasArea(Polygons.From([trace.Points[..^1]]).ConvexHull()));
        loops =
        [
            .. withArea
                .Select(trace => new Loop(
                    trace,
                    PolygonRepair
                        .Build(
                            [
                                [trace.Points],
                            ],
                            _ => { }
                        )
                        .Polygons!
                ))
                .DistinctBy(loop => (loop.Area.Bounds(), (float)loop.Area.Area))
                .OrderByDescending(loop => loop.Area.Area),
        ];
        var index = new STRtree<int>();
        foreach (var (rank, loop) in loops.Index())
            index.Insert(loop.Area.EnvelopeInternal, rank);
        foreach (var (rank, loop) in loops.Index())
        {
            var larger = index.Query(loop.Area.EnvelopeInternal).Where(other => other < rank).OrderDescending();
            if (larger.Select(other => loops[other]).FirstOrDefault(other => other.Holds(loop)) is not { } parent)
                continue;
            loop.Depth = parent.Depth + 1;
            parent.HasInner = true;
        }
    }

    /// <summary>As a container, with the true circles in it as holes. Curves are flattened into the region.</summary>
    public (Shape? Container, Shape[] Holes) AsContainer()
    {
        var roundHoles = loops.FindAll(loop => loop is { Depth: 1, IsDisc: true }).Take(Limits.Holes / 2).ToList();
        var rest = loops.Except(roundHoles).ToList();
        Shape[] holes = [.. roundHoles.Select(loop => loop.Disc)];
        if (rest.FindAll(loop => loop.Depth == 0) is not [{ Trace.Circle: not null } only])
            return (Combined(rest, firstDepth: 0, shrinks: true), holes);
        return (only.Disc, Combined(rest, firstDepth: 1, shrinks: false) is { } others ? [.. holes, others] : holes);
    }

    /// <summary>As obstacles. Curves are flattened outwards.</summary>
    public IEnumerable<Shape> AsHoles()
    {
        var round = loops.FindAll(loop => loop is { Depth: 0, IsDisc: true }).Take(Limits.Holes / 2).ToList();
        return round
            .Select(loop => loop.Disc)
            .Append(Combined([.. loops.Except(round)], firstDepth: 0, shrinks: false))
            .OfType<Shape>();
    }

    private Shape? Combined(List<Loop> among, int firstDepth, bool shrinks)
    {
        Geometry? area = null;
        foreach (
            var level in among
                .Where(loop => loop.Depth >= firstDepth)
                .GroupBy(loop => loop.Depth)
                .OrderBy(level => level.Key)
        )
        {
            var adds = (level.Key - firstDepth) % 2 == 0;
            var layer = PolygonRepair
                .Build([.. level.Select(loop => new[] { loop.Trace.Ring(inside: adds == shrinks) })], warn)
                .Polygons!;
            if (area is null)
                area = layer;
            else
                area = adds ? Polygons.Union([area, layer]) : area.Less(layer);
        }
        return area is null ? null : new(area);
    }

    private sealed class Loop(Trace trace, Geometry area)
    {
        private readonly Lazy<IPreparedGeometry> prepared = new(() => PreparedGeometryFactory.Prepare(area));

        public Trace Trace => trace;
        public Geometry Area => area;
        public int Depth { get; set; }
        public bool HasInner { get; set; }
        public bool IsDisc => trace.Circle is not null && !HasInner;
        public Shape Disc =>
            Shape.Circle(trace.Circle!.Value.Centre.X, trace.Circle.Value.Centre.Y, trace.Circle.Value.Radius);

        public bool Holds(Loop other) =>
            prepared.Value.Covers(other.Area)
            || (prepared.Value.Intersects(other.Area) && other.Area.Less(area).Area < Protrusion * other.Area.Area);
    }
}
