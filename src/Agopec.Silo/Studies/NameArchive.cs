using Agopec.Silo.Storage;
using Orleans.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// The names that have long ended, in pages. A page is written once and can then only lose names, so a change to the
/// catalog costs the same however many studies the store has.
/// </summary>
/// <param name="open">Gives the record of a page, counted from 0.</param>
internal sealed class NameArchive(Func<int, Record<CatalogEntry[]>> open)
{
    /// <summary>For each page, the names that it had when it was last read.</summary>
    private readonly List<HashSet<string>> pages = [];

    /// <summary>Whether there was no page when the last ones were looked for.</summary>
    public bool IsEmpty => pages.Count == 0;

    /// <summary>All names, oldest first.</summary>
    public async Task<List<string>> Names()
    {
        List<string> names = [];
        for (var page = 0; await open(page).Read() is { } entries; page++)
            names.AddRange(entries.Select(entry => entry.Name));

        return names;
    }

    /// <summary>Reads the pages that have been added since the last call.</summary>
    public async Task Refresh()
    {
        while (await open(pages.Count).Read() is { } entries)
            pages.Add([.. entries.Select(entry => entry.Name)]);
    }

    /// <exception cref="InconsistentStateException">Another process has just added a page.</exception>
    public async Task Add(CatalogEntry[] entries)
    {
        await open(pages.Count).Write(entries);
        pages.Add([.. entries.Select(entry => entry.Name)]);
    }

    /// <exception cref="InconsistentStateException">Another process has just changed its page.</exception>
    public async Task Remove(string name)
    {
        foreach (var (page, names) in pages.Index().Where(each => each.Item.Contains(name)))
        {
            var record = open(page);
            await record.Write([.. (await record.Read() ?? []).Where(entry => entry.Name != name)]);
            names.Remove(name);
        }
    }
}
