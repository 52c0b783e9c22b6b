using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// Each circle's neighbours, laid out for a kernel that takes four circles at once. Circle i is known by its variable
/// pair, i + 1.
/// </summary>
internal sealed unsafe class NeighbourLists
{
    /// <summary>
    /// The most neighbours of a circle. Only a pile in a random start has more, and these few push it apart.
    /// </summary>
    private const int Most = 16;

    private readonly ClosePairs close = new();
    private int[] slots = [];
    private int[] degrees = [];
    private int[] depths = [];

    /// <summary>
    /// For each vector of four circles in turn: the first neighbour of each, then the second of each, and so on. Empty
    /// slots name the far-off padding, and the padding's own name the pair that holds R, so none of them overlaps.
    /// </summary>
    public int[] Slots => slots;

    /// <summary>For each vector, the length of its longest list.</summary>
    public int[] Depths => depths;

    /// <summary>
    /// Lists the pairs within reach of which at least one is among the first <paramref name="movable"/>.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public void Build(ReadOnlySpan<Point> centres, int movable, int vectors, double reach)
    {
        Lanes.Reserve(ref slots, 4 * Most * vectors);
        Lanes.Reserve(ref degrees, 4 * vectors);
        Lanes.Reserve(ref depths, vectors);
        Array.Clear(degrees, 0, 4 * vectors);
        close.Sort(centres, reach);
        fixed (
            int* lists = slots,
                degree = degrees
        )
        {
            for (var place = 0; place < centres.Length; place++)
            {
                var own = close[place] + 1;
                foreach (var partner in close.Partners(place))
                {
                    var other = partner + 1;
                    if (Math.Min(own, other) <= movable && degree[own] < Most && degree[other] < Most)
                    {
                        lists[At(own, degree[own]++)] = other;
                        lists[At(other, degree[other]++)] = own;
                    }
                }
            }

            CloseUp(lists, degree, vectors, Vector128.Create(centres.Length + 1));
        }
    }

    /// <summary>Where a slot is while the lists grow.</summary>
    [MethodImpl(Lanes.Inline)]
    private static int At(int pair, int slot) => 4 * Most * (pair >> 2) + 4 * slot + (pair & 3);

    [MethodImpl(Lanes.Kernel)]
    private void CloseUp(int* lists, int* degree, int vectors, Vector128<int> padding)
    {
        var next = (Vector128<int>*)lists;
        for (var k = 0; k < vectors; k++)
        {
            var filled = Vector128.Load(degree + 4 * k);
            var empty = padding & Vector128.LessThan(Vector128.CreateSequence(4 * k, 1), padding);
            var depth = Math.Max(Math.Max(filled[0], filled[1]), Math.Max(filled[2], filled[3]));
            depths[k] = depth;
            for (var slot = 0; slot < depth; slot++)
                *next++ = Vector128.ConditionalSelect(
                    Vector128.LessThan(Vector128.Create(slot), filled),
                    Vector128.Load(lists + At(4 * k, slot)),
                    empty
                );
        }
    }
}
