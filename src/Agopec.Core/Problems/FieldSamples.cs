using System.Runtime.CompilerServices;
using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;

namespace Agopec.Core.Problems;

/// <summary>
/// What a quarter of a million samples tell of a speed field in a region: that it is sound, its range, its finest
/// features, and the region's area as travel time sees it.
/// </summary>
internal sealed class FieldSamples
{
    /// <summary>About how many places the speed is sampled at.</summary>
    private const int Samples = 1 << 18;

    /// <summary>A speed this many times above or below the typical one is taken for a pole or a zero.</summary>
    private const double Extreme = 1e9;

    /// <summary>A grid follows the field when in one step log f changes by less than this.</summary>
    private const double LargestLogChange = 0.5;

    /// <summary>The logarithm of the speed may depart from a line by a quarter of this in one step of a wave.</summary>
    private const double LargestBend = 0.02;

    /// <summary>What takes the place of <see cref="LargestBend"/> at a kink.</summary>
    private const double LargestKink = 0.08;

    /// <summary>
    /// The samples are taken in this many parts, and the search for extremes starts from those of each part.
    /// </summary>
    private const int Parts = 12;

    /// <summary>The most steps of each search for the slowest or the fastest place.</summary>
    private const int MostClimbingSteps = 1500;

    /// <summary>A speed below this fails, whatever the typical one is.</summary>
    private const double LeastSpeed = 1e-20;

    /// <summary>A speed above this fails, whatever the typical one is.</summary>
    private const double GreatestSpeed = 1e20;

    /// <summary>A step of the climb to an extreme speed grows by this factor after a gain.</summary>
    private const double ClimbingGrowth = 1.5;

    /// <summary>A step of the climb shrinks by this factor after a miss.</summary>
    private const double ClimbingShrink = 0.9;

    private readonly Point[] points;
    private readonly double[] runningArea;
    private readonly Region region;
    private readonly double spacing;

    [MethodImpl(Lanes.Kernel)]
    public FieldSamples(Region region, SpeedField field, Chart chart)
    {
        this.region = region;
        FeatureSize = region.Bounds.Size;
        KinkedFeatureSize = region.Bounds.Size;
        spacing = Math.Max(
            Math.Sqrt(region.Area / Samples),
            region.Strips.All.Sum(strip => strip.Width) / (2 * Samples)
        );
        (points, var nudged, runningArea) = Scatter();
        Probe probe = new Probe().Read(field, points);
        Probe beside = new Probe().Read(field, nudged);
        MedianSpeed = 1 / Median(probe.Slowness.Numbers()[..points.Length]);
        (Slowest, Fastest) = Range(field, chart, probe.Slowness.Numbers()[..points.Length]);

        var logSlowness = 0.0;
        for (var k = 0; k < points.Length; k++)
        {
            var slowness = probe.SlownessAt(k);
            var area = slowness < SpeedField.Blocked ? runningArea[k] * slowness * slowness : 0;
            TimeArea += area;
            runningArea[k] = TimeArea;
            logSlowness = logSlowness + area * Math.Log(slowness);

            var slope = 1 / slowness * probe.SlopeAt(k);
            var turn = (slope - 1 / beside.SlownessAt(k) * beside.SlopeAt(k)).Length;
            var bySlope = LargestLogChange / slope.Length;
            var byBend = Math.Sqrt(LargestBend * spacing / turn);
            var size = Math.Min(bySlope, byBend);
            var kinkedSize = Math.Min(bySlope, Math.Max(byBend, LargestKink / turn));
            var isFiner = size < FeatureSize || kinkedSize < KinkedFeatureSize;
            if (!isFiner || !region.Boundary.Contains(points[k]) || !region.Boundary.Contains(nudged[k]))
                continue;
            FeatureSize = double.MinNumber(FeatureSize, size);
            KinkedFeatureSize = double.MinNumber(KinkedFeatureSize, kinkedSize);
        }

        TypicalSpeed = Math.Exp(-logSlowness / TimeArea);
    }

    public double Slowest { get; }

    public double Fastest { get; }

    /// <summary>The speed that half of the area exceeds.</summary>
    public double MedianSpeed { get; }

    /// <summary>The integral of 1/f² over the region.</summary>
    public double TimeArea { get; }

    /// <summary>The geometric mean of the speed at the circles, of which slow ground holds more.</summary>
    public double TypicalSpeed { get; }

