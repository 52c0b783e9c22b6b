using Agopec.Core.Basics;
using Agopec.Core.Questions;
using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec.Cli.Terminal;

/// <summary>What is printed of a study and of a packing.</summary>
internal static class Summary
{
    /// <summary>How many silos a summary names.</summary>
    private const int NamedSilos = 4;

    /// <summary>How many of a silo's runs a table names.</summary>
    private const int NamedRuns = 8;

    /// <summary>How many of the chosen sites a summary names.</summary>
    private const int NamedSites = 30;

    /// <summary>The answer first, and then the facts behind it.</summary>
    public static void Print(Result result, Instance? instance, params (string, string?)[] more)
    {
        var answer = result.Answer;
        Console.WriteLine(answer.Headline);
        if (answer.Fits)
            Console.WriteLine(string.Join("; ", new[] { answer.Quality, answer.Yield }.OfType<string>()));
        Console.WriteLine();
        PrintRanking(result);
        Tables.Facts([.. answer.Fits ? Of(result, instance) : [], .. more]);
    }

    public static (string, string?)[] Of(StudyStatus status) =>
        [
            ("answer", status.Standing?.InWords()),
            ("study", $"{status.Name} ({Json.Name(status.State)})"),
            (
                "search",
                $"{Json.Name(status.Method)}, seed {status.Seed}, {(status.Width is { } width ? $"width {width}, " : "")}{status.RunsFinished}{(status.RunLimit is { } runs ? $" of {runs}" : "")} {((status.RunLimit ?? status.RunsFinished) == 1 ? "run" : "runs")}"
                    + $" in {Durations.Format(status.Elapsed)}{(status.TimeLimit is { } limit ? $" of {Durations.Format(limit)}" : "")}"
                    + (
                        status.BestHits > 0
                            ? $"; {Counted.Of(status.BestHits, "independent start")} reached this answer"
                            : ""
                    )
            ),
            (
                "silos",
                status.Silos.Count > 1
                    ? string.Join(", ", status.Silos.Take(NamedSilos).Select(Share))
                        + More(status.Silos.Count - NamedSilos)
                    : null
            ),
            ("note", status.Note),
        ];

    /// <summary>When a study last gained, by how much, and by which run; null until it has a packing.</summary>
    public static string? LastGain(StudyStatus status)
    {
        if (status.ImprovedAt is not { } at)
            return null;
        var size = status.ImprovedBy is { } share ? Invariant($"{share:0.0e0} relative") : "the first answer";
        var run = status.ImprovedByRun is { } index ? $", by run {index}" : "";
        return $"{size} at {Durations.Format(at)}{run}; none in the {Durations.Format(status.Elapsed - at)} since";
    }

    /// <summary>
    /// Warns, with the place, if a limit kept a packing from being measured as closely as is promised.
    /// </summary>
    public static void WarnIfImprecise(Instance? instance, Packing packing)
    {
        if (instance?.NewVerifier().Imprecision(packing) is { } warning)
            Messages.Warn(warning);
    }

    /// <summary>
    /// Says so if a study was not given a limit that was asked for, because it would have cut it short.
    /// </summary>
    public static void NoteUnusedLimits(StudyStatus status, long? runs, TimeSpan? time)
    {
        if (status.RunsActive == 0)
            return;
        if ((runs is not null && status.RunLimit is null) || (time is not null && status.TimeLimit is null))
            Messages.Note(
                "a study at work gets no new kind of limit, which could end it sooner; cancel it first to set one"
            );
    }

    /// <summary>A table of what each silo has done and is doing.</summary>
    public static void PrintSilos(IReadOnlyList<SiloWork> silos)
    {
        if (silos.Count == 0)
            return;
        Console.WriteLine();
        Tables.Print([
            ["silo", "runs", "thread time", "runs under way"],
            .. silos.Select(Row),
        ]);

        static string[] Row(SiloWork silo) =>
            [
                silo.Name,
                $"{silo.Runs}",
                Durations.Format(TimeSpan.FromSeconds(silo.Seconds)),
                string.Join(", ", silo.ActiveRuns.Take(NamedRuns)) + More(silo.ActiveRuns.Count - NamedRuns),
            ];
    }

