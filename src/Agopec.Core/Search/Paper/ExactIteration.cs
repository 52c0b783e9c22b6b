using System.Runtime.CompilerServices;
using Agopec.Core.Problems;

namespace Agopec.Core.Search.Paper;

/// <summary>
/// The iteration at constant speed, with no grid. Waves from two centres meet on their bisector, so a Dirichlet cell is
/// the region cut by half-planes; only the centres close enough to cut the cell's largest circle are looked at.
/// </summary>
internal sealed class ExactIteration : PaperIteration
{
    /// <summary>In radii: the detail of the boundary that a quick iteration passes over.</summary>
    private const double QuickTolerance = 0.01;

    /// <summary>How far neighbours are first looked for, in radii.</summary>
    private const double Reach = 3;

    /// <summary>How far they are looked for when all of a cell is searched, in radii.</summary>
    private const double WholeCellReach = 4.5;

    /// <summary>Each further search for neighbours goes this many times as far.</summary>
    private const double ReachGrowth = 1.5;

    private readonly Domain domain;
    private readonly CellGrid grid = new();
    private readonly ExactCell cell;
    private readonly Point[] sites;
    private readonly double typical;

    /// <summary>A ring-shaped cell, or one in several parts, may have its largest circle anywhere in it.</summary>
    private readonly bool searchesWholeCells;

    public ExactIteration(Domain domain, int count, bool quick)
    {
        this.domain = domain;
        var tolerance = QuickTolerance * domain.TypicalRadius(count) * domain.Slowest;
        cell = new(domain, quick ? domain.Region.Simplified(tolerance) : domain.Region.Boundary);
        sites = new Point[count];
        typical = domain.TypicalRadius(count) * domain.Slowest;
        searchesWholeCells = !quick && !domain.Region.IsConvex;
    }

    public override long Cost => (searchesWholeCells ? 300L : 30L) * sites.Length;

    public override (int Iterations, double Gain) Patience => sites.Length == 1 ? (1, 1e-12) : (20, 1e-4);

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

        return least / domain.Slowest;
    }

    /// <summary>Looks further for neighbours until none beyond could cut the circle that is found.</summary>
    [MethodImpl(Lanes.Kernel)]
    private (Point Centre, double Radius) LargestCircleOf(int circle)
    {
        var site = sites[circle];
        for (var reach = (searchesWholeCells ? WholeCellReach : Reach) * typical; ; reach *= ReachGrowth)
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
            var neededReach = 2 * ((centre - site).Length + radius) + domain.Gap * domain.Slowest;
            var othersMayCut =
                near.Length < sites.Length && neededReach > reach && reach < 4 * domain.Region.Bounds.Size;
            if (!othersMayCut)
                return (centre, radius);
        }
    }
}
