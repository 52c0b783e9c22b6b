namespace Agopec;

/// <summary>A run that has ended.</summary>
[GenerateSerializer, Immutable, Alias("agopec.run-record")]
public sealed record RunRecord
{
    internal RunRecord() { }

    /// <summary>Its number in its study, from 0.</summary>
    [Id(0)]
    public long Index { get; internal init; }

    /// <summary>The radius that the verifier measured; null if the run failed.</summary>
    [Id(1)]
    public double? Radius { get; internal init; }

    /// <summary>The number of circles in its packing.</summary>
    [Id(2)]
    public int Count { get; internal init; }

    /// <summary>The silo on which it ended.</summary>
    [Id(3)]
    public string Silo { get; internal init; } = "";

    /// <summary>How long it computed, on all its silos together.</summary>
    [Id(4)]
    public double Seconds { get; internal init; }

    /// <summary>The version of the solver that computed it.</summary>
    [Id(5)]
    public int SolverVersion { get; internal init; }

    /// <summary>Why it failed.</summary>
    [Id(6)]
    public string? Error { get; internal init; }

    /// <summary>
    /// The study's <see cref="StudyStatus.Elapsed"/> seconds when it ended; null if version 3 or an earlier one stored
    /// it.
    /// </summary>
    [Id(7)]
    public double? EndedAt { get; internal init; }

    /// <summary>
    /// How it began: fresh, symmetric, revisit, splice, regrow or polish; seeded if from other rows of its sweep. Null
    /// if version 3 or an earlier one stored it.
    /// </summary>
    [Id(8)]
    public string? Kind { get; internal init; }

    /// <summary>The indices of the runs that it built on.</summary>
    public IReadOnlyList<long> Parents =>
        (FirstParent, SecondParent) switch
        {
            ({ } first, { } second) => [first, second],
            ({ } only, _) => [only],
            _ => [],
        };

    [Id(9)]
    internal long? FirstParent { get; init; }

    [Id(10)]
    internal long? SecondParent { get; init; }
}
