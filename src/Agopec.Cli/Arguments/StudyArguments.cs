using Agopec.Contracts;
using Agopec.Core.Metrics;
using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec.Cli.Arguments;

/// <summary>The problem and the search options that solve, submit and sweep share.</summary>
/// <param name="command">The command that takes them.</param>
/// <param name="asks">Whether the command has options for n and the radius.</param>
internal sealed class StudyArguments(Command command, bool asks = true)
{
    private readonly Argument<string> file = command.With(
        "problem",
        "A problem file, or a region alone: GeoJSON, WKT, a Shapefile or a CSV of vertices"
    );
    private readonly Option<long?>? count = asks
        ? command.With(Parsers.Whole("-n", "count", "Pack this many circles, with the largest radius"))
        : null;
    private readonly Option<double?>? radius = asks
        ? command.With(Parsers.Number("--radius", "length", "Pack as many circles of this radius as fit"))
        : null;
    private readonly Option<double?>? diameter = asks
        ? command.With(Parsers.Number("--diameter", "length", "Pack as many circles of this diameter as fit"))
        : null;
    private readonly Option<double?>? spacing = asks
        ? command.With(Parsers.Number("--spacing", "length", "Place as many points this far apart as fit"))
        : null;
    private readonly Option<bool> points = command.With(
        new Option<bool>("--points")
        {
            Description = "Place points as far apart as can be; they may stand on the boundary",
        }
    );
    private readonly Option<string?> standing = command.With(
        Parsers.Text("--fixed", "file", "Keep clear of these centres, which stand already")
    );
    private readonly Option<double?> gap = command.With(
        Parsers.Number("--gap", "length", "Keep this much between circles, such as a saw's kerf")
    );
    private readonly Option<double?> margin = command.With(
        Parsers.Number("--margin", "length", "Keep this much between circles and the boundary")
    );
    private readonly Option<Crs?> crs = command.With(CrsOption());
    private readonly Option<long?> runs = command.With(
        Parsers.Whole("--runs", "count", "End after this many runs [default, with no other limit: 10]")
    );
    private readonly Option<TimeSpan?> time = command.With(Parsers.Time("End after this long"));
    private readonly Option<double?> target = command.With(
        Parsers.Number("--target", "radius", "End once this radius is reached")
    );
    private readonly Option<long?> seed = command.With(
        Parsers.Whole("--seed", "number", "The seed of the random numbers [default: 1]")
    );
    private readonly Option<Method> method = command.With(
        Parsers.Option("--method", "refined|paper", "The search [default: refined]", Json.Choice<Method>)
    );
    private readonly Option<string?> name = command.With(
        Parsers.Text("--name", "text", "The study's name; the same name again carries that study on")
    );
    private readonly Option<string?> start = command.With(
        Parsers.Text("--start", "file", "Begin every run from these centres: a result, a CSV, or Packomania's text")
    );

    public static Option<Crs?> CrsOption() =>
        Parsers.Option<Crs?>("--crs", "plane|wgs84", "What the coordinates are, whatever the files say", text =>
            Json.Choice<Crs>(text)
        );

    public string Stem(ParseResult args) =>
        string.Concat(
                Path.GetFileNameWithoutExtension(args.GetValue(file)!)
                    .Where(c => char.IsLetterOrDigit(c) || c is '-' or '_')
                    .Take(40)
            )
            .TrimStart('-')
            is { Length: > 0 } stem
            ? stem
            : "study";

    /// <summary>The problem in the file, with the options applied to it.</summary>
    public Problem Read(ParseResult args)
    {
        var path = args.GetValue(file)!;
        var problem = ProblemFile.Load(path, args.GetValue(crs), Messages.Warn);
        problem = problem with
        {
            Gap = args.GetValue(gap) ?? problem.Gap,
            Margin = args.GetValue(margin) ?? problem.Margin,
            Points = args.GetValue(points) || problem.Points,
            Fixed = args.GetValue(standing) is { } sites
                ? [.. problem.Fixed, .. Claim.Load(sites).Centres]
                : problem.Fixed,
        };
        if (asks && args.GetValue(radius!) is not null && args.GetValue(diameter!) is not null)
            throw new InputException("give either --radius or --diameter, not both");
        problem = asks
            ? problem.Asking(
                args.GetValue(count!),
                args.GetValue(radius!) ?? args.GetValue(diameter!) / 2,
                args.GetValue(spacing!)
            )
            : problem.Asking(problem.HasPoints ? 2 : 1, null);
        return problem is { Count: null, WantedRadius: null }
            ? throw new InputException(
                "say how many to place with -n, how large they are with --radius or --diameter, or how far apart with --spacing",
                path
            )
            : problem;
    }

    /// <summary>Makes every other check that needs no silo, and reads the search options.</summary>
    public (Instance Instance, StudyOptions Options) Prepare(ParseResult args, Problem problem)
    {
        var instance = InputException.Within(args.GetValue(file), () => new Instance(problem));
        Core.Surveys.CountBound.RequireWithinLimit(instance.Arena);
        instance.Arena.Warnings.ForEach(Messages.Warn);
        return (
            instance,
            new()
            {
                Name = args.GetValue(name) is { } given ? StudyName.Checked(given) : null,
                Runs = args.GetValue(runs),
                Time = args.GetValue(time),
                Target = args.GetValue(target),
                Seed = args.GetValue(seed) ?? 1,
                Method = args.GetValue(method),
                Start = args.GetValue(start) is { } centres ? Start(centres, instance) : null,
            }
        );
    }

    private static IReadOnlyList<Point> Start(string path, Instance instance)
    {
        var centres = Claim.Load(path).In(instance, warning => Messages.Warn($"{path}: {warning}"));
        var outside = new Core.Verification.Verifier(instance).Outside(centres).Length;
        if (outside == centres.Count)
            throw new InputException("none of these centres is in the region", path);
        if (outside > 0)
            Messages.Warn($"{path}: {outside} of the {centres.Count} centres are outside the region, and are not used");
        return centres;
    }
}
