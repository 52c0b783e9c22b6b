using Agopec.Core.Problems;
using Agopec.Core.Waves;
using Agopec.Formats.Pictures;

namespace Agopec.Formats.Exports;

/// <summary>A result on its way to a file. The arena is built only for the formats that need the geometry.</summary>
internal sealed record Export(Result Result, Lazy<Arena> Arena, PictureOptions Picture)
{
    /// <summary>For each circle, the rings of its true front, in the problem's coordinates; the outer ring comes first.</summary>
    public IEnumerable<Point[][]> Outlines()
    {
        var (arena, radius) = (Arena.Value, Result.DrawnRadius);
        Point[] centres = [.. Result.Packing.Centers.Select(arena.Chart.ToPlane)];
        var sides = centres.Length > 5000 ? 24 : 96;
        var fronts = arena.Field is not null
            ? new Fronts(arena, centres).Circles(radius)
            : Array.ConvertAll(centres, Round);
        return fronts.Select(rings => rings.OrderByDescending(ring => Box.Around(ring).Size).Select(InWorld).ToArray());

        List<Point[]> Round(Point centre) =>
            [
                [
                    .. Enumerable
                        .Range(0, sides)
                        .Select(k => centre + radius * arena.Slowest * Point.OnUnitCircle(2 * Math.PI * k / sides)),
                ],
            ];

        Point[] InWorld(Point[] ring) => Array.ConvertAll(ring, arena.Chart.ToWorld);
    }
}
