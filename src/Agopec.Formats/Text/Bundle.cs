using System.IO.Compression;

namespace Agopec.Formats.Text;

/// <summary>
/// Files that came together, in a zip or an upload. They stay in memory, and their names are only keys, so none can
/// lead to a file outside.
/// </summary>
internal sealed class Bundle
{
    private readonly Dictionary<string, Lazy<byte[]>> files = new(StringComparer.OrdinalIgnoreCase);
    private long unpacked;

    public IEnumerable<Source> Files => files.Keys.Order(StringComparer.Ordinal).Select(name => Find(name)!);

    public static bool IsZip(byte[] head) => head is [0x50, 0x4B, 3 or 5, 4 or 6, ..];

    public static Bundle Unzip(Source zip)
    {
        var bundle = new Bundle();
        bundle.AddZip(zip.Bytes());
        return bundle;
    }

    public void Add(string name, byte[] bytes) => files[Key(name)] = new(bytes);

    /// <summary>Adds an archive's files. Each is unpacked only if it is read.</summary>
    public void AddZip(byte[] bytes)
    {
        var entries = Guarded(() => new ZipArchive(new MemoryStream(bytes)).Entries);
        Limits.Require(entries.Count, Limits.ArchiveEntries, "files in an archive");
        var isLitter = (string name) =>
            name.StartsWith("__MACOSX/", StringComparison.Ordinal) || Path.GetFileName(name).StartsWith('.');
        foreach (var entry in entries.Where(entry => entry.Name.Length > 0 && !isLitter(entry.FullName)))
            files[Key(entry.FullName)] = new(() => Unpack(entry));
    }

    /// <summary>The file at a path or, since a browser drops folders, the only one of that name.</summary>
    public Source? Find(string path)
    {
        var key = Key(path);
        string[] matches = files.ContainsKey(key)
            ? [key]
            :
            [
                .. files.Keys.Where(name =>
                    Path.GetFileName(name).Equals(Path.GetFileName(key), StringComparison.OrdinalIgnoreCase)
                ),
            ];
        if (matches is not [var found])
            return null;
        var folder = found[..(found.LastIndexOf('/') + 1)];
        return new(found, () => new MemoryStream(files[found].Value, writable: false), name => Find(folder + name));
    }

    private static string Key(string name) => name.Replace('\\', '/');

    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault)
            when (fault is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new InputException($"the archive is damaged or encrypted: {InputFile.Cause(fault)}");
        }
    }

    private byte[] Unpack(ZipArchiveEntry entry) =>
        Guarded(() =>
        {
            Limits.Require(entry.Length, Limits.FileBytes, "bytes", entry.FullName);
            using var stream = entry.Open();
            var bytes = InputFile.Bytes(stream);
            unpacked += bytes.Length;
            Limits.Require(unpacked, Limits.UnpackedBytes, "unpacked bytes");
            return bytes;
        });
}
