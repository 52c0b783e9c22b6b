using System.Runtime.CompilerServices;

namespace Agopec.Core.Distance.Waves;

/// <summary>
/// The front of a march, earliest node first. Each entry is one integer, with the time in single precision above the
/// node, so that sifting needs no branches; with the general priority queue, sifting was half of the march.
/// </summary>
internal sealed class NodeHeap
{
    private long[] entries = new long[1024];
    private int count;

    public void Clear() => count = 0;

    [MethodImpl(Lanes.Inline)]
    public void Push(int node, double time)
    {
        Lanes.Reserve(ref entries, ++count + 2);
        var bits = BitConverter.SingleToInt32Bits((float)time);
        Rise(count, (long)(bits ^ (bits >> 31 >>> 1)) << 32 | (uint)node);
    }

    /// <summary>The hole at the top sinks to a leaf, and the last entry rises from there.</summary>
    [MethodImpl(Lanes.Kernel)]
    public bool TryPop(out int node)
    {
        var heap = entries;
        node = (int)heap[1];
        if (count == 0)
            return false;
        var last = heap[count];
        var hole = 1;
        var size = --count;
        heap[size + 1] = long.MaxValue;
        for (var child = 2; child <= size; hole = child, child *= 2)
        {
            child += heap[child + 1] < heap[child] ? 1 : 0;
            heap[hole] = heap[child];
        }

        Rise(hole, last);
        return true;
    }

    [MethodImpl(Lanes.Inline)]
    private void Rise(int hole, long entry)
    {
        var heap = entries;
        for (; hole > 1 && heap[hole / 2] > entry; hole /= 2)
            heap[hole] = heap[hole / 2];
        heap[hole] = entry;
    }
}
