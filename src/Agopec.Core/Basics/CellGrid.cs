using System.Numerics;
using System.Runtime.CompilerServices;

namespace Agopec.Core.Basics;

/// <summary>
/// Finds the points near a place, in time that does not grow with their number. The cells wrap round, so
/// memory follows the number of points even when they lie in parts far apart.
/// </summary>
internal sealed class CellGrid
{
    /// <summary>
    /// The most cells for each point. Beyond it the cells grow, which bounds the memory for scattered points.
    /// </summary>
    private const int CellsPerPoint = 8;

    /// <summary>The cells that are allowed besides, however few the points.</summary>
    private const int LeastCells = 64;

    private int[] starts = [];
    private int[] owners = [];
    private int[] cells = [];
    private Point[] sorted = [];
    private int columns;
    private int rows;
    private double perLength;

    [MethodImpl(Lanes.Kernel)]
    public void Build(ReadOnlySpan<Point> points, double cell)
    {
        perLength = 1 / cell;
        double left = double.MaxValue;
        double right = double.MinValue;
        double bottom = double.MaxValue;
        double top = double.MinValue;
        foreach (var p in points)
        {
            left = double.MinNative(left, p.X);
            right = double.MaxNative(right, p.X);
            bottom = double.MinNative(bottom, p.Y);
            top = double.MaxNative(top, p.Y);
        }
        columns = PowerOfTwo(right - left);
        rows = PowerOfTwo(top - bottom);
        while ((long)columns * rows > (long)CellsPerPoint * points.Length + LeastCells)
            (columns, rows) = columns > rows ? (columns / 2, rows) : (columns, rows / 2);

        var count = columns * rows;
        Lanes.Reserve(ref starts, count + 2);
        Lanes.Reserve(ref owners, points.Length);
        Lanes.Reserve(ref cells, points.Length);
        Lanes.Reserve(ref sorted, points.Length);
        Array.Clear(starts, 0, count + 2);
        // A counting sort by cell.
        for (var i = 0; i < points.Length; i++)
        {
            var row = (int)(Cell(points[i].Y) & (rows - 1));
            var column = (int)(Cell(points[i].X) & (columns - 1));
            cells[i] = row * columns + column;
            starts[cells[i] + 2]++;
        }
        for (var c = 2; c < count + 2; c++)
            starts[c] += starts[c - 1];
        for (var i = 0; i < points.Length; i++)
        {
            var at = starts[cells[i] + 1]++;
            owners[at] = i;
            sorted[at] = points[i];
        }
    }

    /// <summary>
    /// The indices above <paramref name="after"/> of the points within reach. Good until the next call.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public ReadOnlySpan<int> Near(Point place, double reach, int after = -1)
    {
        long firstRow = Cell(place.Y - reach);
        long firstColumn = Cell(place.X - reach);
        var height = (int)Math.Min(Cell(place.Y + reach) - firstRow + 1, rows);
        var width = (int)Math.Min(Cell(place.X + reach) - firstColumn + 1, columns);
        int column = (int)(firstColumn & (columns - 1));
        int straight = Math.Min(width, columns - column);
        int found = 0;
        for (var r = 0; r < height; r++)
        {
            var row = (int)((firstRow + r) & (rows - 1)) * columns;
            found = Scan(starts[row + column], starts[row + column + straight], place, reach * reach, after, found);
            if (straight < width)
                found = Scan(starts[row], starts[row + width - straight], place, reach * reach, after, found);
        }

        return cells.AsSpan(0, found);
    }

    /// <summary>
    /// Writes every candidate and advances only past those that count: a branch here would be mispredicted half the
    /// time.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private int Scan(int from, int to, Point place, double reachSquared, int after, int found)
    {
        for (var k = from; k < to; k++)
        {
            cells[found] = owners[k];
            found += ((sorted[k] - place).LengthSquared <= reachSquared ? 1 : 0) & (owners[k] > after ? 1 : 0);
        }

        return found;
    }

    [MethodImpl(Lanes.Inline)]
    private long Cell(double coordinate) =>
        double.ConvertToIntegerNative<long>(
            Math.Floor(double.MinNative(double.MaxNative(coordinate * perLength, -1e18), 1e18))
        );

    private int PowerOfTwo(double extent) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(extent * perLength + 2, 1, 1 << 20));
}
