using Agopec.Core.Verification;
using Agopec.Web;

namespace Agopec.Cli.Commands;

internal sealed class RunsCommand : Command
{
    public RunsCommand()
        : base("runs", "List the finished runs of a study")
    {
        var study = this.With("study", "The study's name");
        var json = this.With(Parsers.JsonFlag("Print a line of JSON for each run"));
        var location = new Location(this);
        SetAction(
            async (args, interrupt) =>
            {
                await using var session = await location.Open(args, interrupt);
                var subject = await Subject.Find(session, args.GetValue(study)!, interrupt);
                var runs = await subject.Runs(interrupt);
                if (args.GetValue(json))
                {
                    runs.ForEach(run => Console.WriteLine(Views.ToJson(RunView.Of(run, subject.Measured.Name))));
                }
                else
                {
                    Tables.Print([
                        ["run", "n", subject.Measured.Name, "seconds", "silo"],
                        .. runs.Select(run => Row(run, subject.Measured)),
                    ]);
                }
            }
        );
    }

    private static string[] Row(RunRecord run, Figure measured) =>
        [
            $"{run.Index}",
            $"{run.Count}",
            run.Radius is { } value ? measured.Safely(value, Tables.FullDigits) : $"failed: {run.Error}",
            Invariant($"{run.Seconds:F3}"),
            run.Silo,
        ];
}
