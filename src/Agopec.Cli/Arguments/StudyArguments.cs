using Agopec.Contracts;
using Agopec.Core.Questions;
using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec.Cli.Arguments;

/// <summary>The problem and the search options that solve, submit and sweep share.</summary>
/// <param name="command">The command that takes them.</param>
/// <param name="asks">Whether the command has options for n and the radius.</param>
internal sealed class StudyArguments(Command command, bool asks = true)
{
    private readonly ProblemArguments problem = new(command, asks);
    private readonly Option<long?> runs = command.With(
        Parsers.Whole("--runs", "count", "End after this many runs [default, with no other limit: 10]")
    );
    private readonly Option<TimeSpan?> time = command.With(Parsers.Time("End after this long"));
    private readonly Option<Quantity?> target = command.With(
        Parsers.Length("--target", "End once this radius, size, scale or amount of demand is reached", "radius")
    );
    private readonly Option<long?> seed = command.With(
        Parsers.Whole("--seed", "number", "The seed of the random numbers [default: 1]")
    );
    private readonly Option<Method?> method = command.With(
        Parsers.Choice<Method>("--method", "The search [default: refined]")
    );
    private readonly Option<bool> independent = command.With(
        Parsers.Flag("--independent", "Make every run a restart, which builds on no earlier one")
    );
    private readonly Option<long?> width = command.With(
        Parsers.Whole(
            "--width",
            "threads",
            "Keep this many threads busy from the start; the result depends on it [default: with --time alone, the cluster's threads]"
        )
    );

    private readonly Option<string?> name = command.With(
        Parsers.Text("--name", "text", "The study's name; the same name again carries that study on")
    );
    private readonly Option<string[]> starts = command.With(
        Parsers.Files("--start", "Begin runs from these centres: a result, or any file of points; may be repeated")
    );

    public string Stem(ParseResult args)
    {
        var letters = Path.GetFileNameWithoutExtension(problem.Path(args) ?? "")
            .Where(c => char.IsLetterOrDigit(c) || c is '-' or '_');
        return string.Concat(letters.Take(40)).TrimStart('-') is { Length: > 0 } stem ? stem : "study";
    }

    /// <summary>The problem in the file, with the options applied to it.</summary>
    public Problem Read(ParseResult args) => problem.Read(args);

    /// <summary>Makes every other check that needs no silo, and reads the search options.</summary>
    public (Instance Instance, StudyOptions Options) Prepare(ParseResult args, Problem read)
    {
        var instance = InputException.Within(problem.Path(args), () => new Instance(read));
        instance.RequireAnswerable();
        instance.Domain.Warnings.ForEach(Messages.Warn);
        var options = new StudyOptions
        {
            Name = args.GetValue(name) is { } given ? StudyName.Checked(given) : null,
            Runs = args.GetValue(runs),
            Time = args.GetValue(time),
            Target = InputException.Within("--target", () => args.GetValue(target)?.AsDistance(read)),
            Seed = args.GetValue(seed) ?? 1,
            Method = args.GetValue(method) ?? Method.Refined,
            Independent = args.GetValue(independent),
            Width = args.GetValue(width) is { } threads ? (int)Math.Clamp(threads, 0, int.MaxValue) : null,
            MoreStarts = Array.ConvertAll(args.GetValue(starts) ?? [], path => Start(path, instance)),
        };
        return (instance, options);
    }

    private static IReadOnlyList<Point> Start(string path, Instance instance)
    {
        var centres = Claim.Load(path).In(instance, warning => Messages.Warn($"{path}: {warning}")).Centres;
        InputException.Within(path, () => instance.Question.RequireStart(centres.Count));
        var verifier = instance.NewVerifier();
        var outside = verifier.Outside(centres).Length;
        if (outside == centres.Count)
            throw new InputException("none of these centres is in the region", path);
        var verb = outside == 1 ? "is" : "are";
        if (outside > 0)
            Messages.Warn(
                $"{path}: {outside} of the {centres.Count} centres {verb} {verifier.OutsideWords}, and {verb} not used"
            );
        return centres;
    }
}
