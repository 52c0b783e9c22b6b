using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Orleans.Storage;

namespace Agopec.Silo.Storage;

/// <summary>
/// One value in Orleans's grain storage, as <c>{"format": 1, "value": …}</c>. A write fails if another has come since
/// this object last read or wrote. Calls on one record must not overlap.
/// </summary>
internal sealed class Record<T>(
    IGrainStorage storage,
    StoreHealth health,
    string kind,
    string key,
    JsonTypeInfo<T> form
)
    where T : class
{
    private readonly GrainId id = GrainId.Create("agopec", key);
    private readonly GrainState<StoredBytes> state = new(new());

    /// <summary>
    /// Tells the value that was last read or written from earlier and later ones; null if there was none.
    /// </summary>
    public string? Version => state.ETag;

    /// <summary>The oldest format whose readers understand a value.</summary>
    public Func<T, int> FormatOf { get; init; } = _ => Product.FirstStoreFormat;

    public async Task<T?> Read()
    {
        await storage.ReadStateAsync(kind, id, state);
        if (!state.RecordExists)
            return null;
        using var document = JsonDocument.Parse(state.State!.Bytes);
        state.State = new();
        Product.RequireStoreFormat(document.RootElement.GetProperty("format").GetInt64(), null);
        return document.RootElement.GetProperty("value").Deserialize(form);
    }

    public async Task Write(T value)
    {
        var buffer = new MemoryStream();
        using (
            var writer = new Utf8JsonWriter(
                buffer,
                new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
            )
        )
        {
            writer.WriteStartObject();
            writer.WriteNumber("format", FormatOf(value));
            writer.WritePropertyName("value");
            JsonSerializer.Serialize(writer, value, form);
            writer.WriteEndObject();
        }

        state.State = new() { Bytes = buffer.ToArray() };
        await health.Guard(() => storage.WriteStateAsync(kind, id, state));
        state.State = new();
    }

    /// <summary>Writes the value over whatever is there.</summary>
    public async Task Replace(T value)
    {
        await storage.ReadStateAsync(kind, id, state);
        await Write(value);
    }

    /// <summary>Removes the value that was last read or written, if there was one.</summary>
    public Task Clear() =>
        state.RecordExists ? health.Guard(() => storage.ClearStateAsync(kind, id, state)) : Task.CompletedTask;

    /// <summary>Removes the value, whoever wrote it.</summary>
    public async Task Erase()
    {
        await storage.ReadStateAsync(kind, id, state);
        await Clear();
    }
}

[GenerateSerializer, Alias("agopec.stored-bytes")]
internal sealed class StoredBytes
{
    [Id(0)]
    public byte[] Bytes { get; init; } = [];
}

/// <summary>
/// Hands a record's bytes to a storage provider as they are. Orleans's default serializer can silently change values.
/// </summary>
internal sealed class StoredBytesSerializer : IGrainStorageSerializer
{
    public BinaryData Serialize<T>(T? input) => new(((StoredBytes)(object)input!).Bytes);

    public T Deserialize<T>(BinaryData input) => (T)(object)new StoredBytes { Bytes = input.ToArray() };
}
