using System.Runtime.CompilerServices;
using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Integration;

/// <summary>A raster on the chart, as patches between lines, in each of which the speed has one simple form.</summary>
/// <param name="patches">The patches.</param>
/// <param name="scale">The chart's length for a unit of length on the ground, at a height on the chart.</param>
internal abstract class RasterIntegrator(Blocks patches, Func<double, double> scale) : Integrator
{
    private readonly double[] groundLengths = Array.ConvertAll(patches.Ys, y => 1 / scale(y));

    protected Blocks Patches => patches;

    public override double SlownessAtMost(Box box)
    {
        var (left, bottom) = patches.Holding(new(box.Left, box.Bottom));
        var (right, top) = patches.Holding(new(box.Right, box.Top));
        var most = 0.0;
        for (var row = bottom; row <= top; row++)
        {
            var groundLength = Math.Max(groundLengths[row], groundLengths[row + 1]);
            for (var column = left; column <= right; column++)
                most = Math.Max(most, groundLength * SlownessAtMost(column, row, box));
        }
        return most;
    }

    [MethodImpl(Lanes.Kernel)]
    public override double BendingAtMost(Box box)
    {
        var (left, bottom) = patches.Holding(new(box.Left, box.Bottom));
        var (right, top) = patches.Holding(new(box.Right, box.Top));
        var (most, scaleSlope) = (0.0, 0.0);
        for (var row = bottom; row <= top && most < double.PositiveInfinity; row++)
        {
            scaleSlope = Math.Max(
                scaleSlope,
                Math.Abs(groundLengths[row + 1] / groundLengths[row] - 1) * patches.PerHeights[row]
            );
            for (var column = left; column <= right; column++)
                most = double.MaxNative(most, BendingAtMost(column, row));
        }

        var bend = Math.Sqrt(most) + 2 * scaleSlope;
        return bend * bend;
    }

    public override double EvenSlownessIn(Box box)
    {
        var (column, row) = patches.Holding(box.Centre);
        var isInPatch = patches.BoxOf(column, row).Covers(box) && groundLengths[row] == groundLengths[row + 1];
        return isInPatch ? groundLengths[row] * EvenSlowness(column, row) : 0;
    }

    public override Blocks Blocks(Region region, double wanted, double most)
    {
        var blocks = patches.Within(region.Bounds, Math.Sqrt(region.Area / wanted));
        var inRegion = blocks.Count * region.Area / (blocks.Bounds.Width * blocks.Bounds.Height);
        return blocks.Merged((int)Math.Max(1, Math.Ceiling(Math.Sqrt(inRegion / most)))).Covering(region.Bounds);
    }

    /// <summary>The patches between the lines that lie these many cells from a raster's corner.</summary>
    protected static Blocks Lines(
        Raster raster,
        Func<Point, Point> toChart,
        IEnumerable<double> columns,
        IEnumerable<double> rows
    )
    {
        // Longitudes are counted on from the middle, so that no line wraps round the globe.
        var middle = raster.Extent.Centre;
        var origin = toChart(middle);
        var perX = (toChart(middle with { X = middle.X + raster.Cell.X }).X - origin.X) / raster.Cell.X;
        var xs = columns.Select(column => origin.X + perX * (raster.Corner.X + column * raster.Cell.X - middle.X));
        var ys = rows.Select(row => toChart(middle with { Y = raster.Corner.Y + row * raster.Cell.Y }).Y);
        return new([.. xs], [.. ys]);
    }

    /// <summary>How sharply the speed on the ground bends in one patch, and at its right and upper edges.</summary>
    protected abstract double BendingAtMost(int column, int row);

    /// <summary>The slowness on the ground in one patch, if that is the same all over it; else 0.</summary>
    protected abstract double EvenSlowness(int column, int row);

    /// <summary>The greatest slowness on the ground in one patch.</summary>
    protected abstract double SlownessAtMost(int column, int row, Box box);

    /// <summary>The time by which a path may be off because the chart's scale changes across each patch.</summary>
    /// <param name="path">The path.</param>
    /// <param name="error">The relative error in a patch across which the scale changes by a share.</param>
    protected double ScaleDoubt(Point[] path, Func<double, double> error)
    {
        var change = path.Max(At);
        return change == 0 ? 0 : error(change) * path.Zip(path.Skip(1), Time).Sum();

        double At(Point place)
        {
            var row = patches.Holding(place).Row;
            return Math.Abs(groundLengths[row + 1] / groundLengths[row] - 1);
        }
    }

    /// <summary>The ground length of a unit of the chart's, at a height in a row of patches.</summary>
    [MethodImpl(Lanes.Inline)]
    protected double GroundLength(int row, double y)
    {
        var rise = groundLengths[row + 1] - groundLengths[row];
        return rise == 0 ? groundLengths[row] : groundLengths[row] + rise * Up(row, y);
    }

    /// <summary>How far across a column of patches a coordinate lies, from 0 to 1.</summary>
    [MethodImpl(Lanes.Inline)]
    protected double Across(int column, double x) =>
        double.ClampNative((x - patches.Xs[column]) * patches.PerWidths[column], 0, 1);

    [MethodImpl(Lanes.Inline)]
    protected double Up(int row, double y) => double.ClampNative((y - patches.Ys[row]) * patches.PerHeights[row], 0, 1);
}
