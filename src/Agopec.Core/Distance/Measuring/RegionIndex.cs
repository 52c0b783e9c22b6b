using Agopec.Core.Regions;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace Agopec.Core.Distance.Measuring;

/// <summary>The verifier's own index of a region, by NetTopologySuite. It shares nothing with the search's.</summary>
internal sealed class RegionIndex
{
    /// <summary>
    /// This many edges in a row share an entry of the index. An entry for each would take most of the memory.
    /// </summary>
    private const int EdgesInAChain = 12;

    /// <summary>A part with more vertices than this gets an index of its own for what lies in it.</summary>
    private const int MostUnindexedVertices = 128;

    private readonly Disc? roundContainer;
    private readonly STRtree<ArraySegment<Coordinate>> chains = new();
    private readonly STRtree<IPointOnGeometryLocator> parts = new();
    private readonly STRtree<Disc> holes = new();
    private readonly STRtree<int> standing = new();

    public RegionIndex(Region region, Point[] fixedCentres)
    {
        foreach (var (index, centre) in fixedCentres.Index())
            standing.Insert(new(centre.ToCoordinate()), index);
        standing.Build();
        roundContainer = region.RoundContainer;
        foreach (var part in region.Straight.Parts())
        {
            parts.Insert(part.EnvelopeInternal, LocatorOf(part));
            foreach (var ring in part.Holes.Append(part.Shell))
                AddChains(ring.Coordinates);
        }

        foreach (var hole in region.RoundHoles)
            holes.Insert(hole.Bounds.ToEnvelope(), hole);
        parts.Build();
        chains.Build();
        holes.Build();
    }

    public bool Contains(Point p)
    {
        var place = p.ToCoordinate();
        var inPolygons = Query(parts, new(place)).Any(part => part.Locate(place) != Location.Exterior);
        var inContainer = roundContainer is { } round
            ? !inPolygons && (p - round.Centre).Length <= round.Radius
            : inPolygons;
        return inContainer && Query(holes, new(place)).All(hole => (p - hole.Centre).Length >= hole.Radius);
    }

    /// <summary>
    /// For each wall within reach, and perhaps some more: its distance, and the direction away from it.
    /// </summary>
    public IEnumerable<(double Distance, Point Away)> WallsNear(Point p, double reach)
    {
        var window = Box.Around(p, p).Grown(reach).ToEnvelope();
        foreach (var edge in EdgesIn(window))
            yield return (edge.Distance(p.ToCoordinate()), p - edge.ClosestPoint(p.ToCoordinate()).ToPoint());
        foreach (var hole in Query(holes, window))
            yield return ((p - hole.Centre).Length - hole.Radius, p - hole.Centre);
        if (roundContainer is { } round)
            yield return (round.Radius - (p - round.Centre).Length, round.Centre - p);
    }

    /// <summary>The fixed centres within reach, and perhaps some more.</summary>
    public IList<int> FixedNear(Point p, double reach) => Query(standing, Box.Around(p, p).Grown(reach).ToEnvelope());

    private static IList<T> Query<T>(STRtree<T> tree, Envelope window) => tree.IsEmpty ? [] : tree.Query(window);

    private static IPointOnGeometryLocator LocatorOf(Polygon part)
    {
        if (part.NumPoints <= MostUnindexedVertices)
            return new SimplePointInAreaLocator(part);

        // The locator builds its index at the first question, which must not come from two threads.
        var locator = new IndexedPointInAreaLocator(part);
        locator.Locate(part.Coordinate);
        return locator;
    }

    private void AddChains(Coordinate[] ring)
    {
        for (var first = 0; first + 1 < ring.Length; first += EdgesInAChain)
        {
            var chain = new ArraySegment<Coordinate>(ring, first, Math.Min(EdgesInAChain + 1, ring.Length - first));
            chains.Insert(new(chain), chain);
        }
    }

    private IEnumerable<LineSegment> EdgesIn(Envelope window)
    {
        foreach (var chain in Query(chains, window))
        {
            for (var k = 1; k < chain.Count; k++)
            {
                if (window.Intersects(chain[k - 1], chain[k]))
                    yield return new(chain[k - 1], chain[k]);
            }
        }
    }
}
