using Agopec.Core.Verification;
using Agopec.Web;

namespace Agopec.Cli.Commands;

/// <summary>The commands on a study.</summary>
internal sealed class StudySubject(Session session, StudyStatus study) : Subject
{
    public override Figure Measured => study.Question.Measured;

    private AgopecClient Client => session.Client;

    public override Task Status(bool json, CancellationToken cancel)
    {
        if (json)
        {
            Console.WriteLine(Views.ToJson(StudyView.Of(study)));
            return Task.CompletedTask;
        }

        var isWaiting = study is { State: StudyState.Running, RunsActive: 0 };
        Tables.Facts([
            .. Summary.Of(study).Where(fact => fact.Item1 != "silos"),
            ("waiting", isWaiting ? session.WhyWaiting : null),
            (
                "idle",
                study.WaitsForParents
                    ? "some threads have no work, because the next runs wait for those that they build on; a new study with --width N keeps N threads busy"
                    : null
            ),
            ("n", $"{study.Count}"),
            (Measured.Name, study.Radius is { } value ? Measured.Safely(value, Tables.FullDigits) : "none yet"),
            ("last gain", Summary.LastGain(study)),
        ]);
        Summary.PrintSilos(study.Silos);
        return Task.CompletedTask;
    }

    public override Task<int> Watch(FileRequest files, bool json, CancellationToken interrupt) =>
        Following.ToTheEnd(
            session,
            study.Name,
            null,
            Checked(files),
            json ? Report.Stream : Report.Summary,
            owned: false,
            Outputs.Picture(files.Args),
            interrupt
        );

    public override async Task<int> Export(FileRequest files, CancellationToken cancel)
    {
        var paths = Checked(files);
        if (paths.Length == 0)
            throw new InputException("name a file to write", "-o");

        var result = await Client.GetResultAsync(study.Name, cancel);
        if ((result is null ? "the study has no packing yet" : Summary.Shortfall(result)) is { } shortfall)
            return Messages.Fail(ExitCode.Failed, shortfall);
        Outputs.Write(paths, result!, picture: Outputs.Picture(files.Args));
        Summary.Print(result!, null);
        return ExitCode.Done;
    }

    public override async Task Cancel(CancellationToken cancel) =>
        Tables.Facts(Summary.Of(await Client.CancelAsync(study.Name, cancel)));

    public override async Task<int> Resume(Extension more, FileRequest files, CancellationToken interrupt)
    {
        var paths = Checked(files);
        var resumed = await Client.ResumeAsync(study.Name, more.Runs, more.Time, more.AcceptSolver, interrupt);
        if (resumed.State != StudyState.Running)
            Messages.Note("the study has reached its limit; give it more --runs or --time");
        Summary.NoteUnusedLimits(resumed, more.Runs, more.Time);
        if (session.OwnsSilos || paths.Length > 0)
            return await Following.ToTheEnd(
                session,
                study.Name,
                null,
                paths,
                Report.Summary,
                session.OwnsSilos,
                Outputs.Picture(files.Args),
                interrupt
            );

        Tables.Facts([
            .. Summary.Of(resumed),
            ("waiting", resumed.State == StudyState.Running ? session.WhyWaiting : null),
        ]);
        return ExitCode.Done;
    }

    public override Task Delete(CancellationToken cancel) => Client.DeleteAsync(study.Name, cancel);

    public override Task ExportWhole(string path, CancellationToken cancel) =>
        Client.ExportStudyAsync(study.Name, path, cancel);

    public override Task<IEnumerable<StudyStatus>> Studies(CancellationToken cancel) =>
        Task.FromResult<IEnumerable<StudyStatus>>([study]);

    private string[] Checked(FileRequest files)
    {
        files.ForSweep.RequireUnused(files.Args, study.Name);
        return Outputs.Checked(files.Paths);
    }
}
