using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;

namespace Agopec.Core.Problems;

/// <summary>
/// What a problem's raster makes of its ground: the cells that nothing enters, and the speed in the others.
/// </summary>
internal sealed class RasterGround
{
    /// <summary>
    /// The share of a cell by which a region may overhang the raster. The outermost cells reach on that far.
    /// </summary>
    private const double Overhang = 1;

    /// <summary>The change in the logarithm of the speed over a <see cref="ChartSpeed.SmoothLength"/>.</summary>
    private const double SmoothLogChange = 0.5;

    private readonly Raster values;
    private readonly Raster speeds;
    private readonly Chart chart;
    private readonly double leftEdge;
    private readonly double cellWidth;

    /// <summary>On the chart: the edges of the rows, with one more row below and above.</summary>
    private readonly double[] rowEdges;

    /// <summary>A cell with no more than this speed is a barrier.</summary>
    private readonly double standstill;

    public RasterGround(Raster values, RasterMeaning meaning, Chart chart, LengthUnit? unit)
    {
        values = chart.Unwrapped(values);
        this.values = values;
        this.chart = chart;
        var middle = values.Extent.Centre;
        cellWidth = chart.ToPlane(middle + 0.5 * values.Cell).X - chart.ToPlane(middle - 0.5 * values.Cell).X;
        leftEdge = chart.ToPlane(middle).X - values.Columns * cellWidth / 2;
        rowEdges =
        [
            .. Enumerable
                .Range(-1, values.Rows + 3)
                .Select(row => chart.ToPlane(middle with { Y = values.Corner.Y + row * values.Cell.Y }).Y),
        ];
        var metres = unit?.Metres ?? 1;
        speeds = RasterSpeeds.From(values, meaning, chart.GroundUnits, metres);
        standstill = meaning == RasterMeaning.Elevation ? RasterSpeeds.CliffSpeed / metres : 0;
    }

    public Box Extent => values.Extent;

    /// <summary>The shorter side of the middle cell, on the chart.</summary>
    public double CellSide
    {
        get
        {
            var cell = chart.ToPlane(Extent.Centre + values.Cell) - chart.ToPlane(Extent.Centre);
            return Math.Min(Math.Abs(cell.X), Math.Abs(cell.Y));
        }
    }

    /// <summary>
    /// The empty cells as one hole, if there are any; on request with the cliffs and the cells of speed 0.
    /// </summary>
    public Shape[] Holes(bool withBarriers)
    {
        Box[] runs = [.. speeds.Runs(speed => IsClosed(speed, withBarriers))];
        Limits.Require(4.0 * runs.Length, Limits.Vertices, "vertices around empty cells", "speed");
        if (runs.Length == 0)
            return [];

        return [new(Polygons.Union([.. runs.Select(run => Polygons.Factory.ToGeometry(run.ToEnvelope()))]))];
    }

    public bool HasBarrierIn(Region region) => FirstCellIn(region, IsBarrier) is not null;

    /// <summary>
    /// A speed for every cell. It refuses a raster that misses the region, or has an unsound value in it.
    /// </summary>
    public Raster Speeds(Region region, bool withBarriers)
    {
        var lowerLeft = chart.ToUnwrappedWorld(new(region.Bounds.Left, region.Bounds.Bottom));
        var upperRight = chart.ToUnwrappedWorld(new(region.Bounds.Right, region.Bounds.Top));
        var bounds = Box.Around(lowerLeft, upperRight);
        if (!Extent.Grown(Overhang * Math.Min(values.Cell.X, values.Cell.Y)).Covers(bounds))
        {
            var hint = Extent.Meets(bounds)
                ? ""
                : "; it lies elsewhere, or one of them is in another coordinate system than it says";
            throw new InputException($"the region spans {bounds}, but the raster covers only {Extent}{hint}", "speed");
        }

        if (FirstCellIn(region, IsUnsound) is { } cell)
        {
            var fault = Invariant($"the cell at {values.CentreOf(cell)} holds {values.Values[cell]}");
            throw new InputException($"the speed must be finite and not negative, but {fault}", "speed");
        }

        return RasterSpeeds.Filled(speeds, speed => withBarriers && (IsBarrier(speed) || IsUnsound(speed)));
    }

