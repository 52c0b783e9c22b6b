using System.Text.Json;

namespace Agopec.Cli.Tests;

/// <summary>A cluster whose silos come and go as batch jobs, and that often has none.</summary>
public sealed class BatchJobTests : IDisposable
{
    private static readonly string Square = Workspace.Example("square");
    private readonly ProcessCluster cluster = new();

    private string Variable => $"AGOPEC_CLUSTER={cluster.File}";

    [FactWith(Needs.Redis, "bash")]
    public async Task The_slurm_scripts_commands_finish_a_study_that_was_submitted_and_is_read_with_no_silo()
    {
        await cluster.StartRedis();
        var submit = await Agopec(
            0,
            "submit",
            Square,
            "-n",
            $"{Undisturbed.Count}",
            "--runs",
            $"{Undisturbed.Runs}",
            "--name",
            "study"
        );
        Assert.Contains("no silo", submit.Errors, StringComparison.Ordinal);
        var watch = cluster.Start(Variable, Child.Agopec, "watch", "study");
        await watch.UntilItSays("no silo");

        Child[] jobs = [Job("SILO_IDLE=5"), Job("SILO_IDLE=5")];
        await Task.WhenAll(jobs.Append(watch).Select(child => child.Exit()));
        Assert.Contains("has joined", watch.Errors, StringComparison.Ordinal);
        Assert.All(jobs, job => Assert.DoesNotMatch("   at |Exception| ERR ", job.Errors));
        Assert.Equal(Undisturbed.Radii, Undisturbed.Parse(await Agopec(0, "runs", "study", "--json")));

        var status = await Status("study");
        Assert.Equal(
            Undisturbed.Runs,
            status.GetProperty("silos").EnumerateArray().Sum(silo => silo.GetProperty("runs").GetInt32())
        );
        Assert.InRange(status.GetProperty("improvedAt").GetDouble(), 0, status.GetProperty("seconds").GetDouble());
        await Agopec(0, "export", "study", "-o", cluster.Space["best.json"]);
        await Agopec(0, "delete", "study");
        Assert.Contains("in the cluster 'test'", (await Agopec(2, "status", "study")).Errors, StringComparison.Ordinal);
        Assert.Contains(
            "in the store",
            (await Agopec(2, "status", "study", "--store", cluster.Space["store"])).Errors,
            StringComparison.Ordinal
        );
    }

    [FactWith(Needs.Redis, "bash")]
    public async Task A_job_leaves_at_its_wall_time_and_after_a_kill_work_is_cancelled_and_resumed_with_no_silo()
    {
        await cluster.StartRedis();
        await Agopec(0, "sweep", Square, "-n", "200..202", "--time", "8h", "--name", "hunt", "--detach");
        var survivor = await cluster.StartSilo();
        var watch = cluster.Start(Variable, Child.Agopec, "watch", "hunt/n=202");
        await watch.UntilItSays("radius");
        await Job("SILO_TIME=12").Exit();
        await watch.UntilItSays("has left");

        var victim = await cluster.StartSilo();
        await survivor.UntilItSays("has joined");
        var before = survivor.Errors.Length;
        victim.Kill();
        await Workspace.Until(
            () => Task.FromResult(survivor.Errors[before..].Contains("is gone", StringComparison.Ordinal)),
            "a line"
        );
        Assert.False(survivor.Errors.Contains("Exception", StringComparison.Ordinal), survivor.Errors);

        survivor.Kill();
        await Agopec(0, "cancel", "hunt");
        await watch.Exit();
        Assert.Equal("cancelled", (await Status("hunt/n=202")).GetProperty("state").GetString());
        await Agopec(0, "resume", "hunt", "--time", "1h");
        await cluster.StartSilo();
        await Workspace.Until(
            async () => (await Status("hunt/n=202")).GetProperty("timeLimit").GetDouble() == 9 * 3600,
            "nine hours"
        );
    }

    [FactWith(Needs.Redis)]
    public async Task A_redis_that_withholds_its_settings_and_its_clock_serves()
    {
        await cluster.StartRedis();
        var address = $"127.0.0.1:{ProcessCluster.FreePort()}";
        var silo = await cluster.StartSilo(
            $"AGOPEC_REDIS=127.0.0.1:{cluster.RedisPort},$CONFIG=,$TIME=",
            "--http",
            address
        );
        await Agopec(0, "solve", Square, "-n", "5", "--time", "2");
        using var http = new HttpClient();
        Assert.Equal("ok\n", await http.GetStringAsync($"http://{address}/healthz"));
        Assert.Contains("does not show its settings", silo.Errors, StringComparison.Ordinal);
    }

    public void Dispose() => cluster.Dispose();

    /// <summary>The job script as a plain process, with what Slurm would set.</summary>
    private Child Job(string setting) =>
        cluster.Start(
            Variable,
            setting,
            $"AGOPEC={Child.Agopec}",
            "SLURM_CPUS_PER_TASK=1",
            "SILO_ADDRESS=127.0.0.1",
            "bash",
            Workspace.InRepository("cluster-config/silo.sbatch")
        );

    private async Task<JsonElement> Status(string name) =>
        JsonElement.Parse((await Agopec(0, "status", name, "--json")).Output);

    private Task<Child> Agopec(int exit, params string[] arguments) =>
        Child.Run(exit, [Variable, Child.Agopec, .. arguments]);
}
