using Agopec.Silo.Storage;
using Orleans.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// One study's records, written in an order that a crash at any point leaves whole.
/// </summary>
internal sealed class StudyStore(Records records, string name, TimeProvider clock) : HeadStore(clock)
{
    /// <summary>How many pages of runs are read or erased at once.</summary>
    private const int PagesAtOnce = 32;

    private Record<StudyHead> head = records.Head(name);
    private Record<BestSoFar>? best;

    /// <summary>Layouts that no stored head names, and that may still be in the store.</summary>
    private long[] orphanedLayouts = [];

    /// <summary>The study with changes that may not be stored yet; null if there is no such study.</summary>
    public Ledger? Ledger { get; private set; }

    public Snapshot? Stored { get; private set; }

    public override StudyState? State => Stored?.Head.State;

    public async Task Create(StudyHead first, StudyDefinition definition)
    {
        await records.RequireReaders(first.Format);
        var record = records.Definition(first.Id);
        await record.Write(definition);
        best = records.Best(first.Id);
        Ledger = new(first, null, Clock);
        try
        {
            await Commit();
        }
        catch (InputException full) when (StoreHealth.IsFull(full))
        {
            Ledger = null;
            await record.Clear();
            throw;
        }
    }

    /// <summary>All that is stored of the study besides its definition. No write comes between the reads.</summary>
    public async Task<ExportedStudy> Export()
    {
        ExportedStudy? exported = null;
        await Writes.Enqueue(async () =>
        {
            var (stored, incumbent) = Stored ?? throw StudyName.Missing(name);
            List<StoredRun[]> pages = [];
            for (var page = 0; page < stored.Paged / Ledger.PageSize; page++)
                pages.Add(await records.Page(stored.Id, page).Read() ?? throw StudyName.Missing(name));
            var layouts = await Present(Members(stored), run => records.Layout(stored.Id, run));
            if (layouts.Count < Members(stored).Count())
                throw new OrleansException("another process has changed the study while it was read");
            exported = new(
                stored,
                incumbent,
                [.. pages],
                layouts,
                await Present(stored.Open, run => records.Checkpoint(stored.Id, run))
            );
        });
        return exported!;
    }

    /// <summary>
    /// Stores a study whose definition is stored already. The head comes last, so there is never half of one.
    /// </summary>
    public Task Import(ExportedStudy study) =>
        Writes.Enqueue(async () =>
        {
            var id = study.Head.Id;
            foreach (var (page, runs) in study.Pages.Index())
                await records.Page(id, page).Replace(runs);
            foreach (var (run, layout) in study.Layouts)
                await records.Layout(id, run).Replace(layout);
            foreach (var (run, checkpoint) in study.Checkpoints)
                await records.Checkpoint(id, run).Replace(checkpoint);
            best = records.Best(id);
            if (study.Best is not null)
                await best.Replace(study.Best);
            await head.Write(study.Head);
            (Stored, Ledger) = (new(study.Head, study.Best), new(study.Head, study.Best, Clock));
            Confirm();
            Changed.Raise();
        });

    /// <summary>Finished runs from this position on, some hundreds at most.</summary>
    public async Task<RunRecord[]> Runs(long position) =>
        Array.ConvertAll(await StoredRuns(Stored!.Head, position), run => run.ToRecord());

    public async Task<long[]> FailedRuns() =>
        Stored!.Head.Failure is null
            ? []
            : await AllRuns(Stored.Head).Where(run => run.Error is not null).Select(run => run.Index).ToArrayAsync();

    /// <summary>
    /// The head goes first: a crash after that leaves records that nothing refers to, never half a study. If the head
    /// cannot be removed, the study goes on as it was.
    /// </summary>
    public async Task Delete()
    {
        var ledger = Ledger!;
        long[] storedLayouts = [];
        await Writes.Enqueue(async () =>
        {
            await head.Clear();
            storedLayouts = [.. Members(Stored?.Head).Union(orphanedLayouts)];
            Ledger = null;
            Stored = null;
        });
        Changed.Raise();

        var last = ledger.ToHead();
        var layouts = storedLayouts.Union(Members(last)).Union(last.Open);
        var checkpoints = last.Open.Union(last.Tail.Select(run => run.Index));
        await Task.WhenAll([
            records.Definition(last.Id).Erase(),
            records.Best(last.Id).Erase(),
            .. checkpoints.Select(run => records.Checkpoint(last.Id, run).Erase()),
            .. layouts.Select(run => records.Layout(last.Id, run).Erase()),
        ]);
        foreach (var pages in Enumerable.Range(0, (int)(last.Paged / Ledger.PageSize) + 1).Chunk(PagesAtOnce))
            await Task.WhenAll(pages.Select(page => records.Page(last.Id, page).Erase()));
    }

