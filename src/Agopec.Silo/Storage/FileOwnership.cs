namespace Agopec.Silo.Storage;

/// <summary>
/// Processes that share an embedded store each have their own grains, so there ownership is a file lock, which the
/// system takes back however the process ends.
/// </summary>
internal sealed class FileOwnership(string store, string name, HeadStore copy) : Ownership(copy)
{
    private readonly string path = Path.Combine(store, "locks", StudyName.Digest(name));
    private FileStream? file;

    public override bool IsHeld => file is not null;

    public override bool IsCancelRequested => IsHeld && File.Exists(CancelPath);

    protected override bool MayBeStale => !IsHeld;

    private string CancelPath => $"{path}.cancel";

    /// <summary>Removes the lock files that no process holds. False if some are held.</summary>
    public static bool RemoveUnheld(string store)
    {
        var folder = Path.Combine(store, "locks");
        var files = Directory.Exists(folder) ? Directory.GetFiles(folder) : [];
        var someHeld = false;
        foreach (var path in files.Select(file => Path.ChangeExtension(file, null)).Distinct())
        {
            using var taken = Lock(path);
            someHeld |= taken is null;
            if (taken is not null)
                File.Delete($"{path}.cancel");
        }
        return !someHeld;
    }

    public override void RequestCancel() => File.WriteAllBytes(CancelPath, []);

    public override void ForgetCancelRequest() => File.Delete(CancelPath);

    public override void Release()
    {
        file?.Dispose();
        file = null;
    }

    /// <summary>
    /// Ownership counts as held only once the copy is loaded, since the last holder may have changed it.
    /// </summary>
    protected override async Task TakeAndLoad()
    {
        var taken = Lock(path);
        try
        {
            await Copy.Load();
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
}
