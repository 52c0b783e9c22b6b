namespace Agopec;

/// <summary>A live silo.</summary>
[GenerateSerializer, Immutable, Alias("agopec.silo")]
public sealed record SiloInfo
{
    internal SiloInfo() { }

    /// <summary>Its address and port.</summary>
    [Id(0)]
    public string Name { get; internal init; } = "";

    /// <summary>Its compute threads.</summary>
    [Id(1)]
    public int Workers { get; internal init; }

    /// <summary>How many of them have a run.</summary>
    [Id(2)]
    public int Busy { get; internal init; }

    /// <summary>The version of Agopec that it runs.</summary>
    [Id(3)]
    public string Version { get; internal init; } = "";

    /// <summary>The version of its solver. It takes only the runs of studies of that version.</summary>
    [Id(4)]
    public int SolverVersion { get; internal init; }
}
