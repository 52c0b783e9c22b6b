using System.Runtime.CompilerServices;
using Agopec.Core.Problems;

namespace Agopec.Core.Search.Paper;

/// <summary>
/// The sweep at constant speed, with no grid. Waves from two centres meet on their bisector, so a Dirichlet cell is the
/// region cut by half-planes; only the centres close enough to cut the cell's largest circle are looked at.
/// </summary>
internal sealed class ExactSweep : Sweep
{
    /// <summary>In radii: the detail of the boundary that a quick sweep passes over.</summary>
    private const double QuickTolerance = 0.01;

    /// <summary>
    /// In radii: how far neighbours are first looked for, and how far when all of a cell is searched.
    /// </summary>
    private const double Reach = 3;
    private const double WholeCellReach = 4.5;

    private readonly Arena arena;
    private readonly CellGrid grid = new();
    private readonly ExactCell cell;
    private readonly Point[] sites;
    private readonly double typical;

    /// <summary>A ring-shaped cell, or one in several parts, may have its largest circle anywhere in it.</summary>
    private readonly bool searchesWholeCells;

    public ExactSweep(Arena arena, int count, bool quick)
    {
        this.arena = arena;
        var tolerance = QuickTolerance * arena.TypicalRadius(count) * arena.Slowest;
        cell = new(arena, quick ? arena.Region.Simplified(tolerance) : arena.Region.Boundary);
        sites = new Point[count];
        typical = arena.TypicalRadius(count) * arena.Slowest;
        searchesWholeCells = !quick && !arena.Region.IsConvex;
    }

    public override long Cost => (searchesWholeCells ? 300L : 30L) * sites.Length;

    public override (int Sweeps, double Gain) Patience => sites.Length == 1 ? (1, 1e-12) : (20, 1e-4);

    /// <summary>A lone circle is the answer itself, so its cell is searched to many digits.</summary>
    private (double Tolerance, int Squares) CellSearch => sites.Length == 1 ? (1e-7, 200_000) : (0.01, 200);

    [MethodImpl(Lanes.Kernel)]
    public override double Apply(Point[] centres, CancellationToken stop)
    {
        centres.CopyTo(sites, 0);
        grid.Build(sites, 2.5 * typical);
        var least = double.MaxValue;
        for (var circle = 0; circle < sites.Length; circle++)
        {
            if (circle % 256 == 0)
                stop.ThrowIfCancellationRequested();
            var (centre, radius) = LargestCircleOf(circle);
            centres[circle] = centre;
            least = Math.Min(least, radius);
        }

        return least / arena.Slowest;
    }

    /// <summary>Looks further for neighbours until none beyond could cut the circle that is found.</summary>
    [MethodImpl(Lanes.Kernel)]
    private (Point Centre, double Radius) LargestCircleOf(int circle)
    {
        var site = sites[circle];
        for (var reach = (searchesWholeCells ? WholeCellReach : Reach) * typical; ; reach *= 1.5)
        {
            var near = grid.Near(site, reach);
            cell.Reset(site);
            foreach (var other in near)
            {
                if (other != circle)
                    cell.AddBisector(sites[other]);
            }

            var (centre, radius) = cell.Bwi(site, typical);
            if (searchesWholeCells && !cell.IsConvexHere)
                (centre, radius) = cell.BwiMcd(centre, radius, CellSearch.Tolerance, CellSearch.Squares);
            var neededReach = 2 * ((centre - site).Length + radius) + arena.Gap * arena.Slowest;
            var othersMayCut =
                near.Length < sites.Length && neededReach > reach && reach < 4 * arena.Region.Bounds.Size;
            if (!othersMayCut)
                return (centre, radius);
        }
    }
}
