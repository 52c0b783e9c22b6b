using Agopec.Core.Problems;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// How a symmetric layout is ordered: first the circles that are their own images, and then each other circle followed
/// by its images.
/// </summary>
/// <param name="Symmetry">The index of one of the problem's symmetries.</param>
/// <param name="OnAxis">The circles that are their own images.</param>
internal sealed record Orbits(int Symmetry, int OnAxis)
{
    /// <summary>
    /// Random orbits for this many circles; null if the problem has no symmetry that suits the count.
    /// </summary>
    public static Orbits? Draw(Domain domain, int count, SeededRandom random)
    {
        var all = domain.Symmetries.All;
        int[] suitable =
        [
            .. Enumerable.Range(0, all.Length).Where(k => all[k].Map.Mirrors || count % all[k].Order <= 1),
        ];
        if (suitable.Length == 0)
            return null;

        var drawn = suitable[random.Below(suitable.Length)];
        var pairsOnMirror = all[drawn].Map.Mirrors ? random.Below(1 + (int)(Math.Sqrt(count) / 2)) : 0;
        return new(drawn, Math.Min(count, count % all[drawn].Order + 2 * pairsOnMirror));
    }

    /// <summary>
    /// Makes a disturbed layout symmetric again: in each orbit, all follow the circle that moved most.
    /// </summary>
    public void Restore(Domain domain, ReadOnlySpan<Point> before, Span<Point> centres)
    {
        var (map, order) = domain.Symmetries.All[Symmetry];
        foreach (ref var centre in centres[..OnAxis])
            centre = map.Mirrors ? 0.5 * (centre + map.Of(centre)) : map.Centre;

        for (var first = OnAxis; first < centres.Length; first += order)
        {
            var orbit = centres.Slice(first, order);
            var leading = FarthestMoved(before.Slice(first, order), orbit);
            for (var step = 1; step < order; step++)
                orbit[(leading + step) % order] = map.Of(orbit[(leading + step - 1) % order]);
        }
    }

    private static int FarthestMoved(ReadOnlySpan<Point> before, ReadOnlySpan<Point> after)
    {
        var farthest = 0;
        for (var k = 1; k < after.Length; k++)
        {
            if ((after[k] - before[k]).LengthSquared > (after[farthest] - before[farthest]).LengthSquared)
                farthest = k;
        }

        return farthest;
    }
}
