using System.Xml.Linq;

namespace Agopec.Cli.Tests;

/// <summary>Lists of sizes through the program: its outputs, its verifier and its silos.</summary>
public sealed class SizeCommandTests : IDisposable
{
    private const string Markup = "<b>é & \"x\"</b>";
    private readonly Workspace space = new();

    [FactWith(Needs.Fonts, Needs.Gdal)]
    public async Task Each_circle_keeps_its_size_and_its_name_in_every_output()
    {
        var table = space.Write(
            "cables.csv",
            "name,diameter (mm),count\n=1+1,8,2\n\"<b>é & \"\"x\"\"</b>\",20,1\n,12,1\n"
        );
        string[] formats = ["json", "csv", "geojson", "gpkg", "shp", "dxf", "svg", "png"];
        var solve = await Agopec(
            0,
            [
                "solve",
                "--disc",
                "least",
                "--sizes",
                table,
                "--runs",
                "2",
                .. formats.SelectMany(format => new[] { "-o", space[$"out.{format}"] }),
            ]
        );
        Assert.StartsWith("a disc of diameter 32.00001 mm holds 4 circles", solve.Output, StringComparison.Ordinal);

        var result = ResultFile.Load(space["out.json"]);
        Assert.Equal([4, 4, 10, 6], result.Problem.Radii);
        Assert.EndsWith(",4,\"'=1+1\"", (await File.ReadAllLinesAsync(space["out.csv"]))[1], StringComparison.Ordinal);
        Assert.Contains(XDocument.Load(space["out.svg"]).Descendants(), element =>
            element is { Name.LocalName: "text", Value: Markup }
        );
        foreach (var format in new[] { "geojson", "gpkg", "shp" })
            Assert.Contains(
                Markup,
                (await Child.Run("ogrinfo", "-al", space[$"out.{format}"])).Output,
                StringComparison.Ordinal
            );

        Assert.Contains("<b>\\U+00E9 & \"x\"</b>", await File.ReadAllLinesAsync(space["out.dxf"]));

        await Agopec(0, "verify", space["out.json"], "--exact");
        await Agopec(0, "verify", space["out.gpkg"]);
        await Agopec(0, "verify", space["out.csv"], "--problem", space["out.json"], "--size", "32.001", "--exact");
        Assert.Contains(
            "crosses the boundary",
            (await Agopec(1, "verify", space["out.json"], "--size", "31.999")).Output,
            StringComparison.Ordinal
        );

        var swapped = result.Packing.Centers.Reverse().ToArray();
        ResultFile.Save(result with { Packing = result.Packing with { Centers = swapped } }, space["swapped.json"]);
        await Agopec(1, "verify", space["swapped.json"]);
    }

    [Fact]
    public async Task A_list_that_does_not_fit_is_answered_with_its_scale_and_a_warning()
    {
        var solve = await Agopec(
            0,
            "solve",
            "--disc",
            "10",
            "--diameters",
            "6,5",
            "--runs",
            "1",
            "--name",
            "tight",
            "-o",
            space["out.json"]
        );
        Assert.Contains("the largest scale that was found is 0.9090909", solve.Output, StringComparison.Ordinal);
        Assert.Contains("do not fit", solve.Errors, StringComparison.Ordinal);
        Assert.Contains(
            "\"radius\":null,\"scale\":0.90909",
            (await Agopec(0, "status", "tight", "--json")).Output,
            StringComparison.Ordinal
        );
        await Agopec(0, "verify", space["out.json"], "--exact");
        await Agopec(1, "verify", space["out.json"], "--size", "1");
    }

    [Theory]
    [InlineData("--rectangle", "100xleast", "--diameters", "3x40,9x21,4x8")]
    [InlineData("--rectangle", "least", "--radii", "15x2")]
    public async Task Several_silos_give_the_same_bits_and_a_start_is_never_lost(params string[] problem)
    {
        string[] solve = ["solve", .. problem, "--gap", "1", "--margin", "2"];
        await Agopec(0, [.. solve, "--runs", "8", "-o", space["one.json"]]);
        await Agopec(0, [.. solve, "--runs", "8", "--silos", "2", "-o", space["two.json"]]);
        var best = ResultFile.Load(space["one.json"]).Packing;
        Assert.Equal(best.Centers, ResultFile.Load(space["two.json"]).Packing.Centers);
        await Agopec(0, "verify", space["one.json"], "--exact");

        await Agopec(
            0,
            [.. solve, "--runs", "1", "--seed", "9", "--start", space["one.json"], "-o", space["again.json"]]
        );
        Assert.InRange(ResultFile.Load(space["again.json"]).Packing.Size!.Value, 0, best.Size!.Value);
    }

    public void Dispose() => space.Dispose();

    private Task<Child> Agopec(int exit, params string[] arguments) =>
        Child.Run(exit, [$"AGOPEC_STORE={space["store"]}", Child.Agopec, .. arguments]);
}
