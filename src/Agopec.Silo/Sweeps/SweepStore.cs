using Agopec.Silo.Storage;

namespace Agopec.Silo.Sweeps;

/// <summary>One sweep's records.</summary>
internal sealed class SweepStore(Records records, string name, TimeProvider clock) : HeadStore(clock)
{
    private Record<SweepHead> head = records.Sweep(name);

    /// <summary>Null if no such sweep is stored.</summary>
    public SweepHead? Stored { get; private set; }

    /// <summary>The rows with progress that may not be stored yet. Any other change makes a new plan.</summary>
    public SweepPlan? Plan { get; private set; }

    public override StudyState? State => Stored?.State;

    /// <summary>The head with all progress so far.</summary>
    public SweepHead? Current => Stored is null ? null : Stored with { Rows = [.. Plan!.Rows] };

    public async Task<StudyDefinition> Definition() =>
        await records.Definition(Stored!.Id).Read() ?? throw StudyName.Missing(name, "sweep");

    /// <summary>
    /// Stores another head, and first its problem if one is given. If that fails, nothing has changed.
    /// </summary>
    public Task Replace(SweepHead next, StudyDefinition? definition = null) =>
        Writes.Enqueue(async () =>
        {
            await records.RequireReaders(next.Format);
            if (definition is not null)
                await records.Definition(next.Id).Replace(definition);
            await Write(next);
            Plan = new(next);
        });

    public Task Delete() =>
        Writes.Enqueue(async () =>
        {
            var id = Stored!.Id;
            await head.Clear();
            Become(null);
            Changed.Raise();
            await records.Definition(id).Erase();
        });

    protected override async Task<Action?> ReadChange()
    {
        var fresh = records.Sweep(name);
        var loaded = await fresh.Read();
        if ((fresh.Version, loaded?.Id) == (head.Version, Stored?.Id))
            return null;
        return () =>
        {
            head = fresh;
            Become(loaded);
        };
    }

    protected override Task WriteAll() => Current is { } current ? Write(current) : Task.CompletedTask;

    private async Task Write(SweepHead next)
    {
        next = next with { Version = (Stored?.Version ?? 0) + 1 };
        await head.Write(next);
        Confirm();
        Stored = next;
        Plan ??= new(next);
        Changed.Raise();
    }

    private void Become(SweepHead? stored)
    {
        Stored = stored;
        Plan = stored is null ? null : new(stored);
    }
}
