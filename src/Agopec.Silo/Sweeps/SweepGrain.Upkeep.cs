namespace Agopec.Silo.Sweeps;

/// <summary>
/// What keeps a running sweep going with no client calling: its place in the catalog, and its driver.
/// </summary>
internal sealed partial class SweepGrain
{
    private SweepDriver? driver;
    private bool isListedAsRunning;

    public Task Wake() => Change(() => Task.CompletedTask);

    /// <summary>
    /// Makes a change, and then brings all that follows the sweep's state into line. False if another process holds the
    /// ownership.
    /// </summary>
    private Task<bool> Change(Func<Task> change) =>
        ownership.TryChange(async () =>
        {
            try
            {
                await change();
            }
            finally
            {
                await EndIfDue();
                await FollowState();
            }
        });

    private async Task EndIfDue()
    {
        if (store.IsBroken || store is not { IsRunning: true, Stored: { } stored })
            return;

        var isCancelled = stored.Cancelling || ownership.IsCancelRequested;
        if (!isCancelled && store.Plan!.Outcome is null)
            return;

        await StopDriver();
        if (isCancelled)
            await studies.CancelAll();
        var state = store.Plan!.Outcome ?? StudyState.Cancelled;
        await store.Replace(store.Current! with { State = state, Cancelling = false, AcceptsSolver = false });
        LogEnded(log, Name, state);
    }

    /// <summary>
    /// A running sweep is listed as such, has a driver and keeps ownership; any other has none of these.
    /// </summary>
    private async Task FollowState()
    {
        if (driver is not null && (driver.Driving.IsCompleted || driver.Plan != store.Plan || store.IsBroken))
            await StopDriver();
        if (store.IsBroken)
            return;

        var running = store.IsRunning;
        if (!running || !isListedAsRunning)
            await List(running);
        if (running != store.IsRunning)
        {
            await FollowState();
        }
        else if (!running)
        {
            ownership.ForgetCancelRequest();
            ownership.Release();
        }
        else if (driver is null && setup.RunsStudies)
        {
            driver = new(store, studies, Catalog, log);
            WakeWhenDone(driver).Ignore();
        }
    }

    private async Task List(bool running)
    {
        try
        {
            await Catalog.ListSweep(Name, store.Stored is null ? null : running);
        }
        catch (RefusalException) when (!running)
        {
            // The store is full. A name that is left behind is passed over, and deleting is the way to make room.
        }
        isListedAsRunning = running;

        // A command with no silo may have resumed the sweep, and listed it, just before it was listed here as ended.
        if (!running)
            await store.Load();
    }

    /// <summary>A driver that fails is replaced when a silo next wakes the sweep.</summary>
    private async Task WakeWhenDone(SweepDriver started)
    {
        try
        {
            await started.Driving;
            if (driver == started)
                await Wake();
        }
        catch (Exception fault) when (!Outage.Explains(fault) && fault is not (InputException or RefusalException))
        {
            LogDriverFailed(log, Name, fault);
        }
    }

    private async Task StopDriver()
    {
        var stopping = driver;
        driver = null;
        await (stopping?.Stop() ?? Task.CompletedTask);
    }

    [LoggerMessage(LogLevel.Information, "Sweep {Sweep} is {State}")]
    private static partial void LogEnded(ILogger log, string sweep, StudyState state);

    [LoggerMessage(LogLevel.Error, "Sweep {Sweep} met an error, and will be tried again")]
    private static partial void LogDriverFailed(ILogger log, string sweep, Exception fault);
}
