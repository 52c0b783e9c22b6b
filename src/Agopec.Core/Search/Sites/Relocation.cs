using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Agopec.Core.Search.Sites;

/// <summary>
/// Spreads circles over the nodes of a network by guided local search. A circle that is too close to something moves to
/// the node of least weighted overlap, anywhere. If it is there already, its overlaps weigh more from then on, and its
/// others less. Each time that nothing overlaps, the aim is raised.
/// </summary>
internal sealed class Relocation
{
    /// <summary>The share by which the aim lies above the best radius so far.</summary>
    private const double Ambition = 0.003;

    /// <summary>
    /// A share of a cost that may be only rounding. A circle that moved for so little could go back and forth for ever.
    /// </summary>
    private const float Rounding = 1e-5f;

    /// <summary>The factor by which the weight of an overlap grows while it lasts.</summary>
    private const float WeightGrowth = 1.3f;

    /// <summary>The factor by which a weight falls once its overlap is gone.</summary>
    private const float WeightDecay = 0.97f;

    /// <summary>The upper limit on a weight.</summary>
    private const float HeaviestWeight = 1e6f;

    /// <summary>Waves run this many times as far as the aim needs, so that they outlast some rises of it.</summary>
    private const double Horizon = 1.04;

    /// <summary>
    /// Overlaps are whole numbers of this many parts of the spacing, so that adding and removing them leaves no trace.
    /// </summary>
    private const float Parts = 1 << 14;

    /// <summary>The most nodes of past waves that are kept.</summary>
    private const long MostKept = 6_000_000;

    /// <summary>A wave's visit to a node is the unit of work. This many additions of an overlap cost as much.</summary>
    private const int AddsPerVisit = 30;

    /// <summary>This many looks at a node cost as much as one visit.</summary>
    private const int LooksPerVisit = 150;

    private readonly SiteNetwork network;
    private readonly SiteWave wave;
    private readonly int[] nodes;
    private readonly int[] occupants;
    private readonly Reach[] reaches;
    private readonly Dictionary<int, float>[] neighbours;
    private readonly Dictionary<int, float>[] weights;
    private readonly float[] wallWeights;
    private readonly float[] crowding;
    private readonly float[] wallOverlaps;
    private readonly float[] costs;
    private readonly Dictionary<int, Reach> kept = [];
    private long keptNodes;
    private float partsPerTime;
    private double horizon;

    public Relocation(SiteNetwork network, int[] start, double outerRadius)
    {
        this.network = network;
        wave = new(network);
        nodes = [.. start];
        Best = [.. start];
        BestRadius = outerRadius;
        occupants = new int[network.Places.Length];
        Array.Fill(occupants, -1);
        crowding = new float[occupants.Length];
        wallOverlaps = new float[occupants.Length];
        costs = new float[occupants.Length];
        reaches = new Reach[nodes.Length];
        neighbours = [.. nodes.Select(_ => new Dictionary<int, float>())];
        weights = [.. nodes.Select(_ => new Dictionary<int, float>())];
        wallWeights = [.. nodes.Select(_ => 1f)];
    }

    public int[] Best { get; private set; }

    /// <summary>The outer radius of the best layout, by the network's times.</summary>
    public double BestRadius { get; private set; }
    public long Work { get; private set; }

    /// <summary>Whether it ended because it had long stopped gaining.</summary>
    public bool HasStalled { get; private set; }

    /// <summary>Moves circles until the work is spent or the radius is enough.</summary>
    /// <param name="work">The most work.</param>
    /// <param name="patience">
    /// It stalls once it has gone without a gain for this much work, and for as much as went before.
    /// </param>
    /// <param name="enough">The outer radius at which it ends.</param>
    /// <param name="random">The random numbers.</param>
    /// <param name="stop">Abandons it.</param>
    public void Search(long work, double patience, double enough, SeededRandom random, CancellationToken stop)
    {
        Aim(BestRadius * (1 + Ambition), stop);
        List<int> crowded = [];
        var lastGain = Work;
        while (Work < work && BestRadius < enough && !HasStalled)
        {
            HasStalled = Work - lastGain > Math.Max(patience, lastGain);
            stop.ThrowIfCancellationRequested();
            crowded.Clear();
            crowded.AddRange(Enumerable.Range(0, nodes.Length).Where(IsCrowded));
            Work += nodes.Length / 4 + 1;
            if (crowded.Count > 0)
            {
                var tries = 1 + crowded.Count / 4;
                for (var k = 0; k < tries; k++)
                    Relocate(crowded[random.Below(crowded.Count)]);
                continue;
            }

            Best = [.. nodes];
            lastGain = Work;
            HasStalled = false;
            var closest = neighbours.SelectMany(near => near.Values).Append((float)horizon).Min();
            BestRadius = Math.Min(closest / 2, nodes.Min(node => network.LargestRadii[node]));
            Aim(BestRadius * (1 + Ambition), stop);
        }
    }

    /// <summary>The overlap at a time from a centre: at least one part, if there is any.</summary>
    [MethodImpl(Lanes.Inline)]
    private float Overlap(float time) => Overlap(time, partsPerTime);

    [MethodImpl(Lanes.Inline)]
    private static float Overlap(float time, float partsPerTime) =>
        MathF.Ceiling(float.MaxNative(0, Parts - time * partsPerTime));

    private bool IsCrowded(int circle) =>
        wallOverlaps[nodes[circle]] > 0 || neighbours[circle].Values.Any(time => Overlap(time) > 0);

