using System.Runtime.CompilerServices;
using Agopec.Client;
using Agopec.Contracts;
using Agopec.Core.Basics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Agopec;

/// <summary>
/// Submits studies to a cluster and follows them. It runs no search, and a study goes on without it. Every method
/// throws <see cref="InputException"/> for a request that is refused, and <see cref="ClusterUnavailableException"/>
/// when the cluster does not answer.
/// </summary>
public sealed class AgopecClient : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(9);
    private readonly IGrainFactory grains;
    private readonly IHost? host;

    /// <summary>
    /// A client for the grains of a silo in this process, or of the <paramref name="host"/> that it then owns.
    /// </summary>
    internal AgopecClient(IGrainFactory grains, IHost? host = null)
    {
        this.grains = grains;
        this.host = host;
    }

    private ICatalogGrain Catalog => grains.GetGrain<ICatalogGrain>(0);

    /// <summary>Connects to a cluster.</summary>
    public static async Task<AgopecClient> ConnectAsync(ClusterSettings settings, CancellationToken cancel = default)
    {
        var host = await ClusterConnection.Open(settings, cancel);
        return new(host.Services.GetRequiredService<IGrainFactory>(), host);
    }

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
        var starts = options.MoreStarts.Prepend(options.Start).OfType<IReadOnlyList<Point>>().ToList();
        var definition = new StudyDefinition(
            ProblemFile.ToJson(problem),
            starts.Count == 0 ? null : Incumbent.Flatten(starts.SelectMany(start => start)),
            starts.Count > 1 ? [.. starts.Select(start => start.Count)] : null
        );
        Limits.Require(
            definition.Problem.Length + 8.0 * (definition.Start?.Length ?? 0),
            Limits.FileBytes,
            "bytes of problem"
        );
        var submission = new Submission(
            definition,
            options.Method,
            options.Seed,
            new(options.Runs, options.Time?.TotalSeconds, options.Target),
            options.Independent
        );
        var study = Study(options.Name ?? StudyName.MakeUp("study"));
        return Retry.Call(
            () => study.Submit(submission),
            Retry.Slow,
            definition.Problem.Length > 100_000 ? 4 * Retry.Slow : Patience,
            cancel
        );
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
        await Ask(Study(study).Status, cancel) ?? throw StudyName.Missing(study);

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
        foreach (var names in (await Ask(Catalog.Names, cancel)).Chunk(32))
            studies.AddRange(await Task.WhenAll(names.Select(name => Ask(Study(name).Status, cancel))));
        return [.. studies.OfType<StudyStatus>()];
    }

    /// <summary>The live silos.</summary>
    public async Task<IReadOnlyList<SiloInfo>> GetSilosAsync(CancellationToken cancel = default) =>
        await Ask(Catalog.Silos, cancel);

    /// <summary>Stops a study, and returns once its runs have handed in their best.</summary>
    public async Task<StudyStatus> CancelAsync(string study, CancellationToken cancel = default)
    {
        await Ask(() => Study(study).Cancel().Done(), cancel);
        for (; ; await Task.Delay(50, cancel))
        {
            if (await GetStatusAsync(study, cancel) is { State: not StudyState.Running } ended)
                return ended;
        }
    }

    /// <summary>
    /// Carries a study on from where it stopped. Given more runs or time, it drops any other limit that it has already
    /// reached.
    /// </summary>
    /// <param name="study">The study's name.</param>
    /// <param name="runs">A new, larger limit on its runs.</param>
    /// <param name="moreTime">How long to work from now.</param>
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
        if (runs < (now.RunLimit ?? now.RunsFinished))
        {
            throw new InputException(
                $"the study already has {now.RunLimit ?? now.RunsFinished} runs; the limit can only be raised",
                "runs"
            );
        }
        if (moreTime <= TimeSpan.Zero)
            throw new InputException("the time must be positive", "time");
        var extended = runs is not null || moreTime is not null;
        var runLimit = runs ?? (extended && now.RunsFinished >= now.RunLimit ? null : now.RunLimit);
        var timeLimit = now.Elapsed + moreTime ?? (extended && now.Elapsed >= now.TimeLimit ? null : now.TimeLimit);
        var target = extended && now.Radius >= now.Target ? null : now.Target;
        var limits = new StudyLimits(runLimit, timeLimit?.TotalSeconds, target);
        return await SetLimitsAsync(study, limits, acceptSolver, cancel);
    }

    /// <summary>Stops a study and removes all that is stored of it.</summary>
    public async Task DeleteAsync(string study, CancellationToken cancel = default)
    {
        await GetStatusAsync(study, cancel);
        await Retry.Call(() => Study(study).Delete().Done(), Retry.Slow, 2 * Retry.Slow, cancel);
    }

    /// <summary>Disconnects. Studies go on.</summary>
    public async ValueTask DisposeAsync()
    {
        if (host is not null)
            await ClusterConnection.Close(host);
    }

    internal static Result ToResult(Problem problem, StudyStatus status, Incumbent incumbent) =>
        new(problem, incumbent.ToPacking() with { Spacing = problem.SpacingAt(incumbent.Radius) })
        {
            Method = status.Method,
            Seed = status.Seed,
            Run = incumbent.Run,
            Version = incumbent.FoundBy,
            UpperBound = status.UpperBound,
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
        var own = new StudyLimits(status.RunLimit, status.TimeLimit?.TotalSeconds, status.Target);
        var given = new StudyLimits(options.Runs, options.Time?.TotalSeconds, options.Target);
        var raised =
            given != new StudyLimits(null, null, null)
            && given != own
            && !(given.Runs < own.Runs || given.Seconds < own.Seconds);
        return raised || status.State is StudyState.Cancelled or StudyState.Failed
            ? await SetLimitsAsync(status.Name, raised ? given : own, false, cancel)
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
        var grain = Study(study);
        StudyStatus? seen = null;

        // After a restore from a backup the study goes over old ground. Its packings count again once they pass this
        // one.
        StudyStatus? beforeRestore = null;
        for (var version = 0L; ; )
        {
            var progress = await Retry.Call(() => grain.Watch(version), Retry.Quick, null, cancel, outage);
            var status = progress.Status;
            if (seen is not null && seen.Id != status.Id)
                throw StudyName.Missing(study);
            if (version > 0 && progress.Incumbent is null && (status.Version, status.Radius) != (version, seen!.Radius))
            {
                beforeRestore ??= seen;
                version = 0;
                continue;
            }
            seen = status;
            version = status.Version;
            if (
                beforeRestore is not null
                && (status.Count, status.Radius).CompareTo((beforeRestore.Count, beforeRestore.Radius)) >= 0
            )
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
        ProblemFile.Parse((await Retry.Call(Study(study).Definition, Retry.Slow, Patience, cancel)).Problem);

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

    internal Task<Improvement[]> GetHistoryAsync(string study, CancellationToken cancel) =>
        Ask(Study(study).History, cancel);

    internal Task OfferAsync(string study, IEnumerable<Point> centres, CancellationToken cancel) =>
        Retry.Call(() => Study(study).Offer(Incumbent.Flatten(centres)).Done(), Retry.Slow, Patience, cancel);

    private static Task<T> Ask<T>(Func<Task<T>> call, CancellationToken cancel) =>
        Retry.Call(call, Retry.Quick, Patience, cancel);

    private Task<StudyStatus> SetLimitsAsync(
        string study,
        StudyLimits limits,
        bool acceptSolver,
        CancellationToken cancel
    ) => Retry.Call(() => Study(study).Resume(limits, acceptSolver), Retry.Slow, Patience, cancel);

    private IStudyGrain Study(string name) => grains.GetGrain<IStudyGrain>(StudyName.Checked(name));
}
