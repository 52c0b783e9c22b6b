using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Agopec.Core.Search.Ground;

/// <summary>Decides where a <see cref="GroundWave"/> goes on.</summary>
internal interface IWaveRule
{
    /// <summary>Whether the wave passes on from a node that it has reached at this time.</summary>
    bool Passes(int node, float time);
}

/// <summary>
/// Dijkstra's search over a <see cref="GroundGraph"/>. The front waits in buckets of nearly equal times, not in a heap.
/// A node that is reached sooner after all is passed on again, so the times are exact. A wave may be run again from
/// more sources, and then goes only where it gains. One thread at a time.
/// </summary>
internal sealed class GroundWave
{
    /// <summary>
    /// A time's bucket is the leading bits of its sum with a base time. With this many bits of mantissa, the first
    /// buckets are as wide as a fast link takes, and later ones widen in proportion to the time.
    /// </summary>
    private const int BucketBits = 11;

    private const int DroppedBits = 23 - BucketBits;

    /// <summary>The base of the numbers of entries, which stands for the end of a list.</summary>
    private const int None = 0;

    private readonly GroundGraph graph;
    private readonly float baseTime;
    private readonly int firstBucket;
    private readonly bool[] isReached;
    private readonly List<int> sources = [];
    private readonly List<int> touched = [];
    private int[] heads = [];
    private Entry[] entries = new Entry[1024];
    private int[] reached = new int[1024];
    private int reachedCount;

    public GroundWave(GroundGraph graph)
    {
        this.graph = graph;
        baseTime = MathF.ScaleB(1, MathF.ILogB(graph.FastLink) + BucketBits);
        firstBucket = BitConverter.SingleToInt32Bits(baseTime) >> DroppedBits;
        isReached = new bool[graph.Nodes.Count];
        Times = new float[graph.Nodes.Count];
        Array.Fill(Times, float.PositiveInfinity);
    }

    /// <summary>For each node, when it is reached; infinite if it is not.</summary>
    public float[] Times { get; }

    /// <summary>
    /// The nodes that the last run reached sooner than any earlier one, about in the order of their times.
    /// </summary>
    public ReadOnlySpan<int> Reached => reached.AsSpan(0, reachedCount);

    /// <summary>Forgets all times.</summary>
    public void Reset()
    {
        if (touched.Count >= Times.Length)
            Array.Fill(Times, float.PositiveInfinity);
        else
        {
            foreach (var node in CollectionsMarshal.AsSpan(touched))
                Times[node] = float.PositiveInfinity;
        }

        touched.Clear();
        sources.Clear();
    }

    /// <summary>Makes a node a source of the next run, unless it is reached sooner already.</summary>
    public void Offer(int node, float time)
    {
        if (!(time < Times[node]))
            return;
        Times[node] = time;
        sources.Add(node);
        touched.Add(node);
    }

    /// <summary>Makes any place a source of the next run.</summary>
    public void Offer(Point place)
    {
        foreach (var (node, time) in graph.Entries(place))
            Offer(node, time);
    }

    /// <summary>Forgets the times of some nodes. The next run reaches them again from the nodes around them.</summary>
    public void Withdraw(List<int> nodes)
    {
        nodes.ForEach(node => Times[node] = float.PositiveInfinity);
        var again = nodes.ConvertAll(node => graph.FromNeighbours(node, Times));
        for (var k = 0; k < nodes.Count; k++)
            Offer(nodes[k], again[k]);
    }

    /// <summary>Sends the wave on from its new sources, up to a time.</summary>
    public void Run(double limit = double.PositiveInfinity)
    {
        var everywhere = default(Everywhere);
        Run(limit, ref everywhere);
    }

    /// <summary>Sends the wave on from its new sources, up to a time and as far as a rule allows.</summary>
    [MethodImpl(Lanes.Kernel)]
    public unsafe void Run<TRule>(double limit, ref TRule rule)
        where TRule : struct, IWaveRule
    {
        var latest = (float)Math.Min(limit, graph.LongestTime);
        var (used, waiting) = Begin(latest);
        var free = None;
        var width = graph.Nodes.Width;
        var (justBeyond, leastBits) = (Vector256.Create(MathF.BitIncrement(latest)), graph.LeastBits);
        var queue = entries;
        fixed (float* times = Times)
        fixed (ushort* links = graph.Links)
        fixed (int* buckets = heads)
        {
            for (var bucket = 0; waiting > 0; )
            {
                while (buckets[bucket] == None)
                    bucket++;
                var next = buckets[bucket];
                buckets[bucket] = None;
                while (next != None)
                {
                    var taken = next;
                    (var node, next) = queue[taken];
                    queue[taken].Next = free;
                    free = taken;
                    waiting--;

                    // An entry is out of date if its node has since been reached sooner.
                    var now = times[node];
                    if (BucketOf(now) != bucket)
                        continue;
                    Note(node);
                    if (!rule.Passes(node, now))
                        continue;
                    if (used + GroundGraph.LinksPerNode > queue.Length)
                        queue = Grown();

                    var corner = node - GraphNodes.Reach * (width + 1);
                    var own = links + (long)node * GroundGraph.LinksPerNode;
                    for (
                        var gains = Gains(now, own, times + corner, width, leastBits, justBeyond);
                        gains != 0;
                        gains &= gains - 1
                    )
                    {
                        var slot = BitOperations.TrailingZeroCount(gains);
                        var other = corner + (slot >> 3) * width + (slot & 7);
                        var time = now + GroundGraph.Decoded(own[slot], leastBits[0]);
                        var (before, after) = (BucketOf(times[other]), BucketOf(time));
                        times[other] = time;

                        // A node that stays in a later bucket has its entry there already.
                        if (after == before && after > bucket)
                            continue;
                        var entry = free != None ? free : used++;
                        free = free != None ? queue[free].Next : None;
                        queue[entry] = new(other, buckets[after]);
                        buckets[after] = entry;
                        waiting++;
                        Prefetch(links + (long)other * GroundGraph.LinksPerNode);
                    }
                }
            }
        }

        if (touched.Count < Times.Length)
            touched.AddRange(Reached);
    }

