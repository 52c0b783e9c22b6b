using Agopec.Cli.Sweeps;
using Agopec.Client;
using Agopec.Contracts;

namespace Agopec.Cli.Commands;

internal sealed class SweepCommand : Command
{
    public SweepCommand()
        : base("sweep", "Run a study for each n, and make one table. The same command again carries the sweep on")
    {
        var list = this.With(Parsers.Option("-n", "counts", "The counts, such as 50..100:5,150", CountList.Parse));
        list.Required = true;
        var study = new StudyArguments(this, asks: false);
        var files = new Outputs(this, more: SweepArguments.OutputHelp);
        var forSweep = new SweepArguments(this);
        var detach = this.With(Parsers.Flag("--detach", "Store the sweep, print its name and return"));
        var location = new Location(this, computes: true);
        SetAction(
            async (args, interrupt) =>
            {
                var counts = args.GetValue(list)!;
                var outputs = forSweep.Read(args, files.Paths(args), counts);
                if (args.GetValue(detach) && outputs.HasFiles)
                    throw new InputException(
                        "a detached sweep writes no files; use 'agopec export' or 'watch' for them",
                        "--detach"
                    );
                var (instance, options) = study.Prepare(args, study.Read(args));
                outputs.RequireSuited(instance.Problem);
                var name = options.Name ?? $"{study.Stem(args)}-{Digest(instance.Problem, options)}";

                await using var session = await location.Open(args, interrupt, idle: args.GetValue(detach));
                var sweep = await session.Client.SubmitSweepAsync(
                    instance.Problem,
                    counts,
                    options with
                    {
                        Name = name,
                    },
                    interrupt
                );
                if (await session.Client.FindAsync(name, CancellationToken.None) is not null)
                    Messages.Warn($"a study is named '{name}' too, so other commands know this sweep as '{name}/'");
                if (args.GetValue(detach))
                {
                    Console.WriteLine(sweep.Name);
                    if (sweep.State == StudyState.Running && session.WhyWaiting is { } waiting)
                        Messages.Note(waiting);
                    return ExitCode.Done;
                }

                var following = new SweepFollowing(session, outputs, session.OwnsSilos)
                {
                    Counts = counts.ToHashSet(),
                    Instance = instance,
                };
                return await following.ToTheEnd(sweep, interrupt);
            }
        );
    }

    /// <summary>
    /// The end of a sweep's default name, by which the same command finds it again. It must never change.
    /// </summary>
    private static string Digest(Problem problem, StudyOptions options)
    {
        var starts = string.Concat(options.MoreStarts.SelectMany(start => start));
        var independent = options.Independent ? "independent" : "";
        return StudyName.Digest(
            $"{ProblemFile.Identity(problem)} {options.Method} {options.Seed} {starts}{independent}"
        )[..6];
    }
}
