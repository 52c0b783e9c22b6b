using System.Runtime.CompilerServices;
using Agopec.Core.Problems;
using Agopec.Core.Search.Ground;

namespace Agopec.Core.Reaching;

/// <summary>Times in the graph of the raster search.</summary>
internal sealed class GraphReacher : Reacher
{
    /// <summary>The share by which the graph is taken to overstate a time at most.</summary>
    private const double GraphError = 0.08;

    private readonly GroundGraph graph;

    /// <summary>For each node, the places of demand in the cells around it, and the times to them.</summary>
    private readonly SparseRows<(int Place, float Time)> exits;

    /// <summary>For each node, the time from the fixed centres.</summary>
    private readonly float[] fromFixed;

    public GraphReacher(GroundGraph graph)
        : base(graph.Paths.Domain)
    {
        this.graph = graph;
        exits = new(graph.Nodes.Count, Exits());
        var wave = new GroundWave(graph);
        Array.ForEach(Domain.Fixed, wave.Offer);
        wave.Run(GenerousLimit);
        fromFixed = wave.Times;
    }

    public override double GenerousLimit =>
        Demand.Within * (1 + GraphError) + graph.Nodes.Step / Domain.TypicalSpeed / 2;

    public override double NodesPerRow =>
        Math.Min(graph.Nodes.Count, Math.PI * Math.Pow(TypicalReach / graph.Nodes.Step, 2));

    public override RowFinder NewFinder(double limit)
    {
        var wave = new GroundWave(graph);
        var rule = new AheadOf(fromFixed);
        var isListed = new bool[Demand.Places.Length];
        return (site, found) =>
        {
            found.Clear();
            wave.Reset();
            wave.Offer(site);
            wave.Run(limit, ref rule);
            foreach (var node in wave.Reached)
                Collect(node, limit - wave.Times[node], isListed, found);
            CollectNearby(site, limit, isListed, found);
            foreach (var place in found)
                isListed[place] = false;
        };
    }

    public override bool[] ReachedByFixed(double limit)
    {
        var isReached = new bool[Demand.Places.Length];
        List<int> found = [];
        for (var node = 0; node < fromFixed.Length; node++)
            Collect(node, limit - fromFixed[node], isReached, found);
        Array.ForEach(Domain.Fixed, centre => CollectNearby(centre, limit, isReached, found));
        return isReached;
    }

    [MethodImpl(Lanes.Kernel)]
    private void Collect(int node, double timeLeft, bool[] isListed, List<int> found)
    {
        foreach (var (place, time) in exits[node])
        {
            if (time > timeLeft || isListed[place])
                continue;
            isListed[place] = true;
            found.Add(place);
        }
    }

    /// <summary>Close to a site, the way by a node can be a long way round.</summary>
    private void CollectNearby(Point site, double limit, bool[] isListed, List<int> found)
    {
        foreach (var (place, _) in exits[graph.Nodes.Nearest(site)])
        {
            if (isListed[place] || graph.Paths.Time(site, Demand.Places[place]) > limit)
                continue;
            isListed[place] = true;
            found.Add(place);
        }
    }

    private List<(int Node, (int, float) Exit)> Exits()
    {
        var nodes = graph.Nodes;
        List<(int, (int, float))> all = new(4 * Demand.Places.Length);
        foreach (var (number, place) in Demand.Places.Index().Where(each => Demand.IsOnPaths[each.Index]))
        {
            var corner = nodes.Below(place);
            foreach (
                var node in (ReadOnlySpan<int>)[corner, corner + 1, corner + nodes.Width, corner + nodes.Width + 1]
            )
            {
                if (nodes.IsOpen[node] && graph.TimeTo(node, place) is var time && time < graph.LongestTime)
                    all.Add((node, (number, (float)time)));
            }
        }

        return all;
    }

    /// <summary>A wave goes on only where it comes sooner than another.</summary>
    private readonly record struct AheadOf(float[] Times) : IWaveRule
    {
        public bool Passes(int node, float time) => time < Times[node];
    }
}
