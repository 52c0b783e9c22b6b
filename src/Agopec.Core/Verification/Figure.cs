namespace Agopec.Core.Verification;

/// <summary>A kind of number by which answers are compared.</summary>
/// <param name="Name">Its key in JSON, and its name in messages.</param>
/// <param name="SeeksLeast">Whether a smaller value is better, so that a bound on it is a lower one.</param>
internal sealed record Figure(string Name, bool SeeksLeast)
{
    /// <summary>The largest radius at which circles are a packing.</summary>
    public static Figure PackingRadius { get; } = new("radius", SeeksLeast: false);

    /// <summary>The least radius at which circles are a covering.</summary>
    public static Figure CoveringRadius { get; } = new("radius", SeeksLeast: true);

    /// <summary>The factor by which a list of circles could grow.</summary>
    public static Figure Scale { get; } = new("scale", SeeksLeast: false) { HasUnit = false };

    /// <summary>The diameter, side or height of a least container.</summary>
    public static Figure Size { get; } = new("size", SeeksLeast: true);

    public static Figure PackingCount { get; } = new("count", SeeksLeast: false) { HasUnit = false };

    public static Figure CoveringCount { get; } = new("count", SeeksLeast: true) { HasUnit = false };

    /// <summary>Whether it is a distance, and so has the problem's unit.</summary>
    public bool HasUnit { get; private init; } = true;

    /// <summary>Whether it is the common radius of equal circles.</summary>
    public bool IsRadius => Name == PackingRadius.Name;

    /// <summary>A value with the sign that makes a greater one better.</summary>
    public double Merit(double value) => SeeksLeast ? -value : value;

    /// <summary>The value that has this <see cref="Merit"/>.</summary>
    public double ValueOf(double merit) => SeeksLeast ? -merit : merit;
}

/// <summary>The value that a verifier measured, and the figure that it is a value of.</summary>
internal sealed record Measurement(Figure Figure, double Value)
{
    /// <summary>The value if it is one of this figure; else null.</summary>
    public double? As(Figure figure) => Figure == figure ? Value : null;
}
