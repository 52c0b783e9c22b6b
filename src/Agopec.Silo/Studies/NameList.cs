using System.Collections.Concurrent;
using Agopec.Silo.Storage;
using Orleans.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// A stored list of names, each running or not. Other processes change it too, so it is read again before each change.
/// Calls that change it must not overlap.
/// </summary>
/// <param name="records">The store.</param>
/// <param name="key">The key of its record.</param>
/// <param name="own">The names that this silo has listed as running.</param>
/// <param name="runsEvery">
/// Whether this silo works on all that is running, or only on what it has listed itself.
/// </param>
internal sealed class NameList(Records records, string key, ConcurrentDictionary<string, bool> own, bool runsEvery)
{
    /// <summary>
    /// Up to this many ended names stay in the one record that every version reads. With more, the store gets an
    /// archive, and older programs refuse it.
    /// </summary>
    private const int MostWithoutArchive = 1000;

    /// <summary>The names in a page of the archive.</summary>
    private const int PageSize = 128;

    private readonly NameArchive archive = new(page => records.Catalog($"{key}-{page}", () => true));
    private CatalogEntry[] known = [];

    /// <summary>What this silo should work on, as last read.</summary>
    public string[] Running =>
        [
            .. known
                .Where(entry => entry.Running && (runsEvery || own.ContainsKey(entry.Name)))
                .Select(entry => entry.Name),
        ];

    public async Task<string[]> Names()
    { // A name is archived before it leaves the list, so reading in the other order misses none.
        var listed = await Open().Read() ?? [];
        return [.. (await archive.Names()).Union(listed.Select(entry => entry.Name))];
    }

    public async Task Refresh() => known = await Open().Read() ?? [];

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

    private Record<CatalogEntry[]> Open() => records.Catalog(key, () => !archive.IsEmpty);

    /// <summary>The entries that are left once those that have ended are archived, if there are many.</summary>
    private async Task<CatalogEntry[]> Archived(CatalogEntry[] entries)
    {
        var ended = Array.FindAll(entries, entry => !entry.Running);
        if (ended.Length <= (archive.IsEmpty ? MostWithoutArchive : PageSize))
            return entries;

        await records.RequireReaders(Records.ArchiveFormat);
        foreach (var page in ended.Chunk(PageSize))
            await archive.Add(page);

        return Array.FindAll(entries, entry => entry.Running);
    }

    private async Task<bool> TryList(string name, bool? running)
    {
        await archive.Refresh();
        var record = Open();
        var entries = await record.Read() ?? [];
        var next = Listed(entries, name, running);

        // What has ended gets no more work, even if the store is too full to say so.
        known = running == true ? entries : next;
        try
        {
            if (running is null)
                await archive.Remove(name);

            if (running == false)
                next = await Archived(next);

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
