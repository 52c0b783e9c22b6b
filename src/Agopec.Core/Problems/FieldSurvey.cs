using Agopec.Core.Regions;
using Agopec.Core.Speeds;

namespace Agopec.Core.Problems;

/// <summary>
/// What a quarter of a million samples tell of a speed field in a region: that it is sound, its range, its finest
/// features, and the region's area as travel time sees it.
/// </summary>
internal sealed class FieldSurvey
{
    private const int Samples = 1 << 18;

    /// <summary>A speed this many times above or below the typical one is taken for a pole or a zero.</summary>
    private const double Extreme = 1e9;

    private readonly Point[] points;
    private readonly double[] runningArea;
    private readonly Region region;
    private readonly double spacing;

    public FieldSurvey(Region region, SpeedField field, Chart chart)
    {
        this.region = region;
        spacing = Math.Max(Math.Sqrt(region.Area / Samples), region.Strips.All.Sum(strip => strip.Width) / (2 * Samples));
        var dice = new Dice(0);
        var scattered = region.Strips.All.SelectMany(strip => Scatter(strip, dice)).ToArray();
        points = Array.ConvertAll(scattered, sample => sample.Place);
        var probe = new Probe().Read(field, points);
        var slowness = probe.Slowness.Numbers()[..points.Length].ToArray();
        (Slowest, Fastest) = Range(field, chart, slowness);

        var total = 0.0;
        runningArea = [.. scattered.Select((sample, k) => total += slowness[k] < SpeedField.Blocked ? sample.Area * slowness[k] * slowness[k] : 0)];
        TimeArea = total;
        var weighted = runningArea.Select((sum, k) => (sum - (k > 0 ? runningArea[k - 1] : 0)) * Math.Log(slowness[k])).Sum();
        TypicalSpeed = Math.Exp(-weighted / total);

        // A grid resolves the field when log f changes by under 0.5 in a step, and departs from a line by under 0.5%.
        var nudged = Array.ConvertAll(points, p => p + spacing / 2 * dice.InDisc().Unit);
        var beside = new Probe().Read(field, nudged);
        FeatureSize = region.Bounds.Size;
        for (var k = 0; k < points.Length; k++)
        {
            Point here = 1 / slowness[k] * probe.SlopeAt(k), there = 1 / beside.SlownessAt(k) * beside.SlopeAt(k);
            var size = Math.Min(0.5 / here.Length, Math.Sqrt(0.04 * spacing / 2 / (here - there).Length));
            if (size < FeatureSize && region.Boundary.Contains(nudged[k]))
                FeatureSize = size;
        }
    }

    public double Slowest { get; }

    public double Fastest { get; }

    /// <summary>The integral of 1/f² over the region.</summary>
    public double TimeArea { get; }

    /// <summary>The geometric mean of the speed at the circles, of which slow ground holds more.</summary>
    public double TypicalSpeed { get; }

    /// <summary>The largest grid step that follows the field everywhere.</summary>
    public double FeatureSize { get; }

    /// <summary>A random point with density 1/f², which is uniform as travel time sees it.</summary>
    public Point RandomPoint(Dice dice)
    {
        var p = points[dice.Weighted(runningArea)] + spacing * dice.InDisc();
        return region.Boundary.Contains(p) ? p : region.RandomPoint(dice);
    }

    private IEnumerable<(Point Place, double Area)> Scatter(Box strip, Dice dice)
    {
        var count = (int)Math.Ceiling(strip.Width / spacing);
        for (var k = 0; k < count; k++)
        {
            var p = new Point(strip.Left + (k + dice.Next()) * strip.Width / count, dice.Between(strip.Bottom, strip.Top));
            yield return (p, strip.Width * strip.Height / count);
        }
    }

    /// <summary>The least and the greatest speed. From the extreme samples it climbs on, to find a zero or a pole that lies between samples.</summary>
    private (double Slowest, double Fastest) Range(SpeedField field, Chart chart, double[] slowness)
    {
        var order = Enumerable.Range(0, points.Length).ToArray();
        Array.Sort((double[])slowness.Clone(), order);
        var typical = 1 / slowness[order[order.Length / 2]];
        double slowest = double.MaxValue, fastest = 0;
        var spread = Enumerable.Range(0, 24).Select(k => (int)Math.Pow(order.Length, k / 30.0) - 1).Distinct().ToArray();
        foreach (var p in order.Reverse().TakeWhile(k => slowness[k] >= SpeedField.Blocked).Select(k => points[k]).Where(region.Boundary.Contains))
            Note(p);
        foreach (var rank in spread)
        {
            Climb(points[order[rank]], 1);
            Climb(points[order[^(rank + 1)]], -1);
        }

        return fastest > 0 ? (slowest, fastest) : (Note(region.RandomPoint(new(0))), fastest);

        double Note(Point p)
        {
            var speed = field.SpeedAt(p);
            if (!(speed > Math.Max(typical / Extreme, 1e-20) && speed < Math.Min(typical * Extreme, 1e20)))
            {
                var found = double.IsNaN(speed) ? "undefined" : Invariant($"{speed / chart.Scale(p):G4}");
                throw new InputException($"the speed must be positive and finite all over the region, but at {chart.ToWorld(p)} it is {found}", "speed");
            }

            (slowest, fastest) = (Math.Min(slowest, speed), Math.Max(fastest, speed));
            return speed;
        }

        void Climb(Point p, int sign)
        {
            if (!region.Boundary.Contains(p))
                return;
            var (best, dice) = (sign * Note(p), new Dice(1));
            for (double step = spacing, tries = 0; step > 1e-12 * spacing && tries < 1500; tries++)
            {
                var next = p + step * dice.InDisc();
                if (region.Boundary.Contains(next) && sign * Note(next) is var value && value > best)
                    (p, best, step) = (next, value, 1.5 * step);
                else
                    step *= 0.9;
            }
        }
    }
}
