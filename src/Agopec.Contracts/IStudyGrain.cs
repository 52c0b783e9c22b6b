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
}

[GenerateSerializer, Immutable, Alias("agopec.submission")]
internal sealed record Submission(
    StudyDefinition Definition,
    Method Method,
    long Seed,
    StudyLimits Limits,
    bool Independent = false
);

/// <summary>
/// The large, fixed part of a study: the self-contained problem, and the coordinates x₀, y₀, x₁, … that its runs begin
/// from. If those are several packings, each has its count of circles.
/// </summary>
[GenerateSerializer, Immutable, Alias("agopec.definition")]
internal sealed record StudyDefinition(string Problem, double[]? Start, int[]? StartCounts = null);

[GenerateSerializer, Immutable, Alias("agopec.limits")]
internal sealed record StudyLimits(long? Runs, double? Seconds, double? Target);

/// <summary>The status, and the incumbent if it is newer than the one the caller has.</summary>
[GenerateSerializer, Immutable, Alias("agopec.progress")]
internal sealed record Progress(StudyStatus Status, Incumbent? Incumbent);

[GenerateSerializer, Immutable, Alias("agopec.improvement")]
internal sealed record Improvement(double Seconds, double Radius, int Count);
