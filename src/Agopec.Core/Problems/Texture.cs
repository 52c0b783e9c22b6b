namespace Agopec.Core.Problems;

/// <summary>How a speed varies, which decides the metric that measures distances under it.</summary>
internal enum Texture
{
    /// <summary>Not at all: distance is plain geometry.</summary>
    Uniform,

    /// <summary>Only on the chart: distance is that on the globe.</summary>
    Globe,

    /// <summary>A formula with no kink, whose features a grid can follow.</summary>
    Smooth,

    /// <summary>The same with kinks, but no jump and no steep place.</summary>
    Kinked,

    /// <summary>
    /// A raster, a formula with jumps or thin features, or any formula among points or fixed centres.
    /// </summary>
    Rough,
}
