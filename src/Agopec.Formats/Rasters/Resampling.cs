using Agopec.Core.Problems.Speeds;
using Agopec.Formats.Systems;

namespace Agopec.Formats.Rasters;

/// <summary>Draws a raster anew in another system.</summary>
internal static class Resampling
{
    /// <summary>
    /// Only one cell in this many, each way, is converted exactly. A projection is all but linear between them.
    /// </summary>
    private const int Mesh = 16;

    /// <summary>New cells are up to this many times as fine, so that a wall one cell thick stays whole.</summary>
    private const double Refinement = 1.5;

    /// <param name="raster">The raster.</param>
    /// <param name="box">What the new one covers, in its own system.</param>
    /// <param name="back">From that system to the raster's.</param>
    /// <param name="blends">Whether values are interpolated, as heights must be, or taken from the nearest
    /// cell.</param>
    public static Raster Onto(Raster raster, Box box, Conversion back, bool blends)
    {
        var corner = new Point(box.Left, box.Bottom);
        var spans = back.Of([
            box.Centre with
            {
                X = box.Left,
            },
            box.Centre with
            {
                X = box.Right,
            },
            box.Centre with
            {
                Y = box.Bottom,
            },
            box.Centre with
            {
                Y = box.Top,
            },
        ]);
        var across = (spans[1] - spans[0]).Length / raster.Cell.X;
        var up = (spans[3] - spans[2]).Length / raster.Cell.Y;
        var fineness = Math.Min(blends ? 1 : Refinement, Math.Sqrt(Limits.RasterCells / (across * up)));
        var columns = Math.Max(1, (int)(fineness * across));
        var rows = Math.Max(1, (int)(fineness * up));
        var cell = new Point(box.Width / columns, box.Height / rows);

        var meshColumns = columns / Mesh + 2;
        var nodes = Enumerable
            .Range(0, meshColumns * (rows / Mesh + 2))
            .Select(node =>
                corner
                + new Point((node % meshColumns * Mesh + 0.5) * cell.X, (node / meshColumns * Mesh + 0.5) * cell.Y)
            );
        var mesh = back.Of(nodes.ToArray());
        var covered = raster.Extent.Grown(Math.Max(raster.Cell.X, raster.Cell.Y));
        return new(
            columns,
            rows,
            corner,
            cell,
            [.. Enumerable.Range(0, columns * rows).Select(k => ValueAt(Source(k % columns, k / columns)))]
        );

        Point Source(int column, int row)
        {
            var node = row / Mesh * meshColumns + column / Mesh;
            Point Along(int from) => mesh[from] + (double)(column % Mesh) / Mesh * (mesh[from + 1] - mesh[from]);
            return Along(node) + (double)(row % Mesh) / Mesh * (Along(node + meshColumns) - Along(node));
        }

        double ValueAt(Point place)
        {
            if (covered.DistanceSquared(place) > 0)
                return double.NaN;
            var blended = blends ? raster.Interpolate(place.X, place.Y, out _, out _) : double.NaN;
            return double.IsNaN(blended) ? raster.CellAt(place.X, place.Y) : blended;
        }
    }
}
