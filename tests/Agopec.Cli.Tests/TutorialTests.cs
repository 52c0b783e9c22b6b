using System.Text.RegularExpressions;

namespace Agopec.Cli.Tests;

/// <summary>Runs the commands of the tutorials as they are printed, and then looks at what they wrote.</summary>
public sealed partial class TutorialTests : IDisposable
{
    private readonly Workspace space = new();

    [GeneratedRegex("```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Commands { get; }

    [FactWith(Needs.Fonts)]
    public async Task The_researchers_tutorial_runs()
    {
        Assert.Contains("exactly true as written", await Follow("researcher"), StringComparison.Ordinal);
        Assert.StartsWith(
            "seconds,run,n,radius",
            await File.ReadAllTextAsync(space["gains.csv"]),
            StringComparison.Ordinal
        );
    }

    [FactWith(Needs.Fonts, Needs.Gdal)]
    public async Task The_planners_tutorial_runs_and_gdal_reads_its_maps()
    {
        Assert.Contains(
            "5 new sites raise the share within 45 min from 47",
            await Follow("planner"),
            StringComparison.Ordinal
        );
        Assert.StartsWith("%PDF", await File.ReadAllTextAsync(space["map.pdf"]), StringComparison.Ordinal);
        Assert.Contains(
            "unserved",
            (await Child.Run("ogrinfo", "-so", space["sites.gpkg"])).Output,
            StringComparison.Ordinal
        );

        // From the west hospital, one cell along its road takes a minute, and the sea has no time.
        Assert.Equal(0, await Minutes(10250, 19250), 1e-3);
        Assert.InRange(await Minutes(10750, 19250), 1, 9);
        Assert.Equal(-9999, await Minutes(250, 250));

        async Task<double> Minutes(double x, double y) =>
            double.Parse(
                (
                    await Child.Run("gdallocationinfo", "-valonly", "-geoloc", space["minutes.tif"], $"{x}", $"{y}")
                ).Output,
                System.Globalization.CultureInfo.InvariantCulture
            );
    }

    [FactWith(Needs.Fonts)]
    public async Task The_workshops_tutorial_runs()
    {
        Assert.Contains("in staggered rows", await Follow("workshop"), StringComparison.Ordinal);
        Assert.StartsWith(
            "index,x,y,radius,row,place",
            await File.ReadAllTextAsync(space["punch.csv"]),
            StringComparison.Ordinal
        );
    }

    public void Dispose() => space.Dispose();

    private async Task<string> Follow(string tutorial)
    {
        var page = await File.ReadAllTextAsync(Workspace.InRepository($"docs/tutorials/{tutorial}.md"));
        Directory.CreateSymbolicLink(space["examples"], Workspace.InRepository("examples"));
        var commands = string.Concat(Commands.Matches(page).Select(block => block.Groups[1].Value));
        var script = space.Write(
            "tutorial.sh",
            $"set -e; cd {space.Folder}; agopec() {{ {Child.Agopec} \"$@\"; }}\n{commands}"
        );
        return (await Child.Run($"AGOPEC_STORE={space["store"]}", "bash", script)).Output;
    }
}
