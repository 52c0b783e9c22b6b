using System.Globalization;

namespace Agopec.Core.Verification;

/// <summary>A kind of number by which answers are compared.</summary>
/// <param name="Name">Its key in JSON, and its name in messages.</param>
/// <param name="SeeksLeast">Whether a smaller value is better, so that a bound on it is a lower one.</param>
internal sealed record Figure(string Name, bool SeeksLeast)
{
    /// <summary>The significant digits of a value in a table or a line of progress.</summary>
    private const int ListedDigits = 12;

    /// <summary>The largest radius at which circles are a packing.</summary>
    public static Figure PackingRadius { get; } = new("radius", SeeksLeast: false);

    /// <summary>The least radius at which circles are a covering.</summary>
    public static Figure CoveringRadius { get; } = new("radius", SeeksLeast: true);

    /// <summary>The factor by which a list of circles could grow.</summary>
    public static Figure Scale { get; } = new("scale", SeeksLeast: false) { HasUnit = false };

    /// <summary>The diameter, side or height of a least container.</summary>
    public static Figure Size { get; } = new("size", SeeksLeast: true);

    /// <summary>The demand that is reached.</summary>
    public static Figure Reached { get; } =
        new("reached", SeeksLeast: false) { HasUnit = false, BoundName = "reachedBound" };

    public static Figure PackingCount { get; } = new("count", SeeksLeast: false) { HasUnit = false };

    public static Figure CoveringCount { get; } = new("count", SeeksLeast: true) { HasUnit = false };

    /// <summary>Whether it is a distance, and so has the problem's unit.</summary>
    public bool HasUnit { get; private init; } = true;

    /// <summary>The key of its bound in JSON.</summary>
    public string BoundName { get; private init; } = SeeksLeast ? "lowerBound" : "upperBound";

    /// <summary>Whether it is the common radius of equal circles.</summary>
    public bool IsRadius => Name == PackingRadius.Name;

    /// <summary>A value with the sign that makes a greater one better.</summary>
    public double Merit(double value) => SeeksLeast ? -value : value;

    /// <summary>
    /// A value in so many significant digits, rounded to the worse side, so that what is printed is still true.
    /// </summary>
    public string Safely(double value, int digits = ListedDigits)
    {
        if (!double.IsFinite(value))
            return Invariant($"{value}");

        var parts = value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture).Split('E');
        var mantissa = long.Parse(parts[0].Replace(".", "", StringComparison.Ordinal), CultureInfo.InvariantCulture);
        var exponent = int.Parse(parts[1], CultureInfo.InvariantCulture) + 1 - digits;
        if (Merit(Of(mantissa, exponent)) <= Merit(value))
            return Invariant($"{Of(mantissa, exponent)}");

        // The nearest number is too good, so its neighbour is taken. Just below a power of ten that has one more digit.
        var step = SeeksLeast ? 1 : -1;
        var losesDigit = Math.Abs(mantissa + step) < Math.Pow(10, digits - 1);
        return Invariant($"{(losesDigit ? Of(10 * mantissa + step, exponent - 1) : Of(mantissa + step, exponent))}");

        static double Of(long mantissa, int exponent) =>
            double.Parse(Invariant($"{mantissa}E{exponent}"), CultureInfo.InvariantCulture);
    }

    /// <summary>The value that has this <see cref="Merit"/>.</summary>
    public double ValueOf(double merit) => SeeksLeast ? -merit : merit;
}

/// <summary>The value that a verifier measured, and the figure that it is a value of.</summary>
internal sealed record Measurement(Figure Figure, double Value)
{
    /// <summary>The value if it is one of this figure; else null.</summary>
    public double? As(Figure figure) => Figure == figure ? Value : null;
}
