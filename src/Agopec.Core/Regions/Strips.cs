using NetTopologySuite.Geometries;

namespace Agopec.Core.Regions;

/// <summary>
/// A region cut into thin horizontal strips, so that sampling it costs the same however little of its bounding box it
/// fills.
/// </summary>
internal sealed class Strips
{
    /// <summary>The strips across a square region. More sample it more evenly.</summary>
    private const int Rows = 512;
    private readonly double[] runningArea;

    public Strips(Geometry outline)
    {
        var spacing = Math.Sqrt(outline.Area) / Rows;
        All =
        [
            .. outline
                .Parts()
                .SelectMany(part => Cut(part, (int)Math.Clamp(part.Bounds().Height / spacing, 3, 8 * Rows))),
        ];
        var total = 0.0;
        runningArea = Array.ConvertAll(All, strip => total += strip.Width * strip.Height);
    }

    /// <summary>The strips; the middle line of each lies in the region.</summary>
    public Box[] All { get; }

    public Box Pick(SeededRandom random) => All[random.Weighted(runningArea)];

    /// <summary>The stretches of a polygon in each of so many rows.</summary>
    public static IEnumerable<Box> Cut(Polygon part, int rows)
    {
        double bottom = part.Bounds().Bottom;
        double height = part.Bounds().Height / rows;
        var crossings = new List<(int Row, double X)>();
        foreach (var ring in part.Rings())
        {
            for (var k = 0; k < ring.Length; k++)
            {
                Point a = ring[k];
                Point b = ring[(k + 1) % ring.Length];
                double from = (a.Y - bottom) / height - 0.5;
                double to = (b.Y - bottom) / height - 0.5;
                for (var row = (int)Math.Ceiling(Math.Min(from, to)); row < Math.Max(from, to); row++)
                    crossings.Add((row, a.X + (b.X - a.X) * (row - from) / (to - from)));
            }
        }

        crossings.Sort();
        for (var k = 0; k + 1 < crossings.Count; k += 2)
        {
            yield return new(
                crossings[k].X,
                bottom + crossings[k].Row * height,
                crossings[k + 1].X,
                bottom + (crossings[k].Row + 1) * height
            );
        }
    }
}
