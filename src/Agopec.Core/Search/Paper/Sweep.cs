using Agopec.Core.Problems;
using Agopec.Core.Waves;

namespace Agopec.Core.Search.Paper;

/// <summary>Steps 2 to 4 of AGOPEC-MCD: split the region into Dirichlet cells, and move each centre to that of its cell's largest circle.</summary>
internal abstract class Sweep
{
    /// <summary>What a sweep costs, in the units of <c>Springs.Work</c>.</summary>
    public abstract long Cost { get; }

    /// <summary>The sweep for this many circles. A <paramref name="quick"/> one only has to spread them out.</summary>
    public static Sweep For(Arena arena, int count, bool quick)
    {
        if (arena.Field is null)
            return new ExactSweep(arena, count, quick);

        // A sweep need not follow a formula's finest detail, but on a raster the detail is all there is.
        var (nodes, features) = quick ? (Math.Max(2_000, 40.0 * count), 4) : (Math.Max(12_000, 400.0 * count), 2);
        return new WaveSweep(
            arena,
            WaveGrid.For(arena, nodes, arena.Texture == Texture.Rough ? features : double.MaxValue)
        );
    }

    /// <summary>Moves the centres, and returns R: the least radius of the cells' circles.</summary>
    public abstract double Apply(Point[] centres, CancellationToken stop);
}
