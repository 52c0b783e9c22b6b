using Agopec.Formats.Text;

namespace Agopec.Cli.Terminal;

/// <summary>The examples that help opens with, and what is said of a word that is not known.</summary>
internal static class Usage
{
    private const string Sheet = "solve --rectangle 330x530mm --diameter 51mm --gap 2mm -o cut.dxf";
    private const string Map = "solve land.gpkg --spacing 500m --holes roads.shp --setback 150m -o sites.gpkg";
    private const string Benchmark = "solve --rectangle 1x1 -n 100 --time 20s -o best.json -o best.svg";

    /// <summary>By command; the empty name is the program's own.</summary>
    private static readonly Dictionary<string, string[]> Examples = new()
    {
        [""] = [Sheet, Map, Benchmark, "serve"],
        ["solve"] =
        [
            Sheet,
            "solve --disc 110mm --diameter 20mm",
            Map,
            "solve park.kml --elevation dem.tif --radius 15min -o huts.gpx",
            Benchmark,
            "solve land.gpkg --spacing 1200x600m --bearing 240 -o turbines.gpkg",
            "solve --cost friction.tif --cost-unit min/m --demand people.tif --within 60min -n 10 -o map.pdf",
            "solve hill.json --silos 3 -o hill.svg",
        ],
        ["reach"] =
        [
            "reach --cost friction.tif --cost-unit min/m --demand people.tif --fixed clinics.csv --within 60min -o minutes.tif",
            "reach best.json --within 30min",
        ],
        ["history"] = ["history big -o gains.csv"],
        ["import"] = ["import big.study --cluster lab.json"],
        ["verify"] =
        [
            "verify best.json",
            "verify csq71.pck --exact",
            "verify centres.csv --problem land.gpkg --radius 250m",
        ],
        ["render"] = ["render best.json --cells -o best.png", "render sites.json -o sites.kml"],
        ["sweep"] =
        [
            "sweep --disc 2 -n 10..30 -o table.csv -o density.svg",
            "sweep --rectangle 1x1 -n 300..400 --runs 50 --name hunt --detach --cluster lab.json",
        ],
        ["export"] =
        [
            "export big -o best.json",
            "export big -o big.study",
            "export hunt --records radius.txt -o 'csq{n}.pck'",
        ],
        ["silo"] =
        [
            "silo --cluster lab.json --address auto --port auto --gateway-port auto --time 4h --exit-when-idle 5m",
        ],
        ["submit"] = ["submit --rectangle 1x1 -n 3000 --time 2d --name big --cluster lab.json"],
        ["resume"] = ["resume big --time 8h"],
        ["prune"] = ["prune --older-than 30d --dry-run", "prune --state failed,cancelled"],
        ["completion"] = ["completion bash >> ~/.bashrc"],
    };

    public static void PrintExamples(Command command)
    {
        if (!Examples.TryGetValue(command is RootCommand ? "" : command.Name, out var lines))
            return;
        Console.WriteLine("Examples:");
        Array.ForEach(lines, line => Console.WriteLine($"  $ agopec {line}"));
        Console.WriteLine();
    }

    public static string Unknown(string word, Command command)
    {
        var known = command
            .Subcommands.Where(each => !each.Hidden)
            .Select(each => each.Name)
            .Concat(command.Options.SelectMany(option => option.Aliases.Append(option.Name)));
        var hint = Spelling.Nearest(word, known) is { } nearest ? $" Did you mean '{nearest}'?" : "";
        return $"'{word}' is not a command, an option or an argument here.{hint}";
    }
}
