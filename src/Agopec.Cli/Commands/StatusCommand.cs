using Agopec.Web;

namespace Agopec.Cli.Commands;

internal sealed class StatusCommand : Command
{
    public StatusCommand()
        : base("status", "Show where a study stands")
    {
        var study = this.With("study", "The study's name");
        var json = this.With(Parsers.JsonFlag("Print JSON"));
        var location = new Location(this);
        SetAction(
            async (args, interrupt) =>
            {
                await using var session = await location.Open(args, interrupt);
                var status = await session.Client.GetStatusAsync(args.GetValue(study)!, interrupt);
                if (args.GetValue(json))
                {
                    Console.WriteLine(Views.ToJson(StudyView.Of(status)));
                }
                else
                {
                    Tables.Facts([
                        .. Summary.Of(status),
                        ("circles", $"{status.Count}"),
                        ("radius", status.Radius is { } radius ? Invariant($"{radius:G15}") : "none yet"),
                    ]);
                }
            }
        );
    }
}
