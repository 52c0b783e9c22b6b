using System.Runtime.CompilerServices;

namespace Agopec.Core.Search.Ground;

/// <summary>
/// Nodes on fast ground, each with its own row. Fast ground joins everything to everything, so a site's wave would
/// flood all of it. The wave stops instead where a path by way of a landmark is as quick, and the landmarks' rows give
/// the rest. The landmarks come in tiers, the furthest apart first, and each one's wave stops at the earlier tiers.
/// </summary>
internal sealed class Landmarks
{
    /// <summary>The most time from fast ground to a landmark, as a share of the horizon.</summary>
    private const double Spacing = 0.02;

    /// <summary>A landmark needs at least this many nodes around it, or it would not repay its row.</summary>
    private const int LeastNodes = 12;

    /// <summary>
    /// The most landmarks. Closer ones stop a wave sooner. Those with the most nodes around them are kept.
    /// </summary>
    private const int Most = 500;

    /// <summary>Ground is fast if it is at least this many times as fast as the ground at a typical circle.</summary>
    private const double FastFactor = 4;

    /// <summary>The number of landmarks before the end of each tier but the last.</summary>
    private static readonly int[] TierEnds = [8, 64];

    /// <param name="graph">The graph.</param>
    /// <param name="toSites">For each node, the time to the nearest site.</param>
    /// <param name="horizon">The longest time in a row.</param>
    public Landmarks(GroundGraph graph, float[] toSites, float horizon)
    {
        var wave = new GroundWave(graph);
        var fastLink = graph.Nodes.Step / graph.Paths.Domain.TypicalSpeed / FastFactor;
        int[] fast =
        [
            .. graph.Nodes.Open.Where(node => toSites[node] < horizon / 2 && graph.ShortestLink(node) < fastLink),
        ];
        Array.Sort(Array.ConvertAll(fast, graph.ShortestLink), fast);
        var chosen = Spaced(fast, Spacing * horizon, wave);

        Nodes = new int[chosen.Count];
        Rows = new LandmarkRow?[chosen.Count];
        Nearest = new ushort[chosen.Count == 0 ? 0 : graph.Nodes.Count];
        Times = wave.Times;
        wave.Reset();
        for (var landmark = 0; landmark < Nodes.Length; landmark++)
        {
            Nodes[landmark] = chosen.MaxBy(node => Times[node]);
            wave.Offer(Nodes[landmark], 0);
            wave.Run(horizon / 2);
            foreach (var nearer in wave.Reached)
                Nearest[nearer] = (ushort)landmark;
        }
    }

    /// <summary>The number of tiers. A site counts as being in the tier after the last.</summary>
    public static int Tiers => TierEnds.Length + 1;

    public int[] Nodes { get; }

    /// <summary>For each node of the graph, its nearest landmark.</summary>
    public ushort[] Nearest { get; }

    /// <summary>For each node of the graph, the time to that landmark.</summary>
    public float[] Times { get; }

    /// <summary>The rows that have been worked out so far.</summary>
    public LandmarkRow?[] Rows { get; }

    public static int TierOf(int landmark) => TierEnds.Count(end => end <= landmark);

    /// <summary>How many landmarks are in the tiers before one.</summary>
    public int Before(int tier) =>
        Math.Min(
            Nodes.Length,
            tier == 0 ? 0
                : tier < Tiers ? TierEnds[tier - 1]
                : int.MaxValue
        );

    /// <summary>
    /// Takes nodes in turn, each with the nodes around it up to a time and a number, if it is not yet taken.
    /// </summary>
    private static List<int> Spaced(int[] nodes, double time, GroundWave wave)
    {
        var isTaken = new bool[wave.Times.Length];
        List<(int Node, int Around)> spaced = [];
        foreach (var node in nodes.Where(node => !isTaken[node]))
        {
            var ball = new Ball(isTaken, Math.Max(LeastNodes, 2 * nodes.Length / Math.Max(Most, 1)));
            wave.Reset();
            wave.Offer(node, 0);
            wave.Run(time, ref ball);
            spaced.Add((node, ball.Count));
        }

        return
        [
            .. spaced
                .Where(each => each.Around >= LeastNodes)
                .OrderByDescending(each => each.Around)
                .Take(Most)
                .Select(each => each.Node),
        ];
    }

    /// <summary>Lets a wave pass only its first nodes, and marks them.</summary>
    private struct Ball(bool[] isTaken, int most) : IWaveRule
    {
        public int Count { get; private set; }

        [MethodImpl(Lanes.Inline)]
        public bool Passes(int node, float time)
        {
            if (Count == most)
                return false;
            Count++;
            return isTaken[node] = true;
        }
    }
}

/// <summary>A landmark's times to the sites, and to the other landmarks.</summary>
internal sealed record LandmarkRow(SiteRow Sites, float[] Landmarks);
