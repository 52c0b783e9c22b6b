using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Valid;

namespace Agopec.Core.Regions;

/// <summary>
/// Makes a valid shape of rings as people supply them. Rings are closed, repeated points dropped and touching polygons
/// merged. A crossing is repaired if the readings of it differ by under 1% of the area, and otherwise refused.
/// </summary>
internal static class PolygonRepair
{
    /// <summary>A repair that changes less than this share of the area is slight.</summary>
    private const double Slight = 0.01;

    /// <summary>Area below this share of the squared extent is lost in the rounding of the coordinates.</summary>
    private const double Flat = 1e-12;

    /// <param name="polygons">For each polygon its shell, then its holes.</param>
    /// <param name="warn">Told of each repair that changed the shape.</param>
    public static Shape Build(IReadOnlyList<IReadOnlyList<Point[]>> polygons, Action<string> warn)
    {
        Limits.Require(polygons.Sum(rings => rings.Sum(ring => (double)ring.Length)), Limits.Vertices, "vertices");
        var parts = new List<Geometry>();
        foreach (var rings in polygons)
        {
            var clean = rings.Select(WithoutRepeats).ToList();
            if (clean.Count > 0 && clean[0].Length >= 3)
                parts.AddRange(Repaired(Polygons.From([.. clean.Where(ring => ring.Length >= 3)]), warn).Parts());
        }

        var together = Polygons.Collect(parts.Cast<Polygon>());
        var whole = parts.Count < 2 || together.IsValid ? together : Polygons.Union(parts);
        return HasArea(whole)
            ? new(whole)
            : throw new InputException("the shape has no area: it needs three points that are not in a line");
    }

    public static bool HasArea(Geometry shape) =>
        shape
            .Parts()
            .Any(part =>
                part.Area > Flat * part.Bounds().Size * part.Bounds().Size && part.Bounds().Size > 1 / Limits.Magnitude
            );

    private static Point[] WithoutRepeats(Point[] ring)
    {
        var kept = new List<Point>(ring.Length);
        foreach (var p in ring)
        {
            Limits.RequireCoordinate(p.X);
            Limits.RequireCoordinate(p.Y);
            if (kept.Count == 0 || kept[^1] != p)
                kept.Add(p);
        }

        return [.. kept.Count > 1 && kept[0] == kept[^1] ? kept.SkipLast(1) : kept];
    }

    private static Geometry Repaired(Polygon polygon, Action<string> warn)
    {
        if (new IsValidOp(polygon).ValidationError is not { } fault)
            return polygon;

        // Repair of a scribble takes time quadratic in its length, and its meaning would be in doubt anyway.
        var place = fault.Coordinate.ToPoint();
        var doubt = new InputException($"the outline is ambiguous: {fault.Message.ToLowerInvariant()} at {place}");
        if (polygon.NumPoints > 1000 && polygon.Length > 2 * Math.Sqrt(polygon.NumPoints) * polygon.Bounds().Size)
            throw doubt;

        // The shoelace area counts a reversed loop against the shape, and a doubled one twice; the repaired shape
        // counts each once.
        var repaired = GeometryFixer.Fix(polygon);
        var change = Math.Abs(repaired.Area - polygon.Area);
        if (change > Slight * repaired.Area && HasArea(repaired))
            throw doubt;
        if (repaired.Area > 0)
        {
            warn(
                Invariant(
                    $"repaired a {fault.Message.ToLowerInvariant()} at {place}; the area changed by {change / repaired.Area:0.#e0} of itself"
                )
            );
        }
        return repaired;
    }
}
