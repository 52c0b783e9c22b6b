using Agopec.Core.Distance.Arrivals;
using Agopec.Core.Distance.Waves;
using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Verification;
using NetTopologySuite.Geometries.Prepared;

namespace Agopec.Core.Covering;

/// <summary>
/// The land that each centre of a covering reaches first, for pictures and maps. In the plane it is exact. Elsewhere it
/// is traced on a grid from rough times, so a border may be a few percent of the radius off.
/// </summary>
internal sealed class ServiceAreas
{
    /// <summary>The least number of nodes in the grid.</summary>
    private const double LeastNodes = 50_000;

    /// <summary>The number of nodes for each centre, up to the most.</summary>
    private const double NodesPerCentre = 150;

    /// <summary>The most nodes in the grid.</summary>
    private const double MostNodes = 400_000;

    /// <summary>How many nodes the grid has beyond the region on each side, so that every outline closes.</summary>
    private const int Frame = 3;

    /// <summary>
    /// Added to every lead, so that a node where two centres tie is still plainly on one side of the border.
    /// </summary>
    private const double Tie = 1e-100;

    /// <summary>A node outside the land stands for it within this many grid steps.</summary>
    private const double ShoreSteps = 1.5;

    private readonly Point origin;
    private readonly double step;
    private readonly int columns;

    /// <summary>
    /// For each node, the centre that reaches it first and its lead over the next; null if none does.
    /// </summary>
    private readonly (int Centre, double Lead)?[] firsts;

    private ServiceAreas(Domain domain, ArrivalFinder finder, Point[] centres)
    {
        var bounds = domain.Region.Bounds;
        var nodes = Math.Clamp(NodesPerCentre * centres.Length, LeastNodes, MostNodes);
        step = Math.Max(Math.Sqrt(bounds.Width * bounds.Height / nodes), bounds.Size / Math.Sqrt(MostNodes) / 4);
        origin = new(bounds.Left - (Frame - 0.5) * step, bounds.Bottom - (Frame - 0.5) * step);
        columns = (int)(bounds.Width / step) + 2 * Frame;
        firsts = new (int, double)?[columns * ((int)(bounds.Height / step) + 2 * Frame)];
        finder.Load(centres, default);
        for (var node = 0; node < firsts.Length; node++)
        {
            // A node just outside the land stands for the land beside it, so that the areas reach the walls.
            var place = origin + step * new Point(node % columns, node / columns);
            var isNear =
                domain.Region.Boundary.Contains(place)
                || domain.Region.Boundary.Distance(place, 2 * step) < ShoreSteps * step;
            if (
                isNear
                && domain.Feasible.Confine(place, 0) is { } land
                && finder.RoughTimes(land) is [var first, .. var others]
            )
                firsts[node] = (first.Centre, others is [var second, ..] ? second.Time - first.Time : first.Time);
        }
    }

    /// <summary>For each centre, and then each fixed one, the rings of its area on the chart.</summary>
    public static List<Point[]>[] Of(Metric metric, Point[] movable)
    {
        var domain = metric.Domain;
        Point[] centres = [.. movable.Select(centre => domain.Feasible.OnPaths(centre) ?? centre), .. domain.Fixed];
        var outlines = metric.Arrivals(centres.Length, forVerifier: false) is { } finder
            ? new ServiceAreas(domain, finder, centres).Traced(centres.Length)
            : Cells(domain.Region, centres);
        var land = PreparedGeometryFactory.Prepare(domain.Region.Outline);
        return [.. outlines.Select(OnLand)];

        List<Point[]> OnLand(List<Point[]> rings)
        {
            var shells = rings.Where(ring => ring.Length > 2).Select(ring => Polygons.From([ring]).Valid());
            var area = shells.Aggregate(Polygons.Collect([]), (sum, shell) =>
                Polygons.Union([sum.Less(shell), shell.Less(sum)])
            );
            return
            [
                .. (land.Covers(area) ? area : area.Overlap(land.Geometry)).Parts().SelectMany(part => part.Rings()),
            ];
        }
    }

    private static IEnumerable<List<Point[]>> Cells(Region region, Point[] centres)
    {
        var cells = new VoronoiCells(centres, region.Bounds);
        return centres.Select((_, centre) => new List<Point[]> { cells.Cell(centre) });
    }

    private IEnumerable<List<Point[]>> Traced(int count)
    {
        var nodesOf = Enumerable.Range(0, firsts.Length).ToLookup(node => firsts[node]?.Centre);
        return Enumerable
            .Range(0, count)
            .Select(centre => nodesOf.Contains(centre) ? Outlines(centre, nodesOf[centre]) : []);
    }

    private List<Point[]> Outlines(int centre, IEnumerable<int> nodes)
    {
        var window = Box.Around(nodes.Select(node => new Point(node % columns, node / columns))).Grown(1);
        var lines = Contours.Around((int)window.Left, (int)window.Bottom, (int)window.Right, (int)window.Top, Lateness);
        return lines.ConvertAll(line => Array.ConvertAll(line, point => origin + step * point));

        double Lateness(int column, int row) =>
            firsts.ElementAtOrDefault(row * columns + column) is var (first, lead)
                ? (first == centre ? -1 : 1) * (lead + Tie)
                : Tie;
    }
}
