namespace Agopec.Silo.Studies;

/// <summary>
/// The right to change a study. In a cluster Orleans gives it to one activation. Processes that share an embedded store
/// each have their own, so there it is a file lock, which the system takes back however the process ends.
/// </summary>
internal sealed class StudyClaim(string? store, string name) : IDisposable
{
    private readonly string? path = store is null ? null : Path.Combine(store, "locks", StudyName.Digest(name));
    private FileStream? file;

    public bool IsHeld => path is null || file is not null;

    /// <summary>Whether another process has asked the holder to cancel the study.</summary>
    public bool IsCancelRequested => file is not null && File.Exists(CancelPath);

    private string CancelPath => $"{path}.cancel";

    /// <summary>Takes the claim if it is free. Either way it runs <paramref name="load"/>, and only after that does the claim count as held.</summary>
    public async Task TryTake(Func<Task> load)
    {
        var taken = Lock();
        try
        {
            await load();
            (file, taken) = (taken, null);
        }
        finally
        {
            taken?.Dispose();
        }
    }

    public void RequestCancel() => File.WriteAllBytes(CancelPath, []);

    public void ForgetCancelRequest()
    {
        if (path is not null)
            File.Delete(CancelPath);
    }

    /// <summary>Gives the claim up; it can be taken again.</summary>
    public void Dispose()
    {
        file?.Dispose();
        file = null;
    }

    private FileStream? Lock()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            return new(path!, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException)
        {
            return null;
        }
    }
}
