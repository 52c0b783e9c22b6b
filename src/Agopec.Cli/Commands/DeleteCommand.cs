namespace Agopec.Cli.Commands;

internal sealed class DeleteCommand : Command
{
    public DeleteCommand()
        : base("delete", "Stop a study and remove it for good")
    {
        var study = this.With("study", "The study's name");
        var location = new Location(this);
        SetAction(
            async (args, interrupt) =>
            {
                await using var session = await location.Open(args, interrupt);
                await session.Client.DeleteAsync(args.GetValue(study)!, interrupt);
                Messages.Note($"deleted {args.GetValue(study)}");
            }
        );
    }
}
