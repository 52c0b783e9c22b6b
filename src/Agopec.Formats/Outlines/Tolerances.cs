namespace Agopec.Formats.Outlines;

/// <summary>How near lines must be to count as meeting, or as the same.</summary>
/// <param name="Rounding">What flattening and a file's digits explain, and so needs no warning.</param>
/// <param name="Gap">The widest gap that is closed.</param>
internal readonly record struct Tolerances(double Rounding, double Gap)
{
    /// <summary>
    /// As a share of a drawing's size, the most by which a flattened curve departs from the true one.
    /// </summary>
    public const double Flattening = 2e-6;

    /// <summary>As such a share. Two flattenings of one curve lie within it of each other.</summary>
    private const double RoundingShare = 2.5 * Flattening;

    /// <summary>As such a share, the widest gap that is closed if the user names none.</summary>
    private const double UsualGapShare = 1e-3;

    /// <summary>What the user has said.</summary>
    public LineRules Rules { get; private init; } = new();

    public static Tolerances For(IEnumerable<Trace> lines, LineRules rules)
    {
        var gap = rules.Tolerance;
        var points = lines.SelectMany(line => line.Points);
        var size = points.Any() ? Box.Around(points).Size : 0;
        return new(RoundingShare * size, Math.Max(RoundingShare * size, gap ?? UsualGapShare * size)) { Rules = rules };
    }
}
