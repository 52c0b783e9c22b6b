using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// Finds all pairs of points within a reach, each pair once. Points are sorted into cells, and each is held against
/// those after it in its own row and those in the next, eight at a time. The rows form a helix, so memory follows the
/// number of points, not their spread.
/// </summary>
internal sealed class ClosePairs
{
    private int[] starts = [];
    private int[] cells = [];
    private int[] owners = [];
    private int[] found = [];
    private double[] xs = [];
    private double[] ys = [];
    private int stride;
    private int mask;
    private int count;
    private double reachSquared;

    /// <summary>Takes on the points. They are then addressed by their place in the sorted order.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Sort(ReadOnlySpan<Point> points, double reach)
    {
        Vector128<double> low = Vector128.Create(double.MaxValue);
        Vector128<double> high = -low;
        foreach (var point in points)
        {
            low = Vector128.MinNative(low, Vector128.Create(point.X, point.Y));
            high = Vector128.MaxNative(high, Vector128.Create(point.X, point.Y));
        }
        count = points.Length;
        reachSquared = reach * reach;
        mask = (int)BitOperations.RoundUpToPowerOf2((uint)points.Length + 16) - 1;

        // With at least three turns of three cells, the cells that a point looks into are distinct, and none of them
        // looks back.
        var perLength = 1 / reach;
        stride = (int)Math.Min(Index((high - low)[0] * perLength) + 3, mask / 3);
        Lanes.Reserve(ref starts, mask + 3);
        Lanes.Reserve(ref cells, count);
        Lanes.Reserve(ref owners, count);
        Lanes.Reserve(ref found, count);
        Lanes.Reserve(ref xs, count + 8);
        Lanes.Reserve(ref ys, count + 8);
        Array.Clear(starts, 0, mask + 3);
        // A counting sort by cell.
        for (var i = 0; i < points.Length; i++)
        {
            var row = Index((points[i].Y - low[1]) * perLength);
            var column = Index((points[i].X - low[0]) * perLength);
            found[i] = (int)((row * stride + column) & mask);
            starts[found[i] + 2]++;
        }
        for (var cell = 2; cell < mask + 3; cell++)
            starts[cell] += starts[cell - 1];
        for (var i = 0; i < points.Length; i++)
        {
            var at = starts[found[i] + 1]++;
            owners[at] = i;
            cells[at] = found[i];
            xs[at] = points[i].X;
            ys[at] = points[i].Y;
        }
    }

    /// <summary>The index of the point at this place.</summary>
    public int this[int place] => owners[place];

    /// <summary>The indices of the partners that this place answers for. Good until the next call.</summary>
    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<int> Partners(int place)
    {
        var cell = cells[place];
        var above = (cells[place] + stride - 1) & mask;
        return found.AsSpan(0, Scan(place, starts[above], above + 3, Scan(place, place + 1, cell + 2, 0)));
    }

    [MethodImpl(Lanes.Inline)]
    private static long Index(double cells) => double.ConvertToIntegerNative<long>(cells is > 0 and < 1e12 ? cells : 0);

    /// <summary>From a place up to the start of a cell, which may lie round the end of the helix.</summary>
    [MethodImpl(Lanes.Inline)]
    private int Scan(int place, int from, int endCell, int total) =>
        endCell <= mask + 1
            ? Collect(place, from, starts[endCell], total)
            : Collect(place, 0, starts[endCell & mask], Collect(place, from, count, total));

    [MethodImpl(Lanes.Inline)]
    private int Collect(int place, int from, int to, int total)
    {
        Wide x = Vector512.Create(xs[place]);
        Wide y = Vector512.Create(ys[place]);
        do
        {
            Wide across = Vector512.LoadUnsafe(ref xs[from]) - x;
            Wide up = Vector512.LoadUnsafe(ref ys[from]) - y;
            var close = Vector512
                .LessThanOrEqual(across * across + up * up, Vector512.Create(reachSquared))
                .ExtractMostSignificantBits();
            for (close &= (1ul << Math.Min(to - from, 8)) - 1; close != 0; close &= close - 1)
                found[total++] = owners[from + BitOperations.TrailingZeroCount(close)];
            from += Lanes.Count;
        } while (from < to);
        return total;
    }
}
