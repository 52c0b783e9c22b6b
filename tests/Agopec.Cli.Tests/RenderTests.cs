using System.Text.Json;
using System.Xml.Linq;

namespace Agopec.Cli.Tests;

/// <summary>The command that draws a packing, or converts it.</summary>
public sealed class RenderTests : IDisposable
{
    private const string FourCircles = "0.25 0.25\n0.75 0.25\n0.25 0.75\n0.75 0.75\n";
    private readonly Workspace space = new();

    [Fact]
    public async Task Bare_centres_become_a_result_and_a_picture_with_the_measured_radius()
    {
        var centres = space.Write("centres.txt", FourCircles);
        await Render(centres, "--problem", Workspace.Example("square"), "-o", space["four.json"]);
        var result = JsonElement.Parse(await File.ReadAllTextAsync(space["four.json"]));
        Assert.Equal(0.25, result.GetProperty("radius").GetDouble());

        await Render(space["four.json"], "-o", space["plain.svg"], "--no-contacts");
        await Render(space["four.json"], "-o", space["cells.svg"], "--no-contacts", "--cells");
        Assert.Contains(
            "radius 0.25 for 4 circles",
            XDocument.Load(space["plain.svg"]).Root!.Value,
            StringComparison.Ordinal
        );
        Assert.True(Paths("cells.svg") > Paths("plain.svg"));
    }

    [Fact]
    public async Task A_radius_that_the_centres_do_not_allow_is_named_and_not_drawn()
    {
        var centres = space.Write("centres.txt", FourCircles);
        await Render(centres, "--problem", Workspace.Example("square"), "-o", space["four.json"]);
        var claim = System.Text.Json.Nodes.JsonNode.Parse(await File.ReadAllTextAsync(space["four.json"]))!;
        claim["radius"] = 0.3;

        var rendered = await Render(space.Write("false.json", claim.ToJsonString()), "-o", space["false.svg"]);
        Assert.Contains("claims the radius 0.3, but its centres have 0.25", rendered.Errors, StringComparison.Ordinal);
        Assert.Contains("radius 0.25", XDocument.Load(space["false.svg"]).Root!.Value, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_bound_in_a_file_is_worked_out_again()
    {
        var problem = """{"container": {"rectangle": [0, 0, 1, 1]}, "radius": 0.25}""";
        var claim =
            $$"""{"format": 1, "n": 2, "radius": 0.25, "upperBound": 2, "centers": [[0.25, 0.25], [0.75, 0.75]], "problem": {{problem}} }""";
        await Render(space.Write("two.json", claim), "-o", space["again.json"]);
        var result = JsonElement.Parse(await File.ReadAllTextAsync(space["again.json"]));
        Assert.Equal(4, result.GetProperty("upperBound").GetInt32());
    }

    public void Dispose() => space.Dispose();

    private static Task<Child> Render(params string[] arguments) => Child.Run([Child.Agopec, "render", .. arguments]);

    private int Paths(string picture) =>
        XDocument.Load(space[picture]).Descendants().Count(element => element.Name.LocalName == "path");
}