    /// <summary>The <see cref="ChartSpeed.SmoothLength"/> of the open cells within a box of the chart.</summary>
    public double SmoothLength(Box box, bool withBarriers)
    {
        var (left, bottom, right, top) = CellsIn(box);
        var largestRatio = 1.0;
        for (var row = bottom; row <= top; row++)
        {
            for (var cell = row * speeds.Columns + left; cell <= row * speeds.Columns + right; cell++)
            {
                Compare(cell, cell < row * speeds.Columns + right ? cell + 1 : cell);
                Compare(cell, row < top ? cell + speeds.Columns : cell);
            }
        }

        return CellSide * SmoothLogChange / Math.Log(largestRatio);

        void Compare(int one, int other)
        {
            var ratio = speeds.Values[one] / speeds.Values[other];
            if (
                (ratio > largestRatio || ratio * largestRatio < 1)
                && !IsClosedCell(one, withBarriers)
                && !IsClosedCell(other, withBarriers)
            )
                largestRatio = ratio > 0 ? Math.Max(ratio, 1 / ratio) : double.PositiveInfinity;
        }
    }

    /// <summary>The greatest speed of all, over the least in or beside a box of the chart.</summary>
    public double ContrastAround(Box box)
    {
        var (left, bottom, right, top) = CellsIn(box.Grown(2 * CellSide));
        var slowest = double.PositiveInfinity;
        for (var row = bottom; row <= top; row++)
        {
            for (var column = left; column <= right; column++)
                slowest = double.MinNumber(slowest, speeds.Values[row * speeds.Columns + column]);
        }

        var fastest = speeds.Values.Where(double.IsFinite).DefaultIfEmpty(0).Max();
        return slowest > 0 && fastest >= slowest ? fastest / slowest : double.PositiveInfinity;
    }

    /// <summary>Whether a cell is one of <see cref="Holes"/>.</summary>
    public bool IsClosedCell(int cell, bool withBarriers) => IsClosed(speeds.Values[cell], withBarriers);

    /// <summary>The first and last columns and rows of the cells that a box of the chart meets.</summary>
    private (int Left, int Bottom, int Right, int Top) CellsIn(Box box)
    {
        var lowerLeft = chart.ToUnwrappedWorld(new(box.Left, box.Bottom)) - speeds.Corner;
        var upperRight = chart.ToUnwrappedWorld(new(box.Right, box.Top)) - speeds.Corner;
        return (
            Math.Max(0, (int)(lowerLeft.X / speeds.Cell.X)),
            Math.Max(0, (int)(lowerLeft.Y / speeds.Cell.Y)),
            Math.Min(speeds.Columns - 1, (int)(upperRight.X / speeds.Cell.X)),
            Math.Min(speeds.Rows - 1, (int)(upperRight.Y / speeds.Cell.Y))
        );
    }

    private bool IsClosed(double speed, bool withBarriers) => double.IsNaN(speed) || (withBarriers && IsBarrier(speed));

    private static bool IsUnsound(double speed) => speed is < 0 or double.PositiveInfinity;

    private bool IsBarrier(double speed) => speed >= 0 && speed <= standstill;

    private int? FirstCellIn(Region region, Func<double, bool> test)
    {
        for (var cell = 0; cell < speeds.Values.Length; cell++)
        {
            if (test(speeds.Values[cell]) && region.Boundary.Contains(chart.ToPlane(speeds.CentreOf(cell))))
                return cell;
        }

        return null;
    }

    /// <summary>The centre of the cell that holds a place of the chart.</summary>
    public Point CellCentre(Point place)
    {
        var (column, row) = CellOf(place);
        return chart.ToPlane(speeds.Corner + new Point((column + 0.5) * speeds.Cell.X, (row + 0.5) * speeds.Cell.Y));
    }

    /// <summary>
    /// The place itself, unless its cell is closed and a neighbour is open; then the nearest such neighbour's centre.
    /// </summary>
    public Point OffClosedCells(Point place)
    {
        var (column, row) = CellOf(place);
        if (IsOpen(column, row))
            return place;

        var neighbours =
            from up in Enumerable.Range(row - 1, 3)
            from across in Enumerable.Range(column - 1, 3)
            where IsOpen(across, up)
            select chart.ToPlane(speeds.CentreOf(up * speeds.Columns + across));
        return neighbours.DefaultIfEmpty(place).MinBy(centre => (centre - place).LengthSquared);

        bool IsOpen(int across, int up) =>
            across >= 0
            && across < speeds.Columns
            && up >= 0
            && up < speeds.Rows
            && !IsClosedCell(up * speeds.Columns + across, withBarriers: true);
    }

    /// <summary>
    /// The column and the row of a place of the chart. Beyond the raster they are at most two cells out.
    /// </summary>
    private (int Column, int Row) CellOf(Point place)
    {
        var column = Math.Floor((place.X - leftEdge) / cellWidth);
        var found = Array.BinarySearch(rowEdges, place.Y);
        return ((int)Math.Clamp(column, -2, speeds.Columns + 1), (found < 0 ? ~found - 1 : found) - 1);
    }
}
