namespace Agopec.Core.Problems.Speeds;

/// <summary>
/// How to read a grid of longitudes about another meridian. A grid that goes round the world begins anew opposite that
/// meridian; any other is only moved by whole turns.
/// </summary>
/// <param name="West">The longitude of the new first column's west edge.</param>
/// <param name="Columns">The new number of columns.</param>
/// <param name="First">The old column that comes first.</param>
internal readonly record struct ColumnRoll(double West, int Columns, int First)
{
    /// <summary>In cells: how exactly a whole number of columns must make one turn.</summary>
    private const double Mismatch = 0.05;

    public static ColumnRoll About(double meridian, double west, double cell, int columns)
    {
        var perTurn = (int)Math.Min(Math.Round(360 / cell), int.MaxValue);
        if (perTurn > columns || Math.Abs(360 / cell - perTurn) > Mismatch)
            return new(west + 360 * Math.Round((meridian - west - cell * columns / 2) / 360), columns, 0);

        var turns = Math.Floor((meridian - 180 - west) / 360);
        var first = (int)Math.Round((meridian - 180 - west - 360 * turns) / cell);
        return new(west + 360 * turns + first * cell, perTurn, first % perTurn);
    }

    /// <summary>The old column of a new one.</summary>
    public int Old(int column) => (First + column) % Columns;

    public Raster Apply(Raster raster)
    {
        var corner = raster.Corner with { X = West };
        if (First == 0 && Columns == raster.Columns)
            return new(Columns, raster.Rows, corner, raster.Cell, raster.Values);

        var values = new double[Columns * raster.Rows];
        for (var cell = 0; cell < values.Length; cell++)
            values[cell] = raster.Values[cell / Columns * raster.Columns + Old(cell % Columns)];
        return new(Columns, raster.Rows, corner, raster.Cell, values);
    }
}
