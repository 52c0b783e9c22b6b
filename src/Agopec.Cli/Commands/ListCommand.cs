using Agopec.Formats.Text;
using Agopec.Web;

namespace Agopec.Cli.Commands;

internal sealed class ListCommand : Command
{
    public ListCommand()
        : base("list", "List the studies")
    {
        var json = this.With(Parsers.JsonFlag("Print a line of JSON for each study"));
        var location = new Location(this);
        SetAction(
            async (args, interrupt) =>
            {
                await using var session = await location.Open(args, interrupt);
                var studies = await session.Client.ListAsync(interrupt);
                if (args.GetValue(json))
                {
                    studies.ToList().ForEach(study => Console.WriteLine(Views.ToJson(StudyView.Of(study))));
                }
                else
                {
                    Tables.Print([
                        ["study", "state", "n", "radius", "runs", "time"],
                        .. studies.Select(Row),
                    ]);
                }
            }
        );
    }

    private static string[] Row(StudyStatus study) =>
        [
            study.Name,
            Json.Name(study.State),
            $"{study.Count}",
            Invariant($"{study.Radius:G12}"),
            $"{study.RunsFinished}",
            Durations.Format(study.Elapsed),
        ];
}
