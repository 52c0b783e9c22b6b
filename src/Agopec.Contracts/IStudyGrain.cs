using System.Text.Json.Serialization;

namespace Agopec.Contracts;

/// <summary>A study's coordinator as clients see it. Its key is the study's name. Every call may be repeated.</summary>
[Alias("agopec.study")]
internal interface IStudyGrain : IGrainWithStringKey
{
    [Alias("submit")]
    Task<StudyStatus> Submit(Submission submission);

    /// <summary>Null if there is no such study.</summary>
    [Alias("status")]
    Task<StudyStatus?> Status();

    /// <summary>
    /// A long poll: answers once the incumbent is newer than <paramref name="version"/>, or the study has ended, or
    /// after a moment.
    /// </summary>
    [Alias("watch")]
    Task<Progress> Watch(long version);

    [Alias("definition")]
    Task<StudyDefinition> Definition();

    /// <summary>Finished runs in the order they ended, from this position on; empty past the last.</summary>
    [Alias("runs")]
    Task<RunRecord[]> Runs(long position);

    [Alias("history")]
    Task<Improvement[]> History();

    [Alias("cancel")]
    Task Cancel();

    [Alias("resume")]
    Task<StudyStatus> Resume(StudyLimits limits, bool acceptSolver);

    /// <summary>
    /// Puts forward centres found elsewhere. They become the incumbent if the verifier finds them better.
    /// </summary>
    [Alias("offer")]
    Task Offer([Immutable] double[] centres);

    [Alias("delete")]
    Task Delete();

    /// <summary>
    /// Notes the runs of a study that started from other rows of its sweep, before that study is deleted.
    /// </summary>
    [Alias("note-seeded")]
    Task NoteSeeded(string study, double seconds, [Immutable] RunRecord[] runs);

    [Alias("seeded-runs")]
    Task<RunRecord[]> SeededRuns();

    /// <summary>All that is stored of it besides its definition, as one compressed value.</summary>
    [Alias("export")]
    Task<byte[]> Export();

    /// <summary>
    /// Stores what <see cref="Export"/> gave, under a new id. One that was running is stored as cancelled.
    /// </summary>
    [Alias("import")]
    Task Import(string id, StudyDefinition definition, [Immutable] byte[] state);
}

/// <summary>A new study. A sweep gives one definition to all its rows, and a count to each.</summary>
/// <param name="Definition">The problem and the starts.</param>
/// <param name="Method">The search.</param>
/// <param name="Seed">The seed of the random numbers.</param>
/// <param name="Limits">When it ends.</param>
/// <param name="Independent">Whether its runs build on no earlier ones.</param>
/// <param name="Count">The number of circles, in place of the problem's own.</param>
/// <param name="Width">Null for the default.</param>
[GenerateSerializer, Immutable, Alias("agopec.submission")]
internal sealed record Submission(
    StudyDefinition Definition,
    Method Method,
    long Seed,
    StudyLimits Limits,
    bool Independent = false,
    int? Count = null,
    int? Width = null
)
{
    public bool IsSameAs(Submission other) =>
        this with { Definition = other.Definition } == other
        && Definition.Problem == other.Definition.Problem
        && Definition.Start.AsSpan().SequenceEqual(other.Definition.Start);
}

/// <summary>
/// The large, fixed part of a study: the self-contained problem, and the coordinates x₀, y₀, x₁, … that its runs begin
/// from. If those are several packings, each has its count of circles.
/// </summary>
[GenerateSerializer, Immutable, Alias("agopec.definition")]
internal sealed record StudyDefinition(string Problem, double[]? Start, int[]? StartCounts = null)
{
    /// <summary>A problem whose runs take these packings in turn as their starts.</summary>
    public static StudyDefinition Of(string problem, IReadOnlyList<IReadOnlyList<Point>> starts) =>
        new(
            problem,
            starts.Count == 0 ? null : Incumbent.Flatten(starts.SelectMany(start => start)),
            starts.Count > 1 ? [.. starts.Select(start => start.Count)] : null
        );
}

/// <summary>The status, and the incumbent if it is newer than the one the caller has.</summary>
[GenerateSerializer, Immutable, Alias("agopec.progress")]
internal sealed record Progress(StudyStatus Status, Incumbent? Incumbent);

[GenerateSerializer, Immutable, Alias("agopec.improvement")]
internal sealed record Improvement(double Seconds, [property: JsonPropertyName("radius")] double Measured, int Count)
{
    /// <summary>The run that made it; null if none did, or if version 3 or an earlier one stored it.</summary>
    [Id(0), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Run { get; init; }
}
