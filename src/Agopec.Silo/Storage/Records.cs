using Microsoft.Extensions.DependencyInjection;
using Orleans.Providers;
using Orleans.Storage;

namespace Agopec.Silo.Storage;

/// <summary>
/// Where everything is stored. A study's or a sweep's head is found by its name, and all else by the id in its head.
/// </summary>
internal sealed class Records(
    [FromKeyedServices(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME)] IGrainStorage storage,
    StoreHealth health,
    StoreMark? mark = null
)
{
    /// <summary>The first format whose catalog may have an archive.</summary>
    public const int ArchiveFormat = 3;

    /// <summary>The first format whose studies may have a width.</summary>
    public const int WidthFormat = 3;

    public StoreHealth Health => health;

    /// <summary>
    /// Makes programs that do not know a format refuse the whole store. Call it before writing such a record.
    /// </summary>
    public Task RequireReaders(int format) =>
        format > Product.FirstStoreFormat && mark is not null ? health.Guard(() => mark(format)) : Task.CompletedTask;

    public Record<EliteLayout> Layout(string study, long run) =>
        new(storage, health, "layout", $"{study}-{run}", StoredForms.Default.EliteLayout);

    /// <summary>A list of names, or a page of its archive.</summary>
    public Record<CatalogEntry[]> Catalog(string key, Func<bool> hasArchive) =>
        new(storage, health, "catalog", key, StoredForms.Default.CatalogEntryArray)
        {
            FormatOf = _ => hasArchive() ? ArchiveFormat : Product.FirstStoreFormat,
        };

    public Record<SweepHead> Sweep(string name) =>
        new(storage, health, "sweep", StudyName.Digest(name), StoredForms.Default.SweepHead)
        {
            FormatOf = head => head.Format,
        };

    public Record<StudyHead> Head(string name) =>
        new(storage, health, "head", StudyName.Digest(name), StoredForms.Default.StudyHead)
        {
            FormatOf = head => head.Format,
        };

    public Record<StudyDefinition> Definition(string study) =>
        new(storage, health, "definition", study, StoredForms.Default.StudyDefinition);

    public Record<BestSoFar> Best(string study) => new(storage, health, "best", study, StoredForms.Default.BestSoFar);

    public Record<StoredRun[]> Page(string study, long page) =>
        new(storage, health, "runs", $"{study}-{page}", StoredForms.Default.StoredRunArray);

    public Record<Checkpoint> Checkpoint(string study, long run) =>
        new(storage, health, "checkpoint", $"{study}-{run}", StoredForms.Default.Checkpoint);
}

/// <summary>
/// Raises the format with which a store is marked, which every program reads before it touches the store.
/// </summary>
internal delegate Task StoreMark(int format);
