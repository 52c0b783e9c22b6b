using System.IO.Compression;
using System.Text.Json;

namespace Agopec.Cli.Tests;

/// <summary>Studies that are wide, moved between stores, listed and made again.</summary>
public sealed class TransferTests : IDisposable
{
    private static readonly string[] Square = ["--rectangle", "1x1"];
    private readonly Workspace space = new();

    [Fact]
    public async Task A_wide_study_that_is_moved_half_way_ends_as_one_that_stayed_and_its_result_makes_it_again()
    {
        string[] study = ["solve", .. Square, "-n", "23", "--width", "6", "--name", "wide"];
        await Task.WhenAll(
            In("whole", [.. study, "--runs", "50", "-o", space["whole.json"]]),
            In("first", [.. study, "--runs", "36", "--workers", "1"])
        );
        await In("first", "export", "wide", "-o", space["wide.study"]);
        await In("second", "import", space["wide.study"], "--name", "moved");
        await In("second", "resume", "moved", "--runs", "50");

        var (stayed, moved) = (await Runs("whole", "wide"), await Runs("second", "moved"));
        Assert.Equal(stayed.Select(Essence), moved.Select(Essence));
        var lags = moved.SelectMany(run =>
            run.GetProperty("parents")
                .EnumerateArray()
                .Select(parent => run.GetProperty("index").GetInt64() - parent.GetInt64())
        );
        Assert.InRange(lags.Min(), 6, 20);

        var whole = JsonElement.Parse(await File.ReadAllTextAsync(space["whole.json"]));
        var command = whole.GetProperty("command").GetString()!.Split(' ');
        Assert.Equal(["agopec", "solve", "whole.json"], command[..3]);
        var again = JsonElement.Parse(
            (await In("again", ["solve", space["whole.json"], .. command[3..], "--json"])).Output
        );
        Assert.Equal(whole.GetProperty("centers").ToString(), again.GetProperty("centers").ToString());
        var last = JsonElement.Parse((await In("second", "history", "moved", "--json")).Lines[^1]);
        Assert.Equal(whole.GetProperty("radius").GetDouble(), last.GetProperty("radius").GetDouble());

        static string Essence(JsonElement run) =>
            $"{run.GetProperty("radius")} {run.GetProperty("kind")} {run.GetProperty("parents")}";
    }

    [Fact]
    public async Task A_sweep_moves_with_all_its_runs_and_a_file_that_is_damaged_newer_or_in_the_way_leaves_nothing()
    {
        await In(
            "first",
            ["sweep", .. Square, "-n", "5..7", "--runs", "2", "--name", "few", "-o", space["before.csv"]]
        );
        await In("first", "export", "few", "-o", space["few.study"]);
        var bytes = await File.ReadAllBytesAsync(space["few.study"]);
        File.Copy(space["few.study"], space["newer.study"]);
        await using (var zip = await ZipFile.OpenAsync(space["newer.study"], ZipArchiveMode.Update))
        {
            zip.GetEntry("manifest.json")!.Delete();
            await using var manifest = await zip.CreateEntry("manifest.json").OpenAsync();
            await manifest.WriteAsync("""{"format": 2, "storeFormat": 3}"""u8.ToArray());
        }

        bytes[200] ^= 1;
        Assert.Contains(
            "damaged",
            (await In("second", 2, "import", space.Write("flipped.study", bytes))).Errors,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "newer",
            (await In("second", 2, "import", space["newer.study"])).Errors,
            StringComparison.Ordinal
        );
        await In("second", "import", space["few.study"]);
        await In("second", 2, "import", space["few.study"]);
        Assert.Equal(3, (await In("second", "list", "--json")).Lines.Length);

        await In("second", "export", "few", "-o", space["after.csv"]);
        Assert.Equal(await File.ReadAllTextAsync(space["before.csv"]), await File.ReadAllTextAsync(space["after.csv"]));
        var runs = await Runs("second", "few");
        Assert.Equal(3 * 2, runs.Count(run => run.GetProperty("kind").GetString() != "seeded"));
        Assert.InRange(runs.Count, 3 * (2 + 4), 3 * (2 + 5));
    }

    [Fact]
    public async Task A_signal_to_a_whole_job_ends_its_silos_without_starting_them_again()
    {
        using var job = new Child([
            "setsid",
            Child.Agopec,
            "solve",
            .. Square,
            "-n",
            "300",
            "--time",
            "1h",
            "--silos",
            "2",
            "--store",
            space["job"],
            "-o",
            space["job.json"],
        ]);
        await job.UntilItSays("radius");
        await Child.Run("sh", "-c", $"kill -TERM -{job.Id}");
        await job.Exit(130);
        Assert.DoesNotContain("starting it again", job.Errors, StringComparison.Ordinal);
        Assert.Equal(300, ResultFile.Load(space["job.json"]).Packing.Centers.Count);
    }

    [FactWith(Needs.Gdal)]
    public async Task Where_its_own_sqlite_cannot_be_loaded_it_uses_the_systems()
    {
        // GDAL brings the system's library along.
        await Child.Run("cp", "-rL", AppContext.BaseDirectory, space["program"]);
        foreach (var library in Directory.GetFiles(space["program"], "libe_sqlite3.so", SearchOption.AllDirectories))
            await File.WriteAllTextAsync(library, "for another glibc");
        await Child.Run([
            space["program/agopec"],
            "solve",
            .. Square,
            "-n",
            "4",
            "--runs",
            "1",
            "--name",
            "old",
            "--store",
            space["store"],
            "-o",
            space["old.gpkg"],
        ]);
        Assert.Single(await Runs("store", "old"));
    }

    public void Dispose() => space.Dispose();

    private Task<Child> In(string store, params string[] arguments) => In(store, 0, arguments);

    private Task<Child> In(string store, int exit, params string[] arguments) =>
        Child.Run(exit, [Child.Agopec, .. arguments, "--store", space[store]]);

    private async Task<List<JsonElement>> Runs(string store, string study) =>
        [.. (await In(store, "runs", study, "--json")).Lines.Select(line => JsonElement.Parse(line))];
}
