using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Agopec.Core.Basics;

/// <summary>
/// Kernels always compute in eight lanes, which the runtime maps to one AVX-512 register, two of AVX2 or four of Arm.
/// Sums run in a fixed order and nothing is fused, so every width gives the same bits.
/// </summary>
internal static class Lanes
{
    /// <summary>The numbers in one vector.</summary>
    public const int Count = 8;

    /// <summary>For hot loops: compiled once, fully, for the processor at hand.</summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>How many vectors hold this many numbers.</summary>
    public static int For(int numbers) => (numbers + Count - 1) / Count;

    [MethodImpl(Inline)]
    public static double Sum(Wide v)
    {
        var four = v.GetLower() + v.GetUpper();
        var two = four.GetLower() + four.GetUpper();
        return two[0] + two[1];
    }

    [MethodImpl(Inline)]
    public static double Sum(Vector512<float> v)
    {
        var eight = v.GetLower() + v.GetUpper();
        var four = eight.GetLower() + eight.GetUpper();
        return four[0] + four[2] + (four[1] + four[3]);
    }

    [MethodImpl(Inline)]
    public static double Largest(Wide v)
    {
        var four = Vector256.MaxNative(v.GetLower(), v.GetUpper());
        var two = Vector128.MaxNative(four.GetLower(), four.GetUpper());
        return Math.Max(two[0], two[1]);
    }

    /// <summary>For four (x, y) pairs: x + y, in both lanes of each pair.</summary>
    [MethodImpl(Inline)]
    public static Wide PairSums(Wide v) =>
        v
        + (
            Avx512F.IsSupported
                ? Vector512.Shuffle(v, Vector512.Create(1, 0, 3, 2, 5, 4, 7, 6L))
                : Vector512.Create(Swap(v.GetLower()), Swap(v.GetUpper()))
        );

    /// <summary>Makes <paramref name="array"/> at least this long, keeping what it holds.</summary>
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
            Array.Resize(ref array, length + length / 2);
    }

    [MethodImpl(Inline)]
    public static Span<double> Numbers(this Wide[] vectors) => MemoryMarshal.Cast<Wide, double>(vectors.AsSpan());

    [MethodImpl(Inline)]
    public static Span<Point> Points(this Wide[] vectors) => MemoryMarshal.Cast<Wide, Point>(vectors.AsSpan());

    [MethodImpl(Inline)]
    private static Vector256<double> Swap(Vector256<double> v) =>
        Vector256.IsHardwareAccelerated
            ? Vector256.Shuffle(v, Vector256.Create(1, 0, 3, 2L))
            : Vector256.Create(
                Vector128.Shuffle(v.GetLower(), Vector128.Create(1, 0L)),
                Vector128.Shuffle(v.GetUpper(), Vector128.Create(1, 0L))
            );
}
