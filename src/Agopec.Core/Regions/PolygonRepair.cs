using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Valid;

namespace Agopec.Core.Regions;

/// <summary>
/// Makes a valid shape of rings as people supply them. Rings are closed, repeated points dropped and touching polygons
/// merged. Crossings are repaired if their readings differ by under 1% of the whole area, and otherwise refused.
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
        var read = polygons.Select(Read).ToList();
        var parts = read.SelectMany(each => each.Area.Parts()).ToList<Geometry>();
        Judge(read.FindAll(each => each.Fault is not null && HasArea(each.Area)), parts.Sum(part => part.Area), warn);

        var together = Polygons.Collect(parts.Cast<Polygon>());
        var whole = parts.Count < 2 || together.IsValid ? together : Polygons.Union(parts);
        return HasArea(whole)
            ? new(whole)
            : throw new InputException("the shape has no area: it needs three points that are not in a line");
    }

    /// <summary>All that a ring encloses, however it crosses itself.</summary>
    public static Geometry Enclosed(Point[] ring) => Read([ring]).Area;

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

    private static Reading Read(IReadOnlyList<Point[]> rings)
    {
        var clean = rings.Select(WithoutRepeats).ToList();
        if (clean is not [{ Length: >= 3 }, ..])
            return new(Polygons.Collect([]));
        var polygon = Polygons.From([.. clean.Where(ring => ring.Length >= 3)]);
        if (new IsValidOp(polygon).ValidationError is not { } error)
            return new(polygon);

        // Repair of a scribble takes time quadratic in its length, and its meaning would be in doubt anyway.
        var fault = $"{error.Message.ToLowerInvariant()} at {error.Coordinate.ToPoint()}";
        if (polygon.NumPoints > 1000 && polygon.Length > 2 * Math.Sqrt(polygon.NumPoints) * polygon.Bounds().Size)
            throw Ambiguous(fault);

        // The shoelace area counts a reversed loop against the shape, and a doubled one twice; the repaired shape
        // counts each once.
        var repaired = GeometryFixer.Fix(polygon);
        return new(repaired, fault, Math.Abs(repaired.Area - polygon.Area));
    }

    private static void Judge(List<Reading> repairs, double wholeArea, Action<string> warn)
    {
        if (repairs.MaxBy(each => each.Change) is not { Fault: { } worst })
            return;
        var share = repairs.Sum(each => each.Change) / wholeArea;
        if (share > Slight)
            throw Ambiguous(worst);
        var others = repairs.Count > 1 ? $", and {repairs.Count - 1} more polygon(s)" : "";
        warn(Invariant($"repaired a {worst}{others}; the area changed by {share:0.#e0} of itself"));
    }

    private static InputException Ambiguous(string fault) => new($"the outline is ambiguous: {fault}");

    /// <summary>A polygon's valid form, what was wrong with it, and by how much the repair changed its area.</summary>
    private sealed record Reading(Geometry Area, string? Fault = null, double Change = 0);
}
