namespace Agopec.Core.Problems;

/// <summary>How a speed varies, which decides the metric that measures distances under it.</summary>
internal enum Texture
{
    /// <summary>Not at all: distance is plain geometry.</summary>
    Uniform,

    /// <summary>A formula with no kink, whose features a grid can follow.</summary>
    Smooth,

    /// <summary>The same with kinks, but no jump and no steep place.</summary>
    Kinked,

    /// <summary>A raster, or a formula with jumps or thin features.</summary>
    Rough,
}
