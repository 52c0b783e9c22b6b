namespace Agopec.Cli.Commands;

internal sealed class WatchCommand : Command
{
    public WatchCommand()
        : base("watch", "Follow a study until it ends")
    {
        var study = this.With("study", "The study's name");
        var outputs = new Outputs(this);
        var location = new Location(this, computes: true);
        var json = this.With(Parsers.JsonFlag("Print a line of JSON for each improvement"));
        SetAction(
            async (args, interrupt) =>
            {
                var files = outputs.Checked(args);
                await using var session = await location.Open(args, interrupt);
                return await Following.ToTheEnd(
                    session,
                    args.GetValue(study)!,
                    null,
                    files,
                    args.GetValue(json) ? Report.Stream : Report.Summary,
                    owned: false,
                    interrupt
                );
            }
        );
    }
}
