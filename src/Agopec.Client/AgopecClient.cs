using System.Runtime.CompilerServices;
using Agopec.Client;
using Agopec.Contracts;
using Agopec.Core.Basics;

namespace Agopec;

/// <summary>
/// Submits studies and sweeps, and follows them. It runs no search, and a study goes on without it. Every method
/// throws <see cref="InputException"/> for a request that is refused, and <see cref="ClusterUnavailableException"/>
/// when the cluster does not answer.
/// </summary>
public sealed partial class AgopecClient : IAsyncDisposable
{
    /// <summary>How long a call is retried while the cluster does not answer.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(9);

    /// <summary>The pause between two looks at a study that is ending.</summary>
    private static readonly TimeSpan EndingPoll = TimeSpan.FromMilliseconds(50);

    /// <summary>A problem of more characters than this can take a silo minutes to prepare.</summary>
    private const int LargeProblem = 100_000;

    /// <summary>How many studies are asked at once.</summary>
    private const int CallsAtOnce = 32;

    private readonly Connection connection;

    /// <summary>A client that owns a connection.</summary>
    internal AgopecClient(Connection connection) => this.connection = connection;

    private ICatalogGrain Catalog => connection.Grains.GetGrain<ICatalogGrain>(0);

    /// <summary>Connects to a cluster that has a live silo.</summary>
    public static async Task<AgopecClient> ConnectAsync(ClusterSettings settings, CancellationToken cancel = default) =>
        new(
            await ClusterConnection.TryOpen(settings, retries: true, cancel)
                ?? throw ClusterConnection.Unanswered(settings)
        );

    /// <summary>
    /// Starts a study, and returns once it is stored. If the name is taken by the same study, that study is returned as
    /// it is.
    /// </summary>
    public Task<StudyStatus> SubmitAsync(
        Problem problem,
        StudyOptions? options = null,
        CancellationToken cancel = default
    )
    {
        options ??= new();
        var submission = ToSubmission(problem, options);
        var name = StudyName.Checked(options.Name ?? StudyName.MakeUp("study"));
        return Call(() => Study(name).Submit(submission), Retry.Slow, PatienceFor(submission), cancel);
    }

    /// <summary>
    /// The incumbent now and each time it improves, until the study ends. A slow reader skips to the newest. The stream
    /// waits through any outage of the cluster, and never goes back to a worse packing.
    /// </summary>
    public async IAsyncEnumerable<Result> WatchAsync(
        string study,
        [EnumeratorCancellation] CancellationToken cancel = default
    )
    {
        var problem = await GetProblemAsync(study, cancel);
        await foreach (var (status, incumbent) in FollowAsync(study, null, cancel))
        {
            if (incumbent is not null)
                yield return ToResult(problem, status, incumbent);
        }
    }

    /// <summary>Where a study stands.</summary>
    public async Task<StudyStatus> GetStatusAsync(string study, CancellationToken cancel = default) =>
        await FindAsync(study, cancel) ?? throw InThisStore(StudyName.Missing(study));

    /// <summary>The incumbent of a study, running or not; null if it has none yet.</summary>
    public async Task<Result?> GetResultAsync(string study, CancellationToken cancel = default) =>
        await PeekAsync(study, cancel) is (var status, { } incumbent)
            ? ToResult(await GetProblemAsync(study, cancel), status, incumbent)
            : null;

    /// <summary>The finished runs of a study, in the order that they ended.</summary>
    public IAsyncEnumerable<RunRecord> GetRunsAsync(string study, CancellationToken cancel = default) =>
        GetRunsFromAsync(study, 0, cancel);

    /// <summary>All studies, oldest first.</summary>
    public async Task<IReadOnlyList<StudyStatus>> ListAsync(CancellationToken cancel = default)
    {
        var studies = new List<StudyStatus?>();
        foreach (var names in (await Ask(() => Catalog.Names(), cancel)).Chunk(CallsAtOnce))
            studies.AddRange(await Task.WhenAll(names.Select(name => FindAsync(name, cancel))));
        return [.. studies.OfType<StudyStatus>()];
    }

    /// <summary>The live silos.</summary>
    public async Task<IReadOnlyList<SiloInfo>> GetSilosAsync(CancellationToken cancel = default) =>
        await Ask(() => Catalog.Silos(), cancel);

