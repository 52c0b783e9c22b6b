using Agopec.Contracts;
using Agopec.Core.Problems;
using Agopec.Core.Questions;

namespace Agopec;

/// <summary>Whether a study is still at work.</summary>
public enum StudyState
{
    /// <summary>It has work left, whether or not a silo is up to do it.</summary>
    Running,

    /// <summary>It reached one of its limits.</summary>
    Completed,

    /// <summary>It was stopped, and can be resumed.</summary>
    Cancelled,

    /// <summary>Some or all of its runs failed. Resuming it tries them again.</summary>
    Failed,
}

/// <summary>Where a study stands. All of it is already stored.</summary>
[GenerateSerializer, Immutable, Alias("agopec.status")]
public sealed record StudyStatus
{
    internal StudyStatus() { }

    /// <summary>The study's name.</summary>
    [Id(0)]
    public string Name { get; internal init; } = "";

    /// <summary>Whether it is still at work.</summary>
    [Id(1)]
    public StudyState State { get; internal init; }

    /// <summary>
    /// The runs that have ended. One that a time limit or a cancel cut short is not among them: it goes on if the study
    /// is resumed.
    /// </summary>
    [Id(2)]
    public long RunsFinished { get; internal init; }

    /// <summary>The runs that silos are working on.</summary>
    [Id(3)]
    public int RunsActive { get; internal init; }

    /// <summary>
    /// The incumbent's radius; null until there is one. Where the circles' sizes are given, it is the incumbent's
    /// <see cref="Packing.Size"/> or <see cref="Packing.Scale"/>; with demand, its <see cref="Packing.Reached"/>.
    /// </summary>
    [Id(4)]
    public double? Radius { get; internal init; }

    /// <summary>The number of circles that was asked for, or else the best number so far.</summary>
    [Id(5)]
    public int Count { get; internal init; }

    /// <summary>
    /// How many runs with a start of their own ended at the best count, or within 1e-9 of the best radius.
    /// </summary>
    [Id(6)]
    public long BestHits { get; internal init; }

    /// <summary>How long silos have worked on it.</summary>
    [Id(7)]
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The limit on its runs.</summary>
    [Id(8)]
    public long? RunLimit { get; internal init; }

    /// <summary>The limit on <see cref="Elapsed"/>.</summary>
    [Id(9)]
    public TimeSpan? TimeLimit { get; internal init; }

    /// <summary>The <see cref="Radius"/> at which it stops.</summary>
    [Id(10)]
    public double? Target { get; internal init; }

    /// <summary>The search.</summary>
    [Id(11)]
    public Method Method { get; internal init; }

    /// <summary>The seed of the random numbers.</summary>
    [Id(12)]
    public long Seed { get; internal init; }

    /// <summary>When it was submitted.</summary>
    [Id(13)]
    public DateTimeOffset Created { get; internal init; }

    /// <summary>When the problem asks how many circles fit: a count that no packing can exceed.</summary>
    public int? UpperBound => Question.Optimised.SeeksLeast ? null : CountBound;

    /// <summary>When it asks how few circles cover: a count that no covering can be below.</summary>
    public int? LowerBound => Question.Optimised.SeeksLeast ? CountBound : null;

    [Id(14)]
    internal int? CountBound { get; init; }

    /// <summary>When it asks for the most demand: an amount that no centres of its count exceed.</summary>
    [Id(29)]
    public double? ReachedBound { get; internal init; }

    /// <summary>The demand that must be reached, if the problem asks for the fewest centres that do.</summary>
    [Id(30)]
    internal double? NeededDemand { get; init; }

    /// <summary>Its <see cref="StudyOptions.Width"/>; null if it is as narrow as a study can be.</summary>
    [Id(31)]
    public int? Width { get; internal init; }

    /// <summary>
    /// Whether a free thread has just been turned away, because the next runs wait for their parents.
    /// </summary>
    [Id(32)]
    internal bool WaitsForParents { get; init; }

    /// <summary>For a sweep's row: the runs that started from other rows, and their studies' time.</summary>
    [Id(33)]
    internal (int Runs, double Seconds) Seeded { get; init; }

    /// <summary>A number of runs that takes in all that have begun; null if they began from given centres.</summary>
    [Id(34)]
    internal long? RunsBegun { get; init; }

    internal double? Bound => ReachedBound ?? CountBound;

    /// <summary>Why it failed, or why no silo works on it.</summary>
    [Id(15)]
    public string? Note { get; internal init; }

    /// <summary>Tells it from a deleted study of the same name.</summary>
    [Id(16)]
    internal string Id { get; init; } = "";

    /// <summary>Rises with every new incumbent.</summary>
    [Id(17)]
    internal long Version { get; init; }

    /// <summary>How many of the finished runs failed.</summary>
    [Id(18)]
    public int RunsFailed { get; internal init; }

    /// <summary>When it was last worked on, as far as that is stored.</summary>
    [Id(19)]
    internal DateTimeOffset Changed { get; init; }

    /// <summary>The <see cref="Elapsed"/> time at its last gain beyond rounding; null until it has a packing.</summary>
    [Id(20)]
    public TimeSpan? ImprovedAt { get; internal init; }

    /// <summary>
    /// That gain, as a share of the radius or the count before it; null if the study still has its first packing.
    /// </summary>
    [Id(21)]
    public double? ImprovedBy { get; internal init; }

    /// <summary>The run that made that gain; null if it came from another study, or from several runs.</summary>
    [Id(22)]
    public long? ImprovedByRun { get; internal init; }

    /// <summary>How far the search has gone with the incumbent; null until there is one.</summary>
    public Standing? Standing =>
        Score is { } score
            ? Standings.Of(Question.ReachesBound(score, Bound), RunsFinished, ImprovedByRun, BestHits)
            : null;

    /// <summary>What each silo has done for it.</summary>
    public IReadOnlyList<SiloWork> Silos => Work?.Silos ?? [];

    [Id(23)]
    internal SiloWorkList? Work { get; init; }

    /// <summary>Whether its runs build on no earlier ones.</summary>
    [Id(24)]
    internal bool Independent { get; init; }

    /// <summary>The incumbent's density; null until there is one.</summary>
    [Id(25)]
    internal double? Density { get; init; }

    /// <summary>The radius that was asked for, if the problem asks how many fit.</summary>
    [Id(26)]
    internal double? WantedRadius { get; init; }

    /// <summary>The family of its question.</summary>
    [Id(27)]
    internal Goal Goal { get; init; }

    /// <inheritdoc cref="Core.Problems.WantedRadius.Rounding"/>
    [Id(28)]
    internal double RadiusRounding { get; init; }

    /// <summary>A silo of version 2 sends no wanted radius; there only the bound shows that the study counts.</summary>
    internal Question Question =>
        Question.Of(
            Goal,
            Count,
            WantedRadius is null && Bound is null ? null : new(WantedRadius ?? 0, RadiusRounding),
            NeededDemand
        );

    /// <summary>The incumbent's score; null until there is one.</summary>
    internal Score? Score => Radius is { } radius ? Question.Score(Count, radius) : null;
}
