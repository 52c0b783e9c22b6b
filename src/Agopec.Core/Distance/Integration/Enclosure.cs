namespace Agopec.Core.Distance.Integration;

/// <summary>
/// What is certain of a formula's node all over a tile: it lies within <see cref="Error"/> of a plane, and between two
/// bounds.
/// </summary>
/// <param name="Middle">The plane's value at the tile's middle.</param>
/// <param name="Slope">The plane's gradient.</param>
/// <param name="Error">The most by which the node departs from the plane.</param>
/// <param name="Low">A lower bound.</param>
/// <param name="High">An upper bound.</param>
internal readonly record struct Enclosure(double Middle, Point Slope, double Error, double Low, double High)
{
    /// <summary>The most by which the node departs from a function so gentle that Gauss's rule integrates it.</summary>
    public double Roughness { get; init; }

    /// <summary>
    /// The node that varies too much, or changes sign in a switch, and so causes most of the roughness.
    /// </summary>
    public int RoughnessSource { get; init; }

    /// <summary>The node whose spread causes most of the error.</summary>
    public int ErrorSource { get; init; }

    public double Width => High - Low;

    public double Magnitude => Math.Max(Math.Abs(Low), Math.Abs(High));

    public static Enclosure Unknown { get; } = new(0, default, 1e300, -1e300, 1e300) { Roughness = 1e300 };

    public static Enclosure Exactly(double value) => new(value, default, 0, value, value);
}
