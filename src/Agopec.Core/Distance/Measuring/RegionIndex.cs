using Agopec.Core.Regions;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace Agopec.Core.Distance.Measuring;

/// <summary>The verifier's own index of a region, by NetTopologySuite. It shares nothing with the search's.</summary>
internal sealed class RegionIndex
{
    private readonly Disc? roundContainer;
    private readonly STRtree<LineSegment> edges = new();
    private readonly STRtree<Disc> holes = new();
    private readonly STRtree<int> standing = new();
    private readonly IndexedPointInAreaLocator? locator;

    public RegionIndex(Region region, Point[] fixedCentres)
    {
        foreach (var (index, centre) in fixedCentres.Index())
            standing.Insert(new(centre.ToCoordinate()), index);
        standing.Build();
        roundContainer = region.RoundContainer;
        var rings = region.Straight.Parts().SelectMany(part => part.Holes.Append(part.Shell));
        foreach (var ring in rings.Select(ring => ring.Coordinates))
        {
            for (var k = 1; k < ring.Length; k++)
                edges.Insert(new(ring[k - 1], ring[k]), new(ring[k - 1], ring[k]));
        }

        foreach (var hole in region.RoundHoles)
            holes.Insert(hole.Bounds.ToEnvelope(), hole);
        edges.Build();
        holes.Build();

        // The locator builds its index at the first question, which must not come from two threads.
        locator = region.Straight.IsEmpty ? null : new(region.Straight);
        locator?.Locate(new(0, 0));
    }

    public bool Contains(Point p)
    {
        var inPolygons = locator is not null && locator.Locate(p.ToCoordinate()) != Location.Exterior;
        var inContainer = roundContainer is { } round
            ? !inPolygons && (p - round.Centre).Length <= round.Radius
            : inPolygons;
        return inContainer && RoundHolesIn(new(p.ToCoordinate())).All(hole => (p - hole.Centre).Length >= hole.Radius);
    }

    /// <summary>
    /// For each wall within reach, and perhaps some more: its distance, and the direction away from it.
    /// </summary>
    public IEnumerable<(double Distance, Point Away)> WallsNear(Point p, double reach)
    {
        var window = Box.Around(p, p).Grown(reach).ToEnvelope();
        foreach (var edge in edges.Query(window))
            yield return (edge.Distance(p.ToCoordinate()), p - edge.ClosestPoint(p.ToCoordinate()).ToPoint());
        foreach (var hole in RoundHolesIn(window))
            yield return ((p - hole.Centre).Length - hole.Radius, p - hole.Centre);
        if (roundContainer is { } round)
            yield return (round.Radius - (p - round.Centre).Length, round.Centre - p);
    }

    /// <summary>The fixed centres within reach, and perhaps some more.</summary>
    public IList<int> FixedNear(Point p, double reach) =>
        standing.IsEmpty ? [] : standing.Query(Box.Around(p, p).Grown(reach).ToEnvelope());

    private IList<Disc> RoundHolesIn(Envelope window) => holes.IsEmpty ? [] : holes.Query(window);
}
