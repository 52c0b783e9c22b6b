using Agopec.Cli.Sweeps;
using Agopec.Client;
using Agopec.Formats.Text;

namespace Agopec.Cli.Commands;

internal sealed class ExportCommand : Command
{
    public ExportCommand()
        : base("export", "Write a study's best answer so far, or a sweep's table or rows; to FILE.study, all of either")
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
                var isWhole = outputs
                    .Paths(args)
                    .ToLookup(path => path.EndsWith(StudyFile.Extension, StringComparison.OrdinalIgnoreCase));
                foreach (var path in isWhole[true])
                {
                    OutputFile.RequireWritable(path);
                    await subject.ExportWhole(path, interrupt);
                }

                return isWhole.Contains(true) && !isWhole.Contains(false)
                    ? ExitCode.Done
                    : await subject.Export(new([.. isWhole[false]], forSweep, args), interrupt);
            }
        );
    }
}
