using Agopec.Silo.Storage;

namespace Agopec.Silo.Sweeps;

/// <summary>One sweep's records. For one grain's use: it relies on that grain's turns for its safety.</summary>
internal sealed class SweepStore : IStoredCopy
{
    private readonly Records records;
    private readonly string name;
    private readonly TimeProvider clock;
    private readonly WriteQueue writes;
    private Record<SweepHead> head;
    private long confirmed;

    public SweepStore(Records records, string name, TimeProvider clock)
    {
        this.records = records;
        this.name = name;
        this.clock = clock;
        writes = new(() => Current is { } current ? Write(current) : Task.CompletedTask);
        head = records.Sweep(name);
    }

    /// <summary>Null if no such sweep is stored.</summary>
    public SweepHead? Stored { get; private set; }

    /// <summary>The rows with progress that may not be stored yet. Any other change makes a new plan.</summary>
    public SweepPlan? Plan { get; private set; }

    /// <summary>Raised whenever <see cref="Stored"/> changes.</summary>
    public Signal Changed { get; } = new();

    /// <inheritdoc cref="WriteQueue.IsBroken"/>
    public bool IsBroken => writes.IsBroken;

    public bool IsRunning => Stored?.State == StudyState.Running;

    public bool IsConfirmed => IsRunning && clock.GetElapsedTime(confirmed) < Ownership.ConfirmationLife;

    /// <summary>The head with all progress so far.</summary>
    public SweepHead? Current => Stored is null ? null : Stored with { Rows = [.. Plan!.Rows] };

    /// <summary>A write that overlaps this needs no reading: it fails if the sweep was changed.</summary>
    public async Task Load()
    {
        var lastWrite = writes.Last;
        if (!lastWrite.IsCompleted || IsBroken)
            return;

        var fresh = records.Sweep(name);
        var loaded = await fresh.Read();
        if (writes.Last != lastWrite)
            return;

        confirmed = clock.GetTimestamp();
        if ((fresh.Version, loaded?.Id) == (head.Version, Stored?.Id))
            return;
        head = fresh;
        Become(loaded);
    }

    public async Task<StudyDefinition> Definition() =>
        await records.Definition(Stored!.Id).Read() ?? throw StudyName.Missing(name, "sweep");

    /// <summary>Completes once the plan's progress so far is stored.</summary>
    public Task Commit() => writes.Commit();

    /// <summary>
    /// Stores another head, and first its problem if one is given. If that fails, nothing has changed.
    /// </summary>
    public Task Replace(SweepHead next, StudyDefinition? definition = null) =>
        writes.Enqueue(async () =>
        {
            await records.RequireReaders(next.Question.Format);
            if (definition is not null)
                await records.Definition(next.Id).Replace(definition);
            await Write(next);
            Plan = new(next);
        });

    public Task Delete() =>
        writes.Enqueue(async () =>
        {
            var id = Stored!.Id;
            await head.Clear();
            Become(null);
            await records.Definition(id).Erase();
        });

    private async Task Write(SweepHead next)
    {
        next = next with { Version = (Stored?.Version ?? 0) + 1 };
        await head.Write(next);
        confirmed = clock.GetTimestamp();
        Stored = next;
        Plan ??= new(next);
        Changed.Raise();
    }

    private void Become(SweepHead? stored)
    {
        Stored = stored;
        Plan = stored is null ? null : new(stored);
        Changed.Raise();
    }
}
