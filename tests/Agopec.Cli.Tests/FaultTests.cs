namespace Agopec.Cli.Tests;

/// <summary>
/// Real silos and a real Redis, disturbed in mid-study. Those of the set "chaos" are slow, and run by scripts/chaos.
/// </summary>
public sealed class FaultTests : IAsyncLifetime, IDisposable
{
    private const int RunsAfterFault = 40;

    /// <summary>More than the study has under way when it is stopped.</summary>
    private const int RunsAfterStop = 20;

    private readonly ProcessCluster cluster = new();
    private AgopecClient client = null!;
    private Child coordinator = null!;
    private Child worker = null!;
    private Child watcher = null!;
    private StudyStatus seen = null!;

    public async Task InitializeAsync()
    {
        await cluster.StartRedis();
        var silos = await cluster.StartSilos(2);
        client = await cluster.Connect();

        // The study cannot end by itself, so every fault meets it at work.
        await client.SubmitAsync(Undisturbed.Problem, new() { Name = "study", Time = TimeSpan.FromHours(1) });
        watcher = cluster.Start(Child.Agopec, "watch", "study", "--json", "--cluster", cluster.File);
        await watcher.UntilItSays("radius");
        coordinator = silos.Single(silo => silo.Errors.Contains("was submitted", StringComparison.Ordinal));
        worker = silos.Single(silo => silo != coordinator);
        seen = await ProcessCluster.When(client, "study", status => status.RunsFinished >= 4);
    }

    [FactWith(Needs.Redis)]
    public Task Kill_of_the_coordinators_silo()
    {
        coordinator.Kill();
        return EndsAsIfUndisturbed();
    }

    [FactWith(Needs.Redis)]
    public async Task Kill_of_everything()
    {
        Array.ForEach([cluster.Redis, coordinator, worker], process => process.Kill());
        await cluster.StartRedis();
        await cluster.StartSilo("--workers", "2");
        await EndsAsIfUndisturbed();
    }

    [FactWith(Needs.Redis), Trait("Set", "chaos")]
    public async Task Loss_of_the_disk_and_a_restore_from_backup()
    {
        await Child.Run("redis-cli", "-p", $"{cluster.RedisPort}", "--rdb", cluster.Space["backup.rdb"]);
        await ProcessCluster.When(client, "study", status => status.RunsFinished >= seen.RunsFinished + RunsAfterFault);
        Array.ForEach([cluster.Redis, coordinator, worker], process => process.Kill());
        Directory.Delete(cluster.Space["appendonlydir"], recursive: true);
        File.Move(cluster.Space["backup.rdb"], cluster.Space["dump.rdb"], overwrite: true);
        await cluster.StartRedis("--appendonly", "no");
        await Child.Run("redis-cli", "-p", $"{cluster.RedisPort}", "config", "set", "appendonly", "yes");
        await cluster.StartSilo("--workers", "2");
        await EndsAsIfUndisturbed();
    }

    [FactWith(Needs.Redis)]
    public async Task Redis_out_of_memory_for_a_while()
    {
        await Child.Run("redis-cli", "-p", $"{cluster.RedisPort}", "config", "set", "maxmemory", "1");
        await ProcessCluster.When(client, "study", status =>
            status.Note?.Contains("out of memory", StringComparison.Ordinal) == true
        );
        await Child.Run(Child.Agopec, "export", "study", "-o", cluster.Space["best.json"], "--cluster", cluster.File);
        await Child.Run("redis-cli", "-p", $"{cluster.RedisPort}", "config", "set", "maxmemory", "0");
        await EndsAsIfUndisturbed();
    }

    [FactWith(Needs.Redis), Trait("Set", "chaos")]
    public async Task A_silo_whose_clock_is_ten_minutes_fast_says_so_once()
    {
        // Some folders there link back to themselves, so the search must have a depth.
        var shallow = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 2 };
        var library = Directory.EnumerateFiles("/usr/lib", "libfaketimeMT.so.1", shallow).First();
        var skewed = await cluster.StartSilo(
            $"LD_PRELOAD={library}",
            "FAKETIME=+10m",
            "DONT_FAKE_MONOTONIC=1",
            "FAKETIME_FORCE_MONOTONIC_FIX=0"
        );
        await skewed.UntilItSays("ahead of Redis");
        await EndsAsIfUndisturbed();
        await Task.Delay(TimeSpan.FromSeconds(20));
        Assert.InRange(skewed.Errors.Split('\n').Count(line => line.Contains(" WRN ", StringComparison.Ordinal)), 1, 8);
    }

    [FactWith(Needs.Redis)]
    public async Task A_silo_that_is_told_to_stop_hands_its_run_to_one_that_joins()
    {
        await worker.Signal("TERM");
        await worker.Exit();
        await cluster.StartSilo();
        await EndsAsIfUndisturbed();
        Assert.DoesNotContain("lost touch", worker.Errors, StringComparison.Ordinal);
    }

    [FactWith(Needs.Redis), Trait("Set", "chaos")]
    public Task Kill_of_a_worker()
    {
        worker.Kill();
        return EndsAsIfUndisturbed();
    }

    [TheoryWith(Needs.Redis), Trait("Set", "chaos")]
    [InlineData(true, 2)]
    [InlineData(true, 25)]
    [InlineData(false, 25)]
    public async Task A_silo_frozen_and_thawed(bool theCoordinators, int seconds)
    {
        var silo = theCoordinators ? coordinator : worker;
        await silo.Signal("STOP");
        await Task.Delay(TimeSpan.FromSeconds(seconds));
        await silo.Signal("CONT");
        await EndsAsIfUndisturbed();
    }

    [FactWith(Needs.Redis), Trait("Set", "chaos")]
    public async Task Redis_down_for_thirty_seconds()
    {
        cluster.Redis.Kill();
        await Task.Delay(TimeSpan.FromSeconds(30));
        await cluster.StartRedis();
        await EndsAsIfUndisturbed();
    }

    public async Task DisposeAsync() => await (client?.DisposeAsync() ?? default);

    public void Dispose() => cluster.Dispose();

    private async Task EndsAsIfUndisturbed()
    {
        var after = await ProcessCluster.When(client, "study", _ => true);
        Assert.True(after.RunsFinished >= seen.RunsFinished && after.Radius >= seen.Radius);
        await ProcessCluster.When(client, "study", status =>
            status.RunsFinished >= after.RunsFinished + RunsAfterFault
        );
        var stopped = await client.CancelAsync("study");
        await watcher.Exit();
        var stream = Undisturbed.Parse(watcher).ToList();
        Assert.Equal(stream.Order(), stream);
        Assert.Equal((await client.GetStatusAsync("study")).Radius, stream[^1]);

        var runs = (int)stopped.RunsFinished + RunsAfterStop;
        await client.ResumeAsync("study", runs);
        await ProcessCluster.When(client, "study", status => status.State == StudyState.Completed);

        // A few fresh runs go out far ahead of their turn, so each run is compared by its index.
        var finished = await client.GetRunsAsync("study").ToDictionaryAsync(run => (int)run.Index, run => run.Radius);
        var expected = Undisturbed.First(runs);
        Assert.InRange(finished.Count, runs, runs + RunsAfterStop);
        Assert.Subset(finished.Keys.ToHashSet(), Enumerable.Range(0, runs / 2).ToHashSet());
        Assert.All(finished.Where(run => run.Key < runs), run => Assert.Equal(expected[run.Key], run.Value));
    }
}
