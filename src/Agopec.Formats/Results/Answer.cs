using System.Globalization;
using Agopec.Formats.Systems;

namespace Agopec.Formats.Results;

/// <summary>
/// A result in words, as the terminal, the pictures and the page give it: what was asked, and then how good it is.
/// </summary>
/// <param name="Headline">The count, the radius or the spacing.</param>
/// <param name="Quality">The upper bound, or the accuracy.</param>
/// <param name="Yield">For a sheet, the share that is used.</param>
/// <param name="Fits">False if the result does not answer its problem; the headline then says why.</param>
internal sealed record Answer(string Headline, string? Quality = null, string? Yield = null, bool Fits = true)
{
    public static Answer Of(Result result)
    {
        var (problem, packing) = result;
        if (!problem.IsMetBy(packing.Radius))
            return new(Shortfall(result), Fits: false);
        var count = packing.Centers.Count;
        var things = $"{count} {(problem.HasPoints ? "point" : "circle")}{(count == 1 ? "" : "s")}";
        var isSheet = problem is { HasPoints: false, Speed.IsPlain: true, Crs: Crs.Plane, System: null };
        var yield = isSheet
            ? Invariant($"{100 * packing.Density / (1 - packing.BarrierDensity):F1}% of the area is used")
            : null;
        if (problem.WantedRadius is null)
            return new(
                $"{Measured(result)} for {things}",
                Invariant($"verified, to {packing.Accuracy:0e0} relative"),
                yield
            );
        var bound = result.UpperBound <= count ? "no more can fit" : $"no more than {result.UpperBound} can fit";
        return new($"{things} {Size(problem)}", result.UpperBound is null ? null : bound, yield);
    }

    /// <summary>
    /// The radius or the spacing that the verifier measured, with its unit and only the digits that are true.
    /// </summary>
    public static string Measured(Result result) =>
        $"{(result.Problem.HasPoints ? "spacing" : "radius")} {Digits(result.Packing.Spacing ?? result.Packing.Radius, result.Packing.Accuracy)}{Unit(result.Problem)}";

    /// <summary>The system and the unit of a problem's coordinates; null if neither is known.</summary>
    public static string? Coordinates(Problem problem) =>
        CoordinateSystem.Of(problem) switch
        {
            null => null,
            { IsGeographic: true } system => $"longitude and latitude, {system}; lengths are metres on the ground",
            var system => $"{system}{(system.Unit is { } unit ? $", in {unit.Symbol}" : "")}",
        };

    public static string Digits(double value, double accuracy)
    {
        var digits = (int)Math.Clamp(-Math.Log10(accuracy + 1e-300) + 0.3, 2, 14);
        var rounded = double.Parse(
            value.ToString($"G{digits}", CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );
        return Invariant($"{rounded}");
    }

    private static string Unit(Problem problem) => problem.DistanceUnit is { } unit ? $" {unit}" : "";

    /// <summary>What is cut from a sheet is known by its diameter, and a reach on a map by its radius.</summary>
    private static string Size(Problem problem) =>
        problem switch
        {
            { HasPoints: true } => Invariant(
                $"at spacing {problem.SpacingAt(problem.WantedRadius):G12}{Unit(problem)}"
            ),
            { Speed.IsPlain: true, Crs: Crs.Plane, System: null } => Invariant(
                $"of diameter {2 * problem.Radius:G12}{Unit(problem)}"
            ),
            _ => Invariant($"of radius {problem.Radius:G12}{Unit(problem)}"),
        };

    private static string Shortfall(Result result)
    {
        var (problem, packing) = result;
        string Length(double value) => Digits(value, packing.Accuracy) + Unit(problem);
        return (problem, packing) switch
        {
            ({ HasPoints: true, WantedRadius: not null }, { Centers.Count: 1, Spacing: { } reached }) =>
                $"no point {Size(problem)} fits; the farthest from the fixed ones that was found is {Length(reached)} away",
            (_, { Centers.Count: 1, Radius: <= 0 }) => "no circle fits: the margin leaves no room",
            ({ Radius: not null }, { Centers.Count: 1, Radius: var largest }) =>
                $"no circle {Size(problem)} fits; the largest that would has radius {Length(largest)} (diameter {Length(2 * largest)})",
            ({ WantedRadius: not null }, _) => $"no packing {Size(problem)} was found before the study ended",
            _ => $"found no way to fit {packing.Centers.Count} circles of any radius with this gap and margin",
        };
    }
}