    protected override async Task<Action?> ReadChange()
    {
        var freshHead = records.Head(name);
        var loaded = await freshHead.Read();
        if ((freshHead.Version, loaded?.Id) == (head.Version, Stored?.Head.Id))
            return null;

        var freshBest = loaded is null ? null : records.Best(loaded.Id);
        var snapshot = freshBest is null ? null : new Snapshot(await WithSilos(loaded!), await freshBest.Read());
        return () =>
        {
            head = freshHead;
            best = freshBest;
            Stored = snapshot;
            Ledger = snapshot is null ? null : new(snapshot.Head, snapshot.Best, Clock);
            orphanedLayouts = loaded?.Dropped ?? [];
        };
    }

    private static async Task<Dictionary<long, T>> Present<T>(IEnumerable<long> runs, Func<long, Record<T>> recordOf)
        where T : class
    {
        Dictionary<long, T> found = [];
        foreach (var run in runs)
        {
            if (await recordOf(run).Read() is { } value)
                found[run] = value;
        }

        return found;
    }

    private static IEnumerable<long> Members(StudyHead? of) => (of?.Elite ?? []).Select(member => member.Index);

    /// <summary>Version 2 kept no tally of silos, so one is made from the finished runs.</summary>
    private async Task<StudyHead> WithSilos(StudyHead loaded) =>
        loaded.Silos is null ? loaded with { Silos = SiloTallies.Of(await AllRuns(loaded).ToListAsync()) } : loaded;

    private async IAsyncEnumerable<StoredRun> AllRuns(StudyHead of)
    {
        for (var position = 0L; await StoredRuns(of, position) is [_, ..] runs; position += runs.Length)
        {
            foreach (var run in runs)
                yield return run;
        }
    }

    private async Task<StoredRun[]> StoredRuns(StudyHead of, long position)
    {
        var first = position / Ledger.PageSize;
        var pageCount = (int)Math.Clamp(of.Paged / Ledger.PageSize - first, 0, PagesAtOnce);
        var pages = await Task.WhenAll(
            Enumerable.Range(0, pageCount).Select(k => records.Page(of.Id, first + k).Read())
        );
        var runs =
            position >= of.Paged
                ? of.Tail.Skip((int)Math.Min(position - of.Paged, int.MaxValue))
                : pages
                    .SelectMany(page => page ?? throw StudyName.Missing(name))
                    .Skip((int)(position % Ledger.PageSize));
        return [.. runs.Select(run => of.Redone?.FirstOrDefault(redone => redone.Index == run.Index) ?? run)];
    }

    protected override async Task WriteAll()
    {
        if (Ledger is not { } ledger)
            return;

        await WriteFullPages(ledger);
        var layouts = ledger.Unstored();
        var unstamped = ledger.ToHead();
        long[] dropped = [.. orphanedLayouts.Union(Members(Stored?.Head)).Except(Members(unstamped))];
        var next = new Snapshot(unstamped with { Dropped = dropped, Changed = Clock.GetUtcNow() }, ledger.Best);
        orphanedLayouts = [.. orphanedLayouts.Union(layouts.Select(layout => layout.Key))];
        await Task.WhenAll(
            layouts.Select(layout => records.Layout(unstamped.Id, layout.Key).Replace(new(layout.Value)))
        );
        if (next.Best is not null && !ReferenceEquals(next.Best, Stored?.Best))
            await best!.Write(next.Best);
        await head.Write(next.Head);
        Stored = next;
        Confirm();
        ledger.Stored(next.Head);
        Changed.Raise();
        orphanedLayouts = dropped;
        await Task.WhenAll(dropped.Select(run => records.Layout(unstamped.Id, run).Erase()));
        orphanedLayouts = [];
    }

    /// <summary>
    /// Only runs that a stored head already lists go into a page, so even a stale coordinator would write the same
    /// page.
    /// </summary>
    private async Task WriteFullPages(Ledger ledger)
    {
        if (Stored?.Head is not { } stored)
            return;

        var fullPages = stored.Tail.Chunk(Ledger.PageSize).Where(page => page.Length == Ledger.PageSize);
        foreach (var (k, page) in fullPages.Index())
        {
            try
            {
                await records.Page(stored.Id, stored.Paged / Ledger.PageSize + k).Write(page);
            }
            catch (InconsistentStateException)
            {
                // An earlier coordinator wrote this page, and stopped before it could write the head.
            }
            ledger.Paged(stored.Paged + (k + 1) * Ledger.PageSize);
        }
    }
}
