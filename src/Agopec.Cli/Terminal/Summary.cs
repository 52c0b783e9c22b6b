using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec.Cli.Terminal;

/// <summary>What is printed of a study and of a packing.</summary>
internal static class Summary
{
    /// <summary>The answer first, and then the facts behind it.</summary>
    public static void Print(Result result, params (string, string?)[] more)
    {
        var answer = Answer.Of(result);
        Console.WriteLine(answer.Headline);
        if (answer.Fits)
            Console.WriteLine(string.Join("; ", new[] { answer.Quality, answer.Yield }.OfType<string>()));
        Console.WriteLine();
        Tables.Facts([.. answer.Fits ? Of(result) : [], .. more]);
    }

    public static (string, string?)[] Of(StudyStatus status) =>
        [
            ("study", $"{status.Name} ({Json.Name(status.State)})"),
            (
                "search",
                $"{Json.Name(status.Method)}, seed {status.Seed}, {status.RunsFinished}{(status.RunLimit is { } runs ? $" of {runs}" : "")} {((status.RunLimit ?? status.RunsFinished) == 1 ? "run" : "runs")}"
                    + $" in {Durations.Format(status.Elapsed)}{(status.TimeLimit is { } limit ? $" of {Durations.Format(limit)}" : "")}"
                    + (
                        status is { RunsFinished: 0, Radius: not null, State: not StudyState.Running }
                            ? "; the first were cut short"
                            : ""
                    )
                    + (status.BestHits > 0 ? $"; {status.BestHits} reached the best on their own" : "")
            ),
            ("note", status.Note),
        ];

    public static (string, string?)[] Of(Result result)
    {
        var (problem, packing) = result;
        var measured = Answer.Measured(result).Split(' ', 2);
        var hasContacts = result.Method != Method.Paper && problem.WantedRadius is null;
        var jamming =
            packing.Rattlers.Count < packing.Centers.Count
                ? $"{packing.Rattlers.Count} rattlers"
                : "no circle is jammed";
        return
        [
            (problem.HasPoints ? "points" : "circles", $"{packing.Centers.Count}"),
            (measured[0], Invariant($"{measured[1]} (verified, to {packing.Accuracy:0e0} relative)")),
            ("fixed", problem.Fixed.Count > 0 ? $"{problem.Fixed.Count} more stand already" : null),
            ("coordinates", Answer.Coordinates(problem)),
            (
                "density",
                problem.HasPoints ? null : Invariant($"{packing.Density:F6} (barriers {packing.BarrierDensity:F6})")
            ),
            (
                "contacts",
                hasContacts
                    ? $"{packing.Contacts.Count} between circles, {packing.BoundaryContacts.Count} circles on the boundary, {jamming}"
                    : null
            ),
        ];
    }

    /// <summary>Why a result does not answer its problem; null if it does.</summary>
    public static string? Shortfall(Result result) =>
        Answer.Of(result) is { Fits: false } answer ? answer.Headline : null;
}
