namespace Agopec.Contracts;

/// <summary>The one list of studies and sweeps, and of the silos that ask it for work.</summary>
[Alias("agopec.catalog")]
internal interface ICatalogGrain : IGrainWithIntegerKey
{
    /// <summary>The names of the studies, oldest first.</summary>
    [Alias("names")]
    Task<string[]> Names();

    /// <summary>The names of the sweeps, oldest first.</summary>
    [Alias("sweep-names")]
    Task<string[]> SweepNames();

    [Alias("silos")]
    Task<SiloInfo[]> Silos();

    /// <summary>Lists a study as running or not; null removes it.</summary>
    [Alias("list")]
    Task List(string name, bool? running);

    /// <summary>Lists a sweep as running or not; null removes it.</summary>
    [Alias("list-sweep")]
    Task ListSweep(string name, bool? running);

    /// <summary>
    /// A silo's long poll for the running studies: answers once they differ from <paramref name="version"/>, or after a
    /// second.
    /// </summary>
    [Alias("running")]
    Task<RunningStudies> Running(SiloInfo silo, Guid version);
}

[GenerateSerializer, Immutable, Alias("agopec.running")]
internal sealed record RunningStudies(string[] Names, Guid Version, string[]? Sweeps = null);
