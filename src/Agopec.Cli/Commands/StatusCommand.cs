namespace Agopec.Cli.Commands;

internal sealed class StatusCommand : Command
{
    public StatusCommand()
        : base("status", "Show where a study or a sweep stands")
    {
        var name = this.With("study", Subject.Help);
        var json = this.With(Parsers.JsonFlag("Print JSON"));
        var location = new Location(this);
        SetAction(
            async (args, interrupt) =>
            {
                await using var session = await location.Open(args, interrupt);
                var subject = await Subject.Find(session, args.GetValue(name)!, interrupt);
                await subject.Status(args.GetValue(json), interrupt);
            }
        );
    }
}
