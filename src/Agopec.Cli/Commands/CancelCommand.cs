namespace Agopec.Cli.Commands;

internal sealed class CancelCommand : Command
{
    public CancelCommand()
        : base("cancel", "Stop a study or a sweep, keeping all that it has found")
    {
        var name = this.With("study", Subject.Help);
        var location = new Location(this);
        SetAction(
            async (args, interrupt) =>
            {
                await using var session = await location.Open(args, interrupt);
                var subject = await Subject.Find(session, args.GetValue(name)!, interrupt);
                await subject.Cancel(interrupt);
            }
        );
    }
}
