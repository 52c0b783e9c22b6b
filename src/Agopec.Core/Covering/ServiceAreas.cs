using Agopec.Core.Distance.Arrivals;
using Agopec.Core.Distance.Waves;
using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Verification;
using NetTopologySuite.Geometries;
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

    /// <summary>
    /// For each centre, and then each fixed one, its area on the chart. Together they are the region.
    /// </summary>
    public static Geometry[] Of(Metric metric, Point[] movable)
    {
        var domain = metric.Domain;
        Point[] centres = [.. movable.Select(centre => domain.Feasible.OnPaths(centre) ?? centre), .. domain.Fixed];
        var land = PreparedGeometryFactory.Prepare(domain.Region.Outline);
        if (metric.Arrivals(centres.Length, forVerifier: false) is not { } finder)
            return [.. Cells(domain.Region, centres).Select(OnLand)];

        Geometry[] traced = [.. new ServiceAreas(domain, finder, centres).Traced(centres.Length).Select(OnLand)];
        return WithLeftovers(traced, domain, finder);

        Geometry OnLand(List<Point[]> rings)
        {
            var area = Polygons.EvenOdd(rings);
            return area.IsEmpty || land.Covers(area) ? area : area.Overlap(land.Geometry);
        }
    }

    /// <summary>
    /// Traced outlines miss a scrap wherever three areas meet, and land that is thinner than the grid. Each such piece
    /// goes to the centre that reaches it first.
    /// </summary>
    private static Geometry[] WithLeftovers(Geometry[] areas, Domain domain, ArrivalFinder finder)
    {
        var leftovers = domain.Region.Outline.Less(Polygons.Union(areas)).Parts().ToLookup(Nearest);
        return
        [
            .. areas.Select(
                (area, centre) => leftovers.Contains(centre) ? Polygons.Union([area, .. leftovers[centre]]) : area
            ),
        ];

        int Nearest(Polygon piece)
        {
            var place = piece.InteriorPoint.Coordinate.ToPoint();
            return finder.RoughTimes(domain.Feasible.Confine(place, 0) ?? place) is [var first, ..] ? first.Centre : -1;
        }
    }

    private static IEnumerable<List<Point[]>> Cells(Region region, Point[] centres)
    {
        // Centres that coincide have one cell, which the first of them gets.
        var cells = new VoronoiCells(centres, region.Outline.Bounds());
        HashSet<Point> served = [];
        return centres.Select((place, centre) => served.Add(place) ? new List<Point[]> { cells.Cell(centre) } : []);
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
