using Agopec.Silo.Storage;
using Orleans.Concurrency;

namespace Agopec.Silo.Studies;

/// <summary>The lists of studies and sweeps, and the silos that ask which of them are running.</summary>
[Reentrant, GrainType("agopec.catalog")]
internal sealed class CatalogGrain(Records records, OwnWork own, SiloSetup setup, TimeProvider clock)
    : Grain,
        ICatalogGrain
{
    /// <summary>How often a silo asks for the list of running studies.</summary>
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(1);

    /// <summary>A silo that has not polled for this long is no longer listed.</summary>
    private static readonly TimeSpan SiloLife = 3 * Poll;

    /// <summary>By this time a new activation has heard from every silo of a cluster.</summary>
    private static readonly TimeSpan RollCall = 1.5 * Poll;

    private readonly NameList studies = new(records, "all", own.Studies, setup.RunsEveryStudy);
    private readonly NameList sweeps = new(records, "sweeps", own.Sweeps, setup.RunsEveryStudy);
    private readonly Dictionary<string, (SiloInfo Silo, long Heard)> silos = [];
    private readonly Signal changed = new();
    private readonly long activated = clock.GetTimestamp();
    private RunningStudies running = new([], Guid.NewGuid(), []);
    private Task lastChange = Task.CompletedTask;
    private long? refreshed;

    /// <summary>Other processes on an embedded store change the lists, and so do commands that find no silo.</summary>
    private bool IsDueForRefresh =>
        refreshed is not { } then || (setup.RunsEveryStudy && clock.GetElapsedTime(then) > Poll);

    public Task<string[]> Names() => studies.Names();

    public Task<string[]> SweepNames() => sweeps.Names();

    public async Task<SiloInfo[]> Silos()
    {
        var early = RollCall - clock.GetElapsedTime(activated);
        if (setup is { Store: null, RunsStudies: true } && early > TimeSpan.Zero)
            await Task.Delay(early, clock);

        foreach (var (name, _) in silos.Where(each => clock.GetElapsedTime(each.Value.Heard) > SiloLife).ToList())
            silos.Remove(name);
        return [.. silos.Values.Select(each => each.Silo).OrderBy(silo => silo.Name, StringComparer.Ordinal)];
    }

    public Task List(string name, bool? running) => Change(() => studies.List(name, running), hasWork: running == true);

    public Task ListSweep(string name, bool? running) => Change(() => sweeps.List(name, running), hasWork: false);

    public async Task<RunningStudies> Running(SiloInfo silo, Guid version)
    {
        silos[silo.Name] = (silo, clock.GetTimestamp());
        if (IsDueForRefresh)
            await Change(() => Task.CompletedTask, hasWork: false);
        if (running.Version == version)
            await Signal.Within(changed.Next, Poll);
        return running;
    }

    /// <summary>
    /// Changes the lists after all earlier changes, and tells the silos. A new version makes them ask every study for
    /// work again, so <paramref name="hasWork"/> forces one.
    /// </summary>
    private Task Change(Func<Task> change, bool hasWork)
    {
        return lastChange = After(lastChange);

        async Task After(Task earlier)
        {
            await Signal.Within(earlier, Timeout.InfiniteTimeSpan);
            try
            {
                if (IsDueForRefresh)
                {
                    await Task.WhenAll(studies.Refresh(), sweeps.Refresh());
                    refreshed = clock.GetTimestamp();
                }
                await change();
            }
            finally
            {
                Publish(hasWork);
            }
        }
    }

    private void Publish(bool evenIfSame)
    {
        var next = new RunningStudies(studies.Running, Guid.NewGuid(), sweeps.Running);
        if (!evenIfSame && next.Names.SequenceEqual(running.Names) && next.Sweeps.SequenceEqual(running.Sweeps))
            return;
        running = next;
        changed.Raise();
    }
}
