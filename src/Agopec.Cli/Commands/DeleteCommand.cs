namespace Agopec.Cli.Commands;

internal sealed class DeleteCommand : Command
{
    public DeleteCommand()
        : base("delete", "Stop a study or a sweep, and remove it for good")
    {
        var name = this.With("study", Subject.Help);
        var location = new Location(this) { MakesRoom = true };
        SetAction(
            async (args, interrupt) =>
            {
                await using var session = await location.Open(args, interrupt);
                var subject = await Subject.Find(session, args.GetValue(name)!, interrupt);
                await subject.Delete(interrupt);
                Messages.Note($"deleted {args.GetValue(name)}");
            }
        );
    }
}
