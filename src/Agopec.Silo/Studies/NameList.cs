using System.Collections.Concurrent;
using Agopec.Silo.Storage;
using Orleans.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// A stored list of names, each running or not. Other processes change it too, so it is read again before each change.
/// Calls that change it must not overlap.
/// </summary>
/// <param name="open">Gives its record.</param>
/// <param name="own">The names that this silo has listed as running.</param>
/// <param name="runsEvery">
/// Whether this silo works on all that is running, or only on what it has listed itself.
/// </param>
internal sealed class NameList(
    Func<Record<CatalogEntry[]>> open,
    ConcurrentDictionary<string, bool> own,
    bool runsEvery
)
{
    private CatalogEntry[] known = [];

    /// <summary>What this silo should work on, as last read.</summary>
    public string[] Running =>
        [
            .. known
                .Where(entry => entry.Running && (runsEvery || own.ContainsKey(entry.Name)))
                .Select(entry => entry.Name),
        ];

    public async Task<string[]> Names() => Array.ConvertAll(await open().Read() ?? [], entry => entry.Name);

    public async Task Refresh() => known = await open().Read() ?? [];

    /// <summary>Lists a name as running or not; null removes it.</summary>
    public async Task List(string name, bool? running)
    {
        if (running == true)
            own[name] = true;
        else
            own.TryRemove(name, out _);

        while (!await TryList(name, running))
        {
            // Another process wrote in between.
        }
    }

    private static CatalogEntry[] Listed(CatalogEntry[] entries, string name, bool? running)
    {
        if (running is not { } state)
            return [.. entries.Where(entry => entry.Name != name)];
        if (entries.All(entry => entry.Name != name))
            return [.. entries, new(name, state)];
        return [.. entries.Select(entry => entry.Name == name ? new(name, state) : entry)];
    }

    private async Task<bool> TryList(string name, bool? running)
    {
        var record = open();
        var entries = await record.Read() ?? [];
        var next = Listed(entries, name, running);

        // What has ended gets no more work, even if the store is too full to say so.
        known = running == true ? entries : next;
        try
        {
            if (!next.SequenceEqual(entries))
                await record.Write(next);
            known = next;
            return true;
        }
        catch (InconsistentStateException)
        {
            return false;
        }
    }
}
