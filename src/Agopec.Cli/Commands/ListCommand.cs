using Agopec.Core.Verification;
using Agopec.Formats.Text;
using Agopec.Web;

namespace Agopec.Cli.Commands;

internal sealed class ListCommand : Command
{
    public ListCommand()
        : base("list", "List the studies, and then the sweeps")
    {
        var json = this.With(Parsers.JsonFlag("Print a line of JSON for each study, or with --sweeps for each sweep"));
        var onlySweeps = this.With(Parsers.Flag("--sweeps", "List only the sweeps"));
        var location = new Location(this);
        SetAction(
            async (args, interrupt) =>
            {
                await using var session = await location.Open(args, interrupt);
                if (!args.GetValue(onlySweeps))
                    PrintStudies(await session.Client.ListAsync(interrupt), args.GetValue(json));
                if (args.GetValue(json) && !args.GetValue(onlySweeps))
                    return;

                var sweeps = (await session.Client.ListSweepsAsync(interrupt)).Select(SweepSummaryView.Of).ToList();
                if (args.GetValue(json))
                {
                    sweeps.ForEach(sweep => Console.WriteLine(Views.ToJson(sweep)));
                }
                else if (sweeps.Count > 0 || args.GetValue(onlySweeps))
                {
                    Console.Write(args.GetValue(onlySweeps) ? "" : Environment.NewLine);
                    Tables.Print([
                        ["sweep", "state", "n", "finished"],
                        .. sweeps.Select(Row),
                    ]);
                }
            }
        );
    }

    private static void PrintStudies(IReadOnlyList<StudyStatus> studies, bool json)
    {
        if (json)
            studies.ToList().ForEach(study => Console.WriteLine(Views.ToJson(StudyView.Of(study))));
        else
            Tables.Print([
                ["study", "state", "n", "radius", "runs", "time"],
                .. studies.Select(Row),
            ]);
    }

    private static string Best(Figure figure, double value) =>
        figure.Safely(value) + (figure.IsRadius ? "" : $" ({figure.Name})");

    private static string[] Row(StudyStatus study) =>
        [
            study.Name,
            Json.Name(study.State),
            $"{study.Count}",
            study.Radius is { } value ? Best(study.Question.Measured, value) : "",
            $"{study.RunsFinished}",
            Durations.Format(study.Elapsed),
        ];

    private static string[] Row(SweepSummaryView sweep) =>
        [
            sweep.Name,
            Json.Name(sweep.State),
            $"{sweep.Counts[0]} to {sweep.Counts[^1]}",
            $"{sweep.RowsFinished} of {sweep.Counts.Count}",
        ];
}
