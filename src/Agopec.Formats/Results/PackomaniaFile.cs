using System.Globalization;
using Agopec.Core.Problems;
using Agopec.Core.Questions;
using Agopec.Core.Regions;
using Agopec.Core.Verification;
using Agopec.Formats.Outlines;
using Agopec.Formats.Readers;
using Agopec.Formats.Text;
using Fractions;

namespace Agopec.Formats.Results;

/// <summary>
/// The two forms of E. Specht's Packomania: its lists of coordinates, and the .pck files in which packings are
/// submitted. In both the origin is the middle of the container, and the circles are in order of y, then x.
/// </summary>
internal static class PackomaniaFile
{
    /// <summary>Enough for every digit that a double has in the standard containers.</summary>
    private const string Decimals = "F20";

    /// <summary>
    /// In the standard containers, the verifier's rounding and that of moving a centre stay well below this. A
    /// submission is checked with no tolerance, so its radius is printed at least this much smaller.
    /// </summary>
    private const double Rounding = 1e-15;

    /// <summary>The most characters of an author's name that are written.</summary>
    private const int LongestAuthor = 200;

    private static Shape UnitSquare => Shape.Rectangle(-0.5, -0.5, 0.5, 0.5);

    private static Shape UnitDisc => Shape.Circle(0, 0, 1);

    /// <summary>A line with no letter would be read as a row of the table.</summary>
    private static string? Author(string? given) =>
        InputFile.Excerpt(given ?? Environment.GetEnvironmentVariable("AGOPEC_AUTHOR"), LongestAuthor) is var name
        && name.Any(char.IsLetter)
            ? name
            : null;

    /// <summary>Lines of index, x and y. Only a square or a disc with no holes has its origin moved.</summary>
    public static string Coordinates(Result result)
    {
        var origin = IsStandard(result.Problem) ? result.Problem.Container.Bounds.Centre : default;
        var centres = IsStandard(result.Problem)
            ? InOrder(result.Packing.Centers.Select(centre => centre - origin))
            : result.Packing.Centers;
        return string.Concat(
            centres.Select((centre, k) => $"{k + 1, 4} {Printed(centre.X), 24} {Printed(centre.Y), 24}\n")
        );
    }

    /// <summary>Why a problem has no submission; null if it has.</summary>
    public static string? Unsuited(Problem problem) =>
        IsStandard(problem) && problem is { Gap: 0, Margin: 0, Ask: Ask.Pack, Fixed.Count: 0 }
            ? null
            : "a Packomania submission is for equal circles packed alone in a plain square or disc, with no gap or margin";

    /// <summary>The radius, the author, and the centres, in a square of side 1 or a disc of radius 1.</summary>
    public static string Submission(Result result, string? author = null)
    {
        var container = result.Problem.Container;
        var size = Size(container);
        var centres = InOrder(
            result
                .Packing.Centers.Select(centre => centre - container.Bounds.Centre)
                .Select(centre => new Point(centre.X / size, centre.Y / size))
        );
        var standard = new Problem(container.Disc is null ? UnitSquare : UnitDisc);
        var lines = centres.Select(centre => $"{Printed(centre.X), 24} {Printed(centre.Y), 24}\n");
        return $"{Printed(TrueRadius(standard, centres))}\n{Author(author) ?? "Author"}\n{string.Concat(lines)}";
    }

    /// <summary>A warning if submissions would name no author; else null.</summary>
    public static string? MissingAuthor() =>
        Author(null) is null ? "a .pck file names its author, and none is set; put your name in AGOPEC_AUTHOR" : null;

    /// <summary>Null unless the text is a number, a line of words, and then a table.</summary>
    public static Outline? ReadSubmission(string text)
    {
        if (
            text.Split('\n', 3) is not [var first, var second, var rest]
            || !double.TryParse(first, CultureInfo.InvariantCulture, out var radius)
            || radius is not (> 0 and <= 1)
            || !second.Any(char.IsLetter)
        )
            return null;

        var table = PointTable.Read(new(rest, ColumnChoice.None));
        return table with { Radius = radius, Digits = () => table.Digits!() with { Radii = [first.Trim()] } };
    }

    /// <summary>
    /// The container of a submission, which does not name it: the square, unless only the disc can hold these circles.
    /// </summary>
    public static Shape LikelyContainer(IReadOnlyList<Point> centres, double radius) =>
        centres.All(IsInUnitSquare) && centres.Count * Math.PI * radius * radius <= 1 ? UnitSquare : UnitDisc;

    /// <summary>
    /// Whether a submission is to be scaled to this problem: it is plain, and they lie in its unit form.
    /// </summary>
    public static bool IsScaledFrom(Problem problem, IReadOnlyList<Point> centres) =>
        IsStandard(problem)
        && centres.All(problem.Container.Disc is null ? IsInUnitSquare : centre => centre.Length < 1);

    /// <summary>The length that is 1 in a submission.</summary>
    public static double Size(Shape container) => container.Disc?.Radius ?? container.Bounds.Width;

    private static bool IsInUnitSquare(Point centre) => Math.Abs(centre.X) < 0.5 && Math.Abs(centre.Y) < 0.5;

    /// <summary>
    /// The measured radius, less what it takes to be true in exact arithmetic of the digits that are printed.
    /// </summary>
    private static double TrueRadius(Problem standard, Point[] centres)
    {
        var measured = new Instance(standard).NewVerifier().Value(centres);
        var printed = Array.ConvertAll(centres, centre => new ExactPoint(AsPrinted(centre.X), AsPrinted(centre.Y)));
        var verifier = new ExactVerifier(standard, AsPrinted, printed);
        for (var shortfall = Rounding; shortfall < measured; shortfall *= 2)
        {
            if (!verifier.Faults(AsPrinted(measured - shortfall)).Any())
                return measured - shortfall;
        }
        throw new InputException("these centres allow no radius, so they make no submission");

        static Fraction AsPrinted(double value) => ExactNumbers.Parse(Printed(value));
    }

    private static bool IsStandard(Problem problem) =>
        problem is { Crs: Crs.Plane, System: null, Speed.IsPlain: true, Holes.Count: 0 }
        && (
            problem.Container.Disc is not null
            || (
                problem.Container.Polygons!.Parts().ToList() is [{ IsRectangle: true } only]
                && only.Bounds().Width == only.Bounds().Height
            )
        );

    /// <summary>Circles of one row differ in the last digits of y, which must not mix their order.</summary>
    private static Point[] InOrder(IEnumerable<Point> centres) =>
        [.. centres.OrderBy(centre => ((float)centre.Y, centre.X))];

    /// <summary>With fixed decimals, unless those would lose digits.</summary>
    private static string Printed(double value) =>
        value.ToString(Math.Abs(value) is < 1e-3 and > 1e-12 ? "F30" : Decimals, CultureInfo.InvariantCulture);
}
