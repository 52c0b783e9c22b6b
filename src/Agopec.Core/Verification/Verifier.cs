using Agopec.Core.Metrics;

namespace Agopec.Core.Verification;

/// <summary>
/// Measures an answer from its centres alone. They are in the problem's coordinates, so rounding them to those is
/// measured too. One thread at a time.
/// </summary>
internal abstract class Verifier(Metric metric)
{
    /// <summary>The share of a coordinate that the rounding of a distance can come to.</summary>
    private const double CoordinateRounding = 1e-15;

    /// <summary>Where a centre is that may not stand there, such as "outside the region".</summary>
    public abstract string OutsideWords { get; }

    protected Metric Metric => metric;

    /// <summary>The travel time by which a wall on the chart may lie off the true one.</summary>
    protected double ChartError => metric.Domain.Chart.Tolerance / metric.Domain.Slowest;

    /// <summary>
    /// The least travel time across the last digits of the walls' coordinates, which a region has when it lies round the
    /// origin. It counts where the centres lie nearer to the origin than the walls do.
    /// </summary>
    protected double WallRounding => CoordinateRounding * metric.Domain.Region.Bounds.Size / 2 / metric.Domain.Slowest;

    /// <summary>The circles whose centres may not stand where they do.</summary>
    public int[] Outside(IReadOnlyList<Point> centres) =>
        [.. Enumerable.Range(0, centres.Count).Where(circle => !IsInside(centres[circle]))];

    /// <summary>Why these centres are no answer at all; null if they are one.</summary>
    public virtual Refutation? Misplaced(IReadOnlyList<Point> centres) =>
        Outside(centres) is [_, ..] outside
            ? new(
                $"{outside.Length} of the centres are {OutsideWords}",
                [.. outside.Select(circle => $"circle {circle} is outside, at {centres[circle]}")]
            )
            : null;

    /// <summary>
    /// The value of <see cref="Packing.Measured"/> for these centres, and nothing else. It is not finite if they are no
    /// answer at any value.
    /// </summary>
    public abstract double Value(IReadOnlyList<Point> centres, CancellationToken stop = default);

    /// <exception cref="InputException">There is no centre, or they are no answer at any radius.</exception>
    public abstract Packing Measure(IReadOnlyList<Point> centres);

    /// <summary>The constraints that are tight, as far as the problem's accuracy can tell.</summary>
    public virtual List<Constraint> Contacts(IReadOnlyList<Point> centres) => [];

    /// <summary>
    /// Why measured centres do not have a radius that is claimed, or the one that is asked for; null if they do.
    /// </summary>
    /// <param name="packing">What <see cref="Measure"/> gave.</param>
    /// <param name="claimed">The radius, if one is claimed.</param>
    /// <param name="rounding">The share by which the claim's digits may be off.</param>
    public abstract Refutation? Refute(Packing packing, double? claimed, double rounding);

    /// <summary>What is false in a stated answer, of the things that only this kind of answer states.</summary>
    /// <param name="stated">The answer as a file has it.</param>
    /// <param name="measured">What <see cref="Measure"/> gave for its centres.</param>
    public virtual IEnumerable<string> Misstatements(Packing stated, Packing measured) => [];

    /// <summary>
    /// Says where a limit kept an answer from being measured as closely as its metric promises; null if none did.
    /// </summary>
    public abstract string? Imprecision(Packing packing);

    protected abstract bool IsInside(Point centre);

    protected void RequireInside(IReadOnlyList<Point> centres)
    {
        Limits.Require(centres.Count, Limits.Circles, "circles");
        if (centres.Count == 0)
            throw new InputException("there are no centres");
        if (Outside(centres) is [var stray, ..])
            throw new InputException($"the centre of circle {stray}, {centres[stray]}, is {OutsideWords}");
    }

    protected Point[] OnChart(IReadOnlyList<Point> centres) =>
        [.. centres.Select(metric.Domain.Chart.ToPlane).Select(OnPaths)];

    /// <summary>The travel time across the last digits of a coordinate.</summary>
    protected double Rounding(IReadOnlyList<Point> centres)
    {
        var largest = centres.Max(p => Math.Max(Math.Abs(p.X), Math.Abs(p.Y)));
        return CoordinateRounding
            * largest
            * metric.Domain.Chart.GroundUnits(centres[0]).Length
            / metric.Domain.Slowest;
    }

    /// <summary>A point on the boundary may be a rounding outside it, where no path would reach it.</summary>
    private Point OnPaths(Point centre) =>
        metric.Domain.Paths == metric.Domain.Region ? centre : metric.Domain.Feasible.OnPaths(centre) ?? centre;
}

/// <summary>Why a claim is false, and the faults behind that, the worst first.</summary>
internal sealed record Refutation(string Verdict, string[] Faults);