    private void Aim(double outerRadius, CancellationToken stop)
    {
        var spacing = 2 * outerRadius;
        partsPerTime = (float)(Parts / spacing);
        if (spacing > horizon)
        {
            horizon = Horizon * spacing;
            kept.Clear();
            keptNodes = 0;
        }

        Array.Clear(crowding);
        Array.Fill(occupants, -1);
        for (var node = 0; node < wallOverlaps.Length; node++)
            wallOverlaps[node] = Overlap(2 * network.LargestRadii[node]);
        foreach (var near in neighbours)
            near.Clear();
        for (var circle = 0; circle < nodes.Length; circle++)
        {
            stop.ThrowIfCancellationRequested();
            Put(circle, nodes[circle]);
        }

        Work += occupants.Length / AddsPerVisit;
    }

    [MethodImpl(Lanes.Kernel)]
    private void Relocate(int circle)
    {
        if (!IsCrowded(circle))
            return;

        var here = nodes[circle];
        var cheapest = Cheapest(circle);
        if (!(costs[cheapest] < costs[here] * (1 - Rounding) - Parts * Rounding))
        {
            Reweigh(circle);
            return;
        }

        Spread(reaches[circle], -1, crowding);
        occupants[here] = -1;
        foreach (var other in neighbours[circle].Keys)
            neighbours[other].Remove(circle);
        neighbours[circle].Clear();
        Put(circle, cheapest);
    }

    /// <summary>Fills in what each node would cost this circle, and returns the least.</summary>
    [MethodImpl(Lanes.Kernel)]
    private int Cheapest(int circle)
    {
        var whole = costs.Length - costs.Length % Vector<float>.Count;
        for (var node = 0; node < whole; node += Vector<float>.Count)
        {
            (new Vector<float>(crowding, node) + wallWeights[circle] * new Vector<float>(wallOverlaps, node)).CopyTo(
                costs,
                node
            );
        }
        for (var node = whole; node < costs.Length; node++)
            costs[node] = crowding[node] + wallWeights[circle] * wallOverlaps[node];

        Spread(reaches[circle], -1, costs);
        foreach (var (other, weight) in weights[circle])
            Spread(reaches[other], weight - 1, costs);
        foreach (var node in nodes)
            costs[node] = node == nodes[circle] ? costs[node] : float.PositiveInfinity;

        var lanes = new Vector<float>(float.PositiveInfinity);
        for (var node = 0; node < whole; node += Vector<float>.Count)
            lanes = Vector.MinNative(lanes, new(costs, node));
        var least = float.PositiveInfinity;
        for (var lane = 0; lane < Vector<float>.Count; lane++)
            least = Math.Min(least, lanes[lane]);
        for (var node = whole; node < costs.Length; node++)
            least = Math.Min(least, costs[node]);

        Work += costs.Length / LooksPerVisit;
        return MemoryMarshal.Cast<float, int>(costs.AsSpan()).IndexOf(BitConverter.SingleToInt32Bits(least));
    }

    private void Reweigh(int circle)
    {
        foreach (var other in weights[circle].Keys.Union(neighbours[circle].Keys).ToList())
        {
            var overlaps = neighbours[circle].TryGetValue(other, out var time) && Overlap(time) > 0;
            var weight = Reweighed(weights[circle].GetValueOrDefault(other, 1), overlaps);
            if (weight > 1)
            {
                weights[circle][other] = weight;
                weights[other][circle] = weight;
                continue;
            }

            weights[circle].Remove(other);
            weights[other].Remove(circle);
        }

        wallWeights[circle] = Reweighed(wallWeights[circle], wallOverlaps[nodes[circle]] > 0);

        static float Reweighed(float weight, bool overlaps) =>
            Math.Clamp(weight * (overlaps ? WeightGrowth : WeightDecay), 1, HeaviestWeight);
    }

    private void Put(int circle, int node)
    {
        nodes[circle] = node;
        var reach = reaches[circle] = ReachOf(node);
        for (var k = 0; k < reach.Nodes.Length; k++)
        {
            var other = occupants[reach.Nodes[k]];
            if (other < 0)
                continue;

            neighbours[circle][other] = reach.Times[k];
            neighbours[other][circle] = reach.Times[k];
        }

        occupants[node] = circle;
        Spread(reach, 1, crowding);
    }

    /// <summary>Adds a circle's overlaps, times a weight, to every node that it reaches.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void Spread(Reach reach, float weight, float[] sums)
    {
        var (reached, times) = reach;
        var scale = partsPerTime;
        for (var k = 0; k < reached.Length; k++)
            sums[reached[k]] += weight * Overlap(times[k], scale);
        Work += reached.Length / AddsPerVisit;
    }

    private Reach ReachOf(int source)
    {
        if (kept.TryGetValue(source, out var known))
            return known;

        wave.Reset();
        wave.Offer(source, 0);
        wave.Run((float)horizon);
        int[] reached = [.. wave.Reached];
        var times = new float[reached.Length];
        for (var k = 0; k < reached.Length; k++)
            times[k] = wave.Times[reached[k]];
        Work += reached.Length;
        if (keptNodes > MostKept)
        {
            kept.Clear();
            keptNodes = 0;
        }

        keptNodes += reached.Length;
        return kept[source] = new(reached, times);
    }

    /// <summary>The nodes within the horizon of one, and the times to them.</summary>
    private sealed record Reach(int[] Nodes, float[] Times);
}
