using Agopec.Cli.Sweeps;

namespace Agopec.Cli.Commands;

internal sealed class ExportCommand : Command
{
    public ExportCommand()
        : base("export", "Write a study's best packing so far, or a sweep's table or rows")
    {
        var name = this.With("study", Subject.Help);
        var outputs = new Outputs(this, more: SweepArguments.OutputHelp);
        var forSweep = new SweepArguments(this);
        var location = new Location(this);
        SetAction(
            async (args, interrupt) =>
            {
                await using var session = await location.Open(args, interrupt);
                var subject = await Subject.Find(session, args.GetValue(name)!, interrupt);
                return await subject.Export(new(outputs.Paths(args), forSweep, args), interrupt);
            }
        );
    }
}
