using Agopec.Core.Problems;
using Agopec.Core.Search.Ground;

namespace Agopec.Core.Covering.Soft;

/// <summary>
/// A table of sites for coverings under a varying speed. The sites on the land are its samples too. Shared between
/// threads.
/// </summary>
internal sealed class CoveringTable
{
    /// <summary>In steps of the graph: a node this near to a region counts as lying in it.</summary>
    private const double EdgeReach = 0.7;

    /// <param name="ground">The graphs.</param>
    /// <param name="count">About how many circles cover.</param>
    /// <param name="horizon">A time within which they reach all land.</param>
    public CoveringTable(SearchGround ground, int count, double horizon)
    {
        var graph = ground.ForCovering(count, default);
        var (nodes, domain) = (graph.Nodes, graph.Paths.Domain);
        var landDepths = nodes.DepthsIn(domain.Region);
        AreaDepths = nodes.DepthsIn(domain.Sites.Area!.Value.Region);
        var stride = SearchGround.Stride(graph, ground.SiteStep(count), nodes.Open.Count(IsSite), count);
        Sites = new(graph, new(nodes, stride, IsSite), horizon);

        var fromFixed = new GroundWave(graph);
        Array.ForEach(domain.Fixed, fromFixed.Offer);
        fromFixed.Run(horizon);
        FixedTicks = Array.ConvertAll(Sites.Grid.Nodes, node =>
            node != SiteGrid.None && IsOnLand(node)
                ? Math.Min(fromFixed.Times[node] * Sites.TicksPerTime, SiteRow.Horizon)
                : 0
        );

        bool IsOnLand(int node) =>
            landDepths[node] > 0
            || (
                landDepths[node] > -EdgeReach * nodes.Step
                && domain.Region.Boundary.Depth(nodes.Places[node]).Depth > -domain.Feasible.Tolerance
            );

        bool IsSite(int node) => nodes.IsOpen[node] && (AreaDepths[node] > -EdgeReach * nodes.Step || IsOnLand(node));
    }

    public SiteTable Sites { get; }

    /// <summary>
    /// For each site on the land, the time from the fixed centres, up to the horizon. Other lanes have 0.
    /// </summary>
    public float[] FixedTicks { get; }

    /// <summary>For each node of the graph, how far it lies within the area where centres may stand.</summary>
    public float[] AreaDepths { get; }

    public Domain Domain => Sites.Graph.Paths.Domain;
}
