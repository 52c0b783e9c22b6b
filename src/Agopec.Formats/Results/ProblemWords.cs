using Agopec.Core.Questions;
using Agopec.Core.Regions;

namespace Agopec.Formats.Results;

/// <summary>A problem in one line, by which two studies can be told apart.</summary>
internal static class ProblemWords
{
    public static string Of(Problem problem)
    {
        var words = Wording.Of(problem, new());
        string?[] parts =
        [
            $"{Question.Of(problem.Ask).Asked(words)}, in {Container(problem)}",
            IfAny(problem.Holes.Count, problem.Crs == Crs.Wgs84 || problem.System is not null ? "obstacle" : "hole"),
            IfAny(problem.Fixed.Count, "existing site"),
            IfAny(problem.SitePoints.Count, "possible site"),
            problem.Sites is null ? null : "an area for the sites",
            problem.Gap > 0 ? Invariant($"gap {problem.Shown(problem.Gap):G12}{words.Unit}") : null,
            problem.Margin > 0
                ? Invariant($"margin {problem.Margin:G12}{(problem.Speed.IsPlain ? words.Unit : "")}")
                : null,
            Speed(problem.Speed),
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    private static string? IfAny(int count, string thing) => count == 0 ? null : Counted.Of(count, thing);

    private static string? Speed(Speed speed) =>
        speed switch
        {
            { IsPlain: true } => null,
            { Raster: not null } => $"by a raster of {Text.Json.Name(speed.Meaning)}s",
            _ => Invariant($"at the speed {Text.InputFile.Excerpt(speed.Text ?? Invariant($"{speed.Value}"))}"),
        };

    private static double Rounded(double coordinate) => Math.Round(coordinate, 3);

    /// <summary>The container's area: in km² or hectares if it is land.</summary>
    private static string Area(Problem problem)
    {
        const double hectare = 1e4;
        const double squareKilometre = 1e6;
        var chart = Core.Problems.Chart.For(problem);
        var area = problem.Container.Polygons!.Parts().Sum(GroundArea);
        return (area * Math.Pow(problem.Unit?.Metres ?? 0, 2)) switch
        {
            >= squareKilometre and var metres => Invariant($"{metres / squareKilometre:#,0.#} km²"),
            >= hectare and var metres => Invariant($"{metres / hectare:0.#} ha"),
            _ => Invariant($"{area:G4} {(problem.Unit is { } unit ? $"{unit.Symbol}²" : "square units")}"),
        };

        double GroundArea(NetTopologySuite.Geometries.Polygon part)
        {
            var units = chart.GroundUnits(part.Centroid.Coordinate.ToPoint());
            return part.Area * units.X * units.Y;
        }
    }

    private static string Container(Problem problem)
    {
        var unit = problem.Unit is { } known ? $" {known.Symbol}" : "";
        var box = problem.Container.Bounds;
        var size = Invariant($"{box.Width:G6} × {box.Height:G6}{unit}");
        return problem.Container switch
        {
            { Least.FixedWidth: { } width } => Invariant($"a strip of width {width:G12}{unit}"),
            { Least: { } least } => $"a {least.Key}",
            { Disc: { } disc } => Invariant($"a circle of diameter {2 * disc.Radius:G12}{unit}"),
            var shape when shape.Polygons!.Parts().ToList() is [{ IsRectangle: true }] && problem.Crs == Crs.Plane =>
                $"a rectangle of {size}",
            _ => $"a region of {Area(problem)} about {new Point(Rounded(box.Centre.X), Rounded(box.Centre.Y))}",
        };
    }
}
