using Agopec.Contracts;
using Agopec.Core.Runs;

namespace Agopec.Silo.Tests;

/// <summary>On Orleans's test cluster, the silo that has a coordinator is killed in mid-work.</summary>
public sealed class SiloDeathTests : IAsyncLifetime, IDisposable
{
    /// <summary>
    /// More runs than any machine finishes during a test, so that the fault surely comes in mid-work.
    /// </summary>
    private const int Endless = 1_000_000;

    private readonly TwoSilos cluster = new();

    public Task InitializeAsync() => cluster.InitializeAsync();

    [Fact]
    public async Task A_study_has_the_runs_of_one_thread()
    {
        var client = cluster.Client;
        var problem = KnownField.Square with { Count = 40 };
        await client.SubmitAsync(problem, new() { Name = "study", Runs = Endless });
        await Workspace.Until(async () => (await client.GetStatusAsync("study")).RunsFinished >= 6, "some runs");
        await cluster.KillSiloOf(cluster.Grains.GetGrain<IStudyGrain>("study"));

        // Runs wait for earlier ones, so those that the dead silo had are among the first to end after this.
        var afterDeath = 0L;
        await foreach (var (status, _) in client.FollowAsync("study", null, default))
        {
            afterDeath = afterDeath == 0 ? status.RunsFinished : afterDeath;
            var indices = await client.GetRunsAsync("study").Select(run => run.Index).ToHashSetAsync();
            if (Enumerable.Range(0, (int)afterDeath + 10).All(index => indices.Contains(index)))
                break;
        }
        await client.CancelAsync("study");

        var runs = await client
            .GetRunsAsync("study")
            .OrderBy(run => run.Index)
            .Take((int)afterDeath + 10)
            .ToListAsync();
        var alone = new SerialStudy(new(problem), 1, Cooperation.Standard).Runs().Take(runs.Count);
        Assert.Equal(alone.Select(run => (double?)run.Packing.Measured), runs.Select(run => run.Radius));
    }

    [Fact]
    public async Task A_sweep_has_the_table_of_one_thread()
    {
        var client = cluster.Client;
        int[] counts = [.. Enumerable.Range(71, 8)];
        await client.SubmitSweepAsync(KnownField.Square, counts, new() { Name = "sweep", Runs = 2 });
        var before = await client
            .WatchSweepAsync("sweep")
            .FirstAsync(sweep => sweep.Rows.Any(row => row.Stage == RowStage.SeededRuns));
        await cluster.KillSiloOf(cluster.Grains.GetGrain<ISweepGrain>("sweep"));
        var after = await client.WatchSweepAsync("sweep").LastAsync();

        Assert.Equal((StudyState.Running, StudyState.Completed), (before.State, after.State));
        Assert.Equal(SerialSweep.Radii(counts, 2), after.Rows.Select(row => row.Radius!.Value));
        Assert.Equal(
            after.Rows.Select(row => row.Study).Order(),
            (await client.ListAsync()).Select(study => study.Name).Order()
        );
    }

    public Task DisposeAsync() => cluster.DisposeAsync();

    public void Dispose() => cluster.Dispose();
}
