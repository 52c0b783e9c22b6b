namespace Agopec.Silo.Studies;

/// <summary>
/// The right to change a study, one change at a time. In a cluster Orleans gives it to one activation. Processes that
/// share an embedded store each have their own, so there it is a file lock, which the system takes back however the
/// process ends.
/// </summary>
/// <param name="store">The embedded store's folder; null in a cluster.</param>
/// <param name="name">The study's name.</param>
/// <param name="load">Reads the study from the store.</param>
internal sealed class StudyClaim(string? store, string name, Func<Task> load) : IDisposable
{
    private readonly string? path = store is null ? null : Path.Combine(store, "locks", StudyName.Digest(name));
    private readonly SemaphoreSlim gate = new(1);
    private FileStream? file;

    public bool IsHeld => path is null || file is not null;

    /// <summary>Whether another process has asked the holder to cancel the study.</summary>
    public bool IsCancelRequested => file is not null && File.Exists(CancelPath);

    private string CancelPath => $"{path}.cancel";

    /// <summary>Reads the study again if another process may have changed it.</summary>
    public Task Refresh() => IsHeld ? Task.CompletedTask : InTurn(() => IsHeld ? Task.CompletedTask : load());

    /// <summary>
    /// Makes a change, and keeps the claim. False if another process holds it; the study is then only read again.
    /// </summary>
    public async Task<bool> TryChange(Func<Task> change)
    {
        var held = false;
        await InTurn(async () =>
        {
            if (!IsHeld)
                await TryTake();
            held = IsHeld;
            if (held)
                await change();
        });
        return held;
    }

    /// <summary>Removes the lock files that no process holds. False if some are held.</summary>
    public static bool SweepLocks(string store)
    {
        var folder = Path.Combine(store, "locks");
        var held = false;
        foreach (
            var path in Directory.Exists(folder)
                ? Directory.GetFiles(folder).Select(file => Path.ChangeExtension(file, null)).Distinct()
                : []
        )
        {
            using var taken = Lock(path);
            held |= taken is null;
            if (taken is not null)
                File.Delete($"{path}.cancel");
        }
        return !held;
    }

    public void RequestCancel() => File.WriteAllBytes(CancelPath, []);

    public void ForgetCancelRequest()
    {
        if (path is not null)
            File.Delete(CancelPath);
    }

    /// <summary>Gives the claim up; it can be taken again.</summary>
    public void Release()
    {
        file?.Dispose();
        file = null;
    }

    public void Dispose()
    {
        Release();
        gate.Dispose();
    }

    /// <summary>
    /// The claim counts as held only once the study is loaded, since the last holder may have changed it.
    /// </summary>
    private async Task TryTake()
    {
        var taken = Lock(path!);
        try
        {
            await load();
            file = taken;
            taken = null;
        }
        finally
        {
            taken?.Dispose();
        }
    }

    /// <summary>
    /// The file goes when it is closed. The runtime checks after locking that it is still the one at the path.
    /// </summary>
    private static FileStream? Lock(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException)
        {
            return null;
        }
    }

    private async Task InTurn(Func<Task> act)
    {
        await gate.WaitAsync();
        try
        {
            await act();
        }
        finally
        {
            gate.Release();
        }
    }
}
