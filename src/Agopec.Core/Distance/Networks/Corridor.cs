using Agopec.Core.Distance.Integration;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// The part of a network that holds every path between two ends whose time is near the least. Each halving puts new
/// nodes between those that are left; the network's error then falls to a quarter, and the corridor narrows. Rival
/// paths all stay in it until they can be told apart.
/// </summary>
internal sealed class Corridor
{
    /// <summary>Places on the blocks' sides are whole numbers of this many parts of a side.</summary>
    private const long Parts = 1 << 10;

    /// <summary>
    /// The most by which a network with one part to a side overstates a straight path, as a share of it.
    /// </summary>
    private const double AngleError = 0.13;

    /// <summary>
    /// The network's relative error on the way out of a spot that is far slower than its surroundings.
    /// </summary>
    private const double ExitError = 0.42;

    /// <summary>The upper limit on the network's relative error over the blocks of a short path.</summary>
    private const double LargestBlockError = 0.5;

    /// <summary>
    /// In blocks, with one part to a side: the length that a path loses by having to pass through nodes at its ends.
    /// </summary>
    private const double NodeError = 0.5;

    /// <summary>The safety factor on <see cref="AngleError"/> in the error model.</summary>
    private const double AngleSafety = 1.15;

    /// <summary>In blocks: paths that cross a slice nearer to each other than this are one path.</summary>
    private const double LeastRivalDistance = 0.6;

    /// <summary>A jump within this share of a segment from its end has a node already.</summary>
    private const double AtNodeShare = 1e-3;

    /// <summary>The shares of the way at which rival paths are looked for.</summary>
    private static readonly double[] Slices = [0.5, 0.25, 0.75, 0.08, 0.92];

    private readonly BlockNetwork whole;
    private readonly Point start;
    private readonly Point? end;
    private readonly EndSlowness slowness;
    private List<CorridorNode> corridorNodes;
    private Network network = null!;
    private Dijkstra forward = null!;
    private Dijkstra backward = null!;
    private int divisions;

    /// <param name="whole">The network that the corridor begins as a part of.</param>
    /// <param name="nodes">Its nodes in that network.</param>
    /// <param name="start">A centre.</param>
    /// <param name="end">Another centre; null for the boundary.</param>
    public Corridor(BlockNetwork whole, int[] nodes, Point start, Point? end)
    {
        this.whole = whole;
        this.start = start;
        this.end = end;
        slowness = EndSlowness.At(whole, start).Max(EndSlowness.At(whole, end ?? start));
        divisions = whole.Divisions;
        corridorNodes = [.. nodes.Select(NodeOf)];
        Search();
    }

    /// <summary>Whether halving also puts nodes on the jumps within blocks, which costs more segments.</summary>
    public bool BendsAtJumps { get; init; }

    /// <summary>The least time in the corridor, which is that of a real path.</summary>
    public double Time { get; private set; }

    /// <summary>The most by which <see cref="Time"/> is taken to exceed the true least time.</summary>
    public double Error { get; private set; }

    public long Segments => network.Segments;

    private double Spacing => whole.Blocks.Side / divisions;

    /// <summary>The most by which a time in the whole network is taken to exceed the true one, between ends with at
    /// most this slowness.</summary>
    public static double FirstError(BlockNetwork whole, double time, EndSlowness slowness) =>
        ErrorAt(whole, whole.Divisions, time, slowness);

    /// <summary>
    /// Drops the nodes that no path within <paramref name="slack"/> of the least can use, and halves the spacing.
    /// </summary>
    public void Halve(double slack)
    {
        var before = Time;
        var step = Parts / divisions / 2;
        var length = Geodesics.Polyline.Length([
            .. backward.Back(corridorNodes.Count).Select(node => network.Places[node]),
        ]);
        var filter = new CorridorFilter(Time * (1 + 1e-6) + slack, Error, Time / Math.Max(length, Spacing));
        var isKept = Filtered(filter);
        var negligible = whole.PathSpace.Integrator.Tuning.PathError / (AngleError / 8);
        var coarse = corridorNodes
            .Where(
                (corridorNode, node) =>
                    isKept[node] && corridorNode.X >= 0 && !(filter.Share(SlownessBy(node)) < negligible)
            )
            .ToList();
        var kept = corridorNodes.Where((_, node) => isKept[node]).ToList();
        var known = kept.Select(corridorNode => (corridorNode.X, corridorNode.Y)).ToHashSet();
        corridorNodes = [.. kept, .. BendsAtJumps ? NodesOnJumps(isKept) : []];
        foreach (var (_, x, y, _) in coarse)
        {
            for (var side = -step; side <= step; side += 2 * step)
            {
                if (x % Parts == 0)
                    Add(x, y + side);
                if (y % Parts == 0)
                    Add(x + side, y);
            }
        }
        divisions *= 2;
        Search();
        Error = Math.Max(Error, before - Time);

        void Add(long x, long y)
        {
            var isOnTheGrid = x >= 0 && y >= 0 && x <= whole.Blocks.Columns * Parts && y <= whole.Blocks.Rows * Parts;
            if (isOnTheGrid && known.Add((x, y)))
                corridorNodes.Add(new(whole.Blocks.At((double)x / Parts, (double)y / Parts), x, y, -1));
        }
    }

