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

    /// <summary>The study with changes that may not be stored yet; null if there is no such study.</summary>
    public Ledger? Ledger { get; private set; }

    public Snapshot? Stored { get; private set; }

    /// <summary>Raised after every write.</summary>
    public Signal Changed { get; } = new();

    /// <summary>After a failed write nobody knows what is stored, and the grain must start afresh.</summary>
    public bool IsBroken => writing.IsFaulted;

    public async Task Load()
    {
        var loaded = await head.Read();
        best = loaded is null ? null : records.Best(loaded.Id);
        Stored = loaded is null ? null : new(loaded, await best!.Read());
        Ledger = Stored is null ? null : new(Stored.Head, Stored.Best, clock);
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
        if (position >= stored.Paged)
        {
            return
            [
                .. stored.Tail.Skip((int)Math.Min(position - stored.Paged, int.MaxValue)).Select(run => run.ToRecord()),
            ];
        }
        var first = position / Ledger.PageSize;
        var pages = await Task.WhenAll(
            Enumerable
                .Range(0, (int)Math.Min(32, stored.Paged / Ledger.PageSize - first))
                .Select(k => records.Page(stored.Id, first + k).Read())
        );
        return
        [
            .. pages.SelectMany(page => page!).Skip((int)(position % Ledger.PageSize)).Select(run => run.ToRecord()),
        ];
    }

    /// <summary>
    /// The head goes first: a crash after that leaves records that nothing refers to, never half a study.
    /// </summary>
    public async Task Delete()
    {
        var last = Ledger!.ToHead();
        Ledger = null;
        writing = Clear(writing);
        await writing;
        Stored = null;
        Changed.Raise();
        await Task.WhenAll([
            records.Definition(last.Id).Erase(),
            records.Best(last.Id).Erase(),
            .. last.Open.Select(run => records.Checkpoint(last.Id, run).Erase()),
        ]);
        foreach (var pages in Enumerable.Range(0, (int)(last.Paged / Ledger.PageSize) + 1).Chunk(64))
            await Task.WhenAll(pages.Select(page => records.Page(last.Id, page).Erase()));

        async Task Clear(Task earlier)
        {
            await earlier;
            await head.Clear();
        }
    }

    private async Task WriteAfter(Task earlier)
    {
        await Task.Yield();
        await earlier;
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
            ledger.Paged();
        }

        var next = new Snapshot(ledger.ToHead(), ledger.Best);
        if (next.Best is not null && !ReferenceEquals(next.Best, Stored?.Best))
            await best!.Write(next.Best);
        await head.Write(next.Head);
        Stored = next;
        Changed.Raise();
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
