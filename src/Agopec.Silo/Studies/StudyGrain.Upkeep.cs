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
    private bool announced;

    private bool IsStoredAsRunning => store.Stored?.Head.State == StudyState.Running;

    /// <summary>
    /// Silos find running studies in the catalog. The reminder is the second way: it lists the study again if that is
    /// ever lost.
    /// </summary>
    public Task ReceiveReminder(string reminderName, TickStatus status)
    {
        announced = false;
        return Align();
    }

    /// <summary>
    /// Makes a change, and then brings all that follows the study's state into line. False if another process holds the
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
                await Follow();
            }
        });

    private Task<bool> Align() => Change(() => Task.CompletedTask);

    /// <summary>
    /// A running study is listed as such, has a timer and a reminder, and keeps ownership; one that has ended has none
    /// of these.
    /// </summary>
    private async Task Follow()
    {
        var running = IsStoredAsRunning;
        if (running && setup.RunsStudies)
            timer ??= this.RegisterGrainTimer(
                Tick,
                new GrainTimerCreationOptions(TimeSpan.Zero, TickPeriod) { Interleave = true, KeepAlive = true }
            );
        if (running && announced)
            return;
        try
        {
            await Catalog.List(Name, store.Stored is null ? null : running);
        }
        catch (Exception full) when (!running && full is RefusalException)
        {
            // The store is full. A name that is left behind is passed over, and deleting is the way to make room.
        }
        announced = running;

        // A command with no silo may have resumed the study, and listed it, just before it was listed here as ended.
        await (running ? Task.CompletedTask : store.Load());
        if (running != IsStoredAsRunning)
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
        ownership.ForgetCancelRequest();
        ownership.Release();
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
        if (store.IsBroken)
        {
            DeactivateOnIdle();
        }
        else if (store is { Ledger: { } ledger, Stored.Head: { State: StudyState.Running } stored })
        {
            if (ownership.IsCancelRequested)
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
            if (store.Stored is { } ended)
                LogEnded(log, Name, ended.Head.State, ended.Incumbent?.Radius);
            await Align();
        }
    }

    [LoggerMessage(LogLevel.Information, "Study {Study} is {State}, with radius {Radius}")]
    private static partial void LogEnded(ILogger log, string study, StudyState state, double? radius);
}
