using System.Globalization;
using System.Text.Json;

namespace Agopec.Cli.Tests;

/// <summary>The commands on a sweep, on the embedded store.</summary>
public sealed class SweepCommandTests : IDisposable
{
    private static readonly string Square = Workspace.Example("square");
    private readonly Workspace space = new();

    public static IEnumerable<double> Radii(string table) =>
        File.ReadLines(table).Skip(1).Select(line => double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture));

    [Fact]
    public async Task Killed_and_then_cancelled_from_another_process_a_sweep_ends_with_the_table_of_one_thread()
    {
        string[] sweep = ["sweep", Square, "-n", "71..82", "--runs", "2", "--name", "hunt", "--workers", "1"];
        using (var killed = new Child(Command(sweep)))
            await killed.UntilItSays("[3/12]");
        Assert.Equal("running", (await Status("hunt")).GetProperty("state").GetString());

        using var watch = new Child(Command("watch", "hunt", "--workers", "1"));
        await watch.UntilItSays("/12]");
        await Agopec(0, "cancel", "hunt");
        await watch.Exit(1);
        await Agopec(0, "resume", "hunt", "-o", space["table.csv"]);
        Assert.Equal(SerialSweep.Radii([.. Enumerable.Range(71, 12)], 2), Radii(space["table.csv"]));
        Assert.Equal(12, (await Status("hunt")).GetProperty("rowsFinished").GetInt32());
    }

    [Fact]
    public async Task Rows_above_a_table_export_as_submissions_that_are_exactly_true()
    {
        Assert.Equal(
            ["hunt"],
            (await Agopec(0, "sweep", "--disc", "7", "-n", "5..8", "--runs", "1", "--name", "hunt", "--detach")).Lines
        );
        await Agopec(0, "watch", "hunt");
        string[] export =
        [
            "export",
            "hunt",
            "--records",
            space.Write("records.txt", "5 3\n6 1.1\n7 1.1\n8 1.09\n"),
            "-o",
            space["cci{n}.pck"],
        ];
        Assert.Contains(
            "AGOPEC_AUTHOR",
            (await Child.Run(["AGOPEC_AUTHOR=", .. Command(export)])).Errors,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(
            "warning",
            (await Child.Run(["AGOPEC_AUTHOR=Agopec", .. Command(export)])).Errors,
            StringComparison.Ordinal
        );
        Assert.Equal(
            ["cci6.pck", "cci7.pck"],
            Directory.GetFiles(space.Folder, "*.pck").Select(Path.GetFileName).Order()
        );
        Assert.Contains(
            "exactly true",
            (await Agopec(0, "verify", space["cci7.pck"], "--exact")).Output,
            StringComparison.Ordinal
        );

        await Agopec(0, "export", "hunt", "-o", space["row.json"]);
        Assert.Equal(4, Directory.GetFiles(space.Folder, "row-?.json").Length);
        await Agopec(0, "prune", "--state", "completed");
        Assert.Contains(
            $"in the store {space["store"]}",
            (await Agopec(2, "status", "hunt")).Errors,
            StringComparison.Ordinal
        );
    }

    /// <summary>
    /// As version 2.0.0 stored it: n = 71 to 76 with 2 runs each, interrupted while rows were being seeded.
    /// </summary>
    [Fact]
    public async Task A_sweep_that_version_2_left_unfinished_opens_and_goes_on()
    {
        Directory.CreateDirectory(space["store"]);
        File.Copy(Workspace.InRepository("tests/format-1/version-2/sweep.db"), space["store/studies.db"]);
        var before = await Status("old");
        Assert.Equal(
            ("cancelled", 6),
            (before.GetProperty("state").GetString(), before.GetProperty("rows").GetArrayLength())
        );
        Assert.Equal(12, before.GetProperty("silos")[0].GetProperty("runs").GetInt32());
        await Agopec(0, "export", "old", "-o", space["before.csv"]);

        await Agopec(0, "resume", "old", "-o", space["after.csv"]);
        var gains = Radii(space["after.csv"])
            .Zip(Radii(space["before.csv"]), (after, earlier) => after - earlier)
            .ToList();
        Assert.True(gains.Min() >= 0 && gains.Max() > 0);
        Assert.Equal(6, (await Agopec(0, "list", "--json")).Lines.Length);
    }

    public void Dispose() => space.Dispose();

    private async Task<JsonElement> Status(string name) =>
        JsonElement.Parse((await Agopec(0, "status", name, "--json")).Output);

    private string[] Command(params string[] arguments) =>
        [$"AGOPEC_STORE={space["store"]}", Child.Agopec, .. arguments];

    private Task<Child> Agopec(int exit, params string[] arguments) => Child.Run(exit, Command(arguments));
}
