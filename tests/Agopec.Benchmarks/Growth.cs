using System.Diagnostics;

namespace Agopec.Benchmarks;

/// <summary>
/// The seconds and the memory to a first answer, as a whole process, for each question and reader: at a usual size, at
/// ten times that, and at the limit.
/// </summary>
internal static class Growth
{
    /// <summary>A case that has no answer after this long is given up.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <param name="words">If there are any, only the rows whose name has one of them are measured.</param>
    public static async Task Run(string[] words)
    {
        using var space = new Workspace();
        int[] vertices = [10_000, 100_000, 990_000];
        int[] cells = [40_000, 400_000, 4_000_000];
        (string Name, int[] Sizes, Func<int, string[]> Arguments)[] rows =
        [
            ("the largest radius, by circles", [1_000, 10_000, 250_000], n => ["--rectangle", "1x1", "-n", $"{n}"]),
            ("the most circles", [1_000, 10_000, 240_000], n =>
                ["--rectangle", "1x1", "--radius", $"{Math.Sqrt(1 / (3.47 * n))}"]
            ),
            ("the least covering radius, by centres", [100, 1_000, 20_000], n =>
                ["--rectangle", "1x1", "--cover", "-n", $"{n}"]
            ),
            ("the fewest centres", [100, 1_000, 19_000], n =>
                ["--rectangle", "1x1", "--cover", "--radius", $"{Math.Sqrt(1 / (2.45 * n))}"]
            ),
            ("a list of sizes", [100, 1_000, 20_000], n => ["--disc", "least", "--diameters", $"{n / 2}x2,{n / 2}x3"]),
            ("a raster packed, by cells", cells, n => [Raster(n), "-n", "20"]),
            ("a raster covered, by cells", cells, n => [Raster(n), "--cover", "-n", "20"]),
            ("a table, by rows", vertices, n => Ring(n, "ring.csv", "x,y\n", "{0},{1}", "\n", "")),
            ("WKT, by vertices", vertices, n => Ring(n, "ring.wkt", "POLYGON ((", "{0} {1}", ",", "))")),
            ("GeoJSON, by vertices", vertices, n =>
                Ring(n, "ring.geojson", """{"type":"Polygon","coordinates":[[""", "[{0},{1}]", ",", "]]}")
            ),
            ("SVG, by vertices", vertices, n =>
                Ring(
                    n,
                    "ring.svg",
                    """<svg xmlns="http://www.w3.org/2000/svg"><polygon points=" """,
                    "{0},{1}",
                    " ",
                    "\"/></svg>"
                )
            ),
            ("DXF, by vertices", vertices, n =>
                Ring(
                    n,
                    "ring.dxf",
                    "0\nSECTION\n2\nENTITIES\n0\nLWPOLYLINE\n70\n1\n",
                    "10\n{0}\n20\n{1}",
                    "\n",
                    "\n0\nENDSEC\n0\nEOF\n"
                )
            ),
        ];

        Console.WriteLine("| | Usual | Ten times that | Near the limit |");
        foreach (var (name, sizes, arguments) in rows.Where(row => words.Length == 0 || words.Any(row.Name.Contains)))
        {
            List<string> figures = [];
            foreach (var size in sizes)
                figures.Add(
                    $"{size:N0}: {await FirstAnswer([.. arguments(size), "--store", space[Path.GetRandomFileName()]])}"
                );

            Console.WriteLine($"| {name} | {string.Join(" | ", figures)} |");
        }

        string Raster(int count) =>
            space.Write("raster.json", ProblemFile.ToJson(MadeGround.Terrain((int)Math.Sqrt(count))));

        string[] Ring(int count, string file, string before, string format, string between, string after)
        {
            var points = Enumerable
                .Range(0, count + 1)
                .Select(k => new Point(2000, 2000) + 1000 * Point.AtTurn((double)(k % count) / count));
            var text = string.Join(between, points.Select(point => string.Format(null, format, point.X, point.Y)));
            return [space.Write(file, before + text + after), "--crs", "plane", "-n", "10"];
        }
    }

    private static bool HasAnswered(Child solve) =>
        solve
            .Errors.Split('\n')
            .Any(line =>
                line.Contains("  runs ", StringComparison.Ordinal)
                && !line.StartsWith("starting", StringComparison.Ordinal)
            );

    private static async Task<string> FirstAnswer(string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var solve = new Child([Child.Agopec, "solve", .. arguments, "--time", "1h"]);
        while (!HasAnswered(solve) && !solve.HasExited && clock.Elapsed < Patience)
            await Task.Delay(20);

        return solve.HasExited ? $"exit {solve.ExitCode}"
            : clock.Elapsed >= Patience ? $"over {Patience.TotalSeconds} s"
            : $"{clock.Elapsed.TotalSeconds:F1} s, {solve.PeakMegabytes:F0} MB";
    }
}
