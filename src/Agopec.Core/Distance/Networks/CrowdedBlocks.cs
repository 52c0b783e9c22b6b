using Agopec.Core.Distance.Integration;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// Divides the blocks that hold too many walls, roads or corners for one clique, by quadtrees. Each leaf is a clique of
/// the nodes on its sides, of the corners in it, and of the places where walls and roads cross its sides. So every
/// passage has nodes, however fine a maze is, and nothing is left out.
/// </summary>
internal sealed class CrowdedBlocks
{
    /// <summary>A leaf that more features meet is divided.</summary>
    private const int MostFeatures = 12;

    /// <summary>But not more often than this, since many walls can meet at one corner.</summary>
    private const int MostDepth = 14;

    private readonly Blocks blocks;
    private readonly NetworkDraft draft;
    private readonly Dictionary<int, Quad> roots = [];
    private readonly Dictionary<Point, int> nodes = [];

    /// <param name="blocks">All blocks.</param>
    /// <param name="crowded">The cliques of those that are crowded.</param>
    /// <param name="features">All walls and roads; a corner is one with no length.</param>
    /// <param name="draft">Gets the new nodes and cliques.</param>
    public CrowdedBlocks(
        Blocks blocks,
        IEnumerable<int> crowded,
        List<(Point From, Point To)> features,
        NetworkDraft draft
    )
    {
        this.blocks = blocks;
        this.draft = draft;
        var featuresByBlock = crowded.Order().ToDictionary(clique => clique, _ => new List<(Point From, Point To)>());
        foreach (var feature in featuresByBlock.Count > 0 ? features : [])
        {
            for (var walk = new CellWalk(blocks, feature.From, feature.To); walk.MoveNext(); )
                featuresByBlock.GetValueOrDefault(walk.Row * blocks.Columns + walk.Column)?.Add(feature);
        }

        foreach (var (clique, own) in featuresByBlock)
            roots[clique] = Divided(BoxOf(clique), own, depth: 0);
        foreach (var (place, node) in nodes)
            Join(place, node);
    }

    /// <summary>The clique of the leaf that holds a place; null if its block is not divided.</summary>
    public int? LeafOf(Point place, int blockClique)
    {
        var quad = roots.GetValueOrDefault(blockClique);
        while (quad is { Quarters: [_, ..] quarters })
            quad = quarters.MinBy(quarter => quarter.Box.DistanceSquared(place));
        return quad?.Clique;
    }

    /// <summary>The ends of the part of a feature that lies in a box; none if it misses the box.</summary>
    private static Point[] Clipped((Point From, Point To) feature, Box box)
    {
        var (from, to) = feature;
        var along = to - from;
        Point[] candidates = [from, to, AtX(box.Left), AtX(box.Right), AtY(box.Bottom), AtY(box.Top)];
        var extent = Box.Around(from, to);
        return Array.FindAll(candidates, place =>
            place.IsFinite && box.DistanceSquared(place) == 0 && extent.DistanceSquared(place) == 0
        );

        Point AtX(double x) => new(x, from.Y + (x - from.X) / along.X * along.Y);

        Point AtY(double y) => new(from.X + (y - from.Y) / along.Y * along.X, y);
    }

    private static Point[] CornersAndMiddles(Box box) =>
        [
            .. from x in new[] { box.Left, box.Centre.X, box.Right }
            from y in new[] { box.Bottom, box.Centre.Y, box.Top }
            where new Point(x, y) != box.Centre
            select new Point(x, y),
        ];

    private Box BoxOf(int clique) => blocks.BoxOf(clique % blocks.Columns, clique / blocks.Columns);

    private Quad Divided(Box box, List<(Point From, Point To)> features, int depth)
    {
        var own = features.FindAll(feature => Clipped(feature, box).Length > 0);
        if (own.Count > MostFeatures && depth < MostDepth)
            return new(box, -1, Array.ConvertAll(box.Quarters(), quarter => Divided(quarter, own, depth + 1)));

        foreach (var place in own.SelectMany(feature => Clipped(feature, box)).Concat(CornersAndMiddles(box)))
        {
            if (!nodes.ContainsKey(place))
                nodes[place] = draft.Add(place);
        }
        return new(box, draft.NewClique(), []);
    }

    /// <summary>
    /// Puts a node in every leaf that it touches, and in the clique of any undivided block beside it. At a divided
    /// block's corners and middles it joins that block's own clique too, where the regular nodes are.
    /// </summary>
    private void Join(Point place, int node)
    {
        var (column, row) = blocks.Holding(place);
        for (var y = Math.Max(0, row - 1); y <= row; y++)
        {
            for (var x = Math.Max(0, column - 1); x <= column; x++)
            {
                var box = blocks.BoxOf(x, y);
                var clique = y * blocks.Columns + x;
                if (box.DistanceSquared(place) > 0)
                    continue;
                if (roots.TryGetValue(clique, out var root))
                    JoinLeaves(root, place, node);
                if (root is null || CornersAndMiddles(box).Contains(place))
                    draft.Join(clique, node);
            }
        }
    }

    private void JoinLeaves(Quad quad, Point place, int node)
    {
        if (quad.Quarters.Length == 0)
            draft.Join(quad.Clique, node);
        foreach (var quarter in quad.Quarters.Where(quarter => quarter.Box.DistanceSquared(place) == 0))
            JoinLeaves(quarter, place, node);
    }

    /// <summary>A box with its four quarters, or a leaf with its clique.</summary>
    private sealed record Quad(Box Box, int Clique, Quad[] Quarters);
}
