using Agopec.Silo.Storage;
using Orleans.Concurrency;
using Orleans.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// The list of studies. Other processes on an embedded store change it too, so it is read again before each change.
/// </summary>
[Reentrant, GrainType("agopec.catalog")]
internal sealed class CatalogGrain(Records records, SiloSetup setup, TimeProvider clock) : Grain, ICatalogGrain
{
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(1);
    private readonly Dictionary<string, (SiloInfo Silo, long Heard)> silos = [];
    private readonly HashSet<string> own = [];
    private readonly Signal changed = new();
    private readonly long activated = clock.GetTimestamp();
    private RunningStudies? running;
    private Task listing = Task.CompletedTask;
    private long read;

    public async Task<string[]> Names() => [.. (await records.Catalog().Read() ?? []).Select(entry => entry.Name)];

    public async Task<SiloInfo[]> Silos()
    {
        // A new activation has not heard from every silo yet.
        var early = 1.5 * Poll - clock.GetElapsedTime(activated);
        if (setup.Store is null && early > TimeSpan.Zero)
            await Task.Delay(early, clock);
        return
        [
            .. silos
                .Values.Where(each => clock.GetElapsedTime(each.Heard) < 3 * Poll)
                .Select(each => each.Silo)
                .OrderBy(silo => silo.Name, StringComparer.Ordinal),
        ];
    }

    public Task List(string name, bool? running) =>
        InTurn(async () =>
        {
            if (running == true)
                own.Add(name);
            else
                own.Remove(name);
            while (true)
            {
                var record = records.Catalog();
                var entries = await record.Read() ?? [];
                var next = Listed(entries, name, running);
                try
                {
                    if (!next.SequenceEqual(entries))
                        await record.Write(next);
                    Publish(next, news: running == true);
                    return;
                }
                catch (InputException full)
                {
                    Publish(running == true ? entries : next, news: false);
                    throw new RefusalException(full);
                }
                catch (InconsistentStateException)
                {
                    // Another process wrote in between.
                }
            }
        });

    public async Task<RunningStudies> Running(SiloInfo silo, Guid version)
    {
        silos[silo.Name] = (silo, clock.GetTimestamp());
        if (
            running is null
            || (setup is { Store: not null, RunsEveryStudy: true } && clock.GetElapsedTime(read) > Poll)
        )
            await InTurn(async () => Publish(await records.Catalog().Read() ?? [], news: false));
        if (running!.Version == version)
            await Signal.Within(changed.Next, Poll);
        return running;
    }

    /// <summary>
    /// A new version makes silos ask every study for work again, so <paramref name="news"/> forces one.
    /// </summary>
    private void Publish(CatalogEntry[] entries, bool news)
    {
        read = clock.GetTimestamp();
        string[] names =
        [
            .. entries
                .Where(entry => entry.Running && (setup.RunsEveryStudy || own.Contains(entry.Name)))
                .Select(entry => entry.Name),
        ];
        if (!news && running?.Names.SequenceEqual(names) == true)
            return;
        running = new(names, Guid.NewGuid());
        changed.Raise();
    }

    private static CatalogEntry[] Listed(CatalogEntry[] entries, string name, bool? running)
    {
        if (running is not { } state)
            return [.. entries.Where(entry => entry.Name != name)];
        if (entries.All(entry => entry.Name != name))
            return [.. entries, new(name, state)];
        return [.. entries.Select(entry => entry.Name == name ? new(name, state) : entry)];
    }

    private Task InTurn(Func<Task> act) => listing = listing.ContinueWith(_ => act(), TaskScheduler.Current).Unwrap();
}
