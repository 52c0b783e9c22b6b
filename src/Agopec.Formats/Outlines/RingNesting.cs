using Agopec.Core.Regions;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace Agopec.Formats.Outlines;

/// <summary>Sorts the rings of one record into shells and holes by where they lie, whatever their order.</summary>
internal static class RingNesting
{
    /// <summary>The most vertices of a ring that are tried against another.</summary>
    private const int MostProbes = 16;

    /// <summary>For each polygon its shell, then its holes. Rings need not be closed.</summary>
    public static IEnumerable<Point[][]> Polygons(IEnumerable<Point[]> rings)
    {
        var ranked = rings
            .Where(ring => ring.Length >= 3)
            .Select(ring => new Ring(ring))
            .OrderByDescending(ring => Math.Abs(ring.SignedArea))
            .ToList();
        var index = new STRtree<int>();
        foreach (var (rank, ring) in ranked.Index())
            index.Insert(ring.Bounds, rank);

        List<Ring> shells = [];
        foreach (var (rank, ring) in ranked.Index())
        {
            var larger = index
                .Query(ring.Bounds)
                .Where(other => other < rank)
                .OrderDescending()
                .Select(other => ranked[other]);
            var parent = larger.FirstOrDefault(other => other.Holds(ring));
            ring.IsHole = parent is { IsHole: false };
            (ring.IsHole ? parent!.Holes : shells).Add(ring);
        }
        return shells.Select(shell => shell.Holes.Prepend(shell).Select(ring => ring.Points).ToArray());
    }

    private sealed class Ring(Point[] points)
    {
        private IndexedPointInAreaLocator? locator;

        public Point[] Points => points;
        public double SignedArea { get; } = Core.Regions.Polygons.SignedArea(points);
        public Envelope Bounds { get; } = Box.Around(points).ToEnvelope();
        public List<Ring> Holes { get; } = [];
        public bool IsHole { get; set; }

        /// <summary>Where two rings cross or coincide, the one that runs the other way was meant as a hole.</summary>
        public bool Holds(Ring other)
        {
            locator ??= new(Core.Regions.Polygons.From([points]));
            var probes = other.Points.Where((_, k) => k % (1 + other.Points.Length / MostProbes) == 0);
            var places = probes.Select(probe => locator.Locate(probe.ToCoordinate())).ToList();
            var isOpposite = SignedArea * other.SignedArea < 0;
            return places.Contains(Location.Interior)
                ? isOpposite || !places.Contains(Location.Exterior)
                : isOpposite && !places.Contains(Location.Exterior);
        }
    }
}
