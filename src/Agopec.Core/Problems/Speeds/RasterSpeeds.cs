namespace Agopec.Core.Problems.Speeds;

/// <summary>Turns a raster of speeds, costs or elevations into speeds at every cell.</summary>
internal static class RasterSpeeds
{
    /// <summary>Tobler's speed on a slope of 5.9, or 80°. Ground that steep is a cliff.</summary>
    public const double CliffSpeed = 1.5e-9;

    /// <summary>Empty cells stay empty.</summary>
    /// <param name="raster">The values as read.</param>
    /// <param name="meaning">What they are.</param>
    /// <param name="groundUnits">The ground length of a unit of each coordinate at a place, for slopes.</param>
    /// <param name="metres">The metres in that ground length, and in a unit of height, for a walking speed.</param>
    public static Raster From(Raster raster, RasterMeaning meaning, Func<Point, Point> groundUnits, double metres)
    {
        var speeds = new double[raster.Values.Length];
        for (var k = 0; k < speeds.Length; k++)
        {
            var value = raster.Values[k];
            speeds[k] = double.IsNaN(value)
                ? value
                : meaning switch
                {
                    RasterMeaning.Speed => value,
                    RasterMeaning.Cost => 1 / value,
                    _ => Tobler(Slope(raster, k, groundUnits(raster.CentreOf(k)))) / metres,
                };
        }

        return raster with
        {
            Values = speeds,
        };
    }

    /// <summary>
    /// Gives each empty or closed cell the speed of the nearest other, so that interpolation reaches the edge of a
    /// hole.
    /// </summary>
    public static Raster Filled(Raster speeds, Func<double, bool> isClosed)
    {
        var open = Array.ConvertAll(speeds.Values, speed => isClosed(speed) ? double.NaN : speed);
        return speeds with { Values = Filled(open, speeds.Columns, speeds.Rows) };
    }

    /// <summary>The largest factor between the positive values of two cells side by side, and where it is.</summary>
    public static (double Factor, Point Place) LargestStep(Raster raster)
    {
        var values = raster.Values;
        var largest = (Factor: 1.0, Cell: 0);
        for (var cell = 0; cell < values.Length; cell++)
        {
            if (cell % raster.Columns > 0)
                Compare(cell, cell - 1);
            if (cell >= raster.Columns)
                Compare(cell, cell - raster.Columns);
        }
        return (largest.Factor, raster.CentreOf(largest.Cell));

        void Compare(int cell, int other)
        {
            var low = Math.Min(values[cell], values[other]);
            var factor = Math.Max(values[cell], values[other]) / low;
            if (low > 0 && factor > largest.Factor)
                largest = (factor, cell);
        }
    }

    /// <summary>Tobler's walking speed, in m/s.</summary>
    private static double Tobler(double slope) => 6 / 3.6 * Math.Exp(-3.5 * (slope + 0.05));

    private static double Slope(Raster raster, int k, Point units) =>
        new Point(
            Difference(raster.Values, k, 1, k % raster.Columns, raster.Columns) / (raster.Cell.X * units.X),
            Difference(raster.Values, k, raster.Columns, k / raster.Columns, raster.Rows) / (raster.Cell.Y * units.Y)
        ).Length;

    /// <summary>A central difference, one-sided at an edge or beside an empty cell.</summary>
    private static double Difference(double[] values, int k, int stride, int position, int count)
    {
        var back = position > 0 && !double.IsNaN(values[k - stride]) ? 1 : 0;
        var ahead = position < count - 1 && !double.IsNaN(values[k + stride]) ? 1 : 0;
        return (values[k + ahead * stride] - values[k - back * stride]) / Math.Max(1, back + ahead);
    }

    private static double[] Filled(double[] speeds, int columns, int rows)
    {
        var front = new Queue<int>(Enumerable.Range(0, speeds.Length).Where(k => !double.IsNaN(speeds[k])));
        while (front.TryDequeue(out var k))
        {
            Spread(k, k % columns > 0, -1);
            Spread(k, k % columns < columns - 1, 1);
            Spread(k, k >= columns, -columns);
            Spread(k, k / columns < rows - 1, columns);
        }

        return speeds;

        void Spread(int k, bool exists, int stride)
        {
            if (!exists || !double.IsNaN(speeds[k + stride]))
                return;
            speeds[k + stride] = speeds[k];
            front.Enqueue(k + stride);
        }
    }
}
