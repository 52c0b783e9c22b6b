using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Verification;
using Agopec.Formats.Outlines;
using Agopec.Formats.Text;

namespace Agopec.Formats.Results;

/// <summary>Centres that a file offers, and what it says of them: a whole result, or bare centres as CSV or in Packomania's form.</summary>
/// <param name="Centres">The centres.</param>
/// <param name="Radius">The radius claimed, if any.</param>
/// <param name="Result">The result, if the file is one.</param>
internal sealed record Claim(IReadOnlyList<Point> Centres, double? Radius, Result? Result)
{
    public static Claim Load(string path) => InputException.Within(path, () =>
        {
            var text = InputFile.Text(path);
            var claim =
                OutlineFile.IsJson(text) && Json.Read(text, ResultJson.Read) is var result
                    ? new Claim(result.Packing.Centers, result.Packing.Radius, result)
                    : Of(PointList.Read(text));
            Limits.Require(claim.Centres.Count, Limits.Circles, "circles");
            return claim.Centres.Count > 0 ? claim : throw new InputException("there are no centres");
        });

    /// <summary>
    /// The centres in a problem's coordinates. Packomania measures from the middle of the container, so bare centres that lie in the
    /// region only when read that way are moved, and <paramref name="warn"/> is told.
    /// </summary>
    public IReadOnlyList<Point> In(Arena arena, Action<string> warn)
    {
        var verifier = new Verifier(arena);
        var middle = arena.Problem.Container.Disc?.Centre ?? arena.Problem.Container.Polygons!.Bounds().Centre;
        Point[] moved = [.. Centres.Select(centre => centre + middle)];
        if (Result is not null || verifier.Strays(Centres).Length == 0 || verifier.Strays(moved).Length > 0)
            return Centres;
        warn($"the centres are taken as measured from the middle of the container, {middle}, as Packomania's are");
        return moved;
    }

    private static Claim Of(PointList points) => new(points.Points, points.Radius, null);
}
