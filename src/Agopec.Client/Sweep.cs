using System.Collections.Concurrent;
using Agopec.Contracts;
using Agopec.Core.Basics;

namespace Agopec.Client;

/// <summary>
/// A study for each count, named after the sweep, so that the same sweep again finds them and carries them on. Each
/// count then starts some more runs from its neighbours' packings.
/// </summary>
/// <param name="client">Where the studies are.</param>
/// <param name="problem">The problem, with any count.</param>
/// <param name="options">The sweep's name, and each study's options.</param>
/// <param name="counts">The counts, in rising order.</param>
/// <param name="note">Told of progress.</param>
internal sealed class Sweep(
    AgopecClient client,
    Problem problem,
    StudyOptions options,
    int[] counts,
    Action<string> note
)
{
    /// <summary>Counts are neighbours if they differ by up to this many, or by this share.</summary>
    private const int NearCounts = 3;
    private const double NearShare = 0.02;

    private const int MostNeighbours = 4;
    private const int RunsPerNeighbour = 2;

    /// <summary>The share of a study's time that the runs from its neighbours get besides.</summary>
    private const double SharingTime = 0.25;

    private readonly ConcurrentDictionary<int, string> begun = new();

    /// <summary>What the names of a sweep's studies begin with.</summary>
    public static string Prefix(string sweep) => $"{sweep}/n=";

    /// <summary>
    /// How many studies run at once: one if each has a time limit, which sharing would water down; else enough to fill
    /// the threads.
    /// </summary>
    public static int Lanes(StudyOptions options, int threads) =>
        options.Time is not null || options.Target is not null
            ? 1
            : (int)Math.Clamp(1 + 2 * threads / Math.Clamp(options.Runs ?? 10, 1, 4), 1, 256);

    public async Task Run(int lanes, CancellationToken interrupt)
    {
        var done = 0;
        var worked = false;
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = lanes, CancellationToken = interrupt };
        await Parallel.ForEachAsync(counts.Reverse(), parallel, async (count, stop) =>
        {
            begun[count] = Prefix(options.Name!) + count;
            var (status, wasRunning) = await Finish(count, options with { Name = begun[count] }, stop);
            if (wasRunning)
                worked = true;
            note(
                Invariant(
                    $"[{Interlocked.Increment(ref done)}/{counts.Length}] n = {count}: radius {status.Radius:G12}"
                )
            );
        });
        if (worked && options is { Method: Method.Refined, Independent: false })
        {
            var rows = await Rows();
            await Parallel.ForEachAsync(rows, parallel, async (row, stop) =>
                await Seed(row, Neighbours(row, rows), RunsPerNeighbour, stop)
            );
        }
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

    private static Packing[] Neighbours(SweepRow row, List<SweepRow> rows)
    {
        int Apart(SweepRow other) => Math.Abs(other.Status.Count - row.Status.Count);
        var near = rows.Where(other =>
            other != row && Apart(other) <= Math.Max(NearCounts, NearShare * row.Status.Count)
        );
        return
        [
            .. near.OrderBy(Apart)
                .Take(Math.Min(MostNeighbours, Limits.Circles / (2 * row.Status.Count)))
                .Select(other => other.Result.Packing),
        ];
    }

    private async Task<(StudyStatus Status, bool WasRunning)> Finish(
        int count,
        StudyOptions study,
        CancellationToken stop
    )
    {
        var before = await client.SubmitOrResumeAsync(problem with { Count = count }, study, stop);
        return (
            (await client.FollowAsync(study.Name!, null, stop).LastAsync(stop)).Status,
            before.State == StudyState.Running
        );
    }

    /// <summary>
    /// Wherever more circles reached a larger radius, that packing, less some circles, starts one more run.
    /// </summary>
    private async Task SeedDownwards(CancellationToken interrupt)
    {
        Packing? larger = null;
        foreach (var row in Enumerable.Reverse(await Rows()))
        {
            if (!(larger?.Radius > row.Result.Packing.Radius))
            {
                larger = row.Result.Packing;
                continue;
            }
            await client.OfferAsync(row.Status.Name, larger.Centers.Take(row.Status.Count), interrupt);
            larger = await Seed(row, [larger], 1, interrupt);
        }
    }

    /// <summary>
    /// Runs a passing study from other counts' packings, offers its best to a row's study, and returns that one's best.
    /// </summary>
    private async Task<Packing> Seed(SweepRow row, Packing[] from, int runsEach, CancellationToken stop)
    {
        if (from.Length == 0)
            return row.Result.Packing;
        var (name, count) = (row.Status.Name, row.Status.Count);
        var seeded = new StudyOptions
        {
            Name =
                $"{name}/seeded-{StudyName.Digest(string.Concat(from.Select(packing => Invariant($"{packing.Radius}"))))[..6]}",
            Runs = runsEach * from.Length,
            Time = options.Time * SharingTime,
            Seed = options.Seed,
            Method = options.Method,
            Independent = true,
            MoreStarts = Array.ConvertAll(from, packing => packing.Centers),
        };
        await Finish(count, seeded, stop);
        await client.OfferAsync(name, (await client.GetResultAsync(seeded.Name, stop))!.Packing.Centers, stop);
        await client.DeleteAsync(seeded.Name, stop);
        var best = (await client.GetResultAsync(name, stop))!.Packing;
        if (best.Radius > row.Result.Packing.Radius * (1 + 1e-12))
            note(
                Invariant(
                    $"n = {count}: radius {best.Radius:G12}, seeded by n = {string.Join(", ", from.Select(packing => packing.Centers.Count))}"
                )
            );
        return best;
    }
}

internal sealed record SweepRow(StudyStatus Status, Result Result);
