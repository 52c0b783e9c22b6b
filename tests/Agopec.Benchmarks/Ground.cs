using System.Diagnostics;
using System.Text.Json;
using Agopec.Core.Questions;

namespace Agopec.Benchmarks;

/// <summary>
/// Scattered land, a road network and a rough raster, at the sizes that users have and at ten times those.
/// </summary>
internal static class Ground
{
    private const double Spacing = 100;

    public static async Task Run()
    {
        using var space = new Workspace();
        foreach (var parts in new[] { 200, 2000, 20_000 })
            await Scattered(space, parts, vertices: parts > 2000 ? 45 : 100);
        await Roads(space);
        Raster();
    }

    /// <summary>Each parcel holds about five points.</summary>
    private static async Task Scattered(Workspace space, int parts, int vertices)
    {
        var random = new SeededRandom(1);
        var across = (int)Math.Ceiling(Math.Sqrt(parts));
        var parcels = Enumerable
            .Range(0, parts)
            .Select(k => Parcel(260 * new Point(k % across, k / across) + 20 * random.InDisc(), vertices, random));
        var land = space.Write("land.wkt", $"MULTIPOLYGON ({string.Join(',', parcels)})");
        var instance = new Instance(ProblemFile.Load(land) with { Spacing = Spacing });
        var clock = Stopwatch.StartNew();
        var greedy = instance.Metric.SitesAtRadius(Spacing / 2, parts, 1).Greedy(Spacing / 2).Length;
        var greedySeconds = clock.Elapsed.TotalSeconds;
        var (first, megabytes, result) = await Solve(
            space,
            " fit",
            land,
            "--spacing",
            Invariant($"{Spacing}"),
            "--time",
            "15"
        );
        Console.WriteLine(
            $"{parts} parts, {parts * vertices} vertices: a greedy pass places {greedy} in {greedySeconds:F1} s; the first answer takes {first:F1} s; "
                + $"--time 15 places {result.GetProperty("n")}, in {megabytes:F0} MB"
        );
    }

    private static string Parcel(Point centre, int vertices, SeededRandom random)
    {
        var phase = random.Between(0, Math.Tau);
        var size = random.Between(65, 90);
        var ring = Enumerable
            .Range(0, vertices)
            .Select(k => Math.Tau * k / vertices)
            .Select(angle =>
                centre
                + size
                    * (1 + 0.15 * Math.Sin(3 * angle + phase) + 0.02 * random.Next())
                    * Point.AtTurn(angle / Math.Tau)
            );
        return $"(({string.Join(',', ring.Select(p => Invariant($"{p.X:F2} {p.Y:F2}")))}))";
    }

    /// <summary>A county of 36 km by 36, with 16,020 winding lines between the nodes of an uneven grid.</summary>
    private static async Task Roads(Workspace space)
    {
        const int side = 90;
        const int bends = 8;
        var random = new SeededRandom(1);
        Point[] nodes =
        [
            .. Enumerable
                .Range(0, side * side)
                .Select(k => 400 * new Point(k % side, k / side) + 140 * random.InDisc()),
        ];
        var ways = Enumerable
            .Range(0, nodes.Length)
            .SelectMany(k =>
                new[] { (From: k, To: k % side < side - 1 ? k + 1 : nodes.Length), (From: k, To: k + side) }
            )
            .Where(way => way.To < nodes.Length);
        var lines = ways.Select(way =>
            Enumerable
                .Range(0, bends + 1)
                .Select(k =>
                    nodes[way.From]
                    + (double)k / bends * (nodes[way.To] - nodes[way.From])
                    + (k % bends == 0 ? 0 : 8) * random.InDisc()
                )
        );
        var roads = space.Write(
            "roads.wkt",
            string.Join(
                '\n',
                lines.Select(line =>
                    $"LINESTRING ({string.Join(',', line.Select(p => Invariant($"{p.X:F2} {p.Y:F2}")))})"
                )
            )
        );
        var (first, megabytes, result) = await Solve(
            space,
            " fit",
            "--rectangle",
            "36000x36000",
            "--holes",
            roads,
            "--setback",
            "100",
            "--spacing",
            "800",
            "--time",
            "5"
        );
        Console.WriteLine(
            $"16,020 roads with a setback: the first answer takes {first:F1} s, in {megabytes:F0} MB; --time 5 places {result.GetProperty("n")}"
        );
    }

    private static void Raster()
    {
        var costs = new double[500, 500];
        var random = new SeededRandom(1);
        double[] patches = [.. Enumerable.Range(0, 25 * 25).Select(_ => random.Between(1, 4))];
        for (var cell = 0; cell < costs.Length; cell++)
            costs[cell / 500, cell % 500] =
                cell % 500 % 83 == 40 || cell / 500 % 61 == 30 ? 0.2 : patches[cell / 500 / 20 * 25 + cell % 500 / 20];
        Point[] centres =
        [
            .. Enumerable.Range(0, 100).Select(k => 50 * new Point(k % 10 + 0.5, k / 10 + 0.5) + 5 * random.InDisc()),
        ];
        foreach (var sampling in new[] { Sampling.Smooth, Sampling.Cells })
        {
            var clock = Stopwatch.StartNew();
            var packing = new Solver(
                new(Shape.Rectangle(0, 0, 500, 500))
                {
                    Speed = Speed.Grid(costs, default, new(1, 1), RasterMeaning.Cost, sampling),
                }
            ).Measure(centres);
            Console.WriteLine(
                $"verifying n = 100 on 500 × 500 cells, {sampling}: {clock.Elapsed.TotalSeconds:F1} s on one core, to {packing.Accuracy:0e0}"
            );
        }
    }

    /// <summary>
    /// The seconds until the process first says a word, the most memory that it held, and its result.
    /// </summary>
    private static async Task<(double First, double Megabytes, JsonElement Result)> Solve(
        Workspace space,
        string word,
        params string[] arguments
    )
    {
        using var solve = new Child([Child.Agopec, "solve", .. arguments, "--store", space["store"], "--json"]);
        var first = await Bench.Seconds(() => solve.UntilItSays(word));
        var peak = 0.0;
        for (; !solve.HasExited; await Task.Delay(100))
            peak = Math.Max(peak, solve.PeakMegabytes);
        await solve.Exit();
        return (first, peak, JsonElement.Parse(solve.Output));
    }
}
