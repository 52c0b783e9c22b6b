using System.Runtime.CompilerServices;
using Agopec.Core.Problems;

namespace Agopec.Core.Search.Paper;

/// <summary>
/// The sweep at constant speed, with no grid. Waves from two centres meet on their bisector, so a Dirichlet cell is the region
/// cut by half-planes; only the centres close enough to cut the cell's largest circle are looked at.
/// </summary>
internal sealed class ExactSweep(Arena arena, int count, bool quick) : Sweep
{
    private readonly CellGrid grid = new();
    private readonly ExactCell cell = new(
        arena,
        quick ? arena.Region.Simplified(0.01 * arena.TypicalRadius(count) * arena.Slowest) : arena.Region.Boundary
    );
    private readonly Point[] sites = new Point[count];
    private readonly double typical = arena.TypicalRadius(count) * arena.Slowest;

    public override long Cost => (arena.Region.IsConvex || quick ? 30L : 300L) * count;

    [MethodImpl(Lanes.Kernel)]
    public override double Apply(Point[] centres, CancellationToken stop)
    {
        centres.CopyTo(sites, 0);
        grid.Build(sites, 2.5 * typical);
        var least = double.MaxValue;
        for (var i = 0; i < count; i++)
        {
            if (i % 256 == 0)
                stop.ThrowIfCancellationRequested();

            // A ring-shaped cell or one in several parts may have its largest circle anywhere in it.
            var wholeCell = !quick && !arena.Region.IsConvex;
            for (var reach = (wholeCell ? 4.5 : 3) * typical; ; reach *= 1.5)
            {
                var near = grid.Near(sites[i], reach);
                cell.Reset(sites[i]);
                foreach (var j in near)
                {
                    if (j != i)
                        cell.AddBisector(sites[j]);
                }

                var (centre, radius) = cell.Bwi(sites[i], typical);
                if (wholeCell && !cell.IsConvexHere)
                    (centre, radius) = cell.BwiMcd(
                        centre,
                        radius,
                        count == 1 ? 1e-7 : 0.01,
                        count == 1 ? 200_000 : 200
                    );
                if (
                    near.Length < count
                    && 2 * ((centre - sites[i]).Length + radius) + arena.Gap * arena.Slowest > reach
                    && reach < 4 * arena.Region.Bounds.Size
                )
                    continue;
                (centres[i], least) = (centre, Math.Min(least, radius));
                break;
            }
        }

        return least / arena.Slowest;
    }
}
