namespace Agopec.Silo;

/// <summary>What the grains of one silo need to know about it.</summary>
/// <param name="Name">How runs and logs name the silo.</param>
/// <param name="Workers">Its compute threads.</param>
internal sealed record SiloSetup(string Name, int Workers)
{
    /// <summary>The most compute threads in a silo.</summary>
    public const int MostWorkers = 4096;

    /// <summary>The default time between two checkpoints of a run.</summary>
    private const int CheckpointSeconds = 15;

    /// <summary>The folder of an embedded store, which other processes may be using too; null in a cluster.</summary>
    public string? Store { get; init; }

    /// <summary>
    /// Whether it works on every running study, or only on those that its own client submits, resumes or watches.
    /// </summary>
    public bool RunsEveryStudy { get; init; } = true;

    /// <summary>The silo processes that compute in its place, on the same embedded store.</summary>
    public int LocalSilos { get; init; }

    /// <summary>Whether studies make progress through it. If not, it only reads and changes what is stored.</summary>
    public bool RunsStudies => Workers > 0 || LocalSilos > 0 || RunsEveryStudy;

    /// <summary>Whether it asks for work and is listed among the silos.</summary>
    public bool IsListed => RunsStudies && LocalSilos == 0;

    /// <summary>How often a run saves its state.</summary>
    public TimeSpan CheckpointPeriod { get; init; } = TimeSpan.FromSeconds(CheckpointSeconds);

    /// <summary>The version of the search that this silo runs.</summary>
    public int SolverVersion { get; init; } = Core.Runs.Run.SolverVersion;

    /// <exception cref="InputException">A setting is out of its range.</exception>
    public static SiloSetup From(Settings settings, string name, int leastWorkers = 0) =>
        new(name, settings.Whole("workers", Environment.ProcessorCount, leastWorkers, MostWorkers))
        {
            CheckpointPeriod = TimeSpan.FromSeconds(settings.Number("checkpointSeconds", CheckpointSeconds, 0.1, 3600)),
        };

    /// <summary>Whether it is started to delete studies, which must work on a full disk too.</summary>
    public bool MakesRoom { get; init; }
}
