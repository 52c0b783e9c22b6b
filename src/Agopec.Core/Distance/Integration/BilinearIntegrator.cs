using System.Runtime.CompilerServices;
using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Distance.Integration;

/// <summary>
/// A raster whose speed is bilinear between the centres of its cells. Along a segment it is then quadratic in each
/// patch, and the time has a closed form.
/// </summary>
internal sealed class BilinearIntegrator(Raster speeds, Func<Point, Point> toChart, Func<double, double> scale)
    : RasterIntegrator(BetweenCentres(speeds, toChart), scale)
{
    /// <summary>Below this size of the reduced discriminant, five terms of a series give nine digits.</summary>
    private const double SeriesLimit = 0.02;

    /// <summary>For each patch, its slowness if that is the same all over it, and else 0.</summary>
    private readonly double[] evenSlowness = EvenSlownesses(speeds, scale(0) == scale(1e6));

    public override IntegratorTuning Tuning { get; } =
        new()
        {
            Tolerance = 1.5e-4,
            PathError = 1.5e-3,
            ChordError = 0.004,
            ChordBlocks = 0.04,
            MostSegments = 150_000,
        };

    public override bool HasJumps => false;

    public override double Doubt(Point[] path) => ScaleDoubt(path, change => change / 4);

    [MethodImpl(Lanes.Kernel)]
    public override double Time(Point from, Point to)
    {
        var along = to - from;
        var time = 0.0;
        var even = evenSlowness;
        var columns = speeds.Columns + 1;
        for (var walk = new CellWalk(Patches, from, to); walk.MoveNext(); )
        {
            var slowness = even[walk.Row * columns + walk.Column];
            if (slowness == 0 && walk.Exits > walk.Enters)
                slowness = MeanSlowness(walk.Column, walk.Row, from + walk.Enters * along, from + walk.Exits * along);

            time += (walk.Exits - walk.Enters) * slowness;
        }

        return time * along.Length;
    }

    public override void Seams(Point from, Point to, List<Seam> found) => found.Clear();

    public override int SeamsThrough(Point place, Span<Point> directions) => 0;

    public override Point Slide(Point place, Point move) => place + move;

    /// <summary>A bilinear speed is least at a corner of the box's part of the patch.</summary>
    protected override double SlownessAtMost(int column, int row, Box box)
    {
        var (lowerLeft, lowerRight, upperLeft, upperRight) = CornerSpeeds(speeds, column, row);
        return 1
            / Math.Min(
                LeastAt(Math.Clamp(Across(column, box.Left), 0, 1)),
                LeastAt(Math.Clamp(Across(column, box.Right), 0, 1))
            );

        double LeastAt(double across)
        {
            var low = lowerLeft * (1 - across) + lowerRight * across;
            var high = upperLeft * (1 - across) + upperRight * across;
            var up = Math.Clamp(Up(row, low < high ? box.Bottom : box.Top), 0, 1);
            return low * (1 - up) + high * up;
        }
    }

    /// <summary>The kinks between patches count as a bend that is spread over a patch.</summary>
    [MethodImpl(Lanes.Kernel)]
    protected override double BendingAtMost(int column, int row)
    {
        var (lowerLeft, lowerRight, upperLeft, upperRight) = CornerSpeeds(speeds, column, row);
        var (_, further, _, _) = CornerSpeeds(speeds, column + 1, row);
        var (_, _, higher, _) = CornerSpeeds(speeds, column, row + 1);
        var (perX, perY) = (Patches.PerWidths[column], Patches.PerHeights[row]);
        var slope = new Point((lowerRight - lowerLeft) * perX, (upperLeft - lowerLeft) * perY);
        var bend =
            Math.Abs(further - 2 * lowerRight + lowerLeft) * perX * perX
            + Math.Abs(higher - 2 * upperLeft + lowerLeft) * perY * perY
            + 2 * Math.Abs(upperRight - upperLeft - lowerRight + lowerLeft) * perX * perY;
        var perSpeed =
            1 / double.MinNative(double.MinNative(lowerLeft, lowerRight), double.MinNative(upperLeft, upperRight));
        return (slope.LengthSquared * perSpeed + bend) * perSpeed;
    }

    protected override double EvenSlowness(int column, int row) => evenSlowness[row * (speeds.Columns + 1) + column];

    /// <summary>The lines through the centres, and the raster's edges.</summary>
    private static Blocks BetweenCentres(Raster raster, Func<Point, Point> toChart) =>
        Lines(raster, toChart, Centres(raster.Columns), Centres(raster.Rows));

    private static double[] EvenSlownesses(Raster speeds, bool isTrueToScale)
    {
        var even = new double[(speeds.Columns + 1) * (speeds.Rows + 1)];
        for (var patch = 0; patch < even.Length && isTrueToScale; patch++)
        {
            var (row, column) = Math.DivRem(patch, speeds.Columns + 1);
            var (lowerLeft, lowerRight, upperLeft, upperRight) = CornerSpeeds(speeds, column, row);
            even[patch] =
                lowerLeft == lowerRight && lowerLeft == upperLeft && lowerLeft == upperRight ? 1 / lowerLeft : 0;
        }

        return even;
    }

    [MethodImpl(Lanes.Inline)]
    private static (double, double, double, double) CornerSpeeds(Raster speeds, int column, int row)
    {
        var left = Math.Min(Math.Max(column - 1, 0), speeds.Columns - 1);
        var right = Math.Min(column, speeds.Columns - 1);
        var below = Math.Min(Math.Max(row - 1, 0), speeds.Rows - 1) * speeds.Columns;
        var above = Math.Min(row, speeds.Rows - 1) * speeds.Columns;
        var values = speeds.Values;
        return (values[below + left], values[below + right], values[above + left], values[above + right]);
    }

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

    [MethodImpl(Lanes.Kernel | MethodImplOptions.NoInlining)]
    private double MeanSlowness(int column, int row, Point enter, Point exit)
    {
        var (lowerLeft, lowerRight, upperLeft, upperRight) = CornerSpeeds(speeds, column, row);
        var u0 = Across(column, enter.X);
        var u1 = Across(column, exit.X);
        var v0 = Up(row, enter.Y);
        var v1 = Up(row, exit.Y);
        var low0 = lowerLeft * (1 - u0) + lowerRight * u0;
        var low1 = lowerLeft * (1 - u1) + lowerRight * u1;
        var high0 = upperLeft * (1 - u0) + upperRight * u0;
        var high1 = upperLeft * (1 - u1) + upperRight * u1;
        var control = (low0 * (1 - v1) + high0 * v1 + low1 * (1 - v0) + high1 * v0) / 2;
        var ground = GroundLength(row, (enter.Y + exit.Y) / 2);
        return ground * ReciprocalMean(low0 * (1 - v0) + high0 * v0, control, low1 * (1 - v1) + high1 * v1);
    }
}
