using Agopec.Cli.Sweeps;
using Agopec.Contracts;
using Agopec.Core.Verification;
using Agopec.Formats.Text;
using Agopec.Web;

namespace Agopec.Cli.Commands;

/// <summary>The commands on a sweep.</summary>
internal sealed class SweepSubject(Session session, SweepStatus sweep) : Subject
{
    public override Figure Measured => sweep.Question.Measured;

    private AgopecClient Client => session.Client;

    public override async Task Status(bool json, CancellationToken cancel)
    {
        var view = await SweepView.Of(sweep, Client, cancel);
        if (json)
        {
            Console.WriteLine(Views.ToJson(view));
            return;
        }

        var atWork = view.Rows.Where(row => row.Study.RunsActive > 0).Select(row => row.Study.N).ToList();
        Tables.Facts([
            .. Facts(sweep),
            (
                "runs",
                $"{view.RunsFinished} in {Durations.Format(TimeSpan.FromSeconds(view.Seconds))}, added up over the rows"
            ),
            ("under way", atWork.Count > 0 ? $"n = {string.Join(", ", atWork)}" : null),
            ("waiting", view.Running && atWork.Count == 0 ? session.WhyWaiting : null),
        ]);
        Summary.PrintSilos(view.Silos);
    }

    public override async Task<int> Watch(FileRequest files, bool json, CancellationToken interrupt) =>
        await new SweepFollowing(session, await Checked(files, interrupt), Owned: false) { Json = json }.ToTheEnd(
            sweep,
            interrupt
        );

    public override async Task<int> Export(FileRequest files, CancellationToken cancel)
    {
        var outputs = await Checked(files, cancel);
        if (sweep.State != StudyState.Completed)
            Messages.Warn($"the sweep is {Json.Name(sweep.State)}, with {Progress(sweep)}; rows may yet improve");
        return await outputs.Write(Client, sweep.Rows) > 0
            ? ExitCode.Done
            : Messages.Fail(ExitCode.Failed, "the sweep has no packing yet");
    }

    public override async Task Cancel(CancellationToken cancel) =>
        Tables.Facts(Facts(await Client.CancelSweepAsync(sweep.Name, cancel)));

    public override async Task<int> Resume(Extension more, FileRequest files, CancellationToken interrupt)
    {
        var outputs = await Checked(files, interrupt);
        var resumed = await Client.ResumeSweepAsync(sweep.Name, more.Runs, more.Time, more.AcceptSolver, interrupt);
        if (resumed.State != StudyState.Running)
            Messages.Note("the sweep has reached its limits; give it more --runs or --time");
        if (session.OwnsSilos || outputs.HasFiles)
            return await new SweepFollowing(session, outputs, session.OwnsSilos).ToTheEnd(resumed, interrupt);

        Tables.Facts([.. Facts(resumed), ("waiting", resumed.State == StudyState.Running ? session.WhyWaiting : null)]);
        return ExitCode.Done;
    }

    public override Task Delete(CancellationToken cancel) => Client.DeleteSweepAsync(sweep.Name, cancel);

    public override Task ExportWhole(string path, CancellationToken cancel) =>
        Client.ExportSweepAsync(sweep, path, cancel);

    public override async Task<IEnumerable<StudyStatus>> Studies(CancellationToken cancel) =>
        (await Client.GetRowStudiesAsync(sweep.Rows, cancel)).OfType<StudyStatus>();

    private static string Progress(SweepStatus of) =>
        $"{of.Rows.Count(row => row.IsFinished)} of {of.Rows.Count} counts finished"
        + (
            of.State == StudyState.Completed
                ? ""
                : $", {of.Rows.Count(row => row.Stage > RowStage.OwnRuns)} past their own runs"
        );

    private static (string, string?)[] Facts(SweepStatus of) =>
        [
            ("sweep", $"{of.Name} ({Json.Name(of.State)})"),
            ("rows", $"{Progress(of)}, from n = {of.Rows[0].Count} to {of.Rows[^1].Count}"),
            ("note", of.Note),
        ];

    private async Task<SweepOutputs> Checked(FileRequest files, CancellationToken cancel)
    {
        var outputs = files.ForSweep.Read(files.Args, files.Paths, [.. sweep.Rows.Select(row => row.Count)]);
        if (outputs.HasFiles && await Client.FindAsync(sweep.Rows[^1].Study, cancel) is { } largest)
            outputs.RequireSuited(await Client.GetProblemAsync(largest.Name, cancel));
        return outputs;
    }
}
