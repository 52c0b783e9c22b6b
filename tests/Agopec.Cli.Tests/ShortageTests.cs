namespace Agopec.Cli.Tests;

/// <summary>Real processes that run short of memory or disk, or lose their Redis.</summary>
public sealed class ShortageTests : IDisposable
{
    private const string SmallHeap = "DOTNET_GCHeapHardLimit=0x4000000";
    private static readonly string Square = Workspace.Example("square");

    private readonly ProcessCluster cluster = new();

    [FactWith(Needs.Redis), Trait("Set", "chaos")]
    public async Task A_run_that_a_small_silo_has_tried_again_and_again_is_started_by_the_silo_that_falls_free()
    {
        await cluster.StartRedis();
        await cluster.StartSilo(SmallHeap);
        await cluster.StartSilo();
        await OnCluster(0, "solve", Square, "-n", "100000", "--runs", "3", "--name", "large");
        Assert.Equal(3, Undisturbed.Parse(await OnCluster(0, "runs", "large", "--json")).Count(radius => radius > 0));
    }

    [FactWith(Needs.Redis), Trait("Set", "chaos")]
    public async Task A_silo_with_too_little_memory_fails_the_study_alone_and_leaves_its_runs_to_another()
    {
        await cluster.StartRedis();
        await cluster.StartSilo(SmallHeap);
        var failed = await OnCluster(1, "solve", Square, "-n", "150000", "--runs", "2", "--name", "large");
        Assert.Contains("too little memory", failed.Errors, StringComparison.Ordinal);
        await cluster.StartSilo("--workers", "2");
        await OnCluster(0, "resume", "large", "-o", cluster.Space["best.csv"]);
        Assert.Equal(2, Undisturbed.Parse(await OnCluster(0, "runs", "large", "--json")).Count(radius => radius > 0));
    }

    [FactWith(Needs.Redis)]
    public async Task With_redis_full_the_cause_is_named_and_studies_can_be_read_and_deleted_even_with_no_silo()
    {
        await cluster.StartRedis();
        var silo = await cluster.StartSilo();
        foreach (var name in new[] { "first", "second" })
            await OnCluster(0, "solve", Square, "-n", "5", "--runs", "1", "--name", name);
        await Child.Run("redis-cli", "-p", $"{cluster.RedisPort}", "config", "set", "maxmemory", "1");
        Assert.Contains("out of memory", (await OnCluster(1, "submit", Square)).Errors, StringComparison.Ordinal);
        await OnCluster(0, "delete", "first");

        silo.Kill();
        var late = await OnCluster(
            1,
            "silo",
            "--port",
            $"{ProcessCluster.FreePort()}",
            "--gateway-port",
            $"{ProcessCluster.FreePort()}"
        );
        Assert.Contains("out of memory", late.Errors, StringComparison.Ordinal);
        await OnCluster(0, "export", "second", "-o", cluster.Space["second.json"]);
        await OnCluster(0, "delete", "second");
        Assert.DoesNotContain(
            "head",
            (await Child.Run("redis-cli", "-p", $"{cluster.RedisPort}", "keys", "*")).Output,
            StringComparison.Ordinal
        );
    }

    [FactWith(Needs.Redis)]
    public async Task A_silo_is_unhealthy_while_redis_is_away_and_exits_when_it_comes_back_empty()
    {
        await cluster.StartRedis();
        var address = $"127.0.0.1:{ProcessCluster.FreePort()}";
        var silo = await cluster.StartSilo("--http", address);
        using var http = new HttpClient { BaseAddress = new($"http://{address}") };
        Assert.Equal("ok\n", await http.GetStringAsync("/healthz"));
        cluster.Redis.Kill();
        await Workspace.Until(async () => !(await http.GetAsync("/healthz")).IsSuccessStatusCode, "ill health");
        Directory.Delete(cluster.Space["appendonlydir"], recursive: true);
        await cluster.StartRedis();
        await silo.Exit(1);
        Assert.Contains("emptied", silo.Errors, StringComparison.Ordinal);
    }

