using System.Runtime.CompilerServices;
using Agopec.Core.Speeds;

namespace Agopec.Core.Media;

/// <summary>
/// A raster whose speed is bilinear between the centres of its cells. Along a segment it is then quadratic in each
/// patch, and the time has a closed form.
/// </summary>
internal sealed class BilinearMedium(Raster speeds, Func<Point, Point> toChart, Func<double, double> scale)
    : RasterMedium(BetweenCentres(speeds, toChart), scale)
{
    /// <summary>Below this size of the reduced discriminant, five terms of a series give nine digits.</summary>
    private const double SeriesLimit = 0.02;

    public override MediumTuning Tuning { get; } =
        new()
        {
            Tolerance = 1.5e-4,
            PathError = 1.5e-3,
            ChordError = 0.004,
            ChordBlocks = 0.1,
        };

    public override double Doubt => ScaleChange / 4;

    [MethodImpl(Lanes.Kernel)]
    public override double Time(Point from, Point to)
    {
        var along = to - from;
        var time = 0.0;
        for (var walk = new CellWalk(Patches, from, to); walk.MoveNext(); )
        {
            if (walk.Exits == walk.Enters)
                continue;
            var enter = from + walk.Enters * along;
            var exit = from + walk.Exits * along;
            var ground = GroundLength(walk.Row, (enter.Y + exit.Y) / 2);
            time += (walk.Exits - walk.Enters) * ground * MeanSlowness(walk.Column, walk.Row, enter, exit);
        }
        return time * along.Length;
    }

    public override void Seams(Point from, Point to, List<Seam> found) => found.Clear();

    public override int SeamsThrough(Point place, Span<Point> directions) => 0;

    public override Point Slide(Point place, Point move) => place + move;

    /// <summary>The lines through the centres, and the raster's edges.</summary>
    private static Blocks BetweenCentres(Raster raster, Func<Point, Point> toChart) =>
        Lines(raster, toChart, Centres(raster.Columns), Centres(raster.Rows));

    private static IEnumerable<double> Centres(int cells) =>
        [0, .. Enumerable.Range(0, cells).Select(cell => cell + 0.5), cells];

    /// <summary>∫ dt / (first·(1 − t)² + 2·control·t(1 − t) + last·t²) from 0 to 1.</summary>
    [MethodImpl(Lanes.Inline)]
    private static double ReciprocalMean(double first, double control, double last)
    {
        var discriminant = control * control - first * last;
        var z = discriminant / (control * control);
        if (control > 0 && Math.Abs(z) < SeriesLimit)
            return (1 + z * (1.0 / 3 + z * (1.0 / 5 + z * (1.0 / 7 + z * (1.0 / 9))))) / control;
        var root = Math.Sqrt(Math.Abs(discriminant));
        return discriminant > 0
            ? Math.Log((control + root) / Math.Sqrt(first * last)) / root
            : Math.Atan2(root, control) / root;
    }

    [MethodImpl(Lanes.Inline)]
    private double MeanSlowness(int column, int row, Point enter, Point exit)
    {
        var left = Math.Max(column - 1, 0);
        var right = Math.Min(column, speeds.Columns - 1);
        var below = Math.Max(row - 1, 0) * speeds.Columns;
        var above = Math.Min(row, speeds.Rows - 1) * speeds.Columns;
        var values = speeds.Values;
        var u0 = ShareOf(Patches.Xs, column, enter.X);
        var u1 = ShareOf(Patches.Xs, column, exit.X);
        var v0 = ShareOf(Patches.Ys, row, enter.Y);
        var v1 = ShareOf(Patches.Ys, row, exit.Y);
        var low0 = values[below + left] * (1 - u0) + values[below + right] * u0;
        var low1 = values[below + left] * (1 - u1) + values[below + right] * u1;
        var high0 = values[above + left] * (1 - u0) + values[above + right] * u0;
        var high1 = values[above + left] * (1 - u1) + values[above + right] * u1;
        var control = (low0 * (1 - v1) + high0 * v1 + low1 * (1 - v0) + high1 * v0) / 2;
        return ReciprocalMean(low0 * (1 - v0) + high0 * v0, control, low1 * (1 - v1) + high1 * v1);
    }
}
