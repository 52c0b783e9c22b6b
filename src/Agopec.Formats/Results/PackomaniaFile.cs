using System.Globalization;
using Agopec.Core.Regions;
using Agopec.Core.Verification;
using Agopec.Formats.Outlines;
using Agopec.Formats.Text;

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
    /// submission is checked with no tolerance, so its radius is printed this much smaller.
    /// </summary>
    private const double Rounding = 1e-15;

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
        IsStandard(problem) && problem is { Gap: 0, Margin: 0, HasPoints: false, Fixed.Count: 0 }
            ? null
            : "a Packomania submission is for circles alone in a plain square or disc, with no gap or margin";

    /// <summary>The radius, the author, and the centres, in a square of side 1 or a disc of radius 1.</summary>
    public static string Submission(Result result)
    {
        var container = result.Problem.Container;
        var size = container.Disc?.Radius ?? container.Bounds.Width;
        var centres = InOrder(
            result
                .Packing.Centers.Select(centre => centre - container.Bounds.Centre)
                .Select(centre => new Point(centre.X / size, centre.Y / size))
        );
        var standard = container.Disc is null ? Shape.Rectangle(-0.5, -0.5, 0.5, 0.5) : Shape.Circle(0, 0, 1);
        var radius = new Verifier(new(new(standard))).Radius(centres) - Rounding;
        var author = InputFile.Excerpt(Environment.GetEnvironmentVariable("AGOPEC_AUTHOR") ?? "Author", 200);
        return $"{Printed(radius)}\n{author}\n"
            + string.Concat(centres.Select(centre => $"{Printed(centre.X), 24} {Printed(centre.Y), 24}\n"));
    }

    /// <summary>Null unless the text is a number, a line of words, and then a table.</summary>
    public static Outline? ReadSubmission(string text) =>
        text.Split('\n', 3) is [var first, var second, var rest]
        && double.TryParse(first, CultureInfo.InvariantCulture, out var radius)
        && radius is > 0 and <= 1
        && second.Any(char.IsLetter)
            ? PointTable.Read(rest) with
            {
                Radius = radius,
            }
            : null;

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
