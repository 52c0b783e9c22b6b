using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Agopec.Core.Search.Polishing;

/// <summary>
/// A symmetric positive definite matrix, stored from each row's first entry to its diagonal, with Cholesky's
/// factorisation in place. It is written here, not taken from a library, so that its sums run in one order on every
/// processor.
/// </summary>
internal sealed unsafe class SkylineMatrix
{
    private int[] first = [];
    private int[] origin = [];
    private double[] entries = [];
    private int length;

    /// <summary>The multiplications that a factorisation takes, for rows that begin at these columns.</summary>
    public static double Cost(int[] firstColumns) =>
        firstColumns
            .SkipLast(1)
            .Select((column, row) => (double)(row - column) * (row - column) / 2 + 40 * (row - column))
            .Sum();

    public void Shape(int[] firstColumns)
    {
        first = firstColumns;
        origin = new int[firstColumns.Length];
        length = 0;
        for (var row = 0; row < first.Length; row++)
        {
            origin[row] = length - first[row];
            length += row - first[row] + 1;
        }

        Lanes.Reserve(ref entries, length + Lanes.Count);
    }

    public void Clear() => Array.Clear(entries, 0, length);

    /// <summary>The entry in a row, at or left of the diagonal.</summary>
    public ref double this[int row, int column] => ref entries[origin[row] + column];

    /// <summary>Leaves L in place of the matrix, with the reciprocals of its diagonal.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Factor(CancellationToken stop)
    {
        fixed (double* all = entries)
        {
            for (var row = 0; row < first.Length; row++)
            {
                stop.ThrowIfCancellationRequested();
                var here = all + origin[row];
                for (var column = first[row]; column < row; column++)
                {
                    var there = all + origin[column];
                    var from = Math.Max(first[row], first[column]);
                    here[column] = (here[column] - Dot(here + from, there + from, column - from)) * there[column];
                }

                // A direction that nothing resists loses its pivot in rounding; holding it stiff is harmless.
                var pivot = here[row] - Dot(here + first[row], here + first[row], row - first[row]);
                here[row] = 1 / Math.Sqrt(pivot > 1e-14 * here[row] ? pivot : 1e-8 * here[row]);
            }
        }
    }

    [MethodImpl(Lanes.Kernel)]
    public void Solve(double[] values)
    {
        fixed (
            double* all = entries,
                x = values
        )
        {
            for (var row = 0; row < first.Length; row++)
                x[row] =
                    (x[row] - Dot(all + origin[row] + first[row], x + first[row], row - first[row]))
                    * all[origin[row] + row];
            for (var row = first.Length - 1; row >= 0; row--)
            {
                var here = all + origin[row];
                x[row] *= here[row];
                var value = x[row];
                for (var column = first[row]; column < row; column++)
                    x[column] -= here[column] * value;
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static double Dot(double* a, double* b, int count)
    {
        var sum = Wide.Zero;
        var tail = 0.0;
        var k = 0;
        for (; k < count % Lanes.Count; k++)
            tail += a[k] * b[k];
        if (k == count)
            return tail;
        for (; k < count; k += Lanes.Count)
            sum += Vector512.Load(a + k) * Vector512.Load(b + k);
        return Lanes.Sum(sum) + tail;
    }
}
