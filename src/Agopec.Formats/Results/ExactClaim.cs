using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Verification;
using Agopec.Formats.Text;
using Fractions;

namespace Agopec.Formats.Results;

/// <summary>A claim and its problem in exact arithmetic, from their digits as written.</summary>
internal sealed class ExactClaim
{
    /// <summary>
    /// Exact and rounded centres that differ by more than this share of the region went through a conversion.
    /// </summary>
    private const double Agreement = 1e-9;

    private readonly ExactNumbers numbers;
    private readonly ExactVerifier verifier;
    private readonly Fraction[] radii;

    /// <param name="claim">The claim, placed in the problem.</param>
    /// <param name="problem">The problem.</param>
    /// <param name="problemText">The text that the problem was read from; null if the claim's file holds it.</param>
    /// <param name="givenRadius">The digits of a radius to check in place of the file's.</param>
    /// <exception cref="InputException">The claim's digits are not known, or it claims no radius.</exception>
    public ExactClaim(Claim claim, Problem problem, string? problemText, string? givenRadius)
    {
        ExactVerifier.RequireSuited(problem);
        var digits = claim.Outline.Digits?.Invoke()
            ?? throw new InputException(
                "the digits as written are known only of a result, a .pck file or a table of centres"
            );
        numbers = new(problemText ?? digits.Problem ?? "");
        var (origin, unit) = Frame(claim.CoordinateFrame, problem.Container);
        var centres = digits
            .X.Zip(digits.Y, (x, y) => origin + unit * new ExactPoint(ExactNumbers.Parse(x), ExactNumbers.Parse(y)))
            .ToArray();
        var extent = problem.Container.Bounds.Size + problem.Container.Bounds.Centre.Length;
        if (centres.Zip(claim.Centres).Any(pair => (pair.First.Rounded - pair.Second).Length > Agreement * extent))
            throw new InputException(
                "the centres are in another unit or system than the problem, so their digits cannot be used"
            );

        // Centres that come with no scale claim that the circles fit.
        var figure = givenRadius ?? (claim.Claimed is null ? null : digits.Radii[0]);
        (radii, var container) = problem.Ask switch
        {
            Ask.Enclose enclose => (Scaled(enclose.Radii, 1), Sized(enclose.Shape, figure)),
            Ask.Fit fit => (Scaled(fit.Radii, figure is null ? 1 : ExactNumbers.Parse(figure)), null),
            _ => (
                Enumerable.Repeat(LargestClaimed(problem, digits, unit, givenRadius), centres.Length).ToArray(),
                default(ExactShape)
            ),
        };
        verifier = new(problem, numbers.Of, centres, container);
    }

    private Fraction[] Scaled(IEnumerable<double> listed, Fraction scale) =>
        [.. listed.Select(radius => scale * numbers.Of(radius))];

    private ExactShape Sized(LeastShape least, string? digits)
    {
        var size = ExactNumbers.Parse(
            digits ?? throw new InputException("the file claims no size of the container; give one with --size")
        );
        var rounded = size.ToDouble();
        return ExactShape.Of(least.At(rounded), value =>
            value == least.FixedWidth && value != rounded
                ? numbers.Of(value)
                : size * Fraction.FromDouble(value / rounded)
        );
    }

    private Fraction LargestClaimed(Problem problem, Outlines.WrittenDigits digits, Fraction unit, string? givenRadius)
    {
        var gap = numbers.Of(problem.Gap);
        List<Fraction> claimed = [];
        if (givenRadius is not null)
            claimed.Add(ExactNumbers.Parse(givenRadius));
        else
            claimed.AddRange(digits.Radii.Distinct().Select(written => unit * ExactNumbers.Parse(written)));
        if (givenRadius is null && digits.Spacing is { } reached)
            claimed.Add((ExactNumbers.Parse(reached) - gap) / 2);
        if (problem.Radius is { } wanted)
            claimed.Add(numbers.Of(wanted));
        if (problem.Spacing is { } spacing)
            claimed.Add((numbers.Of(spacing) - gap) / 2);
        return claimed.Count > 0
            ? claimed.Max()
            : throw new InputException("the file claims no radius; give one with --radius");
    }

    /// <summary>
    /// Whether some of the problem's numbers were computed, or come from another file, and have 17 digits.
    /// </summary>
    public bool HasRoundedProblem => numbers.HasRounded;

    /// <inheritdoc cref="ExactVerifier.Faults(Fraction)"/>
    public List<(int From, int To)> Faults() => [.. verifier.Faults(radii)];

    /// <summary>The exact origin and unit of the file's coordinates.</summary>
    private (ExactPoint Origin, Fraction Unit) Frame(CoordinateFrame frame, Shape container)
    {
        if (frame == CoordinateFrame.AsWritten)
            return (new(0, 0), 1);

        var bounds = container.Bounds;
        var (middle, size) = container.Disc is { } disc
            ? (Exact(disc.Centre), numbers.Of(disc.Radius))
            : (
                new Fraction(1, 2) * (Exact(new(bounds.Left, bounds.Bottom)) + Exact(new(bounds.Right, bounds.Top))),
                numbers.Of(bounds.Right) - numbers.Of(bounds.Left)
            );
        return (middle, frame == CoordinateFrame.Scaled ? size : 1);

        ExactPoint Exact(Point point) => new(numbers.Of(point.X), numbers.Of(point.Y));
    }
}