    /// <summary>
    /// The shortest path, and then the shortest through each other valley that is within <paramref name="slack"/> of
    /// it.
    /// </summary>
    public IEnumerable<(double Time, List<Point> Path)> Paths(double slack)
    {
        var cutoff = Time + Error + slack;
        var apart = 2.2 * Spacing;
        List<List<Point>> taken = [];
        var valleys = Slices
            .SelectMany(share => Valleys(share, cutoff, apart))
            .Prepend(corridorNodes.Count)
            .OrderBy(Through);
        foreach (var node in double.IsFinite(Time) ? valleys : Enumerable.Empty<int>())
        {
            if (taken.Exists(path => Passes(path, network.Places[node], apart / 2)))
                continue;
            List<Point> found =
            [
                .. forward
                    .Back(node)
                    .Reverse()
                    .Concat(backward.Back(node).Skip(1))
                    .Select(each => network.Places[each]),
            ];
            if (end is null)
                found.Add(whole.Exit(found[^1])!.Value.Foot);
            taken.Add(found);
            yield return (Through(node), found);
        }
    }

    /// <summary>Whether a path comes within reach of a place.</summary>
    public static bool Passes(IReadOnlyList<Point> path, Point place, double reach)
    {
        for (var k = 1; k < path.Count; k++)
        {
            var segment = new Regions.Wall(path[k - 1], path[k] - path[k - 1], 0, 0);
            if ((segment.Foot(place) - place).LengthSquared <= reach * reach)
                return true;
        }
        return false;
    }

    /// <summary>
    /// A path is too long by its angles, by its straight ways through blocks, and by leaving a slow spot aslant.
    /// </summary>
    private static double ErrorAt(BlockNetwork whole, int divisions, double time, EndSlowness slowness)
    {
        var tuning = whole.PathSpace.Integrator.Tuning;
        var fineness = 1.0 / (divisions * divisions);
        var lostLength = whole.Blocks.Side * (NodeError * fineness + tuning.ChordBlocks);
        var inBlocks = Math.Min(lostLength * slowness.Around, LargestBlockError * time);
        var atEnds = Math.Min(lostLength * slowness.Here, ExitError * fineness * time);
        return time * (AngleSafety * AngleError * fineness + tuning.ChordError) + Math.Max(inBlocks, atEnds);
    }

    /// <summary>The nodes that the filter keeps, and those on the best paths through them.</summary>
    private bool[] Filtered(CorridorFilter filter)
    {
        var places = network.Places;
        var onForward = new bool[places.Length];
        var onBackward = new bool[places.Length];
        for (var node = 0; node < corridorNodes.Count; node++)
        {
            if (!(Through(node) <= filter.Tight + Error))
                continue;

            var (before, after) = (forward.Previous[node], backward.Previous[node]);
            if (before != Dijkstra.Source && after != Dijkstra.Source)
            {
                var arriving = places[node] - places[before];
                var leaving = places[after] - places[node];
                if (!filter.Keeps(Through(node), arriving, leaving, SlownessBy(node)))
                    continue;
            }

            for (var k = node; k != Dijkstra.Source && !onForward[k]; k = forward.Previous[k])
                onForward[k] = true;
            for (var k = node; k != Dijkstra.Source && !onBackward[k]; k = backward.Previous[k])
                onBackward[k] = true;
        }

        return [.. onForward.Zip(onBackward, (one, other) => one || other)];
    }

    /// <summary>
    /// The places where the best paths through the kept nodes cross a jump, one for each square of half the spacing.
    /// A path that cannot bend there loses up to the time across a block, however close the nodes on its sides are.
    /// </summary>
    private List<CorridorNode> NodesOnJumps(bool[] isKept)
    {
        List<CorridorNode> found = [];
        List<Seam> seams = [];
        var squares = corridorNodes
            .Where((corridorNode, node) => isKept[node] && corridorNode.IsInBlock)
            .Select(corridorNode => SquareOf(corridorNode.Place))
            .ToHashSet();
        var segments =
            from node in Enumerable.Range(0, corridorNodes.Count)
            where isKept[node]
            from before in (int[])[forward.Previous[node], backward.Previous[node]]
            where before != Dijkstra.Source
            select (network.Places[before], network.Places[node]);
        foreach (var (from, to) in segments)
        {
            whole.PathSpace.Integrator.Seams(from, to, seams);
            foreach (
                var seam in seams.Where(seam => seam is { IsJump: true, Share: > AtNodeShare and < 1 - AtNodeShare })
            )
            {
                var place = from + seam.Share * (to - from);
                if (squares.Add(SquareOf(place)))
                    found.Add(new(place, -1, -1, -1));
            }
        }

        return found;

        (double, double) SquareOf(Point place) =>
            (Math.Floor(2 * place.X / Spacing), Math.Floor(2 * place.Y / Spacing));
    }

