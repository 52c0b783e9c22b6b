using Agopec.Core.Problems;
using Agopec.Core.Waves;

namespace Agopec.Core.Search.Paper;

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

    public override (int Sweeps, double Gain) Patience => (8, 1e-3);

    public override double Apply(Point[] centres, CancellationToken stop)
    {
        cells.Split(centres, stop);
        borders.Release(stop);
        return borders.BwiMcd(centres);
    }
}
