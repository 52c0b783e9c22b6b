using Agopec.Core.Regions;
using NetTopologySuite.Simplify;

namespace Agopec.Core.Covering.Soft;

/// <summary>
/// A region in units of a radius, less the detail that soft circles cannot feel, and cut into patches so that a circle
/// meets only the walls near it. A round container stays a true circle. One thread at a time.
/// </summary>
internal sealed class LandPatches
{
    /// <summary>The largest radius that a patch serves.</summary>
    private const double Reach = 1.3;

    /// <summary>The side of the squares whose centres share a patch.</summary>
    private const double Side = 0.5;

    /// <summary>How far the walls are simplified.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>The sine of the least turn of the boundary that makes a corner.</summary>
    private const double CornerSine = 0.3;

    private readonly (Point[] Ring, Box Bounds)[] rings;
    private readonly Boundary walls;
    private readonly Dictionary<(long Column, long Row), Patch> patches = [];
    private readonly ClippedRing clipped = new();

    public LandPatches(Region region, double unit)
    {
        var land = region.Outline;
        if (region.RoundContainer is { } disc)
        {
            Container = new(1 / unit * disc.Centre, disc.Radius / unit);
            var frame = Polygons.Factory.ToGeometry(disc.Bounds.Grown(2 * Reach * unit).ToEnvelope());
            land = frame
                .Less(region.Straight)
                .Less(Polygons.Union([.. region.RoundHoles.Select(hole => hole.ToPolygon(64))]));
        }

        var simplified = TopologyPreservingSimplifier.Simplify(land, Tolerance * unit);
        var oriented = simplified
            .Parts()
            .SelectMany(part => part.Rings().Select((ring, k) => Oriented(ring, isShell: k == 0)));
        rings = [.. oriented.Select(ring => (ring, Box.Around(ring)))];
        walls = new(rings.Select(each => each.Ring), null, []);
        Corners =
        [
            .. rings
                .SelectMany(each => CornersOf(each.Ring))
                .Where(corner => !((corner - Container?.Centre)?.Length > Container?.Radius)),
        ];

        Point[] Oriented(Point[] ring, bool isShell)
        {
            var scaled = Array.ConvertAll(ring, point => 1 / unit * point);
            return Polygons.SignedArea(ring) > 0 == isShell ? scaled : [.. Enumerable.Reverse(scaled)];
        }
    }

    /// <summary>The round container; null if there is none.</summary>
    public Disc? Container { get; }

    /// <summary>The sharp corners of the land.</summary>
    public Point[] Corners { get; }

    /// <summary>
    /// The rings of the land around a circle, shells anticlockwise; null if all of the circle is in a shell.
    /// </summary>
    public Point[][]? Around(Point centre, double radius)
    {
        var key = ((long)Math.Floor(centre.X / Side), (long)Math.Floor(centre.Y / Side));
        if (!patches.TryGetValue(key, out var patch))
            patches[key] = patch = Cut(new((key.Item1 + 0.5) * Side, (key.Item2 + 0.5) * Side));
        if (patch.Clearance - (centre - patch.Middle).Length < Math.Min(radius, Reach))
            return patch.Rings;
        return patch.IsLand ? null : [];
    }

    private static IEnumerable<Point> CornersOf(Point[] ring) =>
        ring.Where(
            (corner, k) =>
            {
                var arriving = (corner - ring[(k + ring.Length - 1) % ring.Length]).Unit;
                var leaving = (ring[(k + 1) % ring.Length] - corner).Unit;
                return arriving.Cross(leaving) > (arriving.Dot(leaving) > 0 ? CornerSine : 0);
            }
        );

    private Patch Cut(Point middle)
    {
        var box = Box.Around(middle, middle).Grown(Side / 2 + Reach);
        var clearance = walls.Distance(middle, Side + 2 * Reach);
        List<Point[]> near = [];
        foreach (var (ring, _) in rings.Where(each => clearance < Side + Reach && each.Bounds.Meets(box)))
        {
            clipped.Load(ring, default);
            clipped.Clip(new(1, 0), box.Right);
            clipped.Clip(new(-1, 0), -box.Left);
            clipped.Clip(new(0, 1), box.Top);
            clipped.Clip(new(0, -1), -box.Bottom);
            if (clipped.Points.Length > 2)
                near.Add([.. clipped.Points]);
        }
        return new(middle, clearance, walls.Contains(middle), [.. near]);
    }

    /// <summary>
    /// The land around a square: how far the nearest wall is from its middle, and whether that is land.
    /// </summary>
    private sealed record Patch(Point Middle, double Clearance, bool IsLand, Point[][] Rings);
}
