using System.Text.Json;
using StackExchange.Redis;

namespace Agopec.Cli.Tests;

/// <summary>
/// tests/format-1 holds one study as version 1.0.0 stored it, in both stores: cancelled in mid-run, with a page of runs
/// and a checkpoint. Every later version must open it whole and carry it on. Those files are never regenerated.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly ProcessCluster cluster = new();

    [Fact]
    public Task A_study_stored_in_sqlite_opens_and_resumes()
    {
        File.Copy(Workspace.InRepository("tests/format-1/studies.db"), cluster.Space["studies.db"]);
        return OpensAndResumes("sqlite", "--store", cluster.Space.Folder);
    }

    [FactWith(Needs.Redis)]
    public async Task A_study_stored_in_redis_opens_and_resumes()
    {
        await cluster.StartRedis();
        await using (var redis = await ConnectionMultiplexer.ConnectAsync($"127.0.0.1:{cluster.RedisPort}"))
        {
            await redis.GetDatabase().StringSetAsync("test/format", 1);
            foreach (
                var key in JsonElement
                    .Parse(await File.ReadAllTextAsync(Workspace.InRepository("tests/format-1/redis.json")))
                    .EnumerateObject()
            )
            {
                await redis
                    .GetDatabase()
                    .HashSetAsync(
                        key.Name,
                        [
                            .. key
                                .Value.EnumerateObject()
                                .Select(field => new HashEntry(field.Name, field.Value.GetString())),
                        ]
                    );
            }
        }

        await cluster.StartSilo("--workers", "2");
        await OpensAndResumes("redis", "--cluster", cluster.File);
    }

    [FactWith(Needs.Redis)]
    public async Task A_redis_of_a_later_format_is_refused_and_left_as_it_is()
    {
        await cluster.StartRedis();
        await using var redis = await ConnectionMultiplexer.ConnectAsync($"127.0.0.1:{cluster.RedisPort}");
        await redis.GetDatabase().StringSetAsync("test/format", 99);
        var silo = await Child.Run(
            2,
            Child.Agopec,
            "silo",
            "--cluster",
            cluster.File,
            "--port",
            $"{ProcessCluster.FreePort()}",
            "--gateway-port",
            $"{ProcessCluster.FreePort()}"
        );
        Assert.Contains("format 99", silo.Errors, StringComparison.Ordinal);
        Assert.Equal(
            (1L, "99"),
            (
                (long)await redis.GetDatabase().ExecuteAsync("DBSIZE"),
                (string?)await redis.GetDatabase().StringGetAsync("test/format")
            )
        );
    }

    /// <summary>As version 2.0.0 stored it: points beside a fixed one, in a named system, with an elite.</summary>
    [Fact]
    public async Task A_study_with_the_keys_of_version_2_opens_and_its_runs_build_on_the_stored_elite()
    {
        const string Sample = "tests/format-1/version-2";
        File.Copy(Workspace.InRepository($"{Sample}/studies.db"), cluster.Space["studies.db"]);
        var stored = ResultFile.Load(Workspace.InRepository($"{Sample}/result.json"));
        var storedRuns = await File.ReadAllLinesAsync(Workspace.InRepository($"{Sample}/runs.jsonl"));
        Assert.Equal((24, 278.41739669257043), (stored.Problem.Count, stored.Packing.Radius));
        Assert.Equal(new Point(501000, 5700800), Assert.Single(stored.Problem.Fixed));
        Assert.Equal(stored.Packing.Radius, new Solver(stored.Problem).Measure(stored.Packing.Centers).Radius, 1e-7);

        Assert.Equal(storedRuns, (await Agopec("runs", "kept", "--json")).Lines);
        var resumed = await Agopec("resume", "kept", "--runs", "24", "-o", cluster.Space["after.json"]);
        Assert.Contains("EPSG:25832", resumed.Output, StringComparison.Ordinal);
        Assert.Equal(24, Undisturbed.Parse(await Agopec("runs", "kept", "--json")).Count());
        Assert.True(ResultFile.Load(cluster.Space["after.json"]).Packing.Radius >= stored.Packing.Radius);

        Task<Child> Agopec(params string[] arguments) =>
            Child.Run([Child.Agopec, .. arguments, "--store", cluster.Space.Folder]);
    }

    /// <summary>
    /// As version 3.0.0 stored them: a covering, a least container and a list in a region, and two sweeps.
    /// </summary>
    [Fact]
    public async Task The_studies_and_sweeps_of_format_2_open_and_go_on()
    {
        File.Copy(Workspace.InRepository("tests/format-2/studies.db"), cluster.Space["studies.db"]);
        await Task.WhenAll(OpensAndGoesOn("cover"), OpensAndGoesOn("duct"), OpensAndGoesOn("offcut"));
        foreach (var sweep in new[] { "packings", "coverings" })
        {
            await Agopec("export", sweep, "-o", cluster.Space[$"{sweep}.csv"]);
            Assert.Equal(
                await File.ReadAllTextAsync(Workspace.InRepository($"tests/format-2/{sweep}.csv")),
                await File.ReadAllTextAsync(cluster.Space[$"{sweep}.csv"])
            );
            await Agopec("resume", sweep, "--runs", "3");
        }

        async Task OpensAndGoesOn(string study)
        {
            var sample = Workspace.InRepository($"tests/format-2/{study}.json");
            var stored = ResultFile.Load(sample);
            Assert.Equal(
                stored.Packing.Measured.Value,
                new Solver(stored.Problem).Measure(stored.Packing.Centers).Measured.Value,
                1e-9
            );
            await Agopec("export", study, "-o", cluster.Space[$"{study}.json"]);
            var exported = ResultFile.Load(cluster.Space[$"{study}.json"]);
            Assert.Equal(stored.Packing.Centers, exported.Packing.Centers);
            Assert.Equal(stored.Problem.Names, exported.Problem.Names);
            Assert.Equal(
                (stored.Packing.Measured.Value, stored.Packing.Farthest, stored.LowerBound),
                (exported.Packing.Measured.Value, exported.Packing.Farthest, exported.LowerBound)
            );
            await Agopec("resume", study, "--runs", "8");
            Assert.Equal(8, (await Agopec("runs", study, "--json")).Lines.Length);
        }

        Task<Child> Agopec(params string[] arguments) =>
            Child.Run([Child.Agopec, .. arguments, "--store", cluster.Space.Folder]);
    }

    /// <summary>
    /// As version 4.0.0 stored them: demand for a count and for a share, ellipses in a wide study, and rows in named
    /// parcels.
    /// </summary>
    [Fact]
    public async Task The_studies_of_format_3_open_and_go_on_and_a_study_file_is_imported()
    {
        File.Copy(Workspace.InRepository("tests/format-3/studies.db"), cluster.Space["studies.db"]);
        await Agopec("import", Workspace.InRepository("tests/format-3/most.study"), "--name", "imported");
        await Task.WhenAll(OpensAndGoesOn("most", "most"), OpensAndGoesOn("imported", "most"));
        await Task.WhenAll(
            OpensAndGoesOn("share", "share"),
            OpensAndGoesOn("wind", "wind"),
            OpensAndGoesOn("rows", "rows")
        );

        async Task OpensAndGoesOn(string study, string sample)
        {
            var path = Workspace.InRepository($"tests/format-3/{sample}.json");
            var stored = ResultFile.Load(path);
            await Child.Run(Child.Agopec, "verify", path);
            await Agopec("export", study, "-o", cluster.Space[$"{study}.json"]);
            var exported = ResultFile.Load(cluster.Space[$"{study}.json"]);
            Assert.Equal(stored.Packing.Centers, exported.Packing.Centers);
            Assert.Equal(stored.Packing.Gains, exported.Packing.Gains);
            Assert.Equal(stored.Counts, exported.Counts);
            Assert.Equal(
                (stored.Packing.Measured, stored.Packing.Bearing, stored.Bound),
                (exported.Packing.Measured, exported.Packing.Bearing, exported.Bound)
            );
            await Agopec("resume", study, "--runs", "8");
            Assert.Equal(8, (await Agopec("runs", study, "--json")).Lines.Length);
        }

        Task<Child> Agopec(params string[] arguments) =>
            Child.Run([Child.Agopec, .. arguments, "--store", cluster.Space.Folder]);
    }

    public void Dispose() => cluster.Dispose();

    private async Task OpensAndResumes(string store, params string[] location)
    {
        var stored = JsonElement
            .Parse(await File.ReadAllTextAsync(Workspace.InRepository("tests/format-1/expected.json")))
            .GetProperty(store);
        var radii = stored.GetProperty("runs").EnumerateArray().Select(radius => radius.GetDouble()).ToList();
        Assert.Equal(radii, Undisturbed.Parse(await Agopec("runs", "kept", "--json")));
        await Agopec("export", "kept", "-o", cluster.Space["before.json"]);
        Assert.Equal(
            stored.GetProperty("radius").GetDouble(),
            ResultFile.Load(cluster.Space["before.json"]).Packing.Radius
        );

        await Agopec(
            "resume",
            "kept",
            "--runs",
            $"{radii.Count + 3}",
            "--accept-solver",
            "-o",
            cluster.Space["after.json"]
        );
        var after = Undisturbed.Parse(await Agopec("runs", "kept", "--json")).ToList();
        Assert.Equal(radii.Count + 3, after.Count);
        Assert.Subset(after.ToHashSet(), radii.ToHashSet());
        Assert.True(
            ResultFile.Load(cluster.Space["after.json"]).Packing.Radius >= stored.GetProperty("radius").GetDouble()
        );

        Task<Child> Agopec(params string[] arguments) => Child.Run([Child.Agopec, .. arguments, .. location]);
    }
}
