using System.Runtime.CompilerServices;
using Agopec.Client;
using Agopec.Contracts;
using Agopec.Core.Basics;
using Agopec.Core.Problems;

namespace Agopec;

// The client's calls about sweeps.
public sealed partial class AgopecClient
{
    /// <summary>How long a change to all the rows of a large sweep may take.</summary>
    private static readonly TimeSpan SweepPatience = TimeSpan.FromMinutes(4);

    /// <summary>
    /// Starts a study for each count, and returns once the sweep is stored. Each row also gets runs that start from its
    /// neighbours' packings. The same name again carries that sweep on, with any new counts and higher limits.
    /// </summary>
    /// <param name="problem">The region; its own count or radius is ignored.</param>
    /// <param name="counts">The numbers of circles.</param>
    /// <param name="options">The sweep's name, and the search and the limits of each row.</param>
    /// <param name="cancel">Gives up.</param>
    public Task<SweepStatus> SubmitSweepAsync(
        Problem problem,
        IEnumerable<int> counts,
        StudyOptions? options = null,
        CancellationToken cancel = default
    )
    {
        options ??= new();
        int[] rising = [.. counts.Distinct().Take(Limits.SweepCounts + 1).Order()];
        if (rising.Length == 0)
            throw new InputException("the list is empty", "counts");
        problem.RequireSweepable();
        var submission = ToSubmission(problem.WithCount(rising[^1]), options);
        var name = options.Name ?? StudyName.MakeUp("sweep");
        return ChangeSweep(name, sweep => sweep.Submit(submission, rising), cancel);
    }

    /// <summary>Where a sweep stands.</summary>
    public async Task<SweepStatus> GetSweepAsync(string sweep, CancellationToken cancel = default) =>
        await FindSweepAsync(sweep, cancel) ?? throw InThisStore(StudyName.Missing(sweep, "sweep"));

    /// <summary>All sweeps, oldest first.</summary>
    public async Task<IReadOnlyList<SweepStatus>> ListSweepsAsync(CancellationToken cancel = default)
    {
        // Version 2 stored only a sweep's studies.
        var studies = await Ask(() => Catalog.Names(), cancel);
        var implied = studies.Select(study => SweepName.PartOf(study)?.Sweep).OfType<string>();
        var stored = await Ask(() => Catalog.SweepNames(), cancel);
        List<SweepStatus?> sweeps = [];
        foreach (var name in implied.Except(stored).Concat(stored).Where(name => name == name.Trim()))
            sweeps.Add(await FindSweepAsync(name, cancel));
        return [.. sweeps.OfType<SweepStatus>()];
    }

    /// <summary>A sweep's status now and at each change, until it ends. The stream waits through any outage.</summary>
    public IAsyncEnumerable<SweepStatus> WatchSweepAsync(string sweep, CancellationToken cancel = default) =>
        FollowSweepAsync(sweep, null, cancel);

    /// <summary>Stops a sweep and its studies. Resumed, it ends with the table that it would have had.</summary>
    public async Task<SweepStatus> CancelSweepAsync(string sweep, CancellationToken cancel = default)
    {
        await ChangeSweep(sweep, grain => grain.Cancel().Done(), cancel);
        for (; ; await Task.Delay(EndingPoll, cancel))
        {
            if (await GetSweepAsync(sweep, cancel) is { State: not StudyState.Running } ended)
                return ended;
        }
    }

    /// <summary>Carries a sweep on, and tries its failed rows again.</summary>
    /// <param name="sweep">The sweep's name.</param>
    /// <param name="runs">A new, larger limit on each row's runs.</param>
    /// <param name="moreTime">Time to add to each row's limit.</param>
    /// <param name="acceptSolver">Lets silos with another solver version go on with its studies.</param>
    /// <param name="cancel">Gives up.</param>
    public Task<SweepStatus> ResumeSweepAsync(
        string sweep,
        long? runs = null,
        TimeSpan? moreTime = null,
        bool acceptSolver = false,
        CancellationToken cancel = default
    )
    {
        var extension = new SweepExtension(Guid.NewGuid(), runs, moreTime, acceptSolver);
        return ChangeSweep(sweep, grain => grain.Resume(extension), cancel);
    }

    /// <summary>Stops a sweep, and removes it and all its studies.</summary>
    public async Task DeleteSweepAsync(string sweep, CancellationToken cancel = default)
    {
        await GetSweepAsync(sweep, cancel);
        await ChangeSweep(sweep, grain => grain.Delete().Done(), cancel);

        // If this is cut short, the studies that are left still make a sweep, which can be deleted again.
        var parts = SweepName.Parts(sweep, await Ask(() => Catalog.Names(), cancel));
        foreach (var part in parts.OrderBy(part => part.IsRow))
            await Call(() => Study(part.Study).Delete().Done(), Retry.Slow, 2 * Retry.Slow, cancel);
    }

    /// <summary>Null if there is no such sweep.</summary>
    internal Task<SweepStatus?> FindSweepAsync(string sweep, CancellationToken cancel) =>
        Call(() => Sweep(sweep).Status(), Retry.Slow, Patience, cancel);

    internal async IAsyncEnumerable<SweepStatus> FollowSweepAsync(
        string sweep,
        Action<Exception>? outage,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        SweepStatus? seen = null;
        while (seen?.State is null or StudyState.Running)
        {
            var version = seen?.Version ?? -1;
            var status = await Call(() => Sweep(sweep).Watch(version), Retry.Slow, null, cancel, outage);
            if ((status.Version, status.State, status.Note) != (seen?.Version, seen?.State, seen?.Note))
                yield return status;
            seen = status;
        }
    }

    /// <summary>The status of each row's study; null where the sweep has not come to it.</summary>
    internal async Task<List<StudyStatus?>> GetRowStudiesAsync(IEnumerable<SweepRow> rows, CancellationToken cancel)
    {
        List<StudyStatus?> studies = [];
        foreach (var some in rows.Chunk(CallsAtOnce))
            studies.AddRange(await Task.WhenAll(some.Select(row => FindAsync(row.Study, cancel))));
        return studies;
    }

    /// <summary>A call that is slow because it is large is waited for; a cluster that is down is not.</summary>
    private async Task<T> ChangeSweep<T>(string sweep, Func<ISweepGrain, Task<T>> change, CancellationToken cancel)
    {
        try
        {
            return await Call(() => change(Sweep(sweep)), Retry.Slow, Patience, cancel);
        }
        catch (ClusterUnavailableException slow) when (slow.InnerException is TimeoutException)
        {
            return await Call(() => change(Sweep(sweep)), Retry.Slow, SweepPatience, cancel);
        }
    }

    private ISweepGrain Sweep(string name) => connection.Grains.GetGrain<ISweepGrain>(StudyName.Checked(name));
}
