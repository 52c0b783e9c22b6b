namespace Agopec.Formats.Drawings;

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
