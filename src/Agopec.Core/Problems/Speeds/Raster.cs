using System.Runtime.CompilerServices;

namespace Agopec.Core.Problems.Speeds;

/// <summary>A grid of values at cell centres, row by row from the bottom. An empty cell holds NaN.</summary>
internal sealed record Raster(int Columns, int Rows, Point Corner, Point Cell, double[] Values)
{
    private readonly Point perCell = new(1 / Cell.X, 1 / Cell.Y);

    public Box Extent => new(Corner.X, Corner.Y, Corner.X + Columns * Cell.X, Corner.Y + Rows * Cell.Y);

    /// <summary>Refuses a size or a place that no raster can have, before any memory is taken for the values.</summary>
    public static void RequireShape(
        double columns,
        double rows,
        Point corner,
        Point cell,
        long mostCells = Limits.RasterCells
    )
    {
        if (!(columns >= 1 && rows >= 1 && double.IsInteger(columns) && double.IsInteger(rows)))
        {
            throw new InputException(
                Invariant($"a raster needs whole, positive numbers of columns and rows, not {columns} and {rows}")
            );
        }
        Limits.Require(columns * rows, mostCells, "raster cells");
        Array.ForEach(
            [corner.X, corner.Y, corner.X + columns * cell.X, corner.Y + rows * cell.Y],
            Limits.RequireCoordinate
        );
        if (!(cell.X > 0 && cell.Y > 0))
            throw new InputException($"the cell size must be positive, not {cell}");
    }

    public Point CentreOf(int cell) =>
        Corner + new Point((cell % Columns + 0.5) * Cell.X, (cell / Columns + 0.5) * Cell.Y);

    /// <summary>The value at a point: bilinear between centres, constant past the outermost.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Interpolate(double x, double y, out double slopeX, out double slopeY)
    {
        double u = (x - Corner.X) * perCell.X - 0.5;
        double v = (y - Corner.Y) * perCell.Y - 0.5;
        u = u > 0 ? double.MinNative(u, Columns - 1) : 0;
        v = v > 0 ? double.MinNative(v, Rows - 1) : 0;
        int column = double.ConvertToIntegerNative<int>(u);
        int row = double.ConvertToIntegerNative<int>(v);
        int at = row * Columns + column;
        int right = u > 0 && column < Columns - 1 ? 1 : 0;
        int up = v > 0 && row < Rows - 1 ? Columns : 0;
        double low = Values[at];
        double high = Values[at + up];
        double lowRise = Values[at + right] - low;
        double highRise = Values[at + up + right] - high;
        u = u - column;
        v = v - row;
        var rise = high - low + u * (highRise - lowRise);
        slopeX = (lowRise + v * (highRise - lowRise)) * perCell.X;
        slopeY = rise * perCell.Y;
        return low + u * lowRise + v * rise;
    }

    /// <summary>The value of the cell that holds a point; past the edge, of the nearest cell.</summary>
    [MethodImpl(Lanes.Inline)]
    public double CellAt(double x, double y)
    {
        var column = (int)Math.Clamp((x - Corner.X) * perCell.X, 0, Columns - 1);
        var row = (int)Math.Clamp((y - Corner.Y) * perCell.Y, 0, Rows - 1);
        return Values[row * Columns + column];
    }

    /// <summary>The runs of cells in each row that satisfy <paramref name="test"/>.</summary>
    public IEnumerable<Box> Runs(Func<double, bool> test)
    {
        for (var row = 0; row < Rows; row++)
        {
            for (var column = 0; column < Columns; column++)
            {
                var first = column;
                while (column < Columns && test(Values[row * Columns + column]))
                    column++;
                if (column > first)
                {
                    yield return new(
                        Corner.X + first * Cell.X,
                        Corner.Y + row * Cell.Y,
                        Corner.X + column * Cell.X,
                        Corner.Y + (row + 1) * Cell.Y
                    );
                }
            }
        }
    }
}
