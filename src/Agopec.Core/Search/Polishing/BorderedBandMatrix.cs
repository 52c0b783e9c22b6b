using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Agopec.Core.Search.Polishing;

/// <summary>
/// A symmetric positive definite matrix whose entries lie near the diagonal, but for a full last row, with Cholesky's
/// factorisation in place. It is written here, not taken from a library, so that its sums run in one order on every
/// processor.
/// </summary>
/// <remarks>
/// Each column is stored from the vector that holds its diagonal down, and is followed by zeros, so that whole aligned
/// blocks can be read. What lies above the diagonal is never used.
/// </remarks>
internal sealed unsafe class BorderedBandMatrix
{
    /// <summary>The rows of a column that are worked out together, in four vectors.</summary>
    private const int Block = 4 * Lanes.Count;

    private readonly AlignedVectors entries = new();

    /// <summary>
    /// For each row the first column that reaches it, and for each column its last row. Neither ever falls.
    /// </summary>
    private int[] first = [];
    private int[] last = [];
    private int[] origin = [];

    private double[] border = [];
    private double[] scratch = [];
    private int size;
    private int length;

    /// <summary>The multiplications that a factorisation takes, for rows that begin at these columns.</summary>
    public static double Cost(int[] firstColumns) =>
        firstColumns
            .SkipLast(1)
            .Select((column, row) => (double)(row - column) * (row - column) / 2 + 40 * (row - column))
            .Sum();

    public void Shape(int[] firstColumns)
    {
        size = firstColumns.Length - 1;
        first = firstColumns[..size];
        for (var row = size - 2; row >= 0; row--)
            first[row] = Math.Min(first[row], first[row + 1]);
        last = new int[size];
        origin = new int[size];
        length = 0;
        for (int column = 0, row = 0; column < size; column++)
        {
            while (row + 1 < size && first[row + 1] <= column)
                row++;
            last[column] = row;
            origin[column] = length - VectorStart(column);
            length += VectorStart(row) - VectorStart(column) + Block;
        }
        entries.Reserve(length / Lanes.Count);
        border = new double[size + 1];
        scratch = new double[size + Block];
    }

    public void Clear()
    {
        entries.First(length / Lanes.Count).Clear();
        Array.Clear(border);
    }

    /// <summary>The entry in a row, at or left of the diagonal.</summary>
    public ref double this[int row, int column] =>
        ref row == size ? ref border[column] : ref entries.Numbers[origin[column] + row];

    /// <summary>Leaves L in place of the matrix, with the reciprocals of its diagonal.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Factor(CancellationToken stop)
    {
        var all = entries.Numbers;
        fixed (int* origins = origin)
        {
            for (var column = 0; column < size; column++)
            {
                stop.ThrowIfCancellationRequested();
                var here = all + origins[column];
                var diagonal = here[column];
                for (var row = VectorStart(column); row <= last[column]; row += Block)
                    Eliminate(all, origins, column, row);
                var perPivot = PerPivot(here[column], diagonal);
                for (var row = VectorStart(column); row <= last[column]; row += Lanes.Count)
                    (Vector512.Load(here + row) * perPivot).Store(here + row);
                here[column] = perPivot;
            }
        }
        Forward(border);
        Array.Copy(scratch, border, size);
        border[size] = PerPivot(border[size] - BorderTimesScratch(), border[size]);
    }

    [MethodImpl(Lanes.Kernel)]
    public void Solve(double[] values)
    {
        Forward(values);
        values[size] = (values[size] - BorderTimesScratch()) * border[size] * border[size];
        var all = entries.Numbers;
        fixed (double* x = scratch)
        {
            for (var column = size - 1; column >= 0; column--)
            {
                var here = all + origin[column];
                var sum = Wide.Zero;
                for (var row = column + 1; row <= last[column]; row += Lanes.Count)
                    sum += Vector512.Load(here + row) * Vector512.Load(x + row);
                x[column] = (x[column] - border[column] * values[size] - Lanes.Sum(sum)) * here[column];
            }
        }
        Array.Copy(scratch, values, size);
    }

    private static int VectorStart(int row) => row / Lanes.Count * Lanes.Count;

    /// <summary>A direction that nothing resists loses its pivot in rounding; holding it stiff is harmless.</summary>
    private static double PerPivot(double pivot, double diagonal) =>
        1 / Math.Sqrt(pivot > 1e-14 * diagonal ? pivot : 1e-8 * diagonal);

    /// <summary>Takes from one block of a column what all the columns before it contribute.</summary>
    [MethodImpl(Lanes.Inline)]
    private void Eliminate(double* all, int* origins, int column, int row)
    {
        var block = all + origins[column] + row;
        var a = Vector512.Load(block);
        var b = Vector512.Load(block + Lanes.Count);
        var c = Vector512.Load(block + 2 * Lanes.Count);
        var d = Vector512.Load(block + 3 * Lanes.Count);
        for (var earlier = first[row]; earlier < column; earlier++)
        {
            var there = all + origins[earlier];
            var factor = Vector512.Create(there[column]);
            there += row;
            a -= factor * Vector512.Load(there);
            b -= factor * Vector512.Load(there + Lanes.Count);
            c -= factor * Vector512.Load(there + 2 * Lanes.Count);
            d -= factor * Vector512.Load(there + 3 * Lanes.Count);
        }
        a.Store(block);
        b.Store(block + Lanes.Count);
        c.Store(block + 2 * Lanes.Count);
        d.Store(block + 3 * Lanes.Count);
    }

    /// <summary>Leaves in the scratch vector the solution of L x = values, for all rows but the last.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void Forward(double[] values)
    {
        Array.Clear(scratch);
        Array.Copy(values, scratch, size);
        var all = entries.Numbers;
        fixed (double* x = scratch)
        {
            for (var column = 0; column < size; column++)
            {
                var here = all + origin[column];
                var value = x[column] * here[column];
                x[column] = value;

                // Vectors start at the same rows for every column, so that each load finds the last store whole.
                var row = column + 1;
                for (; row % Lanes.Count != 0; row++)
                    x[row] -= here[row] * value;
                for (; row <= last[column]; row += Lanes.Count)
                    (Vector512.Load(x + row) - Vector512.Load(here + row) * value).Store(x + row);
            }
        }
    }

    private double BorderTimesScratch()
    {
        var sum = 0.0;
        for (var column = 0; column < size; column++)
            sum += border[column] * scratch[column];
        return sum;
    }
}
