using Agopec.Core.Distance.Waves;
using Agopec.Core.Problems;

namespace Agopec.Core.Search.Paper;

/// <summary>The iteration for any speed, by waves on a grid.</summary>
internal sealed class WaveIteration : PaperIteration
{
    private readonly DirichletCells cells;
    private readonly BorderWaves borders;

    public WaveIteration(Domain domain, WaveGrid grid)
    {
        cells = new(domain, grid);
        borders = new(domain, cells);
    }

    public override long Cost => 10L * cells.Grid.Slowness.Length;

    public override (int Iterations, double Gain) Patience => (8, 1e-3);

    public override double Apply(Point[] centres, CancellationToken stop)
    {
        cells.Split(centres, stop);
        borders.Release(stop);
        return borders.BwiMcd(centres);
    }
}
