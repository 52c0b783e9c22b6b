using Agopec.Core.Problems;
using Agopec.Core.Waves;

namespace Agopec.Core.Search.Paper;

/// <summary>Steps 2 to 4 of AGOPEC-MCD: split the region into Dirichlet cells, and move each centre to that of its cell's largest circle.</summary>
internal abstract class Sweep
{
    /// <summary>What a sweep costs, in the units of <c>Springs.Work</c>.</summary>
    public abstract long Cost { get; }

    /// <summary>The sweep for this many circles. A <paramref name="quick"/> one only has to spread them out.</summary>
    public static Sweep For(Arena arena, int count, bool quick) => arena.Field is null
        ? new ExactSweep(arena, count, quick)
        : new WaveSweep(arena, WaveGrid.For(arena, quick ? Math.Max(2_000, 40.0 * count) : Math.Max(12_000, 400.0 * count), arena.Texture != Texture.Rough ? double.MaxValue : quick ? 4 : 2));

    /// <summary>Moves the centres, and returns R: the least radius of the cells' circles.</summary>
    public abstract double Apply(Point[] centres, CancellationToken stop);
}

/// <summary>The sweep for any speed, by waves on a grid.</summary>
internal sealed class WaveSweep : Sweep
{
    private readonly DirichletCells cells;
    private readonly BorderWaves borders;

    public WaveSweep(Arena arena, WaveGrid grid)
    {
        cells = new(arena, grid);
        borders = new(arena, cells);
    }

    public override long Cost => 10L * cells.Grid.Slowness.Length;

    public override double Apply(Point[] centres, CancellationToken stop)
    {
        cells.Split(centres, stop);
        borders.Release(stop);
        return borders.BwiMcd(centres);
    }
}