    /// <summary>Stops a study, and returns once its runs have handed in their best.</summary>
    public async Task<StudyStatus> CancelAsync(string study, CancellationToken cancel = default)
    {
        await Ask(() => Study(study).Cancel().Done(), cancel);
        for (; ; await Task.Delay(EndingPoll, cancel))
        {
            if (await GetStatusAsync(study, cancel) is { State: not StudyState.Running } ended)
                return ended;
        }
    }

    /// <summary>
    /// Carries a study on from where it stopped. Given more runs or time, it drops any other limit that it has already
    /// reached. While silos work on a study, it never gets a kind of limit that it did not have.
    /// </summary>
    /// <param name="study">The study's name.</param>
    /// <param name="runs">A new, larger limit on its runs.</param>
    /// <param name="moreTime">More time: on top of its limit if the study is running, and else from now.</param>
    /// <param name="acceptSolver">
    /// Lets silos with another solver version go on with the study. Its unfinished runs then start afresh.
    /// </param>
    /// <param name="cancel">Gives up.</param>
    public async Task<StudyStatus> ResumeAsync(
        string study,
        long? runs = null,
        TimeSpan? moreTime = null,
        bool acceptSolver = false,
        CancellationToken cancel = default
    )
    {
        var now = await GetStatusAsync(study, cancel);
        var limits = StudyLimits.Resumed(now, runs, moreTime);
        return await SetLimitsAsync(study, limits, acceptSolver, cancel);
    }

    /// <summary>Stops a study and removes all that is stored of it.</summary>
    public async Task DeleteAsync(string study, CancellationToken cancel = default)
    {
        await GetStatusAsync(study, cancel);
        await Call(() => Study(study).Delete().Done(), Retry.Slow, 2 * Retry.Slow, cancel);
    }

    /// <summary>Disconnects. A cluster's studies go on; those of a silo in this process wait in its store.</summary>
    public ValueTask DisposeAsync() => connection.DisposeAsync();

    internal static Result ToResult(Problem problem, StudyStatus status, Incumbent incumbent) =>
        new(problem, incumbent.ToPacking(problem.Ask))
        {
            Method = status.Method,
            Seed = status.Seed,
            Run = incumbent.Run,
            Version = incumbent.FoundBy,
            Bound = status.Bound,
            Standing = status.Standing,
            Recipe = RecipeOf(status, incumbent),
        };

    /// <summary>
    /// Submits a study. One that already exists is carried on, up to these limits if they are higher than its own.
    /// </summary>
    internal async Task<StudyStatus> SubmitOrResumeAsync(
        Problem problem,
        StudyOptions options,
        CancellationToken cancel
    )
    {
        var status = await SubmitAsync(problem, options, cancel);
        var own = StudyLimits.Of(status);
        var limits = own.RaisedTo(StudyLimits.Of(options)).Sparing(status);
        return limits != own || status.State is StudyState.Cancelled or StudyState.Failed
            ? await SetLimitsAsync(status.Name, limits, false, cancel)
            : status;
    }

    /// <summary>
    /// The status about twice a second, with the incumbent whenever it is new, up to the status with which the study
    /// ends.
    /// </summary>
    internal async IAsyncEnumerable<Progress> FollowAsync(
        string study,
        Action<Exception>? outage,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        StudyStatus? seen = null;

        // After a restore from a backup the study goes over old ground. Its packings count again once they pass this
        // one.
        StudyStatus? beforeRestore = null;
        for (var version = 0L; ; )
        {
            var progress = await Call(() => Study(study).Watch(version), Retry.Quick, null, cancel, outage);
            var status = progress.Status;
            if (seen is not null && seen.Id != status.Id)
                throw InThisStore(StudyName.Missing(study));
            if (version > 0 && progress.Incumbent is null && (status.Version, status.Radius) != (version, seen!.Radius))
            {
                beforeRestore ??= seen;
                version = 0;
                continue;
            }
            seen = status;
            version = status.Version;
            if (status.Score >= beforeRestore?.Score)
                beforeRestore = null;
            yield return beforeRestore is null ? progress : progress with { Incumbent = null };
            if (status.State != StudyState.Running)
                yield break;
        }
    }

