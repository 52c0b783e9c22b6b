namespace Agopec.Core.Basics;

/// <summary>Many short rows of values in one array. Immutable.</summary>
internal sealed class SparseRows<T>
{
    private readonly int[] starts;
    private readonly T[] values;

    /// <summary>Sorts values into their rows, and keeps their order within each.</summary>
    public SparseRows(int rows, List<(int Row, T Value)> entries)
    {
        starts = new int[rows + 2];
        values = new T[entries.Count];
        foreach (var (row, _) in entries)
            starts[row + 2]++;
        for (var row = 2; row < starts.Length; row++)
            starts[row] += starts[row - 1];
        foreach (var (row, value) in entries)
            values[starts[row + 1]++] = value;
    }

    public ReadOnlySpan<T> this[int row] => values.AsSpan(starts[row], starts[row + 1] - starts[row]);
}
