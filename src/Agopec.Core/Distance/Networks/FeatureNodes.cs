using Agopec.Core.Distance.Integration;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// Adds the nodes of what is too thin or too sharp for a network's blocks: chains along thin roads and along barriers,
/// and the corners of slow ground.
/// </summary>
internal sealed class FeatureNodes
{
    /// <summary>The most of these nodes that join one block's clique. A block with more is crowded.</summary>
    private const int MostPerBlock = 16;

    /// <summary>How many ends of other thin roads each end is joined to.</summary>
    private const int Junctions = 4;

    /// <summary>The fewest sides of the polygon that stands for a round hole.</summary>
    private const int LeastRoundSides = 12;

    /// <summary>
    /// A node joins the blocks within this share of a side, so that each crossing of a side has a node in both.
    /// </summary>
    private const double JoiningReach = 0.26;

    private readonly Blocks blocks;
    private readonly NetworkDraft draft;
    private readonly Func<int, bool> isInUse;
    private readonly Dictionary<int, int> countsByBlock = [];

    /// <param name="paths">Has the features.</param>
    /// <param name="blocks">The network's blocks.</param>
    /// <param name="isInUse">Whether the block of this clique meets the region.</param>
    /// <param name="draft">Gets the nodes.</param>
    public FeatureNodes(PathSpace paths, Blocks blocks, Func<int, bool> isInUse, NetworkDraft draft)
    {
        this.blocks = blocks;
        this.draft = draft;
        this.isInUse = isInUse;
        AddThinRoads(paths.Integrator);
        if (paths.Barriers is { } barriers)
            AddBarriers(barriers);
    }

    /// <summary>The roads, walls and corners that were added.</summary>
    public List<(Point From, Point To)> Features { get; } = [];

    /// <summary>The cliques of the blocks that could not take all their nodes.</summary>
    public IEnumerable<int> Crowded =>
        countsByBlock.Where(each => each.Value > MostPerBlock && isInUse(each.Key)).Select(each => each.Key);

    public void AddCorners(IEnumerable<Point> corners)
    {
        foreach (var corner in corners)
        {
            Features.Add((corner, corner));
            JoinNearBlocks(draft.Add(corner));
        }
    }

    /// <summary>A chain along each road, and links from its ends to the nearest other ends.</summary>
    private void AddThinRoads(Integrator integrator)
    {
        List<(int Node, double Reach)> ends = [];
        foreach (var (from, to) in integrator.ThinRoads(blocks.Side))
        {
            var reach = Math.Min((to - from).Length, blocks.Side);
            ends.Add((AddChain(from, to), reach));
            var last = draft.Add(to);
            draft.Link(last - 1, last);
            JoinNearBlocks(last);
            ends.Add((last, reach));
        }

        var places = draft.Places;
        var grid = new CellGrid();
        grid.Build(
            [.. ends.Select(end => places[end.Node])],
            ends.Select(end => end.Reach).DefaultIfEmpty(1).Average() + 1e-9 * blocks.Side
        );
        foreach (var (node, reach) in ends)
        {
            var others = grid.Near(places[node], reach)
                .ToArray()
                .Select(end => ends[end].Node)
                .Where(other => other != node);
            foreach (var other in others.OrderBy(other => (places[other] - places[node]).LengthSquared).Take(Junctions))
                draft.Link(node, other);
        }
    }

    /// <summary>A chain round each ring of walls, since a path that a wall holds back runs along it.</summary>
    private void AddBarriers(Barriers barriers)
    {
        var roundRings = barriers.Discs.Select(disc =>
        {
            var sides = Math.Max(LeastRoundSides, (int)Math.Ceiling(2 * Math.Tau * disc.Radius / blocks.Side));
            return TangentRing.Around(disc, sides, barriers);
        });
        foreach (var ring in barriers.Rings().Concat(roundRings))
        {
            var first = draft.Places.Count;
            for (var k = 0; k < ring.Length; k++)
            {
                var start = AddChain(ring[k].Place, ring[(k + 1) % ring.Length].Place);
                if (k > 0)
                    draft.Link(start - 1, start);
            }
            draft.Link(draft.Places.Count - 1, first);
        }
    }

    /// <summary>Adds linked nodes at most half a block apart, short of the far end. Returns the first.</summary>
    private int AddChain(Point from, Point to)
    {
        Features.Add((from, to));
        var first = draft.Places.Count;
        var pieces = Math.Max(1, (int)Math.Ceiling(2 * (to - from).Length / blocks.Side));
        for (var k = 0; k < pieces; k++)
        {
            var node = draft.Add(from + (double)k / pieces * (to - from));
            if (k > 0)
                draft.Link(node - 1, node);
            JoinNearBlocks(node);
        }
        return first;
    }

    private void JoinNearBlocks(int node)
    {
        var near = Box.Around(draft.Places[node], draft.Places[node]).Grown(JoiningReach * blocks.Side);
        var (left, bottom) = blocks.Holding(new(near.Left, near.Bottom));
        var (right, top) = blocks.Holding(new(near.Right, near.Top));
        for (var row = bottom; row <= top; row++)
        {
            for (var clique = row * blocks.Columns + left; clique <= row * blocks.Columns + right; clique++)
            {
                countsByBlock[clique] = countsByBlock.GetValueOrDefault(clique) + 1;
                if (countsByBlock[clique] <= MostPerBlock && isInUse(clique))
                    draft.Join(clique, node);
            }
        }
    }
}
