namespace Agopec.Silo;

/// <summary>What the grains of one silo need to know about it.</summary>
/// <param name="Name">How runs and logs name the silo.</param>
/// <param name="Workers">Its compute threads.</param>
internal sealed record SiloSetup(string Name, int Workers)
{
    /// <summary>The folder of an embedded store, which other processes may be using too; null in a cluster.</summary>
    public string? Store { get; init; }

    /// <summary>Whether it works on every running study, or only on those that its own client submits, resumes or watches.</summary>
    public bool RunsEveryStudy { get; init; } = true;

    /// <summary>How often a run saves its state.</summary>
    public TimeSpan CheckpointPeriod { get; init; } = TimeSpan.FromSeconds(15);

    public int SolverVersion { get; init; } = Core.Search.Runs.Run.SolverVersion;
}
