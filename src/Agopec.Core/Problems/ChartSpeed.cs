using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;

namespace Agopec.Core.Problems;

/// <summary>A problem's speed as it appears on the chart, with the figures that set the search's scales.</summary>
internal abstract record ChartSpeed
{
    public abstract SpeedField Field { get; }

    public double Slowest { get; init; }

    public double Fastest { get; init; }

    /// <summary>The speed at a typical circle.</summary>
    public double Typical { get; protected init; }

    /// <summary>The region's area in units of travel time squared.</summary>
    public double TimeArea { get; protected init; }

    /// <summary>The largest step that follows the speed's detail.</summary>
    public double FeatureSize { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// A distance on the chart over which the speed changes smoothly, and by no more than a factor of about 1.6. It is
    /// 0 for a formula with jumps.
    /// </summary>
    public double SmoothLength { get; init; } = double.PositiveInfinity;

    public abstract double SlownessAt(Point place);

    /// <summary>A random point of the region, uniform as travel time sees it.</summary>
    public abstract Point RandomPoint(SeededRandom random);
}

/// <summary>A constant speed in the plane.</summary>
internal sealed record UniformSpeed : ChartSpeed
{
    private readonly Region region;
    private readonly Lazy<SpeedField> compiled;

    public UniformSpeed(Region region, double speed)
    {
        this.region = region;
        Slowest = speed;
        Fastest = speed;
        Typical = speed;
        TimeArea = region.Area / (speed * speed);
        compiled = new(() =>
        {
            var graph = new Graph();
            return new(graph, graph.Constant(speed), raster: null);
        });
    }

    public override SpeedField Field => compiled.Value;

    public override double SlownessAt(Point place) => 1 / Slowest;

    public override Point RandomPoint(SeededRandom random) => region.RandomPoint(random);
}

/// <summary>A speed that varies over the chart. Its figures come from samples.</summary>
internal sealed record VaryingSpeed : ChartSpeed
{
    private readonly SpeedField compiled;
    private readonly FieldSamples samples;

    /// <param name="regions">The problem.</param>
    /// <param name="raster">The speed in each cell, if the problem has a raster.</param>
    public VaryingSpeed(ChartedRegions regions, Raster? raster = null)
    {
        var speed = regions.Problem.Speed;
        var graph = new Graph();
        var (x, y, scale) = regions.Chart.Formulas(graph);
        var onTheGround = speed.ToNode(graph, x, y);
        compiled = new(graph, graph.Multiply(onTheGround, scale), raster, speed.Sampling);
        samples = new(regions.Region, compiled, regions.Chart);
        Slowest = samples.Slowest;
        Fastest = samples.Fastest;
        Typical = samples.TypicalSpeed;
        TimeArea = samples.TimeArea;
        FeatureSize = samples.FeatureSize;
        SmoothLength = samples.KinkedFeatureSize;
    }

    public override SpeedField Field => compiled;

    /// <inheritdoc cref="FieldSamples.MedianSpeed"/>
    public double Median => samples.MedianSpeed;

    /// <summary>The largest step that follows the speed's detail, if kinks may be passed over.</summary>
    public double KinkedFeatureSize => samples.KinkedFeatureSize;

    public override double SlownessAt(Point place) => compiled.SlownessAt(place);

    public override Point RandomPoint(SeededRandom random) => samples.RandomPoint(random);
}
