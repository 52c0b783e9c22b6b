using System.Runtime.CompilerServices;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// A network over a whole region. Each block is a clique, with nodes at their corners and the middles of their sides.
/// Thin roads, barriers and corners get nodes of their own. Immutable and shared.
/// </summary>
internal sealed class BlockNetwork
{
    /// <summary>Above this many blocks, their sides have no middle nodes.</summary>
    private const int MostBlocksWithMiddles = 1_100_000;

    /// <summary>In sides: a node this near to a block lies beside it.</summary>
    private const double BesideReach = 0.3;

    /// <summary>In sides, a little over half a diagonal: all of a block lies this near to its middle.</summary>
    private const double CornerReach = 0.75;

    /// <summary>In sides: a wall this near to a block's middle may be within a side of the block.</summary>
    private const double WallReach = CornerReach + 1;

    private readonly CrowdedBlocks crowded;
    private readonly Overlap[] overlaps;

    /// <summary>For each node, what <see cref="Exit"/> takes; not a number until it is asked for.</summary>
    private readonly float[] exitTimes;

    /// <param name="paths">Gives the times.</param>
    /// <param name="blocks">The cliques.</param>
    public BlockNetwork(PathSpace paths, Blocks blocks)
    {
        PathSpace = paths;
        Blocks = blocks;
        Divisions = Blocks.Count > MostBlocksWithMiddles ? 1 : 2;
        overlaps = Classify();

        var draft = new NetworkDraft(Blocks.Count);
        AddBlocks(draft);
        RegularNodes = draft.Places.Count;
        var features = new FeatureNodes(paths, blocks, clique => overlaps[clique] != Overlap.None, draft);
        features.AddCorners(paths.Integrator.Corners);
        crowded = new(blocks, features.Crowded, features.Features, draft);

        Network = new(paths, [.. draft.Places], draft.Members, this);
        draft.Clear();

        exitTimes = Array.ConvertAll(Network.Places, place =>
            MayBeBarred(CliqueOf(place)) ? float.NaN : float.PositiveInfinity
        );
    }

    public PathSpace PathSpace { get; }

    public Blocks Blocks { get; }

    public Network Network { get; }

    /// <summary>Into how many parts its nodes divide a block's side.</summary>
    public int Divisions { get; }

    /// <summary>The nodes below this index lie on the blocks' sides.</summary>
    public int RegularNodes { get; }

    /// <summary>Whether a wall runs through the clique of this id, or close by.</summary>
    public bool MayBeBarred(int cliqueId) => cliqueId >= overlaps.Length || overlaps[cliqueId] != Overlap.Whole;

    /// <summary>
    /// The slowness in the clique of this id, if no wall is near and it is the same all over; else 0.
    /// </summary>
    public double EvenSlowness(int cliqueId) =>
        MayBeBarred(cliqueId)
            ? 0
            : PathSpace.Integrator.EvenSlownessIn(Blocks.BoxOf(cliqueId % Blocks.Columns, cliqueId / Blocks.Columns));

    public int CliqueOf(Point place)
    {
        var (column, row) = Blocks.Holding(place);
        return row * Blocks.Columns + column;
    }

    /// <summary>The blocks that some nodes lie in or beside.</summary>
    public HashSet<(int Column, int Row)> BlocksAt(int[] nodes)
    {
        var reach = BesideReach * Blocks.Side;
        Point[] offsets = [new(-reach, -reach), new(-reach, reach), new(reach, -reach), new(reach, reach)];
        return [.. nodes.SelectMany(node => offsets.Select(offset => Blocks.Holding(Network.Places[node] + offset)))];
    }

    /// <summary>The clique of the finer division that holds a place; null unless its block is crowded.</summary>
    public int? LeafOf(Point place) => crowded.LeafOf(place, CliqueOf(place));

    /// <summary>
    /// The way straight from a point to the boundary; null if the point is not beside a wall, or the boundary sets no
    /// limit.
    /// </summary>
    public (Point Foot, double Time)? Exit(Point place)
    {
        if (PathSpace.Domain.ConfinesOnlyCentres || !MayBeBarred(CliqueOf(place)))
            return null;
        var foot = PathSpace.Region.Boundary.Nearest(place).Foot;
        return (foot, PathSpace.Integrator.Time(place, foot));
    }

