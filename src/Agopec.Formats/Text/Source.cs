namespace Agopec.Formats.Text;

/// <summary>A file on disk, in an archive or in an upload, and the way to the files beside it.</summary>
/// <param name="name">Its name, with any folders.</param>
/// <param name="open">Opens it.</param>
/// <param name="neighbour">Finds a file by a path relative to this one's folder; null if there is none.</param>
internal sealed class Source(string name, Func<Stream> open, Func<string, Source?> neighbour)
{
    /// <summary>How many of a file's first bytes are looked at to tell its kind.</summary>
    private const int HeadBytes = 100;

    public string Name => name;

    /// <summary>Its path, if it is a file on disk that can be read again and again.</summary>
    public string? DiskPath { get; private init; }

    /// <summary>What the user has said of the columns of its tables.</summary>
    public ColumnChoice Columns { get; private init; } = ColumnChoice.None;

    public byte[] Head
    {
        get
        {
            using var stream = Open();
            var head = new byte[HeadBytes];
            return head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        }
    }

    public static Source OnDisk(string path)
    {
        var folder = Path.GetDirectoryName(path) ?? "";
        using var file = InputFile.Open(path);

        // A pipe can be read only once.
        return file.CanSeek
            ? new(path, () => InputFile.Open(path), InFolder(folder)) { DiskPath = path }
            : InMemory(path, InputFile.Bytes(file), InFolder(folder));
    }

    public static Source InMemory(string name, byte[] bytes, Func<string, Source?> neighbour) =>
        new(name, () => new MemoryStream(bytes, writable: false), neighbour);

    /// <summary>Finds files on disk. A problem file written on Windows has backslashes.</summary>
    public static Func<string, Source?> InFolder(string folder) =>
        name =>
            new[] { name, name.Replace('\\', '/') }
                .Select(each => Path.Combine(folder, each))
                .FirstOrDefault(Path.Exists)
                is { } path
                ? OnDisk(path)
                : null;

    /// <summary>This file and its neighbours, with a choice of columns.</summary>
    public Source With(ColumnChoice columns) =>
        new(name, open, path => neighbour(path)?.With(columns)) { DiskPath = DiskPath, Columns = columns };

    public Stream Open() => open();

    public byte[] Bytes()
    {
        using var stream = Open();
        return InputFile.Bytes(stream);
    }

    public string Text() => InputFile.Decode(Bytes());

    public bool Is(string extension) => name.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    public Source? Neighbour(string path) => neighbour(path);

    /// <summary>The file of the same stem with another extension, in either case.</summary>
    public Source? Beside(string extension)
    {
        var stem = Path.GetFileNameWithoutExtension(name);
        return neighbour(stem + extension) ?? neighbour(stem + extension.ToUpperInvariant());
    }
}
