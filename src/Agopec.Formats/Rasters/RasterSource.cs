using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;
using Agopec.Formats.Systems;

namespace Agopec.Formats.Rasters;

/// <summary>A block of a raster's cells. Its rows are counted from the top, as files have them.</summary>
internal readonly record struct CellWindow(int Left, int Top, int Columns, int Rows)
{
    public bool Holds(int column, int row) =>
        column >= Left && column < Left + Columns && row >= Top && row < Top + Rows;

    /// <summary>Where a cell lies among values that run from the bottom row up.</summary>
    public int PlaceOf(int column, int row) => (Top + Rows - 1 - row) * Columns + column - Left;
}

/// <summary>A raster whose place is known, and whose cells are read only when it is clear which are needed.</summary>
internal sealed record RasterSource(int Columns, int Rows, Point Corner, Point Cell, Func<CellWindow, double[]> Cells)
{
    /// <summary>The most cells in a file; a window of it is held to a lower limit.</summary>
    public const long MostCells = 1L << 40;

    /// <summary>The cells around a window that its slopes and its blending draw on, and a few more.</summary>
    private const int Rim = 4;

    public CoordinateSystem? System { get; init; }

    /// <summary>The unit of its values, if the file gives one that is a length.</summary>
    public LengthUnit? HeightUnit { get; init; }

    /// <summary>Whether it was cut to its problem already, as one inside a stored problem was.</summary>
    public bool IsWindow { get; init; }

    public double Count => (double)Columns * Rows;

    public Box Extent => new(Corner.X, Corner.Y, Corner.X + Columns * Cell.X, Corner.Y + Rows * Cell.Y);

    public static RasterSource Of(Raster raster) =>
        new(raster.Columns, raster.Rows, raster.Corner, raster.Cell, window =>
            [
                .. Enumerable
                    .Range(raster.Rows - window.Top - window.Rows, window.Rows)
                    .SelectMany(row =>
                        raster.Values.AsSpan(row * raster.Columns + window.Left, window.Columns).ToArray()
                    ),
            ]
        );

    /// <summary>
    /// This raster with its longitudes counted from another edge. A window across the old edge is read in two parts.
    /// </summary>
    public RasterSource Rolled(ColumnRoll roll)
    {
        return this with { Columns = roll.Columns, Corner = Corner with { X = roll.West }, Cells = Stitched };

        double[] Stitched(CellWindow window)
        {
            var left = roll.Old(window.Left);
            var west = window with { Left = left, Columns = Math.Min(window.Columns, roll.Columns - left) };
            var east = window with { Left = 0, Columns = window.Columns - west.Columns };
            if (east.Columns == 0)
                return Cells(west);
            return
            [
                .. Cells(west)
                    .Chunk(west.Columns)
                    .Zip(Cells(east).Chunk(east.Columns))
                    .SelectMany(row => row.First.Concat(row.Second)),
            ];
        }
    }

    public Raster Read() => Read(new CellWindow(0, 0, Columns, Rows));

    /// <summary>The cells that cover a box.</summary>
    public Raster Read(Box box)
    {
        if (!box.ToEnvelope().Intersects(Extent.ToEnvelope()))
            throw new InputException($"the region spans {box}, but the raster covers only {Extent}");
        var left = (int)Math.Max(0, (box.Left - Extent.Left) / Cell.X - Rim);
        var right = (int)Math.Min(Columns, (box.Right - Extent.Left) / Cell.X + Rim + 1);
        var top = (int)Math.Max(0, (Extent.Top - box.Top) / Cell.Y - Rim);
        var bottom = (int)Math.Min(Rows, (Extent.Top - box.Bottom) / Cell.Y + Rim + 1);
        return Read(new CellWindow(left, top, right - left, bottom - top));
    }

    private Raster Read(CellWindow window)
    {
        Limits.Require((double)window.Columns * window.Rows, Limits.RasterCells, "raster cells under the region");
        var corner = Corner + new Point(window.Left * Cell.X, (Rows - window.Top - window.Rows) * Cell.Y);
        return new(window.Columns, window.Rows, corner, Cell, Cells(window));
    }
}
