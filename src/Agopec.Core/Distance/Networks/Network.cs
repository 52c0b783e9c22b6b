using System.Numerics;
using System.Runtime.CompilerServices;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// A graph made of cliques. Any two nodes of a clique are joined by a straight segment, which takes its exact time, so
/// every path in a network is a real path. The times are worked out when first needed. Safe to share between threads.
/// </summary>
internal sealed class Network
{
    /// <summary>The most times that are kept. A larger network works them out again and again.</summary>
    private const long MostKeptTimes = 40_000_000;

    private readonly PathSpace paths;
    private readonly int[] cliqueIds;
    private readonly bool[] isWalled;

    /// <summary>
    /// For each clique its slowness, if that is the same all over it; else 0. Such a clique keeps no times.
    /// </summary>
    private readonly double[] evenSlowness;

    /// <summary>
    /// The nodes of each clique in turn, and where each clique's begin. An index into the first is a slot.
    /// </summary>
    private readonly int[] slotNodes;
    private readonly int[] firstSlots;

    /// <summary>For each node in turn, its cliques and its slot in each.</summary>
    private readonly Membership[] memberships;
    private readonly int[] firstMemberships;

    /// <summary>For each clique, a square table of times; 0 where one is not yet known.</summary>
    private readonly float[]? times;
    private readonly long[] firstTimes;

    /// <param name="paths">Gives the times.</param>
    /// <param name="places">The nodes.</param>
    /// <param name="members">Which node is in which clique, as <see cref="Member"/> gives it.</param>
    /// <param name="blocks">Knows the ground in the clique of each id.</param>
    public Network(PathSpace paths, Point[] places, List<long> members, BlockNetwork blocks)
    {
        this.paths = paths;
        Places = places;
        members.Sort();
        slotNodes = new int[members.Count];
        firstMemberships = new int[places.Length + 2];
        List<int> ids = [];
        List<int> starts = [];
        for (var slot = 0; slot < slotNodes.Length; slot++)
        {
            var id = (int)(members[slot] >> 32);
            slotNodes[slot] = (int)members[slot];
            firstMemberships[slotNodes[slot] + 2]++;
            if (ids.Count > 0 && ids[^1] == id)
                continue;
            ids.Add(id);
            starts.Add(slot);
        }
        cliqueIds = [.. ids];
        firstSlots = [.. starts, slotNodes.Length];
        isWalled = Array.ConvertAll(cliqueIds, blocks.MayBeBarred);
        evenSlowness = Array.ConvertAll(cliqueIds, blocks.EvenSlowness);
        memberships = new Membership[slotNodes.Length];
        firstTimes = new long[cliqueIds.Length + 1];
        for (var node = 2; node < firstMemberships.Length; node++)
            firstMemberships[node] += firstMemberships[node - 1];
        for (var clique = 0; clique < cliqueIds.Length; clique++)
        {
            long size = firstSlots[clique + 1] - firstSlots[clique];
            firstTimes[clique + 1] = firstTimes[clique] + (evenSlowness[clique] > 0 ? 0 : size * size);
            Segments += size * size;
            for (var slot = firstSlots[clique]; slot < firstSlots[clique + 1]; slot++)
            {
                memberships[firstMemberships[slotNodes[slot] + 1]++] = new(
                    clique,
                    firstSlots[clique],
                    (int)size,
                    (int)(firstTimes[clique] + (slot - firstSlots[clique]) * size)
                );
            }
        }
        times = firstTimes[^1] <= MostKeptTimes ? new float[firstTimes[^1]] : null;
    }

    public Point[] Places { get; }

    /// <summary>How many segments a wave over all of it tries.</summary>
    public long Segments { get; }

    public static long Member(int cliqueId, int node) => (long)cliqueId << 32 | (uint)node;

    /// <summary>The nodes in the clique of this id; none if there is no such clique.</summary>
    public ReadOnlySpan<int> NodesIn(int cliqueId)
    {
        var clique = Array.BinarySearch(cliqueIds, cliqueId);
        return clique < 0 ? [] : slotNodes.AsSpan(firstSlots[clique]..firstSlots[clique + 1]);
    }

    /// <summary>Adds a node's cliques to another network's members, where it is node <paramref name="copy"/>.</summary>
    public void CopyCliques(int node, int copy, List<long> members)
    {
        for (var k = firstMemberships[node]; k < firstMemberships[node + 1]; k++)
            members.Add(Member(cliqueIds[memberships[k].Clique], copy));
    }

    /// <summary>Passes a wave on from a node that it has just settled.</summary>
    [MethodImpl(Lanes.Kernel)]
    public unsafe void Spread(int node, Dijkstra wave)
    {
        fixed (double* arrivals = wave.Times)
        fixed (int* allSlotNodes = slotNodes)
        fixed (float* allTimes = times)
        {
            var now = arrivals[node];
            for (var k = firstMemberships[node]; k < firstMemberships[node + 1]; k++)
            {
                var (clique, first, size, row) = memberships[k];
                if (evenSlowness[clique] > 0)
                {
                    SpreadEvenly(node, new(allSlotNodes + first, size), evenSlowness[clique], wave);
                    continue;
                }

                for (var from = 0; from < size; from += 64)
                {
                    // The slotNodes that may gain are marked with no branch. An unknown time is 0, so it marks its
                    // slot.
                    var others = allSlotNodes + first + from;
                    var known = allTimes is null ? null : allTimes + row + from;
                    var marks = 0ul;
                    for (var slot = Math.Min(size - from, 64) - 1; slot >= 0; slot--)
                    {
                        marks =
                            marks << 1 | (now + (known is null ? 0 : known[slot]) < arrivals[others[slot]] ? 1ul : 0);
                    }

                    for (; marks != 0; marks &= marks - 1)
                    {
                        var slot = BitOperations.TrailingZeroCount(marks);
                        var time = known is null ? 0 : known[slot];
                        wave.Offer(others[slot], now + (time == 0 ? Measure(clique, node, from + slot) : time), node);
                    }
                }
            }
        }
    }

    /// <summary>
    /// Passes a wave on across even ground. A segment on the block's edge belongs to the clique beyond that too, so it
    /// still gets the faster side's speed.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private void SpreadEvenly(int node, ReadOnlySpan<int> others, double slowness, Dijkstra wave)
    {
        var (arrivals, places) = (wave.Times, Places);
        var (now, place) = (arrivals[node], places[node]);
        foreach (var other in others)
        {
            var arrival = now + slowness * (places[other] - place).Length;
            if (arrival < arrivals[other])
                wave.Offer(other, arrival, node);
        }
    }

    /// <summary> A segment is always measured from its lower slot, so that its time does not depend on who asks first.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private float Measure(int clique, int node, int other)
    {
        var first = firstSlots[clique];
        var one = slotNodes.AsSpan(first).IndexOf(node);
        var from = Places[slotNodes[first + Math.Min(one, other)]];
        var to = Places[slotNodes[first + Math.Max(one, other)]];
        var time = (float)(isWalled[clique] ? paths.Time(from, to) : paths.Integrator.Time(from, to));
        if (times is null)
            return time;
        long size = firstSlots[clique + 1] - first;
        times[firstTimes[clique] + one * size + other] = time;
        times[firstTimes[clique] + other * size + one] = time;
        return time;
    }

    /// <summary>
    /// A node's place in a clique: the clique's first slot and size, and where the node's times begin.
    /// </summary>
    private readonly record struct Membership(int Clique, int FirstSlot, int Size, int Row);
}
