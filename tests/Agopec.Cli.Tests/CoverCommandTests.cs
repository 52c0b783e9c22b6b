using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace Agopec.Cli.Tests;

/// <summary>Coverings through the program: its outputs, its sweeps, its silos and its store.</summary>
public sealed class CoverCommandTests : IDisposable
{
    private static readonly string[] Square = ["--rectangle", "1x1", "--cover"];
    private readonly Workspace space = new();

    [FactWith(Needs.Fonts)]
    public async Task A_count_is_written_in_every_format_and_a_radius_that_is_too_small_is_refuted()
    {
        var problem = space.Write(
            "problem.json",
            """{"container": {"rectangle": [9, 51, 9.03, 51.02]}, "crs": "wgs84", "cover": true, "radius": "800m"}"""
        );
        var formats = Arguments.Outputs.Formats.Where(format => format.Suits(ProblemFile.Load(problem)));
        string[] files = [.. formats.Select(format => space[$"out.{format.Extension}"])];
        var solve = await Agopec(
            0,
            ["solve", problem, "--runs", "1", .. files.SelectMany(file => new[] { "-o", file })]
        );
        Assert.Contains("every place within 800 m", solve.Output, StringComparison.Ordinal);
        Assert.All(files, file => Assert.True(new FileInfo(file).Length > 100));

        var result = ResultFile.Load(space["out.json"]);
        Assert.Equal((4, true), (result.Packing.Centers.Count, result.LowerBound is >= 3 and <= 4));
        await Agopec(0, "verify", space["out.gpkg"]);
        ResultFile.Save(
            result with
            {
                Packing = result.Packing with { Radius = 0.999 * result.Packing.Radius },
            },
            space["false.json"]
        );
        Assert.Contains(
            "is not covered",
            (await Agopec(1, "verify", space["false.json"])).Output,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Several_silos_give_the_same_bits_and_a_start_is_never_lost()
    {
        string[] solve = ["solve", .. Square, "-n", "14", "--runs", "8"];
        await Agopec(0, [.. solve, "-o", space["one.json"]]);
        await Agopec(0, [.. solve, "--silos", "2", "-o", space["two.json"]]);
        var best = ResultFile.Load(space["one.json"]).Packing;
        Assert.Equal(best.Centers, ResultFile.Load(space["two.json"]).Packing.Centers);

        await Agopec(
            0,
            [
                "solve",
                .. Square,
                "-n",
                "14",
                "--runs",
                "1",
                "--seed",
                "9",
                "--start",
                space["one.json"],
                "-o",
                space["again.json"],
            ]
        );
        Assert.InRange(ResultFile.Load(space["again.json"]).Packing.Radius, 0, best.Radius);
    }

    [Fact]
    public async Task A_sweep_falls_with_n_and_marks_the_store_until_it_is_deleted()
    {
        await Agopec(0, "solve", "--rectangle", "1x1", "-n", "2", "--runs", "1");
        Assert.Equal(1, StoreFormat());

        await Agopec(0, ["sweep", .. Square, "-n", "3..6", "--runs", "2", "--name", "rows", "-o", space["row.json"]]);
        double[] radii =
        [
            .. Enumerable.Range(3, 4).Select(count => ResultFile.Load(space[$"row-{count}.json"]).Packing.Radius),
        ];
        Assert.Equal(radii.OrderDescending(), radii);
        Assert.Equal(Math.Sqrt(0.125), radii[1], 1e-12);
        Assert.Equal(
            2,
            JsonElement.Parse(await File.ReadAllTextAsync(space["row-4.json"])).GetProperty("format").GetInt32()
        );
        Assert.Equal(2, StoreFormat());

        await Agopec(0, "delete", "rows");
        await Agopec(0, "prune");
        Assert.Equal(1, StoreFormat());
    }

    public void Dispose() => space.Dispose();

    private long StoreFormat()
    {
        using var database = new SqliteConnection($"Data Source={space["store/studies.db"]};Pooling=false");
        database.Open();
        using var query = new SqliteCommand("PRAGMA user_version", database);
        return (long)query.ExecuteScalar()!;
    }

    private Task<Child> Agopec(int exit, params string[] arguments) =>
        Child.Run(exit, [$"AGOPEC_STORE={space["store"]}", Child.Agopec, .. arguments]);
}
