using Agopec.Core.Problems;
using Agopec.Core.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;
using NetTopologySuite.Triangulate.Polygon;

namespace Agopec.Core.Metrics;

/// <summary>
/// How many circles or points can fit at most. Each circle holds a plain disc of radius R times the slowest speed, and
/// the bound is for those discs: the lesser of their area and Oler's inequality (1961), n ≤ 2A / (√3 d²) + P / (2d) + 1
/// for points d apart in a simple polygon of area A and perimeter P.
/// </summary>
internal static class CountBound
{
    /// <summary>An outline with more vertices than this is simplified.</summary>
    private const int FewVertices = 200;

    /// <summary>The tolerance of that simplification, as a share of the inset.</summary>
    private const double Simplification = 0.01;

    public static int For(Domain domain, double radius)
    {
        radius *= 1 - 1e-9;
        var marginIsLength = domain.HasPoints && !domain.PathsAreStraight;
        var bounds = domain.Region.Bounds;
        var leastScale = new[] { bounds.Bottom, bounds.Top, 0 }.Min(y => domain.Chart.Scale(new(0, y)));
        var inset = marginIsLength
            ? domain.Margin * leastScale * 0.9
            : domain.Clearance(domain.Outer(radius)) * domain.Slowest;
        var spacing = (2 * radius + domain.Gap) * domain.Slowest;

        // Where paths go round holes, two centres on either side of one may be close and yet far apart in time.
        var pathsDetour = !domain.PathsAreStraight && !domain.Region.IsConvex && spacing > 2 * inset;
        var parts = Inset(domain.Region, inset).ToList();
        var oler = pathsDetour
            ? parts.Sum(part => Triangles(part).Sum(Oler))
            : Math.Min(parts.Sum(OfPart), Oler(Polygons.Collect(parts).ConvexHull()));
        var discs = Math.Floor(domain.Region.Area / (Math.PI * Math.Pow(Math.Min(inset, spacing / 2), 2)) * (1 + 1e-6));
        return (int)Math.Min(Math.Min(oler, discs), int.MaxValue);

        double OfPart(Polygon part) =>
            Math.Min(Oler(Polygons.Factory.CreatePolygon(part.Shell)), Oler(part.ConvexHull()));

        double Oler(Geometry shape) =>
            Math.Floor(2 * shape.Area / (Math.Sqrt(3) * spacing * spacing) + shape.Length / (2 * spacing) + 1 + 1e-6);
    }

    private static IEnumerable<Polygon> Triangles(Polygon part) =>
        ConstrainedDelaunayTriangulator.Triangulate(part).Parts();

    /// <summary>
    /// Polygons that hold every place so far inside the region. They are simplified for speed, and the inset made
    /// smaller by as much.
    /// </summary>
    private static IEnumerable<Polygon> Inset(Region region, double inset)
    {
        var tolerance = region.Outline.NumPoints > FewVertices ? Simplification * inset : 0;
        var roundness = region
            .RoundHoles.Select(hole => 5e-3 * hole.Radius)
            .Append(1e-6 * (region.RoundContainer?.Radius ?? 0))
            .Max();

        // Round a concave corner the buffer draws chords, which lie a little inside the true arc.
        var safeInset = inset * (region.IsConvex ? 1 - 1e-6 : 0.985) - tolerance - roundness;
        return region
            .Outline.Parts()
            .Select(part => tolerance > 0 ? TopologyPreservingSimplifier.Simplify(part, tolerance) : part)
            .SelectMany(part => (safeInset == 0 ? part : part.Buffer(-safeInset)).Parts());
    }
}