    /// <summary>
    /// Queues the sources, and gives the number of the first unused entry and the count of those that wait.
    /// </summary>
    private (int Used, int Waiting) Begin(float latest)
    {
        foreach (var node in Reached)
            isReached[node] = false;
        reachedCount = 0;
        Lanes.Reserve(ref heads, BucketOf(latest) + 1);
        Lanes.Reserve(ref entries, sources.Count + 1);
        var used = None + 1;
        foreach (var node in sources)
        {
            if (Times[node] > latest)
                continue;
            ref var head = ref heads[BucketOf(Times[node])];
            entries[used] = new(node, head);
            head = used++;
        }

        sources.Clear();
        return (used, used - 1);
    }

    /// <summary>A bit for each node of a block that is reached sooner from its middle, and in time.</summary>
    [MethodImpl(Lanes.Inline)]
    private static unsafe ulong Gains(
        float now,
        ushort* links,
        float* corner,
        nint width,
        Vector256<int> leastBits,
        Vector256<float> beyond
    )
    {
        var nows = Vector256.Create(now);
        var gains = 0ul;
        gains |= RowGains(nows, links, corner, leastBits, beyond);
        gains |= RowGains(nows, links + 8, corner + width, leastBits, beyond) << 8;
        gains |= RowGains(nows, links + 16, corner + 2 * width, leastBits, beyond) << 16;
        gains |= RowGains(nows, links + 24, corner + 3 * width, leastBits, beyond) << 24;
        gains |= RowGains(nows, links + 32, corner + 4 * width, leastBits, beyond) << 32;
        gains |= RowGains(nows, links + 40, corner + 5 * width, leastBits, beyond) << 40;
        gains |= RowGains(nows, links + 48, corner + 6 * width, leastBits, beyond) << 48;
        return gains;
    }

    [MethodImpl(Lanes.Inline)]
    private static unsafe ulong RowGains(
        Vector256<float> nows,
        ushort* links,
        float* times,
        Vector256<int> leastBits,
        Vector256<float> beyond
    )
    {
        var after = nows + GroundGraph.Decoded(Vector128.Load(links), leastBits);
        return Vector256
            .LessThan(after, Vector256.MinNative(Vector256.Load(times), beyond))
            .ExtractMostSignificantBits();
    }

    /// <summary>The links are far too many for the cache, and a node's are needed soon after it is queued.</summary>
    [MethodImpl(Lanes.Inline)]
    private static unsafe void Prefetch(ushort* links)
    {
        if (!Sse.IsSupported)
            return;
        Sse.Prefetch1(links);
        Sse.Prefetch1(links + GroundGraph.LinksPerNode / 2);
        Sse.Prefetch1(links + GroundGraph.LinksPerNode - 1);
    }

    private Entry[] Grown()
    {
        Lanes.Reserve(ref entries, entries.Length + GroundGraph.LinksPerNode);
        return entries;
    }

    [MethodImpl(Lanes.Inline)]
    private int BucketOf(float time) => (BitConverter.SingleToInt32Bits(time + baseTime) >> DroppedBits) - firstBucket;

    [MethodImpl(Lanes.Inline)]
    private void Note(int node)
    {
        if (isReached[node])
            return;
        isReached[node] = true;
        if (reachedCount == reached.Length)
            Array.Resize(ref reached, 2 * reachedCount);
        reached[reachedCount++] = node;
    }

    /// <summary>A node that waits in a bucket, and the next entry of that bucket.</summary>
    private record struct Entry(int Node, int Next);

    private readonly struct Everywhere : IWaveRule
    {
        public bool Passes(int node, float time) => true;
    }
}

/// <summary>A wave goes on only where it could still reach a goal in time.</summary>
/// <param name="ToGoals">For each node, the least time from it to a goal.</param>
/// <param name="Limit">The latest time that counts.</param>
internal readonly record struct TowardsGoals(float[] ToGoals, float Limit) : IWaveRule
{
    [MethodImpl(Lanes.Inline)]
    public bool Passes(int node, float time) => time + ToGoals[node] <= Limit;
}
