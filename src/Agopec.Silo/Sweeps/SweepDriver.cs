using Agopec.Silo.Storage;

namespace Agopec.Silo.Sweeps;

/// <summary>Takes the steps of one plan as they fall due, on its grain's scheduler.</summary>
internal sealed partial class SweepDriver : IDisposable
{
    /// <summary>How often the cluster's threads are counted again.</summary>
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(1);

    /// <summary>The wait before a step that met an outage is taken again.</summary>
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(250);

    private readonly SweepStore store;
    private readonly SweepStudies studies;
    private readonly ICatalogGrain catalog;
    private readonly ILogger log;
    private readonly CancellationTokenSource stop = new();
    private int threads;

    /// <summary>Starts to drive the store's present plan.</summary>
    public SweepDriver(SweepStore store, SweepStudies studies, ICatalogGrain catalog, ILogger log)
    {
        this.store = store;
        this.studies = studies;
        this.catalog = catalog;
        this.log = log;
        Plan = store.Plan!;
        Driving = Drive(store.Stored!);
    }

    public SweepPlan Plan { get; }

    /// <summary>Ends when no step is left, or when it was stopped and no step is under way.</summary>
    public Task Driving { get; }

    public async Task Stop()
    {
        await stop.CancelAsync();
        await Signal.Within(Driving, Timeout.InfiniteTimeSpan);
    }

    /// <summary>Stops it without waiting. The token source has no timer and no handle to release.</summary>
    public void Dispose() => stop.Cancel();

    /// <summary>Another process holds a row's ownership only for a while; a name that is taken stays taken.</summary>
    private static bool MayPass(Exception fault) =>
        Outage.Explains(fault)
        || fault
            is InputException { Kind: Refusal.StoreFull }
                or InputException { Kind: Refusal.Conflict, Place: null };

    private async Task Drive(SweepHead head)
    {
        var steps = new RowSteps(head, await store.Definition(), Plan, studies, store.Commit);
        await steps.TakeLeftovers();
        FollowThreads().Ignore();
        List<Task> underWay = [];
        while (!stop.IsCancellationRequested && !store.IsBroken && store.Plan == Plan)
        {
            underWay.RemoveAll(step => step.IsCompleted);
            underWay.AddRange(Plan.Start(threads).Select(row => Take(steps, head, row)));
            if (underWay.Count == 0)
                break;
            await Signal.Within(Task.WhenAny(underWay), Poll, stop.Token);
        }

        await stop.CancelAsync();
        await Task.WhenAll(underWay);
    }

    private async Task Take(RowSteps steps, SweepHead head, int row)
    {
        try
        {
            var after = await steps.Take(row, stop.Token);
            if (after.Stop is null)
                Plan.Advance(row, after);
            else
                Plan.Hold(row, after.Stop);
            store.Commit().Ignore();
        }
        catch (Exception fault) when (MayPass(fault))
        {
            await Signal.Within(Task.Delay(RetryPause, stop.Token), Timeout.InfiniteTimeSpan);
            Plan.Hold(row);
        }
        catch (Exception fault)
        {
            if (fault is not InputException)
                LogStepFailed(log, head.Name, Plan.Rows[row].Count, fault);
            Plan.Hold(row, new(StudyState.Failed, fault.Message));
        }
    }

    private async Task FollowThreads()
    {
        for (; !stop.IsCancellationRequested; await Task.Delay(threads == 0 ? RetryPause : Poll, stop.Token))
        {
            try
            {
                threads = (await catalog.Silos()).Sum(silo => silo.Workers);
            }
            catch (Exception fault) when (Outage.Explains(fault))
            {
                // The last count stands.
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "Sweep {Sweep} failed at n = {Count}")]
    private static partial void LogStepFailed(ILogger log, string sweep, int count, Exception fault);
}
