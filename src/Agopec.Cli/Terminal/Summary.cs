using Agopec.Formats.Text;

namespace Agopec.Cli.Terminal;

/// <summary>What is printed of a study and of a packing.</summary>
internal static class Summary
{
    public static (string, string?)[] Of(StudyStatus status) =>
        [
            ("study", $"{status.Name} ({Json.Name(status.State)})"),
            (
                "search",
                $"{Json.Name(status.Method)}, seed {status.Seed}, {status.RunsFinished}{(status.RunLimit is { } runs ? $" of {runs}" : "")} runs"
                    + $" in {Durations.Format(status.Elapsed)}{(status.TimeLimit is { } limit ? $" of {Durations.Format(limit)}" : "")}"
                    + (status.BestHits > 0 ? $"; {status.BestHits} reached the best" : "")
            ),
            ("note", status.Note),
        ];

    public static (string, string?)[] Of(Result result)
    {
        var (problem, packing) = result;
        var unit =
            problem.Crs == Crs.Plane ? ""
            : problem.Speed.Value == 1 ? " m"
            : " s";
        return
        [
            (
                "coordinates",
                problem.Crs == Crs.Wgs84 ? "longitude and latitude (WGS 84); distances are on the ground" : null
            ),
            (
                problem.HasPoints ? "points" : "circles",
                $"{packing.Centers.Count}"
                    + (
                        result.UpperBound is { } bound
                            ? Invariant($" {Size(problem)}{unit} fit; ")
                                + (bound <= packing.Centers.Count ? "no more can" : $"the upper bound is {bound}")
                            : ""
                    )
            ),
            ("fixed", problem.Fixed.Count > 0 ? $"{problem.Fixed.Count} more stand already" : null),
            (
                problem.HasPoints ? "spacing" : "radius",
                Invariant(
                    $"{packing.Spacing ?? packing.Radius:G15}{unit} (verified, to {packing.Accuracy:0e0} relative)"
                )
            ),
            (
                "density",
                problem.HasPoints ? null : Invariant($"{packing.Density:F6} (barriers {packing.BarrierDensity:F6})")
            ),
            (
                "contacts",
                result.Method == Method.Paper
                    ? null
                    : $"{packing.Contacts.Count} between circles, {packing.BoundaryContacts.Count} circles on the boundary, "
                        + (
                            packing.Rattlers.Count < packing.Centers.Count
                                ? $"{packing.Rattlers.Count} rattlers"
                                : "no circle is jammed"
                        )
            ),
        ];
    }

    /// <summary>Why a result does not answer its problem; null if it does.</summary>
    public static string? Shortfall(Result result) =>
        result switch
        {
            _ when result.Problem.IsMetBy(result.Packing.Radius) => null,
            {
                Problem: { HasPoints: true, WantedRadius: not null },
                Packing: { Centers.Count: 1, Spacing: var reached }
            } => Invariant(
                $"no point {Size(result.Problem)} fits; the farthest from the fixed ones that was found is {reached:G12} away"
            ),
            { Packing: { Centers.Count: 1, Radius: <= 0 } } => "no circle fits: the margin leaves no room",
            { Problem.Radius: { } wanted, Packing: { Centers.Count: 1, Radius: var largest } } => Invariant(
                $"no circle of radius {wanted} fits; the largest that would has radius {largest:G12} (diameter {2 * largest:G12})"
            ),
            { Problem.WantedRadius: not null } => $"no packing {Size(result.Problem)} was found before the study ended",
            _ => $"found no way to fit {result.Packing.Centers.Count} circles of any radius with this gap and margin",
        };

    private static string Size(Problem problem) =>
        problem.Spacing is { } spacing ? Invariant($"at spacing {spacing}") : Invariant($"of radius {problem.Radius}");
}
