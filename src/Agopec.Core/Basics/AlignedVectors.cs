using System.Runtime.CompilerServices;

namespace Agopec.Core.Basics;

/// <summary>
/// A pinned buffer of vectors that starts on a cache line. An ordinary array does not, and then every 512-bit load
/// straddles two lines. The pointer is good for as long as this object is reachable.
/// </summary>
internal sealed unsafe class AlignedVectors
{
    private byte[] memory = [];
    private int capacity;

    public Wide* Start { get; private set; }

    public double* Numbers => (double*)Start;

    public Point* Points => (Point*)Start;

    /// <summary>Makes room for this many vectors. Growing loses the contents.</summary>
    public void Reserve(int vectors)
    {
        if (vectors <= capacity)
            return;
        capacity = vectors + vectors / 4;
        memory = GC.AllocateArray<byte>((capacity + 1) * sizeof(Wide), pinned: true);
        Start = (Wide*)(((nint)Unsafe.AsPointer(ref memory[0]) + 63) & ~63);
    }

    public Span<Wide> First(int vectors) => new(Start, vectors);
}
