namespace Agopec.Cli.Commands;

internal sealed class ResumeCommand : Command
{
    public ResumeCommand()
        : base("resume", "Carry a study on. On a cluster this returns at once, unless there are files to write")
    {
        var study = this.With("study", "The study's name");
        var runs = this.With(Parsers.Whole("--runs", "count", "Raise the limit on runs to this"));
        var time = this.With(Parsers.Time("Work for this much longer"));
        var accept = this.With(
            new Option<bool>("--accept-solver") { Description = "Go on although the solver's version has changed" }
        );
        var outputs = new Outputs(this);
        var location = new Location(this, computes: true);
        SetAction(
            async (args, interrupt) =>
            {
                var files = outputs.Checked(args);
                await using var session = await location.Open(args, interrupt);
                var status = await session.Client.ResumeAsync(
                    args.GetValue(study)!,
                    args.GetValue(runs),
                    args.GetValue(time),
                    args.GetValue(accept),
                    interrupt
                );
                if (status.State != StudyState.Running)
                    Messages.Note("the study has reached its limit; give it more --runs or --time");
                if (session.Embedded is not null || files.Length > 0)
                {
                    return await Following.ToTheEnd(
                        session,
                        status.Name,
                        null,
                        files,
                        Report.Summary,
                        owned: session.Embedded is not null,
                        interrupt
                    );
                }
                Tables.Facts(Summary.Of(status));
                return ExitCode.Done;
            }
        );
    }
}
