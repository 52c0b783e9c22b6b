namespace Agopec.Core.Problems;

/// <summary>How a speed varies, which decides the metric that measures distances under it.</summary>
internal enum Texture
{
    /// <summary>Not at all: distance is plain geometry.</summary>
    Uniform,
    Smooth,
    Kinked,
    Rough,
}
