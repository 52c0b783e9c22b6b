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
}