    /// <summary>The largest grid step that follows the field everywhere.</summary>
    public double FeatureSize { get; }

    /// <summary>The largest step that follows the detail of a field with kinks. It passes over the kinks, since no step
    /// is small enough to straighten them.</summary>
    public double KinkedFeatureSize { get; }

    /// <summary>A random point with density 1/f², which is uniform as travel time sees it.</summary>
    public Point RandomPoint(SeededRandom random)
    {
        var p = points[random.Weighted(runningArea)] + spacing * random.InDisc();
        return region.Boundary.Contains(p) ? p : region.RandomPoint(random);
    }

    /// <summary>The median of an evenly spread few of the values.</summary>
    private static double Median(ReadOnlySpan<double> values)
    {
        var few = new double[101];
        for (var k = 0; k < few.Length; k++)
            few[k] = values[(int)((long)k * values.Length / few.Length)];
        return few.Order().ElementAt(few.Length / 2);
    }

    /// <summary>Points all over the strips, a point beside each, and the area that each stands for.</summary>
    [MethodImpl(Lanes.Kernel)]
    private (Point[] Points, Point[] Nudged, double[] Areas) Scatter()
    {
        var random = new SeededRandom(0);
        var total = region.Strips.All.Sum(strip => (int)Math.Ceiling(strip.Width / spacing));
        var places = new Point[total];
        var nudged = new Point[total];
        var areas = new double[total];
        var at = 0;
        foreach (var strip in region.Strips.All)
        {
            for (int k = 0, count = (int)Math.Ceiling(strip.Width / spacing); k < count; k++, at++)
            {
                places[at] = new(
                    strip.Left + (k + random.Next()) * strip.Width / count,
                    random.Between(strip.Bottom, strip.Top)
                );
                nudged[at] = places[at] + spacing / 2 * random.InDisc().Unit;
                areas[at] = strip.Width * strip.Height / count;
            }
        }

        return (places, nudged, areas);
    }

    /// <summary>
    /// The least and the greatest speed. From the extreme samples of each part of the region it climbs on, to find a
    /// zero or a pole that lies between samples.
    /// </summary>
    private (double Slowest, double Fastest) Range(SpeedField field, Chart chart, ReadOnlySpan<double> slowness)
    {
        var typical = MedianSpeed;
        double slowest = double.MaxValue;
        double fastest = 0;
        for (int from = 0, part = slowness.Length / Parts + 1; from < slowness.Length; from += part)
        {
            int low = -1;
            int high = -1;
            for (var k = from; k < Math.Min(from + part, slowness.Length); k++)
            {
                var lowest = low < 0 || slowness[k] < slowness[low];
                var highest = high < 0 || slowness[k] > slowness[high];
                if (!(lowest || highest) || !region.Boundary.Contains(points[k]))
                    continue;
                low = lowest ? k : low;
                high = highest ? k : high;
            }

            if (low >= 0)
            {
                Climb(points[high], -1);
                Climb(points[low], 1);
            }
        }

        if (fastest == 0)
            Note(region.RandomPoint(new(0)));
        return (slowest, fastest);

        double Note(Point p)
        {
            var speed = field.SpeedAt(p);
            if (
                !(speed > Math.Max(typical / Extreme, LeastSpeed) && speed < Math.Min(typical * Extreme, GreatestSpeed))
            )
            {
                var found = double.IsNaN(speed) ? "undefined" : Invariant($"{speed / chart.Scale(p):G4}");
                throw new InputException(
                    $"the speed must be positive and finite all over the region, but at {chart.ToWorld(p)} it is {found}",
                    "speed"
                );
            }

            slowest = Math.Min(slowest, speed);
            fastest = Math.Max(fastest, speed);
            return speed;
        }

        void Climb(Point p, int sign)
        {
            var best = sign * Note(p);
            var random = new SeededRandom(1);
            for (double step = spacing, tries = 0; step > 1e-12 * spacing && tries < MostClimbingSteps; tries++)
            {
                var next = p + step * random.InDisc();
                var value = region.Boundary.Contains(next) ? sign * Note(next) : double.MinValue;
                if (value > best)
                {
                    p = next;
                    best = value;
                    step *= ClimbingGrowth;
                }
                else
                    step *= ClimbingShrink;
            }
        }
    }
}