    public static (string, string?)[] Of(Result result, Instance? instance)
    {
        var (problem, packing) = result;
        var words = result.Wording;
        var jamming =
            packing.Rattlers.Count < packing.Centers.Count
                ? Counted.Of(packing.Rattlers.Count, "rattler")
                : "no circle is jammed";
        return
        [
            ($"{words.Thing}s", $"{packing.Centers.Count}"),
            (words.MeasuredName, $"{words.MeasuredValue} ({words.Accuracy})"),
            ("farthest", packing.Farthest is { } farthest ? $"{farthest} is the last place to be reached" : null),
            (
                "unreachable",
                packing.Unreachable is > 0 and var stranded
                    ? $"{Demand.InWords(stranded)} lie where no path goes"
                    : null
            ),
            ("paths", words.Excursion),
            (
                "sites",
                problem.SiteNames.Count > 0 && packing.Gains.Count == 0
                    ? string.Join(", ", result.Names.Where(name => name != "").Take(NamedSites))
                        + More(packing.Centers.Count - NamedSites)
                    : null
            ),
            ("fixed", Fixed(problem, instance)),
            (
                "rows",
                result.Rows is [_, ..] rows
                    ? $"{rows.Max(each => each.Row)}, the longest with {rows.Max(each => each.Place)}"
                    : null
            ),
            (
                problem.Parcels?.Key ?? "",
                result.Counts is { } counts
                    ? string.Join(", ", counts.Take(NamedSites).Select(each => $"{each.Key}: {each.Value}"))
                        + More(counts.Count - NamedSites)
                    : null
            ),
            .. problem.TableAccounts.Distinct().Select(account => ("table", (string?)account)),
            ("coordinates", Coordinates.Describe(problem)),
            ("density", words.Density),
            (
                "contacts",
                result.HasContacts
                    ? $"{packing.Contacts.Count} between circles, {Counted.Of(packing.BoundaryContacts.Count, "circle")} on the boundary, {jamming}"
                    : null
            ),
        ];
    }

    /// <summary>Why a result does not answer its problem; null if it does.</summary>
    public static string? Shortfall(Result result) => result.Answer is { Fits: false } answer ? answer.Headline : null;

    /// <summary>How many fixed centres are used. Under a speed, those that no path reaches are not.</summary>
    private static string? Fixed(Problem problem, Instance? instance)
    {
        if (problem.Fixed.Count == 0)
            return null;

        var used = problem.HasStraightPaths ? problem.Fixed.Count : (instance ?? new(problem)).Domain.Fixed.Length;
        return $"{used} existing"
            + (
                used < problem.Fixed.Count
                    ? $"; {Counted.Of(problem.Fixed.Count - used, "other is", "others are")} left out, since no path leads there"
                    : ""
            );
    }

    /// <summary>The first of the sites, with the demand that each adds.</summary>
    private static void PrintRanking(Result result)
    {
        var (packing, names) = (result.Packing, result.Names);
        if (packing.Gains.Count == 0)
            return;

        var rows = packing
            .Gains.Take(NamedSites)
            .Select(
                string[] (gain, site) =>
                    [
                        $"{site + 1}",
                        Demand.InWords(gain),
                        $"{names.ElementAtOrDefault(site)} {packing.Centers[site]}".Trim(),
                    ]
            );
        Tables.Print([
            ["rank", "adds", "site"],
            .. rows,
        ]);
        Console.WriteLine(packing.Gains.Count > NamedSites ? $"{More(packing.Gains.Count - NamedSites).Trim()}\n" : "");
    }

    private static string Share(SiloWork silo) => $"{silo.Name} ({Counted.Of(silo.Runs, "run")})";

    private static string More(int unnamed) => unnamed > 0 ? $" and {unnamed} more" : "";
}
