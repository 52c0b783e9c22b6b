namespace Agopec.Cli.Commands;

internal sealed class ExportCommand : Command
{
    public ExportCommand()
        : base("export", "Write a study's best packing so far")
    {
        var study = this.With("study", "The study's name");
        var outputs = new Outputs(this, required: true);
        var location = new Location(this);
        SetAction(
            async (args, interrupt) =>
            {
                var files = outputs.Checked(args);
                await using var session = await location.Open(args, interrupt);
                var result = await session.Client.GetResultAsync(args.GetValue(study)!, interrupt);
                if ((result is null ? "the study has no packing yet" : Summary.Shortfall(result)) is { } shortfall)
                    return Messages.Fail(ExitCode.Failed, shortfall);
                Outputs.Write(files, result!);
                Summary.Print(result!);
                return ExitCode.Done;
            }
        );
    }
}
