using Agopec.Cli.Sweeps;

namespace Agopec.Cli.Commands;

internal sealed class WatchCommand : Command
{
    public WatchCommand()
        : base("watch", "Follow a study or a sweep until it ends")
    {
        var name = this.With("study", Subject.Help);
        var outputs = new Outputs(this, more: SweepArguments.OutputHelp);
        var forSweep = new SweepArguments(this);
        var json = this.With(Parsers.JsonFlag("Print a line of JSON for each improvement"));
        var location = new Location(this, computes: true);
        SetAction(
            async (args, interrupt) =>
            {
                await using var session = await location.Open(args, interrupt);
                var subject = await Subject.Find(session, args.GetValue(name)!, interrupt);
                return await subject.Watch(new(outputs.Paths(args), forSweep, args), args.GetValue(json), interrupt);
            }
        );
    }
}
