using Agopec.Contracts;
using Agopec.Core.Problems;
using Agopec.Core.Questions;

namespace Agopec;

/// <summary>Where a sweep stands: a study for each of several counts. All of it is already stored.</summary>
[GenerateSerializer, Immutable, Alias("agopec.sweep-status")]
public sealed class SweepStatus
{
    internal SweepStatus() { }

    /// <summary>The sweep's name.</summary>
    [Id(0)]
    public string Name { get; internal init; } = "";

    /// <summary>Whether it is still at work. It has completed only when every row is finished.</summary>
    [Id(1)]
    public StudyState State { get; internal init; }

    /// <summary>A row for each count, in rising order.</summary>
    public IReadOnlyList<SweepRow> Rows => AllRows;

    /// <summary>Why it failed, or what else a reader should know.</summary>
    [Id(2)]
    public string? Note { get; internal init; }

    [Id(3)]
    internal SweepRow[] AllRows { get; init; } = [];

    /// <summary>Rises with every change.</summary>
    [Id(4)]
    internal long Version { get; init; }

    /// <summary>The family of its rows' question.</summary>
    [Id(5)]
    internal Goal Goal { get; init; }

    /// <summary>What each row asks, but for its count.</summary>
    internal Question Question => Question.Of(Goal, count: null, wantedRadius: null);
}

/// <summary>One count of a sweep.</summary>
[GenerateSerializer, Immutable, Alias("agopec.sweep-row")]
public sealed class SweepRow
{
    internal SweepRow() { }

    /// <summary>The number of circles.</summary>
    [Id(0)]
    public int Count { get; internal init; }

    /// <summary>The name of its study, which has its packing and its runs once the sweep has come to it.</summary>
    [Id(1)]
    public string Study { get; internal init; } = "";

    /// <summary>Its radius; null until its own runs have ended. Other rows' packings may yet raise it.</summary>
    [Id(2)]
    public double? Radius { get; internal init; }

    /// <summary>Whether the sweep has no more work for it.</summary>
    public bool IsFinished => Stage == RowStage.Finished;

    [Id(3)]
    internal RowStage Stage { get; init; }

    /// <summary>The counts whose packings last raised its radius; null if none did.</summary>
    [Id(4)]
    internal int[]? SeededBy { get; init; }
}
