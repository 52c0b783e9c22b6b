using Agopec.Contracts;

namespace Agopec.Cli.Sweeps;

/// <summary>
/// A study for each count, named after the sweep, so that the same sweep again finds them and carries them on.
/// </summary>
internal sealed class Sweep(AgopecClient client, Problem problem, StudyOptions options, int[] counts)
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<int, string> begun = new();

    public async Task Run(int lanes, CancellationToken interrupt)
    {
        var done = 0;
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = lanes, CancellationToken = interrupt };
        await Parallel.ForEachAsync(counts.Reverse(), parallel, async (count, stop) =>
        {
            var status = await Finish(count, options with { Name = begun[count] = $"{options.Name}/n={count}" }, stop);
            Messages.Note(
                Invariant(
                    $"[{Interlocked.Increment(ref done)}/{counts.Length}] n = {count}: radius {status.Radius:G12}"
                )
            );
        });
        await SeedDownwards(interrupt);
    }

    /// <summary>The studies that have a packing, by rising count.</summary>
    public async Task<List<SweepRow>> Rows()
    {
        var rows = new List<SweepRow>();
        foreach (var (count, name) in begun.OrderBy(study => study.Key))
        {
            try
            {
                if (await client.PeekAsync(name, default) is (var status, { } best))
                    rows.Add(new(status, AgopecClient.ToResult(problem with { Count = count }, status, best)));
            }
            catch (InputException missing) when (missing.Kind == Refusal.Missing)
            {
                // The interrupt came before this study was stored.
            }
        }

        return rows;
    }

    private async Task<StudyStatus> Finish(int count, StudyOptions study, CancellationToken stop)
    {
        await client.SubmitOrResumeAsync(problem with { Count = count }, study, stop);
        return (await client.FollowAsync(study.Name!, null, stop).LastAsync(stop)).Status;
    }

    /// <summary>
    /// Wherever more circles reached a larger radius, that packing, less some circles, starts one more run for the
    /// smaller count.
    /// </summary>
    private async Task SeedDownwards(CancellationToken interrupt)
    {
        Packing? larger = null;
        foreach (var (status, result) in Enumerable.Reverse(await Rows()))
        {
            var packing = result.Packing;
            if (larger?.Radius > packing.Radius)
            {
                var seeded = new StudyOptions
                {
                    Name = $"{status.Name}/seeded-{StudyName.Digest(Invariant($"{larger.Radius}"))[..6]}",
                    Runs = 1,
                    Time = options.Time,
                    Seed = options.Seed,
                    Method = options.Method,
                    Start = larger.Centers,
                };
                await client.OfferAsync(status.Name, larger.Centers.Take(status.Count), interrupt);
                await Finish(status.Count, seeded, interrupt);
                await client.OfferAsync(
                    status.Name,
                    (await client.GetResultAsync(seeded.Name, interrupt))!.Packing.Centers,
                    interrupt
                );
                await client.DeleteAsync(seeded.Name, interrupt);
                packing = (await client.GetResultAsync(status.Name, interrupt))!.Packing;
                Messages.Note(
                    Invariant($"n = {status.Count}: radius {packing.Radius:G12}, seeded by n = {larger.Centers.Count}")
                );
            }

            larger = packing;
        }
    }
}

internal sealed record SweepRow(StudyStatus Status, Result Result);
