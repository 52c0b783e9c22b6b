using System.Runtime.InteropServices;
using Agopec.Core.Search.Sites;

namespace Agopec.Core.Search.Ground;

/// <summary>
/// Places under a varying speed: the open nodes of a <see cref="GroundGraph"/>, and after them places between the
/// nodes, which are the edge of the land and the given sites.
/// </summary>
internal sealed class GraphGround : SampledGround
{
    private readonly GroundGraph graph;

    /// <summary>For each node, its number as a place; −1 if it is none.</summary>
    private readonly int[] placeOfNode;

    /// <summary>For each node, the places between the nodes that it leads straight to.</summary>
    private readonly List<(int Place, float Time)>?[] exits;

    /// <param name="graph">The graph.</param>
    /// <param name="step">About how far apart the places are to lie, if that is further than the nodes.</param>
    public GraphGround(GroundGraph graph, double step)
    {
        this.graph = graph;
        var domain = graph.Paths.Domain;
        var nodes = graph.Nodes;
        var stride = (int)Math.Max(1, Math.Floor(step / nodes.Step));
        Step = stride * nodes.Step;
        var onLand = nodes.DepthsIn(domain.Region);
        var inArea = domain.Sites.Area is var (area, _) ? nodes.DepthsIn(area) : null;

        // What is reached last tends to lie on slow ground, and the best sites on fast ground.
        int[] inland = [.. OneInEachBlock(stride, node => onLand[node] > 0, sign: -1)];
        int[] sites = [.. OneInEachBlock(stride, node => inArea?[node] > 0, sign: 1)];
        int[] kept = [.. inland.Union(sites)];
        placeOfNode = new int[nodes.Count];
        Array.Fill(placeOfNode, -1);
        foreach (var (place, node) in kept.Index())
            placeOfNode[node] = place;

        var edge = domain.Feasible.EdgeSites(0, Step);
        var own = OwnSites(domain, Step);
        Places = [.. kept.Select(node => nodes.Places[node]), .. edge, .. own];
        Inland = Array.ConvertAll(inland, node => placeOfNode[node]);
        Edge = [.. Enumerable.Range(kept.Length, edge.Count)];
        Sites =
        [
            .. Enumerable.Range(kept.Length + edge.Count, own.Count),
            .. sites.Select(node => placeOfNode[node]),
            .. InSiteArea(domain, Edge),
        ];
        exits = new List<(int, float)>?[nodes.Count];
        for (var place = kept.Length; place < Places.Length; place++)
        {
            foreach (var (node, time) in graph.Entries(Places[place]))
                (exits[node] ??= []).Add((place, time));
        }
    }

    public override Spreader NewSpreader()
    {
        var wave = new GroundWave(graph);
        List<(int Node, float Time)> found = [];

        // For each place between the nodes, its index in the list, counted from 1.
        var listed = new int[Places.Length];
        return (from, limit) =>
        {
            foreach (var (place, _) in found)
                listed[place] = 0;
            found.Clear();
            wave.Reset();
            wave.Offer(from);
            wave.Run(Math.Min(limit, graph.LongestTime) * (1 + 1e-6));
            foreach (var node in wave.Reached)
            {
                if (placeOfNode[node] >= 0)
                    found.Add((placeOfNode[node], wave.Times[node]));
                foreach (var (place, time) in CollectionsMarshal.AsSpan(exits[node]))
                    Note(place, Places[place] == from ? 0 : wave.Times[node] + time, limit);
            }

            return CollectionsMarshal.AsSpan(found);
        };

        void Note(int place, float time, double limit)
        {
            if (time > limit)
                return;
            if (listed[place] == 0)
            {
                found.Add((place, time));
                listed[place] = found.Count;
            }
            else if (time < found[listed[place] - 1].Time)
            {
                found[listed[place] - 1] = (place, time);
            }
        }
    }

    /// <summary>In each block of nodes, the fastest that passes a test; with a negative sign, the slowest.</summary>
    private IEnumerable<int> OneInEachBlock(int stride, Func<int, bool> test, int sign)
    {
        var nodes = graph.Nodes;
        var (columns, rows) = (nodes.Lines.Xs.Length, nodes.Lines.Ys.Length);
        for (var bottom = 0; bottom < rows; bottom += stride)
        {
            for (var left = 0; left < columns; left += stride)
            {
                (int Node, double Key) best = (-1, double.PositiveInfinity);
                for (var k = 0; k < stride * stride; k++)
                {
                    var (column, row) = (left + k % stride, bottom + k / stride);
                    var node = nodes.At(column, row);
                    if (column >= columns || row >= rows || !nodes.IsOpen[node] || !test(node))
                        continue;
                    var key = stride == 1 ? 0 : sign * graph.Paths.Domain.SlownessAt(nodes.Places[node]);
                    best = key < best.Key ? (node, key) : best;
                }

                if (best.Node >= 0)
                    yield return best.Node;
            }
        }
    }
}
