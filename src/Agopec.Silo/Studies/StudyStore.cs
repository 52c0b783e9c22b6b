using Agopec.Silo.Storage;
using Orleans.Storage;

namespace Agopec.Silo.Studies;

/// <summary>
/// One study's records, written in an order that a crash at any point leaves whole. Results that arrive during a write
/// share the next one. For one grain's use: it relies on that grain's turns for its safety.
/// </summary>
internal sealed class StudyStore(Records records, string name, TimeProvider clock)
{
    private readonly Record<StudyHead> head = records.Head(name);
    private Record<BestSoFar>? best;
    private Task writing = Task.CompletedTask;
    private Task? queued;

    /// <summary>Layouts that no stored head names, and that may still be in the store.</summary>
    private long[] litter = [];

    /// <summary>The study with changes that may not be stored yet; null if there is no such study.</summary>
    public Ledger? Ledger { get; private set; }

    public Snapshot? Stored { get; private set; }

    /// <summary>Raised after every write.</summary>
    public Signal Changed { get; } = new();

    /// <summary>
    /// After a failed write nobody knows what is stored, and the grain must start afresh. A write that found no room is
    /// known to have changed nothing.
    /// </summary>
    public bool IsBroken => writing.IsFaulted && !StoreHealth.IsFull(writing.Exception);

    public async Task Load()
    {
        var loaded = await head.Read();
        best = loaded is null ? null : records.Best(loaded.Id);
        Stored = loaded is null ? null : new(loaded, await best!.Read());
        Ledger = Stored is null ? null : new(Stored.Head, Stored.Best, clock);
        litter = loaded?.Dropped ?? [];
    }

    public async Task Create(StudyHead first, StudyDefinition definition)
    {
        await records.Definition(first.Id).Write(definition);
        best = records.Best(first.Id);
        Ledger = new(first, null, clock);
        await Commit();
    }

    /// <summary>Completes once all changes made to the ledger so far are stored.</summary>
    public Task Commit()
    {
        if (queued is null)
        {
            writing = WriteAfter(writing);
            queued = writing;
        }

        return queued;
    }

    /// <summary>Finished runs from this position on, some hundreds at most.</summary>
    public async Task<RunRecord[]> Runs(long position)
    {
        var stored = Stored!.Head;
        var first = position / Ledger.PageSize;
        var pageCount = (int)Math.Clamp(stored.Paged / Ledger.PageSize - first, 0, 32);
        var pages = await Task.WhenAll(
            Enumerable.Range(0, pageCount).Select(k => records.Page(stored.Id, first + k).Read())
        );
        var runs =
            position >= stored.Paged
                ? stored.Tail.Skip((int)Math.Min(position - stored.Paged, int.MaxValue))
                : pages.SelectMany(page => page!).Skip((int)(position % Ledger.PageSize));
        return
        [
            .. runs.Select(run =>
                (stored.Redone?.FirstOrDefault(redone => redone.Index == run.Index) ?? run).ToRecord()
            ),
        ];
    }

    public async Task<List<long>> FailedRuns()
    {
        List<long> failed = [];
        for (
            var position = 0L;
            Stored!.Head.Failure is not null && await Runs(position) is [_, ..] runs;
            position += runs.Length
        )
            failed.AddRange(runs.Where(run => run.Error is not null).Select(run => run.Index));
        return failed;
    }

    /// <summary>
    /// The head goes first: a crash after that leaves records that nothing refers to, never half a study.
    /// </summary>
    public async Task Delete()
    {
        var last = Ledger!.ToHead();
        long[] layouts = [.. Members(last).Union(Members(Stored?.Head)).Union(litter).Union(last.Open)];
        Ledger = null;
        writing = Clear(writing);
        await writing;
        Stored = null;
        Changed.Raise();
        await Task.WhenAll([
            records.Definition(last.Id).Erase(),
            records.Best(last.Id).Erase(),
            .. last
                .Open.Concat(last.Tail.Select(run => run.Index))
                .Distinct()
                .Select(run => records.Checkpoint(last.Id, run).Erase()),
            .. layouts.Select(run => records.Layout(last.Id, run).Erase()),
        ]);
        foreach (var pages in Enumerable.Range(0, (int)(last.Paged / Ledger.PageSize) + 1).Chunk(64))
            await Task.WhenAll(pages.Select(page => records.Page(last.Id, page).Erase()));

        async Task Clear(Task earlier)
        {
            await Ended(earlier);
            await head.Clear();
        }
    }

    private static IEnumerable<long> Members(StudyHead? of) => (of?.Elite ?? []).Select(member => member.Index);

    private static async Task Ended(Task write)
    {
        try
        {
            await write;
        }
        catch (InputException full) when (StoreHealth.IsFull(full))
        {
            // What it had to store is still in the ledger.
        }
    }

    private async Task WriteAfter(Task earlier)
    {
        await Task.Yield();
        await Ended(earlier);
        queued = null;
        if (Ledger is not { } ledger)
            return;

        // Only runs that a stored head already lists go into a page, so even a stale coordinator would write the same
        // page.
        foreach (
            var (k, page) in (Stored?.Head.Tail ?? [])
                .Chunk(Ledger.PageSize)
                .Where(page => page.Length == Ledger.PageSize)
                .Index()
        )
        {
            await WritePage(records.Page(Stored!.Head.Id, Stored.Head.Paged / Ledger.PageSize + k), page);
            ledger.Paged(Stored.Head.Paged + (k + 1) * Ledger.PageSize);
        }

        var layouts = ledger.Unstored();
        var unstamped = ledger.ToHead();
        long[] dropped = [.. litter.Union(Members(Stored?.Head)).Except(Members(unstamped))];
        var next = new Snapshot(unstamped with { Dropped = dropped, Changed = clock.GetUtcNow() }, ledger.Best);
        litter = [.. litter.Union(layouts.Select(layout => layout.Key))];
        await Task.WhenAll(
            layouts.Select(layout => records.Layout(unstamped.Id, layout.Key).Replace(new(layout.Value)))
        );
        if (next.Best is not null && !ReferenceEquals(next.Best, Stored?.Best))
            await best!.Write(next.Best);
        await head.Write(next.Head);
        Stored = next;
        ledger.Stored(next.Head);
        Changed.Raise();
        litter = dropped;
        await Task.WhenAll(dropped.Select(run => records.Layout(unstamped.Id, run).Erase()));
        litter = [];
    }

    private static async Task WritePage(Record<StoredRun[]> record, StoredRun[] page)
    {
        try
        {
            await record.Write(page);
        }
        catch (InconsistentStateException)
        {
            // An earlier coordinator wrote this page, and stopped before it could write the head.
        }
    }
}
