namespace Agopec.Formats.Text;

/// <summary>Writes files so that a reader, or a crash, sees the whole of the old one or the whole of the new.</summary>
internal static class OutputFile
{
    /// <summary>Which of these extensions a path has, in any case.</summary>
    public static string Extension(string path, IEnumerable<string> among) =>
        among.FirstOrDefault(extension => path.EndsWith($".{extension}", StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"the extension picks the format, and must be one of .{string.Join(", .", among)}",
            path
        );

    /// <summary>
    /// Refuses a path that cannot be written, or has none of these extensions, before any work is spent on its content.
    /// </summary>
    public static void RequireWritable(string path, IEnumerable<string>? extensions = null) =>
        Guarded(path, (target, temporary) =>
        {
            if (extensions is not null)
                Extension(path, extensions);
            if (File.Exists(target) && new FileInfo(target).IsReadOnly)
                throw new InputException("the file is read-only", path);
            File.Create(temporary).Dispose();
        });

    public static void Write(string path, byte[] content) => Guarded(path, (target, temporary) =>
        {
            using (var file = File.Create(temporary))
            {
                file.Write(content);
                file.Flush(flushToDisk: true);
            }

            if (File.Exists(target) && !OperatingSystem.IsWindows())
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            File.Move(temporary, target, overwrite: true);
        });

    /// <summary>Removes a file that would contradict those that are written, if there is one.</summary>
    public static void Delete(string path)
    {
        if (File.Exists(path))
            Guarded(path, (_, _) => File.Delete(path));
    }

    private static void Guarded(string path, Action<string, string> act)
    {
        string? temporary = null;
        try
        {
            var target = (
                new FileInfo(path).LinkTarget is null
                    ? null
                    : File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName
            ) ?? Path.GetFullPath(path);
            var folder = Path.GetDirectoryName(target)!;
            if (Directory.Exists(target) || !Directory.Exists(folder))
            {
                throw new InputException(
                    Directory.Exists(target) ? "this is a folder, not a file" : $"the folder {folder} does not exist",
                    path
                );
            }
            temporary = Path.Combine(folder, $".agopec-{Guid.NewGuid():N}.tmp");
            act(target, temporary);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"cannot write here: {fault.Message.Replace(temporary ?? path, path, StringComparison.Ordinal)}",
                path
            );
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }
}
