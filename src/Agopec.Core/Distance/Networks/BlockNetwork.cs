using System.Runtime.CompilerServices;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// A network over a whole region. Each block is a clique, with nodes at their corners and the middles of their sides.
/// Roads and gaps too thin for those, and barriers, get nodes of their own. Immutable and shared.
/// </summary>
internal sealed class BlockNetwork
{
    /// <summary>Above this many blocks, their sides have no middle nodes.</summary>
    private const int MostBlocksWithMiddles = 1_100_000;

    /// <summary>The most nodes that thin roads, or barriers, add to one block.</summary>
    private const int MostExtraNodes = 16;

    /// <summary>How many ends of other thin roads each end is joined to.</summary>
    private const int Junctions = 4;

    private readonly List<Point> places = [];
    private readonly List<long> members = [];
    private readonly Overlap[] overlaps;

    /// <summary>For each node, what <see cref="Exit"/> takes; not a number until it is asked for.</summary>
    private readonly float[] exitTimes;
    private int nextClique;

    /// <param name="paths">Gives the times.</param>
    /// <param name="blocks">The cliques.</param>
    /// <param name="divisions">2 for nodes at the middles of the blocks' sides, and 1 for none.</param>
    /// <param name="sites">More nodes, at places where a search may want to put a centre.</param>
    public BlockNetwork(PathSpace paths, Blocks blocks, int divisions, IEnumerable<Point> sites)
    {
        PathSpace = paths;
        Blocks = blocks;
        Divisions = Blocks.Count > MostBlocksWithMiddles ? 1 : divisions;
        nextClique = Blocks.Count;
        overlaps = Classify();
        AddBlocks();
        RegularNodes = places.Count;
        AddThinRoads();
        AddBarriers();
        FirstSite = places.Count;
        foreach (var site in sites)
            members.Add(Network.Member(CliqueOf(site), Add(site)));
        Network = new(paths, [.. places], members, MayBeBarred);
        members.Clear();
        members.TrimExcess();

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

    /// <summary>The nodes from this index on are the sites that were given.</summary>
    public int FirstSite { get; }

    /// <summary>A time within which every place reaches the boundary.</summary>
    public double DeepestAtMost()
    {
        var deepest = 0.0;
        var wallTimes = WaveFromWalls();
        for (var clique = 0; clique < Blocks.Count; clique++)
        {
            var middle = Blocks.BoxOf(clique % Blocks.Columns, clique / Blocks.Columns).Centre;
            foreach (var node in Network.NodesIn(clique))
                deepest = Math.Max(
                    deepest,
                    wallTimes[node] + 4 * PathSpace.Integrator.Time(Network.Places[node], middle)
                );
        }

        return deepest;
    }

    /// <summary>Whether a wall runs through the clique of this id, or close by.</summary>
    public bool MayBeBarred(int cliqueId) => cliqueId >= overlaps.Length || overlaps[cliqueId] != Overlap.Whole;

    public int CliqueOf(Point place)
    {
        var (column, row) = Blocks.Holding(place);
        return row * Blocks.Columns + column;
    }

    /// <summary>
    /// The way straight from a point to the boundary; null if the point is not beside a wall, or the boundary sets no
    /// limit.
    /// </summary>
    public (Point Foot, double Time)? Exit(Point place)
    {
        if (PathSpace.Domain.HasPoints || !MayBeBarred(CliqueOf(place)))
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

    /// <summary>The nodes around a centre, and the times to them. A node may come twice.</summary>
    public List<(int Node, double Time)> Around(Point centre)
    {
        List<(int Node, double Time)> around = [];
        Add(centre, 0, CliqueOf(centre));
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
                around.Add(
                    (
                        node,
                        before
                            + (
                                MayBeBarred(clique)
                                    ? PathSpace.Time(from, place)
                                    : PathSpace.Integrator.Time(from, place)
                            )
                    )
                );
            }
        }
    }

    private double[] WaveFromWalls()
    {
        var wave = new Wave(Network);
        for (var node = 0; node < Network.Places.Length; node++)
            wave.Offer(node, ExitTime(node), Wave.Source);
        return wave.Run().Times;
    }

