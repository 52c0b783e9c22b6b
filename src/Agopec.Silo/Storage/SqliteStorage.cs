using System.Globalization;
using Microsoft.Data.Sqlite;
using Orleans.Storage;

namespace Agopec.Silo.Storage;

/// <summary>
/// The embedded store: one SQLite table that several processes can share. Every write is synced before it returns.
/// One thread makes all calls, since concurrent writers would stall each other for seconds.
/// </summary>
internal sealed class SqliteStorage : IGrainStorage, IDisposable
{
    /// <summary>What the write-ahead log shrinks to after a large write.</summary>
    private const int JournalBytes = 4 << 20;

    /// <summary>
    /// The pages that are given back in one transaction on a full disk. Each may take two in the log.
    /// </summary>
    private const int PagesAtOnce = 32;

    /// <summary>File systems that several machines share, and that .NET may not know as such.</summary>
    private static readonly string[] SharedFileSystems =
    [
        "nfs",
        "cifs",
        "smb",
        "lustre",
        "gpfs",
        "beegfs",
        "fhgfs",
        "ceph",
        "afs",
        "panfs",
        "wekafs",
        "glusterfs",
        "sshfs",
    ];

    private readonly SqliteConnection connection;
    private readonly ComputeThread thread;

    /// <summary>Whether the disk is so full that space must be given back a little at a time.</summary>
    private readonly bool isShortOfRoom;

