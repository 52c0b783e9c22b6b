namespace Agopec.Silo.Storage;

/// <summary>
/// A coordinator's copy in memory of a study or a sweep, whose head is one record. For one grain's use: it relies on
/// that grain's turns for its safety.
/// </summary>
internal abstract class HeadStore
{
    /// <summary>How long a write or a read confirms the copy.</summary>
    private static readonly TimeSpan ConfirmationLife = TimeSpan.FromSeconds(1.5);

    private long confirmed;

    protected HeadStore(TimeProvider clock)
    {
        Clock = clock;
        Writes = new(WriteAll);
    }

    /// <summary>The state that is stored; null if nothing is.</summary>
    public abstract StudyState? State { get; }

    public bool IsRunning => State == StudyState.Running;

    /// <summary>Raised whenever the copy of what is stored changes.</summary>
    public Signal Changed { get; } = new();

    /// <inheritdoc cref="WriteQueue.IsBroken"/>
    public bool IsBroken => Writes.IsBroken;

    /// <summary>
    /// Whether the store has lately confirmed the copy, and its owner is at work, so that it soon will again.
    /// </summary>
    public bool IsConfirmed => IsRunning && Clock.GetElapsedTime(confirmed) < ConfirmationLife;

    protected TimeProvider Clock { get; }

    protected WriteQueue Writes { get; }

    /// <summary>
    /// Reads the copy again if another process has changed it. A write that overlaps this needs no reading: it fails
    /// if there was such a change.
    /// </summary>
    public async Task Load()
    {
        var lastWrite = Writes.Last;
        if (!lastWrite.IsCompleted || IsBroken)
            return;

        var adopt = await ReadChange();
        if (Writes.Last != lastWrite)
            return;

        Confirm();
        if (adopt is null)
            return;
        adopt();
        Changed.Raise();
    }

    /// <summary>Completes once all changes made so far are stored.</summary>
    public Task Commit() => Writes.Commit();

    /// <summary>Reads the store. Returns what makes that the copy, or null if the copy is up to date.</summary>
    protected abstract Task<Action?> ReadChange();

    /// <summary>Stores all changes made so far.</summary>
    protected abstract Task WriteAll();

    /// <summary>Notes that the copy has just been read or written.</summary>
    protected void Confirm() => confirmed = Clock.GetTimestamp();
}
