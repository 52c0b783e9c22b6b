namespace Agopec.Silo.Sweeps;

/// <summary>
/// A sweep's calls to its studies. Each is tried once and never abandoned, so that no call lands after the sweep has
/// stopped. A refusal is an <see cref="InputException"/>, and an outage a <see cref="ClusterUnavailableException"/>.
/// </summary>
internal sealed class SweepStudies(IGrainFactory grains, string sweep)
{
    /// <summary>The most coordinators that are called at once.</summary>
    private const int CallsAtOnce = 32;

    /// <summary>What a running study last gave as the reason that it makes no progress.</summary>
    public string? Note { get; private set; }

    public async Task<List<SweepPart>> Parts() =>
        SweepName.Parts(sweep, await Call(grains.GetGrain<ICatalogGrain>(0).Names));

    /// <summary>Null if there is no such study.</summary>
    public Task<StudyStatus?> Status(string study) => Call(Study(study).Status);

    public async Task<List<StudyStatus>> Statuses(IEnumerable<SweepPart> parts)
    {
        List<StudyStatus?> found = [];
        foreach (var some in parts.Chunk(CallsAtOnce))
            found.AddRange(await Task.WhenAll(some.Select(part => Status(part.Study))));
        return [.. found.OfType<StudyStatus>()];
    }

    public Task<StudyStatus> Submit(string study, Submission submission) => Call(() => Study(study).Submit(submission));

    public Task<StudyDefinition> Definition(string study) => Call(Study(study).Definition);

    /// <summary>Null if the study has no packing.</summary>
    public async Task<Incumbent?> Best(string study) => (await Call(() => Study(study).Watch(-1))).Incumbent;

    public Task Offer(string study, double[] centres) => Call(() => Study(study).Offer(centres).Done());

    /// <summary>Gives a row the runs of a seeded study, which are too few to fill more than one answer.</summary>
    public async Task NoteSeeded(string row, StudyStatus seeded)
    {
        var runs = await Call(() => Study(seeded.Name).Runs(0));
        await Call(() => Study(row).NoteSeeded(seeded.Id, seeded.Elapsed.TotalSeconds, runs).Done());
    }

    public Task Delete(string study) => Call(() => Study(study).Delete().Done());

    /// <summary>
    /// Carries a study on, up to these limits if they are higher than its own, and waits for its end.
    /// </summary>
    public async Task<StudyStatus> RunToEnd(
        StudyStatus study,
        StudyLimits limits,
        bool acceptSolver,
        CancellationToken stop
    )
    {
        var own = StudyLimits.Of(study);
        var raised = own.RaisedTo(limits);
        if (raised != own || acceptSolver || study.State is StudyState.Cancelled or StudyState.Failed)
            study = await Call(() => Study(study.Name).Resume(raised, acceptSolver));
        return await Ended(study, stop);
    }

    /// <summary>Cancels all that are running, and waits until they have stopped.</summary>
    public async Task CancelAll()
    {
        var running = (await Statuses(await Parts())).Where(study => study.State == StudyState.Running);
        await Task.WhenAll(
            running.Select(async study =>
            {
                await Call(() => Study(study.Name).Cancel().Done());
                await Ended(study, CancellationToken.None);
            })
        );
    }

    private static Task<T> Call<T>(Func<Task<T>> call) =>
        Retry.Call(call, Retry.Slow, TimeSpan.Zero, CancellationToken.None);

    private async Task<StudyStatus> Ended(StudyStatus study, CancellationToken stop)
    {
        while (study.State == StudyState.Running)
        {
            stop.ThrowIfCancellationRequested();
            study = (await Call(() => Study(study.Name).Watch(long.MaxValue))).Status;
            Note = study.State == StudyState.Running ? study.Note : null;
        }
        return study;
    }

    private IStudyGrain Study(string name) => grains.GetGrain<IStudyGrain>(name);
}