    /// <param name="folder">The store.</param>
    /// <param name="makesRoom">Whether it is opened to delete studies, which must work on a full disk too.</param>
    /// <exception cref="InputException">The folder cannot hold a store, or holds one of a newer format.</exception>
    public SqliteStorage(string folder, bool makesRoom = false)
    {
        var path = Path.Combine(folder, "studies.db");
        connection = Formats.Text.SqliteLibrary.Connection(
            new SqliteConnectionStringBuilder
            {
                DataSource = Path.GetFullPath(path),
                Pooling = false,
                DefaultTimeout = 60,
            }.ToString()
        );
        try
        {
            Directory.CreateDirectory(folder);
            isShortOfRoom = makesRoom && SpareRoom.ReleaseIfShort(folder);
            var format = Open(mayLockOut: !makesRoom);
            Product.RequireStoreFormat(format, path);
            var isOnNetwork = IsOnNetwork(new DriveInfo(Path.GetFullPath(folder)));
            if (format == 0)
                Create(isOnNetwork);
            if (isOnNetwork && !"delete".Equals(Execute("PRAGMA journal_mode = DELETE")))
                throw new InputException(
                    "the store is on a network file system, and another process has it open in a way that is not safe there; end that one, or use --store on a local disk",
                    path
                );
            Execute("PRAGMA synchronous = FULL");
            Execute($"PRAGMA journal_size_limit = {JournalBytes}");
            if (isShortOfRoom)
                Execute("PRAGMA wal_autocheckpoint = 0; PRAGMA auto_vacuum = INCREMENTAL");
            else if (SpareRoom.Keep(folder))
                Execute("PRAGMA auto_vacuum = FULL");
        }
        catch (Exception fault)
        {
            connection.Dispose();
            if (StoreHealth.WhyFull(fault) is { } full)
                throw new ClusterUnavailableException($"{path}: {full}");
            if (fault is SqliteException or IOException or UnauthorizedAccessException)
                throw new InputException($"cannot open the store: {fault.Message}", path);
            throw;
        }

        thread = new("agopec store");
    }

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var (version, value) = await thread.Run(() =>
        {
            using var command = Command(
                "SELECT version, value FROM records WHERE kind = $kind AND key = $key",
                stateName,
                grainId
            );
            using var row = command.ExecuteReader();
            return row.Read() ? (row.GetString(0), row.GetFieldValue<byte[]>(1)) : default;
        });
        grainState.ETag = version;
        grainState.RecordExists = version is not null;
        grainState.State = (T)(object)new StoredBytes { Bytes = value ?? [] };
    }

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var sql = grainState.ETag is null
            ? "INSERT OR IGNORE INTO records VALUES ($kind, $key, 1, $value)"
            : "UPDATE records SET version = version + 1, value = $value WHERE kind = $kind AND key = $key AND version = $version";
        grainState.ETag = await Change(sql, stateName, grainId, grainState);
        grainState.RecordExists = true;
    }

    public async Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        await Change(
            "DELETE FROM records WHERE kind = $kind AND key = $key AND version = $version",
            stateName,
            grainId,
            grainState
        );
        grainState.ETag = null;
        grainState.RecordExists = false;
        if (isShortOfRoom)
            await thread.Run(TryShrink);
    }

    /// <inheritdoc cref="StoreMark"/>
    public Task Mark(int format) =>
        thread.Run(() =>
            (long)Execute("PRAGMA user_version")! < format ? Execute($"PRAGMA user_version = {format}") : null
        );

    /// <summary>
    /// Gives the free space back. It may also remove the records that no study refers to, and lower the store's format
    /// to what its studies need. A definition is written just before its head, so ask for that only while no study is
    /// being created.
    /// </summary>
    public Task Compact(bool removesOrphans) =>
        thread.Run(() =>
        {
            if (removesOrphans)
            {
                Execute(
                    """
                    DELETE FROM records WHERE kind NOT IN ('head', 'sweep', 'catalog') AND substr(key, 1, 32) NOT IN
                        (SELECT json_extract(CAST(value AS TEXT), '$.value.id') FROM records WHERE kind IN ('head', 'sweep'))
                    """
                );
                var needed = Execute(
                    "SELECT max(json_extract(CAST(value AS TEXT), '$.format')) FROM records WHERE kind IN ('head', 'sweep', 'catalog')"
                );
                Execute($"PRAGMA user_version = {needed as long? ?? Product.FirstStoreFormat}");
            }
            return isShortOfRoom
                ? Shrink()
                : Execute("PRAGMA auto_vacuum = FULL; VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");
        });

    public void Dispose()
    {
        thread
            .Run(() =>
            {
                connection.Dispose();
                return true;
            })
            .Wait();
        thread.Dispose();
    }

    /// <summary>
    /// A write-ahead log is indexed in shared memory, which processes on two machines do not share. A store there has a
    /// rollback journal.
    /// </summary>
    private static bool IsOnNetwork(DriveInfo drive) =>
        drive.DriveType == DriveType.Network
        || SharedFileSystems.Any(name =>
            drive.DriveFormat.Split('.')[^1].StartsWith(name, StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>
    /// Opens the store, and gives its format. Sharing it with other processes takes a small file. On a full disk it can
    /// still be read without that, by locking the others out.
    /// </summary>
    private long Open(bool mayLockOut)
    {
        try
        {
            connection.Open();
            return (long)Execute("PRAGMA user_version")!;
        }
        catch (SqliteException fault) when (mayLockOut && StoreHealth.WhyFull(fault) is not null)
        {
            connection.Close();
            connection.Open();
            Execute("PRAGMA locking_mode = EXCLUSIVE");
            return (long)Execute("PRAGMA user_version")!;
        }
    }

    /// <summary>
    /// Gives the free pages back to the disk: all at once or, if the log has no room for that, a few at a time.
    /// </summary>
    private object? Shrink()
    {
        // The log may hold more pages than there is room for, so those that are free are dropped before it is copied.
        try
        {
            Vacuum(pages: 0);
        }
        catch (SqliteException fault) when (StoreHealth.WhyFull(fault) is not null)
        {
            for (
                var before = long.MaxValue;
                (long)Execute("PRAGMA freelist_count")! is > 0 and var free && free < before;
                before = free
            )
            {
                Execute("PRAGMA wal_checkpoint(TRUNCATE)");
                Vacuum(PagesAtOnce);
            }
        }

        return Execute("PRAGMA wal_checkpoint(TRUNCATE)");

        void Vacuum(int pages)
        {
            using var vacuum = new SqliteCommand($"PRAGMA incremental_vacuum({pages})", connection);
            vacuum.ExecuteNonQuery();
        }
    }

    /// <summary>
    /// Until a large record has gone, there may be no room to copy the log. The next deletion tries again.
    /// </summary>
    private object? TryShrink()
    {
        try
        {
            return Shrink();
        }
        catch (SqliteException fault) when (StoreHealth.WhyFull(fault) is not null)
        {
            return null;
        }
    }

    private void Create(bool isOnNetwork)
    {
        Execute("PRAGMA auto_vacuum = FULL");

        // Two first users may race here; switching to WAL does not wait for locks by itself.
        for (
            var attempt = 0;
            !isOnNetwork && !"wal".Equals(Execute("PRAGMA journal_mode = WAL")) && attempt < 20;
            attempt++
        )
            Thread.Sleep(50);
        Execute(
            $"""
            BEGIN IMMEDIATE;
            CREATE TABLE IF NOT EXISTS records (kind TEXT NOT NULL, key TEXT NOT NULL, version INTEGER NOT NULL, value BLOB NOT NULL, PRIMARY KEY (kind, key));
            PRAGMA user_version = {Product.FirstStoreFormat};
            COMMIT;
            """
        );
    }

    private Task<string> Change<T>(string sql, string kind, GrainId id, IGrainState<T> state) =>
        thread.Run(() =>
        {
            using var command = Command(sql, kind, id);
            command.Parameters.AddWithValue("$value", ((StoredBytes)(object)state.State!).Bytes);
            var version = long.Parse(state.ETag ?? "0", CultureInfo.InvariantCulture);
            command.Parameters.AddWithValue("$version", version);

            return command.ExecuteNonQuery() == 1
                ? $"{version + 1}"
                : throw new InconsistentStateException($"the {kind} record was changed by another process");
        });

    private SqliteCommand Command(string sql, string kind, GrainId id) =>
        new(sql, connection)
        {
            Parameters = { new SqliteParameter("$kind", kind), new SqliteParameter("$key", id.Key.ToString()) },
        };

    private object? Execute(string sql)
    {
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