    /// <summary>Blocks within a block's side of a wall count as partly in the region.</summary>
    private Overlap[] Classify()
    {
        var boundary = PathSpace.Region.Boundary;
        var found = new Overlap[Blocks.Count];
        var reach = 1.75 * Blocks.Side;
        for (var row = 0; row < Blocks.Rows; row++)
        {
            for (var column = 0; column < Blocks.Columns; )
            {
                var middle = Blocks.BoxOf(column, row).Centre;
                var clearance = boundary.Distance(middle) - reach;
                var overlap = boundary.Contains(middle) ? Overlap.Whole : Overlap.None;
                var isWellOutside = overlap == Overlap.None && clearance + reach > 0.75 * Blocks.Side;
                found[row * Blocks.Columns + column++] = clearance > 0 || isWellOutside ? overlap : Overlap.Part;
                while (column < Blocks.Columns && Blocks.BoxOf(column, row).Centre.X - middle.X < clearance)
                    found[row * Blocks.Columns + column++] = overlap;
            }
        }
        return found;
    }

    private void AddBlocks()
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
                    node = Add(Blocks.At((double)x / Divisions, (double)y / Divisions));
                members.Add(Network.Member(clique, node));
            }
        }
    }

    /// <summary>A chain of nodes along each, and links from its ends to the nearest other ends.</summary>
    private void AddThinRoads()
    {
        var extraNodes = new Dictionary<int, int>();
        List<(int Node, double Reach)> ends = [];
        foreach (var (from, to) in PathSpace.Integrator.ThinRoads(Blocks.Side))
        {
            var length = (to - from).Length;
            var pieces = (int)Math.Ceiling(2 * length / Blocks.Side + 1e-9);
            for (var k = 0; k <= pieces; k++)
            {
                var node = Add(from + (double)k / pieces * (to - from));
                if (k > 0)
                    Link(node - 1, node);
                if (k == 0 || k == pieces)
                    ends.Add((node, Math.Min(length, Blocks.Side)));
                AddToNearBlocks(node, extraNodes);
            }
        }
        var grid = new CellGrid();
        grid.Build(
            [.. ends.Select(end => places[end.Node])],
            ends.Select(end => end.Reach).DefaultIfEmpty(1).Average() + 1e-9 * Blocks.Side
        );
        foreach (var (node, reach) in ends)
        {
            var others = grid.Near(places[node], reach)
                .ToArray()
                .Select(end => ends[end].Node)
                .Where(other => other != node);
            foreach (var other in others.OrderBy(other => (places[other] - places[node]).LengthSquared).Take(Junctions))
                Link(node, other);
        }
    }

    /// <summary>Nodes along the walls, since a path that a wall holds back runs along it.</summary>
    private void AddBarriers()
    {
        var extraNodes = new Dictionary<int, int>();
        var walls = PathSpace.Barriers?.Walls ?? [];
        var firstNodes = new int[walls.Length + 1];
        for (var index = 0; index < walls.Length; index++)
        {
            var wall = walls[index];
            var pieces = Math.Max((int)Math.Ceiling(2 * wall.Length / Blocks.Side), wall.IsRound ? 12 : 1);
            firstNodes[index] = places.Count;
            for (var k = 0; k < pieces; k++)
            {
                // Round a hole, the nodes stand so far out that the chords between them clear it.
                var place = wall.At((double)k / pieces);
                var node = Add(
                    wall.Radius > 0 ? wall.Start + 1.0001 / Math.Cos(Math.PI / pieces) * (place - wall.Start) : place
                );
                if (k > 0)
                    Link(node - 1, node);
                AddToNearBlocks(node, extraNodes);
            }
        }
        firstNodes[^1] = places.Count;
        for (var index = 0; index < walls.Length; index++)
            Link(firstNodes[walls[index].Previous + 1] - 1, firstNodes[index]);
    }

    /// <summary>Puts a node in the blocks within a quarter of a block of it, unless they have their most extra nodes already.</summary>
    private void AddToNearBlocks(int node, Dictionary<int, int> extraNodes)
    {
        var near = Box.Around(places[node], places[node]).Grown(0.26 * Blocks.Side);
        var (left, bottom) = Blocks.Holding(new(near.Left, near.Bottom));
        var (right, top) = Blocks.Holding(new(near.Right, near.Top));
        for (var row = bottom; row <= top; row++)
        {
            for (var clique = row * Blocks.Columns + left; clique <= row * Blocks.Columns + right; clique++)
            {
                extraNodes[clique] = extraNodes.GetValueOrDefault(clique) + 1;
                if (extraNodes[clique] <= MostExtraNodes && overlaps[clique] != Overlap.None)
                    members.Add(Network.Member(clique, node));
            }
        }
    }

    private void Link(int one, int other)
    {
        members.AddRange(Network.Member(nextClique, one), Network.Member(nextClique, other));
        nextClique++;
    }

    private int Add(Point place)
    {
        places.Add(place);
        return places.Count - 1;
    }
}
