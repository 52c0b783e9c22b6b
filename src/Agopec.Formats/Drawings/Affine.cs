namespace Agopec.Formats.Drawings;

/// <summary>The map origin + x·across + y·up.</summary>
internal readonly record struct Affine(Point Across, Point Up, Point Origin)
{
    public static Affine Identity { get; } = Scaling(1, 1);

    /// <summary>Whether circles stay circles.</summary>
    public bool KeepsShape =>
        Math.Abs(Across.Dot(Up)) + Math.Abs(Across.LengthSquared - Up.LengthSquared) <= 1e-12 * Up.LengthSquared;

    public static Affine Scaling(double x, double y) => new(new(x, 0), new(0, y), default);

    public static Affine Shift(Point by) => Identity with { Origin = by };

    public static Affine Turn(double degrees)
    {
        var (sine, cosine) = double.SinCosPi(degrees / 180);
        return new(new(cosine, sine), new(-sine, cosine), default);
    }

    /// <summary>The map that applies <paramref name="inner"/> first.</summary>
    public static Affine operator *(Affine outer, Affine inner) =>
        new(
            (outer with { Origin = default }).Of(inner.Across),
            (outer with { Origin = default }).Of(inner.Up),
            outer.Of(inner.Origin)
        );

    public Point Of(Point point) => Origin + point.X * Across + point.Y * Up;
}
