namespace Agopec.Silo.Sweeps;

/// <summary>
/// What keeps a running sweep going with no client calling: its place in the catalog, and its driver.
/// </summary>
internal sealed partial class SweepGrain
{
    private SweepDriver? driver;

    public Task Wake() => Align();

    protected override Task List(bool? running) => Catalog.ListSweep(Name, running);

    protected override async Task Follow()
    {
        await EndIfDue();
        await FollowState();
    }

    private async Task EndIfDue()
    {
        if (Store.IsBroken || Store is not { IsRunning: true, Stored: { } stored })
            return;

        var isCancelled = stored.Cancelling || Ownership.IsCancelRequested;
        if (!isCancelled && Store.Plan!.Outcome is null)
            return;

        await StopDriver();
        if (isCancelled)
            await Studies.CancelAll();
        var state = Store.Plan!.Outcome ?? StudyState.Cancelled;
        await Store.Replace(Store.Current! with { State = state, Cancelling = false, AcceptsSolver = false });
        LogEnded(log, Name, state);
    }

    /// <summary>
    /// A running sweep is listed as such, has a driver and keeps ownership; any other has none of these.
    /// </summary>
    private async Task FollowState()
    {
        if (driver is not null && (driver.Driving.IsCompleted || driver.Plan != Store.Plan || Store.IsBroken))
            await StopDriver();
        if (Store.IsBroken)
            return;

        if (!await TryListAsStored())
        {
            await FollowState();
        }
        else if (!Store.IsRunning)
        {
            GiveUpOwnership();
        }
        else if (driver is null && setup.RunsStudies)
        {
            driver = new(Store, Studies, Catalog, log);
            WakeWhenDone(driver).Ignore();
        }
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