    /// <summary>The greater mean slowness of the two segments by which the best path passes a node.</summary>
    private double SlownessBy(int node) => double.MaxNumber(LastSlowness(forward, node), LastSlowness(backward, node));

    private double LastSlowness(Dijkstra wave, int node)
    {
        var before = wave.Previous[node];
        return before == Dijkstra.Source
            ? double.NaN
            : (wave.Times[node] - wave.Times[before]) / (network.Places[node] - network.Places[before]).Length;
    }

    private double Through(int node) => forward.Times[node] + backward.Times[node];

    /// <summary>The nodes at which paths pass this share of their time, and no path close by is shorter.</summary>
    private List<int> Valleys(double share, double cutoff, double apart)
    {
        List<int> slice = [];
        for (var node = 0; node < corridorNodes.Count; node++)
        {
            var passing = share * Through(node);
            if (Through(node) > cutoff || forward.Times[node] < passing || forward.Previous[node] == Dijkstra.Source)
                continue;
            if (forward.Times[forward.Previous[node]] < passing)
                slice.Add(node);
        }
        slice = [.. slice.OrderBy(Through)];
        var grid = new CellGrid();
        var reach = Math.Max(apart, LeastRivalDistance * whole.Blocks.Side);
        grid.Build([.. slice.Select(node => network.Places[node])], reach);
        return [.. slice.Where((node, rank) => grid.Near(network.Places[node], reach).ToArray().Min() == rank)];
    }

    private CorridorNode NodeOf(int node)
    {
        var place = whole.Network.Places[node];
        if (node >= whole.RegularNodes)
            return new(place, -1, -1, node);
        var (column, row) = whole.Blocks.Holding(place);
        var box = whole.Blocks.BoxOf(column, row);
        var x = column * Parts + (long)Math.Round((place.X - box.Left) / box.Width * Parts);
        var y = row * Parts + (long)Math.Round((place.Y - box.Bottom) / box.Height * Parts);
        return new(place, x, y, node);
    }

    /// <summary>
    /// Joins the corridor's nodes and the two ends into a network, and sends a wave over it from each end.
    /// </summary>
    private void Search()
    {
        List<Point> places = [.. corridorNodes.Select(corridorNode => corridorNode.Place)];
        List<long> members = new(3 * places.Count);
        for (var node = 0; node < corridorNodes.Count; node++)
        {
            if (corridorNodes[node].Original >= 0)
                whole.Network.CopyCliques(corridorNodes[node].Original, node, members);
            else if (corridorNodes[node].IsInBlock)
                members.Add(Network.Member(whole.CliqueOf(places[node]), node));
            else
                AddCliquesBeside(corridorNodes[node], node, members);
        }
        var first = AddEnd(start, places, members);
        var last = end is { } centre ? AddEnd(centre, places, members) : -1;
        network = new(whole.PathSpace, [.. places], members, whole);
        forward = new(network);
        backward = new(network);
        forward.Offer(first, 0, Dijkstra.Source);
        if (last >= 0)
            backward.Offer(last, 0, Dijkstra.Source);
        for (var node = 0; node < places.Count && last < 0; node++)
        {
            if (whole.Exit(places[node]) is { } exit)
                backward.Offer(node, exit.Time, Dijkstra.Source);
        }
        forward.Run();
        backward.Run();
        Time = backward.Times[first];
        Error = double.IsFinite(Time) ? ErrorAt(whole, divisions, Time, slowness) : 0;
    }

    private void AddCliquesBeside(CorridorNode corridorNode, int node, List<long> members)
    {
        var blocks = whole.Blocks;
        var column = (int)(corridorNode.X / Parts);
        var row = (int)(corridorNode.Y / Parts);
        Add(column, row);
        if (corridorNode.X % Parts == 0)
            Add(column - 1, row);
        else
            Add(column, row - 1);

        void Add(int x, int y)
        {
            if (x >= 0 && y >= 0 && x < blocks.Columns && y < blocks.Rows)
                members.Add(Network.Member(y * blocks.Columns + x, node));
        }
    }

    private int AddEnd(Point centre, List<Point> places, List<long> members)
    {
        var own = places.Count;
        var clique = whole.CliqueOf(centre);
        places.Add(centre);
        members.Add(Network.Member(clique, own));
        if (whole.LeafOf(centre) is { } leaf)
            members.Add(Network.Member(leaf, own));
        foreach (var (portal, beyond) in whole.Portals(centre))
        {
            members.AddRange(Network.Member(clique, places.Count), Network.Member(beyond, places.Count));
            places.Add(portal);
        }
        return own;
    }

    /// <summary>
    /// A node: its place, that place in parts of a block (−1 if it is not on a block's side), and its index in the
    /// whole network (or −1).
    /// </summary>
    private readonly record struct CorridorNode(Point Place, long X, long Y, int Original)
    {
        /// <summary>Whether the corridor has put it on a jump within a block.</summary>
        public bool IsInBlock => X < 0 && Original < 0;
    }
}
