using Agopec.Core.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;

namespace Agopec.Formats.Outlines;

/// <summary>A closed line, with its near copies and its place among the other loops.</summary>
internal sealed class Loop
{
    /// <summary>
    /// A loop is inside another if under this share of its area sticks out. Flattened curves that touch do.
    /// </summary>
    public const double Protrusion = 1e-4;

    /// <summary>A copy lies within this share of a loop's own size of it, however wide the tolerance.</summary>
    private const double CopyShare = 0.02;

    /// <summary>As a share of the tolerance for rounding: a copy this near differs only in its last digits.</summary>
    private const double LastDigits = 1e-3;

    private readonly Lazy<IPreparedGeometry> prepared;
    private readonly List<Trace> copies = [];

    public Loop(Trace trace)
    {
        Trace = trace;
        Area = PolygonRepair.Enclosed(trace.Points);
        prepared = new(() => PreparedGeometryFactory.Prepare(Area));
        Fill = trace.Fill;
        Winding = Math.Sign(Polygons.SignedArea(trace.Points));
    }

    public Trace Trace { get; private set; }
    public Geometry Area { get; }
    public Fill? Fill { get; private set; }

    /// <summary>How often its figure winds anticlockwise round a point just inside it.</summary>
    public int Winding { get; set; }

    /// <summary>How many boundaries lie between it and the outside.</summary>
    public int Depth { get; set; }

    /// <summary>For an island, the other holes that lie across it.</summary>
    public List<Loop> Windows { get; } = [];

    public bool HasInner { get; set; }

    /// <summary>The true circle, if it is one.</summary>
    public Shape? Disc =>
        copies.Count == 0 && Trace.Circle is { } disc ? Shape.Circle(disc.Centre.X, disc.Centre.Y, disc.Radius) : null;

    /// <summary>The share of another loop's area that lies in this one.</summary>
    public double ShareOf(Loop other)
    {
        if (prepared.Value.Covers(other.Area))
            return 1;
        return prepared.Value.Intersects(other.Area) ? other.Area.Overlap(Area).Area / other.Area.Area : 0;
    }

    /// <summary>Takes in another loop, if that is a copy of this one.</summary>
    public bool Absorbs(Loop other, Tolerances tolerances, Action<Point> displaced)
    {
        var reach = Math.Clamp(CopyShare * Area.Bounds().Size, tolerances.Rounding, tolerances.Gap);
        if (!Coincides(other, reach))
            return false;
        if (Fill is null)
            (Fill, Winding) = (other.Fill, other.Winding);

        // A true circle is exact where a flattened copy of it is not.
        var isRounded = Coincides(other, tolerances.Rounding);
        if (isRounded && (Trace.Circle is null) != (other.Trace.Circle is null))
            Trace = Trace.Circle is null ? other.Trace : Trace;
        else if (!Coincides(other, LastDigits * tolerances.Rounding))
            copies.Add(other.Trace);
        if (!isRounded)
            displaced(other.Trace.Points[0]);
        return true;
    }

    /// <summary>Polygons that lie inside its curves and all its copies, or else outside them.</summary>
    public IEnumerable<Point[][]> Flattened(bool inside)
    {
        if (copies.Count + Windows.Count == 0)
            return
            [
                [Trace.Ring(inside)],
            ];
        var areas = copies.Append(Trace).Select(trace => PolygonRepair.Enclosed(trace.Ring(inside))).ToList();
        var combined = inside ? areas.Aggregate(Polygons.Overlap) : Polygons.Union(areas);
        combined = combined.Less(
            Polygons.Union([.. Windows.Select(window => PolygonRepair.Enclosed(window.Trace.Ring(inside: false)))])
        );
        return combined.Parts().Select(part => part.Rings());
    }

    private bool Coincides(Loop other, double reach)
    {
        if (Trace.Circle is { } own && other.Trace.Circle is { } its)
            return (own.Centre - its.Centre).Length + Math.Abs(own.Radius - its.Radius) <= reach;
        return other.Area.Bounds().Grown(2 * reach).Covers(Area.Bounds())
            && new LineIndex([Trace]).Covers(other.Trace, reach)
            && new LineIndex([other.Trace]).Covers(Trace, reach);
    }
}
