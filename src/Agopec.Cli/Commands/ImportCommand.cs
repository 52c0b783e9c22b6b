namespace Agopec.Cli.Commands;

internal sealed class ImportCommand : Command
{
    public ImportCommand()
        : base("import", "Take in a whole study or sweep that 'export -o FILE.study' wrote, from any store")
    {
        var file = this.With("file", "The .study file");
        var name = this.With(Parsers.Text("--name", "text", "Store it under this name [default: its own]"));
        var location = new Location(this);
        SetAction(
            async (args, interrupt) =>
            {
                await using var session = await location.Open(args, interrupt);
                Interrupt.MustWindUp = true;
                var importing = session.Client.ImportAsync(args.GetValue(file)!, args.GetValue(name), interrupt);
                Console.WriteLine(
                    await SlowStep.Await(importing, "checking and storing the study", CancellationToken.None)
                );
            }
        );
    }
}
