using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Agopec.Core.Questions;
using Agopec.Silo.Storage;
using Microsoft.Extensions.Caching.Memory;

namespace Agopec.Silo.Studies;

/// <summary>A study's problem made ready, and the centres that its runs begin from.</summary>
internal sealed record Prepared(Instance Instance, Point[][] Starts)
{
    /// <summary>Runs take the starts in turn.</summary>
    public Point[]? StartOf(long run) => Starts.Length == 0 ? null : Starts[run % Starts.Length];
}

/// <summary>
/// The problems that this silo works on. Each is fetched and prepared once, and dropped when it has been idle for a
/// minute.
/// </summary>
internal sealed partial class InstanceCache(Records records) : IDisposable
{
    private readonly MemoryCache cache = new(
        new MemoryCacheOptions { ExpirationScanFrequency = TimeSpan.FromSeconds(10) }
    );
    private readonly MemoryCacheEntryOptions idle = new() { SlidingExpiration = TimeSpan.FromMinutes(1) };
    private readonly SemaphoreSlim fetching = new(1);

    public void Keep(string study, Instance instance, StudyDefinition definition) =>
        cache.Set(study, new Lazy<Prepared>(Prepare(instance, definition)), idle);

    /// <summary>
    /// The rows of a sweep differ only in their counts, so they share the search's graphs and tables.
    /// </summary>
    public Instance ShareGround(Instance instance, StudyDefinition definition)
    {
        if (!instance.Problem.HasStraightPaths || instance.Problem.Demand is not null)
            instance.ShareGroundOf(cache.GetOrCreate(GroundKey(definition.Problem), _ => instance, idle)!);
        return instance;
    }

    /// <summary>Drops a problem. What it works out is kept, and so would be a failure to work something out.</summary>
    public void Forget(string study) => cache.Remove(study);

    /// <summary>The study's problem. Preparing it can take seconds, so ask for its value on a compute thread.</summary>
    public async Task<Lazy<Prepared>> Of(string study)
    {
        if (cache.Get<Lazy<Prepared>>(study) is { } known)
            return known;
        await fetching.WaitAsync();
        try
        {
            if (cache.Get<Lazy<Prepared>>(study) is { } fetched)
                return fetched;
            var definition = await records.Definition(study).Read()
                ?? throw new InputException("the study was deleted") { Kind = Refusal.Missing };
            return cache.Set(
                study,
                new Lazy<Prepared>(() =>
                    Prepare(ShareGround(new(ProblemFile.Parse(definition.Problem)), definition), definition)
                ),
                idle
            );
        }
        finally
        {
            fetching.Release();
        }
    }

    /// <summary>Keeps a study's problem while one of its runs computes.</summary>
    public void Touch(string study) => cache.Get(study);

    public void Dispose()
    {
        cache.Dispose();
        fetching.Dispose();
    }

    /// <summary>The key that a problem's file has as a study of any count. </summary>
    private static (string Kind, string Digest) GroundKey(string problem) =>
        (
            "ground",
            Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(CountKey().Replace(problem, "", 1).AsSpan())))
        );

    [GeneratedRegex("\"n\": ?[0-9]+")]
    private static partial Regex CountKey();

    private static Prepared Prepare(Instance instance, StudyDefinition definition)
    {
        var centres = Incumbent.Points(definition.Start ?? []);
        var taken = 0;
        var counts = definition.StartCounts ?? (definition.Start is null ? [] : [centres.Length]);
        return new(instance, Array.ConvertAll(counts, count => centres[taken..(taken += count)]));
    }
}
