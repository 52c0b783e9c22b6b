namespace Agopec.Silo.Storage;

/// <summary>
/// One grain's writes, one after another. Changes that arrive during a write share the next one. It relies on that
/// grain's turns for its safety.
/// </summary>
/// <param name="writeAll">Stores all changes made so far.</param>
internal sealed class WriteQueue(Func<Task> writeAll)
{
    /// <summary>The last commit, and whether it has yet to begin, so that it would store a new change too.</summary>
    private Task commit = Task.CompletedTask;
    private bool isCommitWaiting;

    /// <summary>The last write that was asked for.</summary>
    public Task Last { get; private set; } = Task.CompletedTask;

    /// <summary>
    /// After a failed write nobody knows what is stored, and the grain must start afresh. A write that found no room is
    /// known to have changed nothing.
    /// </summary>
    public bool IsBroken => Last.IsFaulted && !StoreHealth.IsFull(Last.Exception);

    /// <summary>Completes once all changes made so far are stored.</summary>
    public Task Commit()
    {
        if (isCommitWaiting)
            return commit;

        isCommitWaiting = true;
        return commit = Enqueue(() =>
        {
            isCommitWaiting = false;
            return writeAll();
        });
    }

    /// <summary>Makes a write once all earlier ones have ended.</summary>
    public Task Enqueue(Func<Task> write) => Last = After(Last, write);

    private static async Task After(Task earlier, Func<Task> write)
    {
        await Task.Yield();
        try
        {
            await earlier;
        }
        catch (InputException full) when (StoreHealth.IsFull(full))
        {
            // What it had to store is still in memory.
        }

        await write();
    }
}