    /// <summary>The time of a node's way straight to the boundary; infinite if it has none.</summary>
    [MethodImpl(Lanes.Inline)]
    public double ExitTime(int node) =>
        float.IsNaN(exitTimes[node])
            ? exitTimes[node] = (float)(Exit(Network.Places[node])?.Time ?? double.PositiveInfinity)
            : exitTimes[node];

    /// <summary>
    /// The points straight across from a centre on its block's sides, each with the clique beyond it. From a slow cell
    /// they are the quick ways out.
    /// </summary>
    public IEnumerable<(Point Place, int CliqueBeyond)> Portals(Point centre)
    {
        var (column, row) = Blocks.Holding(centre);
        var box = Blocks.BoxOf(column, row);
        var clique = CliqueOf(centre);
        if (column > 0)
            yield return (centre with { X = box.Left }, clique - 1);
        if (column + 1 < Blocks.Columns)
            yield return (centre with { X = box.Right }, clique + 1);
        if (row > 0)
            yield return (centre with { Y = box.Bottom }, clique - Blocks.Columns);
        if (row + 1 < Blocks.Rows)
            yield return (centre with { Y = box.Top }, clique + Blocks.Columns);
    }

    /// <summary>The nodes around a centre, and the ways to them. A node may come twice.</summary>
    public List<Entry> Around(Point centre)
    {
        List<Entry> around = [];
        Add(centre, 0, CliqueOf(centre));
        if (LeafOf(centre) is { } leaf)
            Add(centre, 0, leaf);
        foreach (var (portal, beyond) in Portals(centre))
        {
            var toPortal = PathSpace.Time(centre, portal);
            Add(portal, toPortal, beyond);
        }
        return around;

        void Add(Point from, double before, int clique)
        {
            foreach (var node in Network.NodesIn(clique))
            {
                var place = Network.Places[node];
                var leg = MayBeBarred(clique) ? PathSpace.Time(from, place) : PathSpace.Integrator.Time(from, place);
                around.Add(new(node, before + leg, Via: from));
            }
        }
    }

    /// <summary>The quickest of the ways from a centre to a node that is around it.</summary>
    public Entry EntryTo(Point centre, int node) =>
        Around(centre).Where(entry => entry.Node == node).MinBy(entry => entry.Time);

    /// <summary>Blocks within a block's side of a wall count as partly in the region.</summary>
    private Overlap[] Classify()
    {
        var boundary = PathSpace.Region.Boundary;
        var found = new Overlap[Blocks.Count];
        var reach = WallReach * Blocks.Side;
        for (var row = 0; row < Blocks.Rows; row++)
        {
            for (var column = 0; column < Blocks.Columns; )
            {
                var middle = Blocks.BoxOf(column, row).Centre;
                var clearance = boundary.Distance(middle) - reach;
                var overlap = boundary.Contains(middle) ? Overlap.Whole : Overlap.None;
                var isWellOutside = overlap == Overlap.None && clearance + reach > CornerReach * Blocks.Side;
                found[row * Blocks.Columns + column++] = clearance > 0 || isWellOutside ? overlap : Overlap.Part;
                while (column < Blocks.Columns && Blocks.BoxOf(column, row).Centre.X - middle.X < clearance)
                    found[row * Blocks.Columns + column++] = overlap;
            }
        }
        return found;
    }

    private void AddBlocks(NetworkDraft draft)
    {
        var width = Divisions * Blocks.Columns + 1;
        var nodes = new int[width * (Divisions * Blocks.Rows + 1)];
        Array.Fill(nodes, -1);
        for (var clique = 0; clique < Blocks.Count; clique++)
        {
            for (var k = 0; k < (Divisions + 1) * (Divisions + 1) && overlaps[clique] != Overlap.None; k++)
            {
                var (up, across) = Math.DivRem(k, Divisions + 1);
                if (up % Divisions != 0 && across % Divisions != 0)
                    continue;
                var x = clique % Blocks.Columns * Divisions + across;
                var y = clique / Blocks.Columns * Divisions + up;
                ref var node = ref nodes[y * width + x];
                if (node < 0)
                    node = draft.Add(Blocks.At((double)x / Divisions, (double)y / Divisions));
                draft.Join(clique, node);
            }
        }
    }
}

/// <summary>A way from a place to a node beside it.</summary>
/// <param name="Node">The node.</param>
/// <param name="Time">The time that the way takes.</param>
/// <param name="Via">
/// The point of its block's side by which it leaves; or the place itself, if it goes straight.
/// </param>
internal readonly record struct Entry(int Node, double Time, Point Via);
