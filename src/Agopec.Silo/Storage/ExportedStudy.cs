using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Agopec.Silo.Storage;

/// <summary>All of a study's records besides its definition. It is part of the format of a .study file.</summary>
/// <param name="Head">The head.</param>
/// <param name="Best">The incumbent.</param>
/// <param name="Pages">The full pages of runs.</param>
/// <param name="Layouts">The elite's centres, by run.</param>
/// <param name="Checkpoints">The open runs' states, by run.</param>
internal sealed record ExportedStudy(
    StudyHead Head,
    BestSoFar? Best,
    StoredRun[][] Pages,
    Dictionary<long, EliteLayout> Layouts,
    Dictionary<long, Checkpoint> Checkpoints
);

/// <summary>Stored forms as compressed JSON, for a message.</summary>
internal static class Compressed
{
    public static byte[] Pack<T>(T value, JsonTypeInfo<T> form)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            JsonSerializer.Serialize(gzip, value, form);
        var bytes = packed.ToArray();
        Core.Basics.Limits.Require(bytes.Length, Core.Basics.Limits.FileBytes, "bytes of runs and layouts");
        return bytes;
    }

    public static T Unpack<T>(byte[] packed, JsonTypeInfo<T> form)
    {
        try
        {
            using var gzip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
            return JsonSerializer.Deserialize(gzip, form) ?? throw new JsonException();
        }
        catch (Exception fault) when (fault is JsonException or InvalidDataException or FormatException)
        {
            throw new InputException("the file is damaged: its records cannot be read");
        }
    }
}
