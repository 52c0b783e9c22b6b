using Agopec.Contracts;

namespace Agopec.Cli.Commands;

internal sealed class SolveCommand : Command
{
    public SolveCommand()
        : base("solve", "Pack a problem: submit it, watch it and export the result")
    {
        var study = new StudyArguments(this);
        var outputs = new Outputs(this);
        var json = this.With(Parsers.JsonFlag("Print the result's JSON, and nothing else"));
        var location = new Location(this, computes: true);
        SetAction(
            async (args, interrupt) =>
            {
                var files = outputs.Checked(args);
                var read = await SlowStep.Run(() => study.Read(args), "reading the files", interrupt);
                Outputs.RequireSuited(files, read);

                // Preparing the problem and starting the silo take about as long as each other.
                var opening = Task.Run(() => location.Open(args, interrupt), interrupt);
                var (instance, options) = await SlowStep.Run(
                    () => study.Prepare(args, read),
                    "checking that the problem has an answer",
                    interrupt
                );
                await using var session = await opening;
                session.Expect(instance);
                var submitting = session.Client.SubmitOrResumeAsync(
                    instance.Problem,
                    options with
                    {
                        Name = options.Name ?? StudyName.MakeUp(study.Stem(args)),
                    },
                    interrupt
                );
                var status = await SlowStep.Await(submitting, "working out a bound, and storing the study", interrupt);
                Summary.NoteUnusedLimits(status, options.Runs, options.Time);
                return await Following.ToTheEnd(
                    session,
                    status.Name,
                    instance,
                    files,
                    args.GetValue(json) ? Report.Result : Report.Summary,
                    owned: session.OwnsSilos,
                    Outputs.Picture(args),
                    interrupt
                );
            }
        );
    }
}
