using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Networks;
using Agopec.Core.Problems;

namespace Agopec.Core.Search.Ground;

/// <summary>
/// The graphs that the search uses under a varying speed, each as fine as the circles and the ground need. They do not
/// depend on a problem's count, so the runs of a study and the rows of a sweep share them.
/// </summary>
internal sealed class SearchGround
{
    /// <summary>About this many sites lie under all circles together, within <see cref="SitesPerRadius"/>.</summary>
    private const double WantedSites = 12_000;

    /// <summary>The area for each circle of a fair packing, in squared radii.</summary>
    private const double AreaPerCircle = 3.9;

    /// <summary>The sites across a typical radius, for many circles and for a few.</summary>
    private static readonly ValueRange SitesPerRadius = new(5, 9);

    /// <summary>The most nodes of a graph. Each takes about 170 bytes, and 10 more for each thread.</summary>
    private const double MostNodes = 2_000_000;

    /// <summary>Cells are divided only until there are this many nodes, or as many as the circles need.</summary>
    private const double MostDividedNodes = 200_000;

    /// <summary>The least number of nodes in the region, which lets the graph follow its outline.</summary>
    private const double LeastNodes = 10_000;

    /// <summary>A graph is finer than the sites need if more nodes than this have room for each circle.</summary>
    private const double MostSitesPerCircle = 350;

    /// <summary>Fewer circles than this get the sites of this many.</summary>
    private const int FewCircles = 15;

    /// <summary>A graph is finer than the sites need if they lie at least this many of its steps apart.</summary>
    private const double TooFine = 1.5;

    /// <summary>A graph of up to this many nodes is so quick to search that a packing's sites use all of it.</summary>
    private const int FewNodes = 30_000;

    /// <summary>
    /// Where there would be more sites than this, they lie further apart, unless the circles need them.
    /// </summary>
    private const double MostSites = 24_000;

    /// <summary>The sites that each circle needs.</summary>
    private const double SitesPerCircle = 130;

    private readonly PathSpace paths;
    private readonly Blocks cells;
    private readonly Memo<double, GroundGraph> graphsByStep;
    private readonly Memo<GroundGraph, PackingGround> packingGrounds = new(graph => new(graph));

    public SearchGround(PathSpace paths)
    {
        this.paths = paths;
        cells = paths.Integrator.Blocks(paths.Region, wanted: 1, most: double.PositiveInfinity);
        graphsByStep = new(step =>
            new(
                paths,
                GraphLines.Over(cells, Domain.Region.Bounds, step),
                step > Domain.SmoothLength ? (int)Math.Round(step / cells.Side) : 1
            )
        );
    }

    private Domain Domain => paths.Domain;

    /// <summary>The distance on the chart between the sites for this many circles.</summary>
    public double SiteStep(int count)
    {
        var rounded = RoundedCount(count);
        var perRadius = Math.Sqrt(WantedSites / (AreaPerCircle * rounded));
        return Domain.TypicalRadius(rounded)
            * Domain.TypicalSpeed
            / Math.Clamp(perRadius, SitesPerRadius.Low, SitesPerRadius.High);
    }

    /// <summary>The graph for this many circles.</summary>
    public GroundGraph Graph(int count, CancellationToken stop) => Linked(NodeStep(count), stop);

    /// <summary>The ground on which the routes of a packing of this many circles are sought.</summary>
    public PackingGround ForRoutes(int count, CancellationToken stop) => packingGrounds[Graph(count, stop)];

    /// <summary>
    /// The ground on which its sites are chosen. Where the graph is much finer than the sites need, every other line is
    /// left out. Leaving out more would lose the gaps and the roads that are one cell wide.
    /// </summary>
    public PackingGround ForSites(int count, CancellationToken stop)
    {
        var step = NodeStep(count);
        var isTooFine =
            SiteStep(count) >= TooFine * step
            || ForRoutes(count, stop).RoomyNodes(RoundedCount(count))
                > MostSitesPerCircle * Math.Max(count, FewCircles);
        return packingGrounds[Linked(isTooFine && Graph(count, stop).Nodes.Count > FewNodes ? 2 * step : step, stop)];
    }

    /// <summary>The graph on which the sites of a covering by this many circles are chosen.</summary>
    public GroundGraph ForCovering(int count, CancellationToken stop)
    {
        var step = NodeStep(count);
        return Linked(SiteStep(count) >= TooFine * step ? 2 * step : step, stop);
    }

    /// <summary>
    /// The columns and rows from one site to the next, on a graph in which this many nodes could be sites.
    /// </summary>
    public static int Stride(GroundGraph graph, double siteStep, int possibleSites, int count)
    {
        var affordable = Math.Ceiling(Math.Sqrt(possibleSites / Math.Max(MostSites, SitesPerCircle * count)));
        return (int)Math.Max(Math.Max(1, affordable), Math.Round(siteStep / graph.Nodes.Step));
    }

    private GroundGraph Linked(double step, CancellationToken stop)
    {
        var graph = graphsByStep[step];
        graph.Link(stop);
        return graph;
    }

    /// <summary>A count cut to its first binary digits. Counts that agree in those share their ground.</summary>
    public static int RoundedCount(int count, int digits = 2)
    {
        var dropped = Math.Max(0, int.Log2(count) + 1 - digits);
        return count >> dropped << dropped;
    }

    /// <summary>
    /// A whole number of nodes to a cell, or of cells to a node. Cells are merged only as far as the speed is smooth,
    /// since a road may be one cell wide.
    /// </summary>
    private double NodeStep(int count)
    {
        var area = Domain.Region.Area;
        var wanted = Math.Min(SiteStep(count), Math.Sqrt(area / LeastNodes));
        var box = Domain.Region.Bounds;
        var finest = Math.Sqrt(box.Width * box.Height / MostNodes);
        var cell = cells.Side;
        if (cell > wanted)
        {
            var affordable = Math.Max(
                MostDividedNodes,
                AreaPerCircle * count * SitesPerRadius.Low * SitesPerRadius.Low
            );
            var mostParts = Math.Floor(cell / Math.Max(finest, Math.Sqrt(area / affordable)));
            if (mostParts >= 1)
                return cell / Math.Min(Math.Round(cell / wanted), mostParts);
        }

        var merged = Math.Floor(Math.Min(wanted, Domain.SmoothLength) / cell);
        return cell * Math.Max(merged, Math.Ceiling(finest / cell));
    }
}
