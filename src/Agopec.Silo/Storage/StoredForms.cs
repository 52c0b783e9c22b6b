using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Agopec.Core.Problems;
using Agopec.Core.Questions;
using Agopec.Core.Runs;

namespace Agopec.Silo.Storage;

// These records are the stored format: a property's name is its key. Renaming or removing one needs a new store format
// and a migration.

/// <summary>What is rewritten with every result. Its size does not grow with the runs finished.</summary>
internal sealed record StudyHead(
    string Id,
    string Name,
    string Digest,
    Method Method,
    long Seed,
    DateTimeOffset Created,
    int? Count,
    double? WantedRadius,
    [property: JsonPropertyName("upperBound")] double? Bound
)
{
    public required StudyLimits Limits { get; init; }

    /// <summary>The family of its question. A head of any but the first has format 2.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Goal Goal { get; init; }

    /// <summary>The format that its problem needs. It is 0 in a head that version 3 or an earlier one wrote.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int ProblemFormat { get; init; }

    /// <summary>The oldest format whose readers understand it.</summary>
    [JsonIgnore]
    public int Format =>
        Math.Max(Math.Max(Question.Format, ProblemFormat), Cooperation?.Width > 0 ? Records.WidthFormat : 0);

    /// <inheritdoc cref="Core.Problems.WantedRadius.Rounding"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double RadiusRounding { get; init; }

    /// <inheritdoc cref="Ask.NeededDemand"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? NeededDemand { get; init; }

    /// <summary>Whether its runs begin from given centres.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HasStart { get; init; }

    /// <summary>For a sweep's row: the studies that started from other rows, and have been deleted.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SeededStudy[]? Seeded { get; init; }

    public int SolverVersion { get; init; }

    /// <summary>The version of the proof behind <see cref="Bound"/>. It is 0 in a study of version 1 or 2.</summary>
    public int BoundVersion { get; init; }

    /// <summary>Whether the bound comes from an earlier proof, which may be false.</summary>
    [JsonIgnore]
    public bool HasOutdatedBound => Bound is not null && BoundVersion < Instance.BoundVersion;

    public StudyState State { get; init; }

    /// <summary>The state that it takes once its runs have handed in their best.</summary>
    public StudyState? Ending { get; init; }

    public string? Failure { get; init; }

    public double Seconds { get; init; }

    /// <summary>Every index below this is either finished or in <see cref="Open"/>.</summary>
    public long Issued { get; init; }

    public required long[] Open { get; init; }

    /// <summary>How many finished runs have moved to pages.</summary>
    public long Paged { get; init; }

    /// <summary>The finished runs since then.</summary>
    public required StoredRun[] Tail { get; init; }

    public StoredRun? BestRun { get; init; }

    public long BestHits { get; init; }

    /// <summary>Null if its runs are independent.</summary>
    public Cooperation? Cooperation { get; init; }

    /// <summary>
    /// Every run below this that depends on nothing is either finished or open. Such runs may go out early.
    /// </summary>
    public long FreshIssued { get; init; }

    /// <summary>The finished runs that open ones may build on. Each has an <see cref="EliteLayout"/>.</summary>
    public StoredMember[]? Elite { get; init; }

    /// <summary>Runs that have left the elite, and whose layouts may not be erased yet.</summary>
    public long[]? Dropped { get; init; }

    /// <summary>How many finished runs failed, and have not been tried again.</summary>
    public int Failed { get; init; }

    /// <summary>Open runs that are among the finished ones already, as failed.</summary>
    public long[]? Reopened { get; init; }

    /// <summary>Runs that were tried again, which take the place of their failures.</summary>
    public StoredRun[]? Redone { get; init; }

    public DateTimeOffset? Changed { get; init; }

    /// <summary>What each silo has done, the most recent last. Null in a head that version 2 wrote.</summary>
    public SiloTally[]? Silos { get; init; }

    /// <summary>The figures behind <see cref="BestHits"/>. Null in a head that version 2 wrote.</summary>
    public Hit[]? Hits { get; init; }

    [JsonIgnore]
    public Question Question =>
        Question.Of(Goal, Count, WantedRadius is { } radius ? new(radius, RadiusRounding) : null, NeededDemand);

    [JsonIgnore]
    public long Finished => Paged + Tail.Length - (Reopened?.Length ?? 0);
}

internal sealed record StoredRun(
    long Index,
    [property: JsonPropertyName("radius")] double? Measured,
    int Count,
    string Silo,
    double Seconds,
    int Solver,
    string? Error = null
)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? EndedAt { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Kind { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long[]? Parents { get; init; }

    public RunRecord ToRecord() =>
        new()
        {
            Index = Index,
            Radius = Measured,
            Count = Count,
            Silo = Silo,
            Seconds = Seconds,
            SolverVersion = Solver,
            Error = Error,
            EndedAt = EndedAt,
            Kind = Kind,
            FirstParent = Parents is [var first, ..] ? first : null,
            SecondParent = Parents is [_, var second] ? second : null,
        };
}

/// <summary>What is kept of a seeded study: its id, its time and its runs.</summary>
internal sealed record SeededStudy(string Id, double Seconds, StoredRun[] Runs);

/// <summary>A silo's finished runs, its threads' time, and the runs that it had when this was written.</summary>
internal sealed record SiloTally(string Name, long Runs, double Seconds, long[] Active);

/// <summary>How many runs with a start of their own ended at this rounded radius or count.</summary>
internal sealed record Hit(double Figure, long Runs);

/// <summary>The incumbent, and how it came about. Version 2 stored no last gain.</summary>
internal sealed record BestSoFar(Incumbent Incumbent, Improvement[] History, Gain? LastGain = null);

/// <summary>An improvement beyond rounding, its share of the best before it, and the run that made it.</summary>
internal sealed record Gain(Improvement To, double? Share, long? Run);

/// <summary>A <see cref="Member"/> as it is stored, with the two parts of its score under their first names.</summary>
internal sealed record StoredMember(long Index, long Family, int Fitted, double Radius)
{
    public static StoredMember Of(Member member) =>
        new(member.Index, member.Family, member.Score.Rank, member.Score.Merit);

    public Member ToMember() => new(Index, Family, new(Fitted, Radius));
}

/// <summary>The centres of a member of the elite.</summary>
internal sealed record EliteLayout(double[] Centres);

internal sealed record CatalogEntry(string Name, bool Running);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters = [typeof(PackedArray<Point>), typeof(PackedArray<double>), typeof(PackedArray<int>)]
)]
[JsonSerializable(typeof(StudyHead))]
[JsonSerializable(typeof(SweepHead))]
[JsonSerializable(typeof(StudyDefinition))]
[JsonSerializable(typeof(StoredRun[]))]
[JsonSerializable(typeof(BestSoFar))]
[JsonSerializable(typeof(Checkpoint))]
[JsonSerializable(typeof(EliteLayout))]
[JsonSerializable(typeof(CatalogEntry[]))]
[JsonSerializable(typeof(ExportedStudy))]
internal sealed partial class StoredForms : JsonSerializerContext;

/// <summary>A long array of numbers as its little-endian bytes in base64: exact, small and quick.</summary>
internal sealed class PackedArray<T> : JsonConverter<T[]>
    where T : struct
{
    public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        MemoryMarshal.Cast<byte, T>(reader.GetBytesFromBase64()).ToArray();

    public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options) =>
        writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
}
