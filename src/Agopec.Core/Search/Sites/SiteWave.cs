using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Search.Sites;

/// <summary>
/// Shortest times over a <see cref="SiteNetwork"/>. The front waits in buckets of nearly equal times, not in a heap; a
/// node that is reached sooner after all is passed on again, so the times are exact.
/// </summary>
internal sealed class SiteWave
{
    /// <summary>
    /// A time's bucket is its sum with the network's scale, less this many last bits. That leaves 1024 buckets to a
    /// doubling.
    /// </summary>
    private const int DroppedBits = 13;

    /// <summary>The number of buckets, which covers 40 doublings.</summary>
    private const int Buckets = 1024 * 40;

    /// <summary>The bytes that one prefetch brings.</summary>
    private const int CacheLine = 64;

    private readonly SiteNetwork network;
    private readonly float scale;
    private readonly int firstBucket;

    /// <summary>For each bucket, its last entry, counted from 1. Each entry names the one before.</summary>
    private readonly int[] lasts = new int[Buckets];
    private (int Node, float Time, int Before)[] entries = new (int, float, int)[1024];
    private int entryCount = 1;
    private int waiting;

    public SiteWave(SiteNetwork network)
    {
        this.network = network;
        scale = network.Scale;
        firstBucket = BitConverter.SingleToInt32Bits(scale) >> DroppedBits;
        Times = new float[network.Places.Length];
        Array.Fill(Times, float.PositiveInfinity);
    }

    /// <summary>When each node is reached; infinite if it is not.</summary>
    public float[] Times { get; }

    /// <summary>The nodes with a time.</summary>
    public List<int> Reached { get; } = [];

    public void Reset()
    {
        foreach (var node in CollectionsMarshal.AsSpan(Reached))
            Times[node] = float.PositiveInfinity;
        Reached.Clear();
    }

    [MethodImpl(Lanes.Inline)]
    public void Offer(int node, float time)
    {
        if (!(time < Times[node]))
            return;
        if (Times[node] == float.PositiveInfinity)
        {
            Reached.Add(node);
            FetchLinks(node);
        }

        Times[node] = time;
        var bucket = Math.Min((BitConverter.SingleToInt32Bits(time + scale) >> DroppedBits) - firstBucket, Buckets - 1);
        if (entryCount == entries.Length)
            Array.Resize(ref entries, 2 * entryCount);

        entries[entryCount] = (node, time, lasts[bucket]);
        lasts[bucket] = entryCount++;
        waiting++;
    }

    /// <summary>
    /// Passes what was offered on, to every node that it reaches before the limit and sooner than any earlier wave did.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public unsafe void Run(float limit = (float)SpeedField.BlockedTime)
    {
        fixed (float* times = Times)
        fixed ((int Node, float Time)* links = network.Links)
        {
            for (var bucket = 0; waiting > 0; bucket++)
            {
                while (lasts[bucket] > 0)
                {
                    (var node, var now, lasts[bucket]) = entries[lasts[bucket]];
                    waiting--;
                    if (now > times[node])
                        continue;

                    var end = links + network.FirstLinks[node + 1];
                    for (var first = links + network.FirstLinks[node]; first < end; first += 32)
                    {
                        // The links that gain are marked with no branch.
                        var marks = 0u;
                        for (var k = (int)Math.Min(end - first, 32) - 1; k >= 0; k--)
                        {
                            marks =
                                marks << 1
                                | (now + first[k].Time < float.MinNative(times[first[k].Node], limit) ? 1u : 0);
                        }

                        for (; marks != 0; marks &= marks - 1)
                        {
                            var link = first[BitOperations.TrailingZeroCount(marks)];
                            Offer(link.Node, now + link.Time);
                        }
                    }
                }
            }
        }

        entryCount = 1;
    }

    /// <summary>
    /// A large network's links lie outside the cache, and a node waits long enough to have them fetched.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private unsafe void FetchLinks(int node)
    {
        if (!Sse.IsSupported)
            return;

        var links = ((int, float)*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(network.Links));
        var first = (byte*)(links + network.FirstLinks[node]);
        Sse.Prefetch1(first);
        Sse.Prefetch1(first + CacheLine);
        Sse.Prefetch1(first + 2 * CacheLine);
    }
}
