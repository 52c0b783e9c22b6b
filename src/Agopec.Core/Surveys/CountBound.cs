using Agopec.Core.Problems;
using Agopec.Core.Regions;
using NetTopologySuite.Geometries;

namespace Agopec.Core.Surveys;

/// <summary>
/// How many circles of a given radius can fit at most. Each circle holds a plain disc of radius R times the slowest
/// speed, and the bound is for those discs: the lesser of their area and Oler's inequality (1961), n ≤ 2A / (√3 d²) + P
/// / (2d) + 1 for points d apart in a simple polygon of area A and perimeter P.
/// </summary>
internal static class CountBound
{
    /// <summary>Refuses a radius at which the circles would be too many.</summary>
    public static void RequireWithinLimit(Arena arena)
    {
        if (arena.Problem.Radius is not { } radius)
            return;
        var hexagon = 2 * Math.Sqrt(3) * Math.Pow(radius + arena.Gap / 2, 2);
        Limits.Require(
            Math.Floor(arena.TimeArea / hexagon),
            Limits.Circles,
            "circles, which is about how many fit,",
            "radius"
        );
    }

    public static int For(Arena arena, double radius)
    {
        // The region is simplified for speed, and the inset made smaller by as much, so the bound stays a bound.
        double inset = (radius * (1 - 1e-9) + arena.Margin) * arena.Slowest;
        double spacing = (2 * radius * (1 - 1e-9) + arena.Gap) * arena.Slowest;
        var outline = arena.Region.Outline;
        var tolerance = outline.NumPoints > 200 ? 0.01 * inset : 0;
        var simple =
            tolerance > 0
                ? NetTopologySuite.Simplify.TopologyPreservingSimplifier.Simplify(outline, tolerance)
                : outline;
        var roundness = arena
            .Region.RoundHoles.Select(hole => 5e-3 * hole.Radius)
            .Append(1e-6 * (arena.Region.RoundContainer?.Radius ?? 0))
            .Max();

        // Round a concave corner the buffer draws chords, which lie a little inside the true arc.
        var safeInset = inset * (arena.Region.IsConvex ? 1 - 1e-6 : 0.985) - tolerance - roundness;
        var places = simple.Buffer(-safeInset);
        var oler = places
            .Parts()
            .Sum(part => Math.Min(Oler(Polygons.Factory.CreatePolygon(part.Shell)), Oler(part.ConvexHull())));
        var area = Math.Floor(arena.Region.Area / (Math.PI * Math.Pow(Math.Min(inset, spacing / 2), 2)) * (1 + 1e-6));
        return (int)Math.Min(Math.Min(oler, area), int.MaxValue);

        double Oler(Geometry shape) =>
            Math.Floor(2 * shape.Area / (Math.Sqrt(3) * spacing * spacing) + shape.Length / (2 * spacing) + 1 + 1e-6);
    }
}
