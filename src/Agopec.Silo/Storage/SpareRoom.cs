namespace Agopec.Silo.Storage;

/// <summary>
/// A file that holds some of a store's disk back. Deleting a study safely needs room for a log, and a disk that is
/// wholly full would have none.
/// </summary>
internal static class SpareRoom
{
    /// <summary>The room that is held back.</summary>
    private const int Bytes = 512 << 10;

    /// <summary>With less free space than this, a disk counts as full.</summary>
    private const long ShortBelow = 2 * Bytes;

    /// <summary>Makes the file if it is missing and there is room. True if it was made now.</summary>
    public static bool Keep(string store)
    {
        try
        {
            if (File.Exists(PathIn(store)) || IsShort(store))
                return false;

            // A file system that compresses would keep no room for zeros.
            File.WriteAllBytes(PathIn(store), Noise());
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The store works without it, and a store that may only be read has no use for it.
            return false;
        }
    }

    /// <summary>Gives the room up if the disk is full, and says whether it is.</summary>
    public static bool ReleaseIfShort(string store)
    {
        if (!IsShort(store))
            return false;

        File.Delete(PathIn(store));
        return true;
    }

    private static byte[] Noise()
    {
        var bytes = new byte[Bytes];
        Random.Shared.NextBytes(bytes);
        return bytes;
    }

    private static string PathIn(string store) => Path.Combine(store, "spare-room");

    private static bool IsShort(string store) => new DriveInfo(Path.GetFullPath(store)).AvailableFreeSpace < ShortBelow;
}