    /// <summary>The store is on a small file system in a mount namespace of the test's own, which needs root.</summary>
    [Fact, Trait("Set", "chaos")]
    public async Task With_the_disk_full_solve_says_so_writes_its_best_and_leaves_a_store_that_resumes()
    {
        var solve =
            $"{Child.Agopec} solve {Square} -n {Undisturbed.Count} --runs {Undisturbed.Runs} --name study --store small/store";
        var script = cluster.Space.Write(
            "fill.sh",
            $"""
            cd {cluster.Space.Folder}; mkdir small; mount -t tmpfs -o size=8m none small
            {solve} --workers 1 -o best.json >log 2>&1 &
            until grep -q radius log; do sleep 0.1; done
            dd if=/dev/zero of=small/filler bs=4k 2>/dev/null
            wait $!; [ $? = 1 ] || exit 3
            rm small/filler; {solve} >&2 && {Child.Agopec} runs study --json --store small/store
            """
        );
        var runs = await Child.Run("unshare", "-m", "bash", script);
        Assert.Contains("disk is full", await File.ReadAllTextAsync(cluster.Space["log"]), StringComparison.Ordinal);
        Assert.Equal(Undisturbed.Count, ResultFile.Load(cluster.Space["best.json"]).Packing.Centers.Count);
        Assert.Equal(Undisturbed.Radii, Undisturbed.Parse(runs));
    }

    [Fact, Trait("Set", "chaos")]
    public async Task On_a_disk_that_is_wholly_full_studies_can_be_exported_deleted_and_pruned()
    {
        var script = cluster.Space.Write(
            "full.sh",
            $$"""
            set -e; cd {{cluster.Space.Folder}}; mkdir small; mount -t tmpfs -o size=24m none small
            agopec() { {{Child.Agopec}} "$@" --store small/store; }
            fill() { dd if=/dev/zero of=small/filler-$1 bs=4k 2>/dev/null || true; }
            agopec solve {{Square}} -n 40000 --time 0.1 --name large >&2
            agopec solve {{Square}} -n 5 --runs 1 --name small >&2
            fill 1; agopec export small -o small.json >&2; agopec delete large >&2
            fill 2; agopec export small -o again.json >&2
            rm small/filler-2; agopec list >&2
            fill 3; agopec prune --state completed
            """
        );

        Assert.Equal(["small"], (await Child.Run("unshare", "-m", "bash", script)).Lines);
        Assert.Equal(5, ResultFile.Load(cluster.Space["again.json"]).Packing.Centers.Count);
    }

    [Theory]
    [InlineData("AGOPEC_REDIS=nowhere.invalid:6379")]
    [InlineData("AGOPEC_ADDRESS=nowhere.invalid")]
    public Task A_name_that_does_not_resolve_is_a_passing_failure(string setting) =>
        Child.Run(
            1,
            setting,
            Child.Agopec,
            "silo",
            "--cluster",
            cluster.File,
            "--port",
            $"{ProcessCluster.FreePort()}",
            "--gateway-port",
            $"{ProcessCluster.FreePort()}"
        );

    [FactWith(Needs.Redis)]
    public async Task A_busy_port_is_one_line()
    {
        await cluster.StartRedis();
        var serve = await Child.Run(
            2,
            Child.Agopec,
            "serve",
            "--http",
            $"127.0.0.1:{cluster.RedisPort}",
            "--store",
            cluster.Space["store"]
        );
        Assert.Contains(
            "cannot listen",
            Assert.Single(serve.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)),
            StringComparison.Ordinal
        );
    }

    public void Dispose() => cluster.Dispose();

    private Task<Child> OnCluster(int exit, params string[] arguments) =>
        Child.Run(exit, [Child.Agopec, .. arguments, "--cluster", cluster.File]);
}
