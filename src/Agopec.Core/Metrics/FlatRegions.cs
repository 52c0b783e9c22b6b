using Agopec.Core.Problems;
using Agopec.Core.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace Agopec.Core.Metrics;

/// <summary>Draws a problem's regions in a plane that stands in for its chart.</summary>
internal static class FlatRegions
{
    /// <summary>Edges are cut to this share of the region's size, since they bend from one map to the other.</summary>
    private const double LongestEdge = 1e-3;

    /// <summary>
    /// In travel time: the outer radius of the problem's circles or, if that is less, the region's thickness.
    /// </summary>
    public static double Detail(Domain domain)
    {
        var radius = domain.Ask.Wanted?.Value is { } wanted
            ? domain.Outer(wanted)
            : domain.TypicalRadius(domain.Ask.Count ?? 1);
        return Math.Min(radius, domain.Region.Area / domain.Region.Outline.Length / domain.Fastest);
    }

    /// <summary>The problem with its region and its area of sites drawn in the plane.</summary>
    /// <param name="domain">The problem.</param>
    /// <param name="toPlane">Takes the chart to the plane.</param>
    /// <param name="tolerance">The distance in the plane by which the outlines are simplified.</param>
    public static Problem Of(Domain domain, Func<Point, Point> toPlane, double tolerance)
    {
        var bounds = domain.Region.Bounds;
        var nearby = Polygons.Factory.ToGeometry(bounds.Grown(bounds.Size).ToEnvelope());
        var sites = domain.Problem.Sites is null ? null : domain.Sites.Area?.Region.Outline.Overlap(nearby);
        return domain.Problem with
        {
            Container = InPlane(domain.Region.Outline),
            Sites = sites is { IsEmpty: false } ? InPlane(sites) : null,
            SitePoints = [],
            Holes = [],
            Paths = PathExtent.Anywhere,
            Crs = Crs.Plane,
        };

        Shape InPlane(Geometry area)
        {
            var outline = area.Map(ring => [.. Densified(ring, LongestEdge * bounds.Size).Select(toPlane)]);
            return new(TopologyPreservingSimplifier.Simplify(outline.Valid(), tolerance).Valid());
        }
    }

    private static IEnumerable<Point> Densified(Point[] ring, double step)
    {
        foreach (var (k, from) in ring.Index())
        {
            var along = ring[(k + 1) % ring.Length] - from;
            var pieces = Math.Max(1, (int)Math.Ceiling(along.Length / step));
            for (var piece = 0; piece < pieces; piece++)
                yield return from + (double)piece / pieces * along;
        }
    }
}
