using Microsoft.Data.Sqlite;

namespace Agopec.Silo.Storage;

/// <summary>Whether this silo's writes have lately failed for want of room.</summary>
internal sealed class StoreHealth(TimeProvider clock) : IDisposable
{
    /// <summary>SQLITE_FULL: the disk is full.</summary>
    private const int SqliteFull = 13;

    /// <summary>SQLITE_IOERR_WRITE: a write failed.</summary>
    private const int SqliteWriteFailed = 778;

    /// <summary>SQLITE_IOERR_SHMSIZE: the shared-memory file cannot grow.</summary>
    private const int SqliteIndexFailed = 4874;

    /// <summary>A small write may pass where a large one failed, so a failure is remembered this long.</summary>
    private static readonly TimeSpan Memory = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource filled = new();
    private long failedAt;

    /// <summary>Signalled the first time that the store is full.</summary>
    public CancellationToken Filled => filled.Token;

    public string? LastCause { get; private set; }

    public string? Cause => clock.GetElapsedTime(failedAt) < Memory ? LastCause : null;

    /// <summary>Null unless a fault means that the store has no room.</summary>
    public static string? WhyFull(Exception fault) =>
        fault
            is SqliteException { SqliteErrorCode: SqliteFull }
                or SqliteException { SqliteExtendedErrorCode: SqliteWriteFailed or SqliteIndexFailed }
            ? "the store's disk is full; make space, or run 'agopec prune'. Nothing that is stored is lost"
            : RedisAccess.WhyFull(fault);

    public static bool IsFull(Exception? fault) =>
        fault?.GetBaseException() is InputException { Kind: Refusal.StoreFull };

    /// <summary>Makes a write. One that finds no room has changed nothing, and is refused as such.</summary>
    public async Task Guard(Func<Task> write)
    {
        try
        {
            await write();
        }
        catch (Exception fault) when (WhyFull(fault) is { } cause)
        {
            LastCause = cause;
            failedAt = clock.GetTimestamp();
            _ = filled.CancelAsync();
            throw new InputException(cause) { Kind = Refusal.StoreFull };
        }
    }

    public void Dispose() => filled.Dispose();
}
