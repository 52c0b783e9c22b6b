namespace Agopec.Contracts;

/// <summary>A sweep's coordinator. Its key is the sweep's name. Every call may be repeated.</summary>
[Alias("agopec.sweep")]
internal interface ISweepGrain : IGrainWithStringKey
{
    /// <summary>
    /// Stores a sweep. One that exists gains these counts, takes higher limits for them, and goes on.
    /// </summary>
    [Alias("submit")]
    Task<SweepStatus> Submit(Submission submission, [Immutable] int[] counts);

    /// <summary>Null if there is no such sweep.</summary>
    [Alias("status")]
    Task<SweepStatus?> Status();

    /// <summary>A long poll: answers once the status is newer than this version, or after a moment.</summary>
    [Alias("watch")]
    Task<SweepStatus> Watch(long version);

    /// <summary>
    /// Returns once the sweep and its studies have stopped, or once the process that runs it was told.
    /// </summary>
    [Alias("cancel")]
    Task Cancel();

    [Alias("resume")]
    Task<SweepStatus> Resume(SweepExtension extension);

    /// <summary>Stops the sweep and removes its own records. Its studies are the caller's to delete.</summary>
    [Alias("delete")]
    Task Delete();

    /// <summary>Silos call this on every running sweep now and then, so that it goes on after any fault.</summary>
    [Alias("wake")]
    Task Wake();

    /// <summary>Its own records; null for a sweep of version 2, which has none.</summary>
    [Alias("export")]
    Task<SweepExport?> Export();

    /// <summary>Stores what <see cref="Export"/> gave, under a new id. Its studies must have been imported.</summary>
    [Alias("import")]
    Task Import(string id, SweepExport exported);
}

/// <summary>
/// More runs or time for each row. A repeated call has the same id, so that it adds the time only once.
/// </summary>
[GenerateSerializer, Immutable, Alias("agopec.sweep-extension")]
internal sealed record SweepExtension(Guid Id, long? Runs, TimeSpan? MoreTime, bool AcceptSolver);

/// <summary>A sweep's problem, and its head as one compressed value.</summary>
[GenerateSerializer, Immutable, Alias("agopec.sweep-export")]
internal sealed record SweepExport(StudyDefinition Definition, byte[] State);
