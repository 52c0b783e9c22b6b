namespace Agopec.Core.Sizes.Soft;

/// <summary>
/// Adds circles to a layout, the largest first: each at a random place where it fits, or else where it fits best.
/// </summary>
internal static class VacancyFiller
{
    /// <summary>The least number of random places, and the most that one circle looks at.</summary>
    private const int LeastProbes = 4000;

    /// <summary>The number of random places for each circle.</summary>
    private const int ProbesPerCircle = 30;

    /// <param name="walls">The walls.</param>
    /// <param name="sizes">The sizes of all circles, in falling order.</param>
    /// <param name="placed">The centres of the first of them.</param>
    /// <param name="extent">The walls' extent.</param>
    /// <param name="random">Draws the places.</param>
    public static Point[] Filled(
        SoftWalls walls,
        ReadOnlySpan<double> sizes,
        Point[] placed,
        double extent,
        SeededRandom random
    )
    {
        if (placed.Length == sizes.Length)
            return placed;

        var scale = Math.Max(0, walls.Scale(extent));
        Point[] probes =
        [
            .. Enumerable
                .Range(0, Math.Max(LeastProbes, ProbesPerCircle * sizes.Length))
                .Select(_ => walls.RandomPlace(extent, random)),
        ];
        var rooms = Array.ConvertAll(probes, probe => walls.Depth(probe, extent) - walls.Margin);
        var grid = new CellGrid();
        grid.Build(probes, 1);

        var centres = new Point[sizes.Length];
        for (var circle = 0; circle < sizes.Length; circle++)
        {
            var radius = scale * sizes[circle];
            var centre = centres[circle] =
                circle < placed.Length ? placed[circle] : probes[Roomy(rooms, radius, random)];
            var taken = radius + 2 * walls.HalfGap;
            foreach (var probe in grid.Near(centre, taken + scale * sizes[Math.Max(circle, placed.Length)]))
                rooms[probe] = Math.Min(rooms[probe], (probes[probe] - centre).Length - taken);
        }
        return centres;
    }

    private static int Roomy(double[] rooms, double radius, SeededRandom random)
    {
        var first = random.Below(rooms.Length);
        var best = first;
        for (var step = 1; step < LeastProbes && rooms[best] < radius; step++)
        {
            var probe = (first + step) % rooms.Length;
            best = rooms[probe] > rooms[best] ? probe : best;
        }
        return best;
    }
}
