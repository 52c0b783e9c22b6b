using System.Text.Json;
using Agopec.Cli.Sweeps;

[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Agopec.Cli.Tests;

/// <summary>The program as a process, on its embedded silo.</summary>
public sealed class CommandTests : IDisposable
{
    private static readonly string Square = Workspace.Example("square");
    private readonly Workspace space = new();

    [Fact]
    public async Task Solve_writes_every_format_and_verify_tells_true_claims_from_false()
    {
        var files = Arguments.Outputs.Formats.Select(format => space[$"out.{format.Extension}"]).ToList();
        var solve = await Agopec(
            0,
            [
                "solve",
                Workspace.Example("linear"),
                "-n",
                "3",
                "--runs",
                "2",
                .. files.SelectMany(file => new[] { "-o", file }),
            ]
        );
        Assert.Contains("verified", solve.Output, StringComparison.Ordinal);
        Assert.Contains("radius", solve.Errors, StringComparison.Ordinal);
        Assert.All(files, file => Assert.True(new FileInfo(file).Length > 100));
        Assert.Equal("PNG"u8.ToArray(), (await File.ReadAllBytesAsync(space["out.png"]))[1..4]);

        await Agopec(0, "verify", space["out.json"]);
        await Agopec(0, "verify", space["out.txt"], "--problem", Workspace.Example("linear"));
        var result = ResultFile.Load(space["out.json"]);
        ResultFile.Save(
            result with
            {
                Packing = result.Packing with { Radius = result.Packing.Radius * 1.000001, Accuracy = 0.1 },
            },
            space["false.json"]
        );
        Assert.Matches(@"circles? \d", (await Agopec(1, "verify", space["false.json"])).Output);
    }

    [Fact]
    public async Task The_centres_are_the_same_for_any_workers_vector_width_and_locale()
    {
        string[] variants =
        [
            "AGOPEC_WORKERS=1",
            "DOTNET_EnableAVX512=0",
            "DOTNET_EnableAVX2=0",
            "DOTNET_EnableHWIntrinsic=0",
            "LC_ALL=de_DE.UTF-8",
        ];
        var problem = space.Write(
            "problem.json",
            """{"container": {"circle": [0, 0, 1]}, "holes": [{"polygon": [[0, 0], [0.5, 0.1], [0.2, 0.4]]}], "n": 20}"""
        );

        // They run at once, on one store.
        await Task.WhenAll(
            variants.Select(
                (variant, k) =>
                    Child.Run(
                        variant,
                        Child.Agopec,
                        "solve",
                        problem,
                        "--runs",
                        "2",
                        "--store",
                        space["store"],
                        "-o",
                        space[$"{k}.csv"]
                    )
            )
        );
        Assert.Single(variants.Select((_, k) => File.ReadAllText(space[$"{k}.csv"])).Distinct());
    }

    [Theory]
    [InlineData("-o no/such/folder/out.json", "does not exist")]
    [InlineData("-n 2000000000", "limit")]
    [InlineData("--time soon", "--time: expected a positive time")]
    [InlineData("--radius 0.1 -n 4", "either n or radius")]
    [InlineData("--rnus 3", "'--rnus'")]
    public async Task Bad_usage_is_one_line_and_starts_no_work(string options, string message)
    {
        var refused = await Agopec(2, ["solve", Square, .. options.Split(' ')]);
        Assert.Contains(
            message,
            Assert.Single(refused.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)),
            StringComparison.Ordinal
        );
        Assert.False(Directory.Exists(space["store"]));
    }

    [Fact]
    public async Task When_no_circle_fits_it_says_which_would()
    {
        var solve = await Agopec(1, "solve", Square, "--diameter", "1,5", "--runs", "1", "-o", space["out.dxf"]);
        Assert.Contains("the largest that would has radius 0.5", solve.Output, StringComparison.Ordinal);
        Assert.False(File.Exists(space["out.dxf"]));
    }

    [Fact]
    public async Task Ctrl_C_writes_the_best_so_far()
    {
        // Tests that a script runs in the background inherit an ignored SIGINT, and would pass that on.
        string[] asOnATerminal = OperatingSystem.IsLinux() ? ["env", "--default-signal"] : [];
        using var solve = new Child([
            .. asOnATerminal,
            Child.Agopec,
            "solve",
            Square,
            "-n",
            "300",
            "--time",
            "1h",
            "--store",
            space["store"],
            "-o",
            space["out.json"],
        ]);
        await solve.UntilItSays("radius");
        await solve.Signal("INT");
        await solve.Exit(130);
        Assert.Equal(300, ResultFile.Load(space["out.json"]).Packing.Centers.Count);
    }

    [Fact]
    public async Task Another_process_can_see_and_cancel_a_solve_but_not_delete_it()
    {
        using var solve = Start("solve", Square, "--time", "1h", "--name", "live", "--workers", "1");
        await solve.UntilItSays("radius");
        Assert.Equal(
            "running",
            JsonElement.Parse((await Agopec(0, "status", "live", "--json")).Output).GetProperty("state").GetString()
        );
        Assert.Contains("another process", (await Agopec(2, "delete", "live")).Errors, StringComparison.Ordinal);
        await Agopec(0, "cancel", "live");
        await solve.Exit();
        await Agopec(0, "delete", "live");
        Assert.Empty((await Agopec(0, "list", "--json")).Lines);
    }

    [Fact]
    public async Task After_a_kill_resume_ends_with_the_runs_of_an_undisturbed_study()
    {
        using var solve = Start(
            "solve",
            Square,
            "-n",
            $"{Undisturbed.Count}",
            "--runs",
            $"{Undisturbed.Runs}",
            "--name",
            "killed"
        );
        await solve.UntilItSays("radius");
        solve.Kill();
        Assert.Equal(
            "running",
            JsonElement.Parse((await Agopec(0, "status", "killed", "--json")).Output).GetProperty("state").GetString()
        );
        await Agopec(0, "resume", "killed");
        Assert.Equal(Undisturbed.Radii, Undisturbed.Parse(await Agopec(0, "runs", "killed", "--json")));
    }

    [Fact]
    public async Task A_sweep_never_rises_with_n_marks_rows_above_the_table_and_is_not_run_twice()
    {
        // One run of the paper's method for each n is erratic enough to need the seeding.
        string[] sweep =
        [
            "sweep",
            Square,
            "-n",
            "60..75,80",
            "--method",
            "paper",
            "--runs",
            "1",
            "--records",
            space.Write("records.txt", "60 0.5\n80 0.01\n"),
        ];
        var first = await Agopec(
            0,
            [
                .. sweep,
                "-o",
                space["table.csv"],
                "-o",
                space["table.md"],
                "-o",
                space["plot.svg"],
                "--sheet",
                space["sheet.svg"],
            ]
        );
        var rows = (await File.ReadAllLinesAsync(space["table.csv"]))[1..].Select(line => line.Split(',')).ToList();
        var radii = rows.ConvertAll(row => double.Parse(row[1], System.Globalization.CultureInfo.InvariantCulture));
        Assert.Contains("seeded by", first.Errors, StringComparison.Ordinal);
        Assert.Equal(radii.OrderDescending(), radii);
        Assert.Equal(["80"], rows.Where(row => row[^1] == "above the table").Select(row => row[0]));
        Assert.Equal(first.Output, (await Agopec(0, sweep)).Output);
    }

    [Theory]
    [InlineData("50..60:5, 3,55", new[] { 3, 50, 55, 60 })]
    [InlineData("2..4", new[] { 2, 3, 4 })]
    [InlineData("4..2", null)]
    [InlineData("1..200000", null)]
    [InlineData("1..5:0", null)]
    [InlineData("a..b..c", null)]
    public void A_list_of_counts_is_read_or_refused(string text, int[]? counts)
    {
        if (counts is null)
            Assert.Throws<InputException>(() => CountList.Parse(text));
        else
            Assert.Equal(counts, CountList.Parse(text));
    }

    public void Dispose() => space.Dispose();

    private Child Start(params string[] arguments) =>
        new([$"AGOPEC_STORE={space["store"]}", Child.Agopec, .. arguments]);

    private Task<Child> Agopec(int exit, params string[] arguments) =>
        Child.Run(exit, [$"AGOPEC_STORE={space["store"]}", Child.Agopec, .. arguments]);
}
