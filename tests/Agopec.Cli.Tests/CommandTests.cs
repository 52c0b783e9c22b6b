using System.Text.Json;
using Agopec.Client;

[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Agopec.Cli.Tests;

/// <summary>The program as a process, on its embedded silo.</summary>
public sealed class CommandTests : IDisposable
{
    private static readonly string Square = Workspace.Example("square");
    private readonly Workspace space = new();

    [FactWith(Needs.Fonts)]
    public async Task Solve_writes_every_format_and_verify_tells_true_claims_from_false()
    {
        var files = Arguments
            .Outputs.Formats.Where(format => format.Suits(ProblemFile.Load(Workspace.Example("linear"))))
            .Select(format => space[$"out.{format.Extension}"])
            .ToList();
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
    [InlineData("--rnus 3", "Did you mean '--runs'?")]
    [InlineData("--diameter 5mm", "the unit of the region is not known")]
    [InlineData("--speed 2 --radius 5min", "unit of time of this speed is not known")]
    [InlineData("--disc 3", "has a container already")]
    [InlineData("-o out.kml", "names no coordinate system")]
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
        Assert.Contains("the largest that was found has radius 0.5", solve.Output, StringComparison.Ordinal);
        Assert.False(File.Exists(space["out.dxf"]));
    }

    [Fact]
    public async Task A_sheet_needs_no_file_and_its_answer_leads_with_the_count()
    {
        var solve = await Agopec(0, "solve", "--rectangle", "4x4in", "--diameter", "50.8mm");
        Assert.Equal(["4 circles of diameter 2 in", "no more can fit; 78.5% of the area is used"], solve.Lines[..2]);
    }

    [Fact]
    public async Task A_region_comes_from_standard_input_and_the_result_goes_to_standard_output()
    {
        var road = space.Write("road.wkt", "LINESTRING (4 -1, 4 11)");
        var solve = await Child.Run(
            $"AGOPEC_STORE={space["store"]}",
            "sh",
            "-c",
            $"echo 'POLYGON ((0 0, 10 0, 10 10, 0 10))' | {Child.Agopec} solve - -n 1 --holes {road} --setback 1 --json"
        );
        Assert.Equal(2.5, JsonElement.Parse(solve.Output).GetProperty("radius").GetDouble(), 1e-3);
    }

    [Fact]
    public async Task Runs_take_several_starts_in_turn()
    {
        var poor = space.Write("poor.csv", "x,y\n0.5,0.5\n");
        var grid = space.Write(
            "grid.csv",
            "x,y\n"
                + string.Concat(
                    Enumerable.Range(0, 36).Select(k => Invariant($"{(k % 6 + 0.5) / 6},{(k / 6 + 0.5) / 6}\n"))
                )
        );
        await Agopec(
            0,
            "solve",
            Square,
            "-n",
            "36",
            "--method",
            "paper",
            "--runs",
            "2",
            "--start",
            poor,
            "--start",
            grid,
            "--name",
            "starts"
        );
        Assert.Equal(
            [false, true],
            Undisturbed.Parse(await Agopec(0, "runs", "starts", "--json")).Select(radius => radius > 1 / 12.0 - 1e-12)
        );
    }

    [FactWith("bash")]
    public async Task Help_opens_with_examples_and_a_shell_is_offered_what_may_come_next()
    {
        Assert.StartsWith("Examples:", (await Agopec(0, "solve", "--help")).Output, StringComparison.Ordinal);
        Assert.Contains("Did you mean 'solve'?", (await Agopec(2, "slove", "x.json")).Errors, StringComparison.Ordinal);
        var script = space.Write(
            "complete.sh",
            (await Agopec(0, "completion", "bash")).Output
                + """
                COMP_LINE='agopec solve --diam' COMP_POINT=19 COMP_WORDS=(agopec solve --diam) COMP_CWORD=2
                _agopec; echo "${COMPREPLY[@]}"
                """
        );
        Assert.Equal(
            ["--diameter --diameters"],
            (
                await Child.Run(
                    $"PATH={Path.GetDirectoryName(Child.Agopec)}:{Environment.GetEnvironmentVariable("PATH")}",
                    "bash",
                    script
                )
            ).Lines
        );
    }

    [Fact]
    public async Task One_circle_is_told_in_the_singular_and_its_result_verifies_with_too_fine_an_accuracy()
    {
        var solve = await Agopec(0, "solve", "--disc", "1", "-n", "1", "--runs", "1", "-o", space["one.json"]);
        Assert.Contains("1 circle on the boundary", solve.Output, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"\b1 (circles|rattlers|runs)", solve.Output);

        // Earlier versions stated such an accuracy for a centre at the origin.
        var result = ResultFile.Load(space["one.json"]);
        ResultFile.Save(result with { Packing = result.Packing with { Accuracy = 1e-31 } }, space["earlier.json"]);
        await Agopec(0, "verify", space["earlier.json"]);
    }

    [Fact]
    public async Task Prune_deletes_by_age_and_state_and_gives_the_space_back()
    {
        await Agopec(0, "solve", Square, "-n", "20000", "--method", "paper", "--time", "0.5", "--name", "done");
        await Agopec(0, "submit", Square, "--name", "waiting");
        var before =
            new FileInfo(space["store/studies.db"]).Length + new FileInfo(space["store/studies.db-wal"]).Length;
        Assert.Empty((await Agopec(0, "prune", "--older-than", "1d")).Lines);
        Assert.Equal(["done"], (await Agopec(0, "prune", "--state", "completed", "--dry-run")).Lines);
        Assert.Equal(["done"], (await Agopec(0, "prune", "--older-than", "0.01s")).Lines);
        Assert.Single((await Agopec(0, "list", "--json")).Lines);
        Assert.InRange(new FileInfo(space["store/studies.db"]).Length, 1, before / 5);
        Assert.Empty(Directory.GetFiles(space["store/locks"]));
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
