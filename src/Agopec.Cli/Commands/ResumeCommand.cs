using Agopec.Cli.Sweeps;

namespace Agopec.Cli.Commands;

internal sealed class ResumeCommand : Command
{
    public ResumeCommand()
        : base(
            "resume",
            "Carry a study or a sweep on. On a cluster this returns at once, unless there are files to write"
        )
    {
        var name = this.With("study", Subject.Help);
        var runs = this.With(Parsers.Whole("--runs", "count", "Raise the limit on runs to this"));
        var time = this.With(Parsers.Time("Work for this much longer"));
        var accept = this.With(Parsers.Flag("--accept-solver", "Go on although the solver's version has changed"));
        var outputs = new Outputs(this, more: SweepArguments.OutputHelp);
        var forSweep = new SweepArguments(this);
        var location = new Location(this, computes: true);
        SetAction(
            async (args, interrupt) =>
            {
                await using var session = await location.Open(args, interrupt);
                var subject = await Subject.Find(session, args.GetValue(name)!, interrupt);
                var more = new Extension(args.GetValue(runs), args.GetValue(time), args.GetValue(accept));
                return await subject.Resume(more, new(outputs.Paths(args), forSweep, args), interrupt);
            }
        );
    }
}
