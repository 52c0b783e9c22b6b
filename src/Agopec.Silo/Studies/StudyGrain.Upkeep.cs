using Agopec.Silo.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// What keeps a running study alive with no client calling: its place in the catalog, its timer and its reminder.
/// </summary>
internal sealed partial class StudyGrain : IRemindable
{
    private const string Reminder = "running";

    /// <summary>How often the coordinator checks its limits and leases.</summary>
    private static readonly TimeSpan TickPeriod = TimeSpan.FromMilliseconds(100);

    /// <summary>The elapsed time is stored at least this often.</summary>
    private static readonly TimeSpan ClockSaving = TimeSpan.FromSeconds(1);
    private IGrainTimer? timer;

    /// <summary>
    /// Silos find running studies in the catalog. The reminder is the second way: it lists the study again if that is
    /// ever lost.
    /// </summary>
    public Task ReceiveReminder(string reminderName, TickStatus status)
    {
        IsListedAsRunning = false;
        return Align();
    }

    protected override Task List(bool? running) => Catalog.List(Name, running);

    /// <summary>
    /// A running study is listed as such, has a timer and a reminder, and keeps ownership; one that has ended has none
    /// of these.
    /// </summary>
    protected override async Task Follow()
    {
        var running = Store.IsRunning;
        if (running && setup.RunsStudies)
            timer ??= this.RegisterGrainTimer(
                Tick,
                new GrainTimerCreationOptions(TimeSpan.Zero, TickPeriod) { Interleave = true, KeepAlive = true }
            );
        if (running && IsListedAsRunning)
            return;
        if (!await TryListAsStored())
        {
            await Follow();
            return;
        }

        if (setup is { Store: null, RunsStudies: true })
            Remind(running).Ignore();
        if (running)
            return;
        timer?.Dispose();
        timer = null;
        GiveUpOwnership();
    }

    private async Task Remind(bool running)
    {
        if (running)
            await this.RegisterOrUpdateReminder(Reminder, TimeSpan.FromMinutes(1), TimeSpan.FromMinutes(1));
        else if (await this.GetReminder(Reminder) is { } reminder)
            await this.UnregisterReminder(reminder);
    }

    private async Task SaveClock()
    {
        try
        {
            await Commit(_ => { });
        }
        catch (InputException full) when (StoreHealth.IsFull(full))
        {
            // The status says so, and the next tick tries again.
        }
    }

    private async Task Tick()
    {
        if (Store.IsBroken)
        {
            DeactivateOnIdle();
        }
        else if (Store is { Ledger: { } ledger, Stored.Head: { State: StudyState.Running } stored })
        {
            if (Ownership.IsCancelRequested)
                ledger.Cancel();
            ledger.Tick();
            var head = ledger.ToHead();
            var timeIsUp = head.Seconds >= stored.Limits.Seconds && stored.Seconds < stored.Limits.Seconds;
            if (
                timeIsUp
                || (head.State, head.Ending) != (stored.State, stored.Ending)
                || head.Seconds - stored.Seconds >= ClockSaving.TotalSeconds
            )
                await SaveClock();
        }
        else
        {
            if (Store.Stored is { } ended)
                LogEnded(log, Name, ended.Head.State, ended.Incumbent?.Measured);
            await Align();
        }
    }

    [LoggerMessage(LogLevel.Information, "Study {Study} is {State}, with radius {Radius}")]
    private static partial void LogEnded(ILogger log, string study, StudyState state, double? radius);
}
