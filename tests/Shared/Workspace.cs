namespace Agopec.Tests.Shared;

/// <summary>A temporary folder, and the way to the repository's own files.</summary>
internal sealed class Workspace : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("agopec-test-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public static string InRepository(string path)
    {
        var folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(folder, "Cluster.sln")))
            folder = Path.GetDirectoryName(folder)!;
        return Path.Combine(folder, path);
    }

    public static string Example(string name) => InRepository($"examples/{name}.json");

    /// <summary>Polls until a condition holds. The deadline only keeps a broken test from hanging.</summary>
    public static async Task Until(Func<Task<bool>> holds, string what)
    {
        for (var deadline = DateTime.UtcNow.AddMinutes(3); !await holds(); await Task.Delay(50))
        {
            if (DateTime.UtcNow > deadline)
                throw new TimeoutException($"gave up waiting for {what}");
        }
    }

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
