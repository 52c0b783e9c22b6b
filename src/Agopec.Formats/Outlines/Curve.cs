namespace Agopec.Formats.Outlines;

/// <summary>A smooth piece of a drawing, as its point at each share from 0 to 1.</summary>
/// <param name="At">The point at a share.</param>
/// <param name="Pieces">How many pieces it needs at least to show its bends; 0 if it is straight.</param>
internal sealed record Curve(Func<double, Point> At, int Pieces)
{
    /// <summary>The pieces that a full turn of an arc is first divided into.</summary>
    private const int PiecesPerTurn = 16;

    public static Curve Line(Point from, Point to) => new(share => share == 0 ? from : to, 0);

    /// <summary>An arc of the ellipse centre + major·cos t + minor·sin t.</summary>
    public static Curve Arc(Point centre, Point major, Point minor, double start, double sweep) =>
        new(
            share => centre + Math.Cos(start + share * sweep) * major + Math.Sin(start + share * sweep) * minor,
            1 + (int)(PiecesPerTurn * Math.Min(1, Math.Abs(sweep) / Math.Tau))
        );

    public static Curve Bezier(params Point[] controls) => new(share => DeCasteljau([.. controls], share), 4);

    private static Point DeCasteljau(Point[] points, double share)
    {
        for (var left = points.Length - 1; left > 0; left--)
        {
            for (var k = 0; k < left; k++)
                points[k] = (1 - share) * points[k] + share * points[k + 1];
        }
        return points[0];
    }
}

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