    /// <summary>The status and the incumbent, at once.</summary>
    internal Task<Progress> PeekAsync(string study, CancellationToken cancel) =>
        Ask(() => Study(study).Watch(-1), cancel);

    internal async Task<Problem> GetProblemAsync(string study, CancellationToken cancel) =>
        ProblemFile.Parse((await Call(() => Study(study).Definition(), Retry.Slow, Patience, cancel)).Problem);

    internal async IAsyncEnumerable<RunRecord> GetRunsFromAsync(
        string study,
        long position,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        while (true)
        {
            var page = await Ask(() => Study(study).Runs(position), cancel);
            if (page.Length == 0)
                yield break;
            foreach (var run in page)
                yield return run;
            position += page.Length;
        }
    }

    internal Task<RunRecord[]> GetSeededRunsAsync(string study, CancellationToken cancel) =>
        Ask(() => Study(study).SeededRuns(), cancel);

    internal Task<Improvement[]> GetHistoryAsync(string study, CancellationToken cancel) =>
        Ask(() => Study(study).History(), cancel);

    internal Task OfferAsync(string study, IEnumerable<Point> centres, CancellationToken cancel) =>
        Call(() => Study(study).Offer(Incumbent.Flatten(centres)).Done(), Retry.Slow, Patience, cancel);

    /// <summary>Where a study stands; null if there is no such study.</summary>
    internal Task<StudyStatus?> FindAsync(string study, CancellationToken cancel) =>
        Ask(() => Study(study).Status(), cancel);

    /// <summary>A refusal of a name, with the store that was searched for it.</summary>
    internal InputException InThisStore(InputException missing) =>
        new($"{missing.Cause} in {connection.Store}") { Kind = Refusal.Missing };

    /// <summary>
    /// The options of solve that make an incumbent again; null if it owes something to centres from elsewhere.
    /// </summary>
    private static string? RecipeOf(StudyStatus status, Incumbent incumbent)
    {
        if (status.RunsBegun is not { } begun || (incumbent.Run is null && SweepName.PartOf(status.Name) is not null))
            return null;
        var search = status switch
        {
            { Method: Method.Paper } => " --method paper",
            { Independent: true } => " --independent",
            { Width: { } width } => $" --width {width}",
            _ => "",
        };
        return Invariant($"--seed {status.Seed} --runs {incumbent.Run + 1 ?? begun}{search}");
    }

    private static Submission ToSubmission(Problem problem, StudyOptions options)
    {
        var starts = options.MoreStarts.Prepend(options.Start).OfType<IReadOnlyList<Point>>().ToList();
        var definition = StudyDefinition.Of(ProblemFile.ToJson(problem), starts);
        var startBytes = (double)sizeof(double) * (definition.Start?.Length ?? 0);
        Limits.Require(definition.Problem.Length + startBytes, Limits.FileBytes, "bytes of problem");
        return new(
            definition,
            options.Method,
            options.Seed,
            StudyLimits.Of(options),
            options.Independent,
            Width: options.Width
        );
    }

    private static TimeSpan PatienceFor(Submission submission) =>
        submission.Definition.Problem.Length > LargeProblem ? 4 * Retry.Slow : Patience;

    private Task<T> Ask<T>(Func<Task<T>> call, CancellationToken cancel) => Call(call, Retry.Quick, Patience, cancel);

    private async Task<T> Call<T>(
        Func<Task<T>> call,
        TimeSpan attempt,
        TimeSpan? patience,
        CancellationToken cancel,
        Action<Exception>? outage = null
    )
    {
        try
        {
            return await Retry.Call(call, attempt, patience, cancel, outage, connection.IsInProcess);
        }
        catch (InputException missing) when (missing.Kind == Refusal.Missing)
        {
            throw InThisStore(missing);
        }
    }

    private Task<StudyStatus> SetLimitsAsync(
        string study,
        StudyLimits limits,
        bool acceptSolver,
        CancellationToken cancel
    ) => Call(() => Study(study).Resume(limits, acceptSolver), Retry.Slow, Patience, cancel);

    private IStudyGrain Study(string name) => connection.Grains.GetGrain<IStudyGrain>(StudyName.Checked(name));
}
