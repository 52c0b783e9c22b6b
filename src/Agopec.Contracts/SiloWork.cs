namespace Agopec;

/// <summary>What one silo has done for a study, and what it is doing.</summary>
[GenerateSerializer, Immutable, Alias("agopec.silo-work")]
public sealed class SiloWork
{
    internal SiloWork() { }

    /// <summary>The silo. Past 200 silos, those that worked longest ago are added up under "earlier silos".</summary>
    [Id(0)]
    public string Name { get; internal init; } = "";

    /// <summary>The runs that ended on it.</summary>
    [Id(1)]
    public long Runs { get; internal init; }

    /// <summary>The time that its threads have spent on the study, added up.</summary>
    [Id(2)]
    public double Seconds { get; internal init; }

    /// <summary>The indices of the runs that it is working on.</summary>
    public IReadOnlyList<long> ActiveRuns => Active;

    [Id(3)]
    internal long[] Active { get; init; } = [];
}
