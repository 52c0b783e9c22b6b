using Agopec.Core.Metrics;
using Agopec.Core.Verification;
using Agopec.Formats.Outlines;
using Agopec.Formats.Problems;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Results;

/// <summary>
/// Centres that a file offers, and what it says of them: a whole result, or the points of any other file.
/// </summary>
/// <param name="Centres">The centres.</param>
/// <param name="Radius">The radius claimed, if any.</param>
/// <param name="Result">The result, if the file is one.</param>
internal sealed record Claim(IReadOnlyList<Point> Centres, double? Radius, Result? Result)
{
    /// <summary>The problem that the file holds, if any.</summary>
    public Problem? Problem { get; private init; }

    /// <summary>The centres as a part of another problem, with the system that they are in.</summary>
    public Outline Outline { get; private init; } = new();

    public static Claim Load(string path) =>
        InputException.Within(path, () => Read(ProblemReader.Locate(path, Source.InFolder(""))));

    public static Claim Read((Source File, string? Layer) located)
    {
        var (file, layer) = located;
        var text = OutlineFile.IsBinary(file) ? "" : file.Text();
        var result = OutlineFile.IsJson(text) ? Json.Read(text, ResultIn) : null;
        var outline = result is null
            ? PackomaniaFile.ReadSubmission(text) ?? OutlineFile.Read(file, layer)
            : new() { Points = [.. result.Packing.Centers], System = CoordinateSystem.Of(result.Problem) };
        Limits.Require(outline.Points.Count, Limits.Circles, "circles");
        if (outline.Points.Count == 0)
            throw new InputException("there are no centres");
        return new(outline.Points, result?.Packing.Radius ?? outline.Radius, result)
        {
            Outline = outline,
            Problem = result?.Problem ?? (outline.Problem is { Length: > 0 } stamp ? ProblemFile.Parse(stamp) : null),
        };
    }

    /// <summary>
    /// The claim in a problem's system and unit. Packomania measures from the middle of the container, so bare centres
    /// that fit the region only when read that way are moved, and <paramref name="warn"/> is told.
    /// </summary>
    public Claim In(Instance instance, Action<string> warn)
    {
        Outline.Warnings.ForEach(warn);
        var target = CoordinateSystem.Of(instance.Problem);
        var conversion = new Conversion(
            Outline.System is { IsGeographic: true } && target is not { IsOnEarth: true } ? null : Outline.System,
            target
        );
        var radius = instance.Problem.Speed.IsPlain ? conversion.Scale * Radius : Radius;
        var centres = conversion.Of([.. Centres]);
        var middle = instance.Problem.Container.Bounds.Centre;
        var moved = Array.ConvertAll(centres, centre => centre + middle);
        if (
            Result is not null
            || Outline.System is not null
            || middle == default
            || !FitsBetter(moved, centres, new(instance), instance.Arena.Land.Tolerance)
        )
            return this with { Centres = centres, Radius = radius };
        warn($"the centres are taken as measured from the middle of the container, {middle}, as Packomania's are");
        return this with { Centres = moved, Radius = radius };
    }

    /// <summary>The radius that it claims, as such or by a spacing.</summary>
    public double? LargestRadius(Problem problem) =>
        new[] { Radius, (Result?.Packing.Spacing - problem.Gap) / 2 * (1 - 1e-14) }.Max();

    /// <summary>One circle at the origin is in the region either way, but on its corner if it is not moved.</summary>
    private static bool FitsBetter(Point[] moved, Point[] unmoved, Verifier verifier, double tolerance)
    {
        if (verifier.Outside(moved).Length > 0)
            return false;
        var isLoneAtOrigin = unmoved is [var only] && only.Length <= tolerance;
        return verifier.Outside(unmoved).Length > 0 || (isLoneAtOrigin && verifier.Radius(unmoved) <= tolerance);
    }

    /// <summary>Null if the JSON is a list of points, or GeoJSON.</summary>
    private static Result? ResultIn(System.Text.Json.JsonElement root) =>
        root.ValueKind == System.Text.Json.JsonValueKind.Object && !new Fields(root).Has("type")
            ? ResultJson.Read(root)
            : null;
}
