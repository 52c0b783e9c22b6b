using Agopec.Core.Metrics;
using Agopec.Core.Regions;
using Agopec.Core.Verification;
using Agopec.Formats.Outlines;
using Agopec.Formats.Text;

namespace Agopec.Formats.Results;

/// <summary>
/// Centres that a file offers, and what it says of them: a whole result, or bare centres as CSV or in Packomania's
/// form.
/// </summary>
/// <param name="Centres">The centres.</param>
/// <param name="Radius">The radius claimed, if any.</param>
/// <param name="Result">The result, if the file is one.</param>
internal sealed record Claim(IReadOnlyList<Point> Centres, double? Radius, Result? Result)
{
    public static Claim Load(string path) => InputException.Within(path, () =>
        {
            var text = InputFile.Text(path);
            var claim = OutlineFile.IsJson(text) ? Of(Json.Read(text, ResultJson.Read)) : Of(PointList.Read(text));
            Limits.Require(claim.Centres.Count, Limits.Circles, "circles");
            return claim.Centres.Count > 0 ? claim : throw new InputException("there are no centres");
        });

    /// <summary>
    /// The centres in a problem's coordinates. Packomania measures from the middle of the container, so bare centres
    /// that lie in the region only when read that way are moved, and <paramref name="warn"/> is told.
    /// </summary>
    public IReadOnlyList<Point> In(Instance instance, Action<string> warn)
    {
        var verifier = new Verifier(instance);
        var middle = instance.Problem.Container.Disc?.Centre ?? instance.Problem.Container.Polygons!.Bounds().Centre;
        Point[] moved = [.. Centres.Select(centre => centre + middle)];
        if (Result is not null || verifier.Outside(Centres).Length == 0 || verifier.Outside(moved).Length > 0)
            return Centres;
        warn($"the centres are taken as measured from the middle of the container, {middle}, as Packomania's are");
        return moved;
    }

    /// <summary>The radius that it claims, as such or by a spacing.</summary>
    public double? LargestRadius(Problem problem) =>
        new[] { Radius, (Result?.Packing.Spacing - problem.Gap) / 2 * (1 - 1e-14) }.Max();

    private static Claim Of(PointList points) => new(points.Points, points.Radius, null);

    private static Claim Of(Result result) => new(result.Packing.Centers, result.Packing.Radius, result);
}
