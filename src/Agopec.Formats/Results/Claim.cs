using Agopec.Core.Questions;
using Agopec.Core.Verification;
using Agopec.Formats.Outlines;
using Agopec.Formats.Problems;
using Agopec.Formats.Readers;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Results;

/// <summary>Where a file's coordinates have their origin and their unit.</summary>
internal enum CoordinateFrame
{
    /// <summary>Where the problem has them.</summary>
    AsWritten,

    /// <summary>The origin is the middle of the container.</summary>
    FromMiddle,

    /// <summary>So it is, and the unit is the container's side or radius.</summary>
    Scaled,
}

/// <summary>
/// Centres that a file offers, and what it says of them: a whole result, or the points of any other file.
/// </summary>
/// <param name="Centres">The centres.</param>
/// <param name="Claimed">The radius, size or scale that is claimed, if any.</param>
/// <param name="Result">The result, if the file is one.</param>
internal sealed record Claim(IReadOnlyList<Point> Centres, double? Claimed, Result? Result)
{
    /// <summary>The problem that the file holds, if any.</summary>
    public Problem? Problem { get; private init; }

    /// <summary>The centres as a part of another problem, with the system that they are in.</summary>
    public Outline Outline { get; private init; } = new();

    /// <summary>Whether the file is a Packomania submission, whose container has size 1.</summary>
    public bool IsSubmission { get; private init; }

    /// <summary>How <see cref="In"/> has placed the file's numbers in the problem.</summary>
    public CoordinateFrame CoordinateFrame { get; private init; }

    public static Claim Load(string path) =>
        InputException.Within(path, () => Read(ProblemReader.Locate(path, Source.InFolder(""))));

    public static Claim Read((Source File, string? Layer) located)
    {
        var (file, layer) = located;
        var text = OutlineFile.IsBinary(file) ? "" : file.Text();
        var result = OutlineFile.IsJson(text) ? Json.Read(text, ResultIn) : null;
        var submission = result is null ? PackomaniaFile.ReadSubmission(text) : null;
        var outline = result is null
            ? submission ?? OutlineFile.Read(file, layer)
            : new()
            {
                Points = [.. result.Packing.Centers],
                System = CoordinateSystem.Of(result.Problem),
                Digits = () => Json.Read(text, ResultJson.Digits),
            };
        Limits.Require(outline.Points.Count, Limits.Circles, "circles");
        if (outline.Points.Count == 0 && result?.Problem.Demand is null)
            throw new InputException("there are no centres");
        return new(outline.Points, result?.Packing.Measured.Value ?? outline.Radius, result)
        {
            Outline = outline,
            IsSubmission = submission is not null,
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
        var figure = instance.Question.Measured;
        var isLength = instance.Problem.Speed.IsPlain && figure.HasUnit;
        var claimed = isLength ? conversion.Scale * Claimed : Claimed;
        var centres = conversion.Of([.. Centres]);

        // The radii in a table are those of single circles, and claim neither a size nor a scale.
        if (!figure.IsRadius)
            return this with
            {
                Centres = centres,
                Claimed = Result?.Packing.Measured.Figure == figure ? claimed : null,
            };
        var middle = instance.Problem.Container.Bounds.Centre;
        if (IsSubmission && PackomaniaFile.IsScaledFrom(instance.Problem, centres))
        {
            var size = PackomaniaFile.Size(instance.Problem.Container);
            if (size != 1)
                warn(Invariant($"a submission's container has size 1, so its centres and radius are scaled by {size}"));
            var scaled = Array.ConvertAll(centres, centre => size * centre + middle);
            return this with { Centres = scaled, Claimed = size * claimed, CoordinateFrame = CoordinateFrame.Scaled };
        }

        var moved = Array.ConvertAll(centres, centre => centre + middle);
        if (
            Result is not null
            || figure != Figure.PackingRadius
            || Outline.System is not null
            || middle == default
            || !FitsBetter(moved, centres, instance.NewVerifier(), instance.Domain.Feasible.Tolerance)
        )
            return this with { Centres = centres, Claimed = claimed };
        warn($"the centres are taken as measured from the middle of the container, {middle}, as Packomania's are");
        return this with { Centres = moved, Claimed = claimed, CoordinateFrame = CoordinateFrame.FromMiddle };
    }

    /// <summary>The greater of the value that it claims, and the radius that its spacing implies.</summary>
    public double? BoldestClaim(Problem problem) =>
        new[] { Claimed, (Result?.Packing.Spacing - problem.Gap) / 2 * (1 - 1e-14) }.Max();

    /// <summary>One circle at the origin is in the region either way, but on its corner if it is not moved.</summary>
    private static bool FitsBetter(Point[] moved, Point[] unmoved, Verifier verifier, double tolerance)
    {
        if (verifier.Outside(moved).Length > 0)
            return false;
        var isLoneAtOrigin = unmoved is [var only] && only.Length <= tolerance;
        return verifier.Outside(unmoved).Length > 0 || (isLoneAtOrigin && verifier.Value(unmoved) <= tolerance);
    }

    /// <summary>Null if the JSON is a list of points, or GeoJSON.</summary>
    private static Result? ResultIn(System.Text.Json.JsonElement root) =>
        root.ValueKind == System.Text.Json.JsonValueKind.Object && !new Fields(root).Has("type")
            ? ResultJson.Read(root)
            : null;
}
