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
    /// <summary>A bound beyond this has overflowed.</summary>
    public const double Huge = 1e150;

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

    /// <summary>
    /// What is left of an enclosure whose bounds overflow, as those of a steep exponential do. A bound on the near side
    /// still holds, and a reciprocal makes the whole small again.
    /// </summary>
    public static Enclosure Overflowing(Enclosure value)
    {
        var low = value.Low >= -Huge ? Math.Min(value.Low, Huge) : double.NegativeInfinity;
        var high = value.High <= Huge ? Math.Max(value.High, -Huge) : double.PositiveInfinity;
        return new(0, default, double.PositiveInfinity, low, high)
        {
            Roughness = double.PositiveInfinity,
            RoughnessSource = value.RoughnessSource,
            ErrorSource = value.ErrorSource,
        };
    }

    public static Enclosure Exactly(double value) => new(value, default, 0, value, value);
}
