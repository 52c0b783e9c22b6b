namespace Agopec.Cli.Commands;

internal sealed class CancelCommand : Command
{
    public CancelCommand()
        : base("cancel", "Stop a study, keeping all that it has found")
    {
        var study = this.With("study", "The study's name");
        var location = new Location(this);
        SetAction(
            async (args, interrupt) =>
            {
                await using var session = await location.Open(args, interrupt);
                Tables.Facts(Summary.Of(await session.Client.CancelAsync(args.GetValue(study)!, interrupt)));
            }
        );
    }
}
