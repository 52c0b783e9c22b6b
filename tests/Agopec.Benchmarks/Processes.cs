using System.Text.Json;

namespace Agopec.Benchmarks;

/// <summary>The program as a whole process, on its embedded silo.</summary>
internal static class Processes
{
    public static async Task Run()
    {
        using var space = new Workspace();
        var square = Workspace.Example("square");
        await Time("--help", "--help");
        await Time("solve, n = 10", "solve", square, "-n", "10", "-o", space["ten.json"]);
        await Time("verify", "verify", space["ten.json"]);
        await Time("paper, square, 25 runs", "solve", square, "--method", "paper", "--runs", "25");
        await Time("paper, linear, 10 runs", "solve", Workspace.Example("linear"), "--method", "paper", "--runs", "10");
        await Time("paper, hill, 10 runs", "solve", Workspace.Example("hill"), "--method", "paper", "--runs", "10");

        // Two processes that share nothing show how much of a second core the machine gives.
        string[] work = [square, "-n", "120", "--runs", "80", "--workers"];
        var one = await Study("one", [.. work, "1"]);
        var two = await Study("two", [.. work, "2"]);
        var apart = (await Task.WhenAll(Study("left", [.. work, "1"]), Study("right", [.. work, "1"]))).Average();
        Console.WriteLine(
            $"80 runs at n = 120: one worker {one:F1} s, two {two:F1} s: {one / two:F2} times as fast; two processes do {2 * one / apart:F2}"
        );
        var coarse = await Study("coarse", Coast(1000), "-n", "200");
        var fine = await Study("fine", Coast(100_000), "-n", "200");
        Console.WriteLine(
            $"10 runs at n = 200: 1,000 vertices {coarse:F1} s, 100,000 {fine:F1} s: {coarse / fine:F2} of the speed"
        );

        foreach (var count in new[] { 3000, 30_000, 200_000 })
        {
            using var solve = new Child(
                Command("solve", square, "-n", $"{count}", "--time", "15", "-o", space["large.json"])
            );
            var peak = 0.0;
            var seconds = await Bench.Seconds(() =>
                Workspace.Until(
                    () =>
                    {
                        if (!solve.HasExited)
                            peak = Math.Max(peak, solve.PeakMegabytes);
                        return Task.FromResult(solve.HasExited);
                    },
                    "the end"
                )
            );
            Console.WriteLine(
                $"n = {count}, --time 15: {seconds:F1} s, {peak:F0} MB, density {ResultFile.Load(space["large.json"]).Packing.Density:F4}"
            );
        }

        string[] Command(params string[] arguments) => [$"AGOPEC_STORE={space["store"]}", Child.Agopec, .. arguments];

        async Task Time(string label, params string[] arguments)
        {
            var seconds = new List<double>();
            while (seconds.Count < 3)
                seconds.Add(await Bench.Seconds(() => Child.Run(Command(arguments))));
            Console.WriteLine($"{label}: {Bench.Median(seconds):F2} s");
        }

        async Task<double> Study(string name, params string[] arguments)
        {
            await Child.Run(Command(["solve", "--name", name, .. arguments]));
            return JsonElement
                .Parse((await Child.Run(Command("status", name, "--json"))).Output)
                .GetProperty("seconds")
                .GetDouble();
        }

        string Coast(int vertices) =>
            space.Write(
                $"coast{vertices}.csv",
                string.Concat(
                    Enumerable
                        .Range(0, vertices)
                        .Select(k => 2 * Math.PI * k / vertices)
                        .Select(t =>
                            (1 + 0.2 * Math.Sin(5 * t) + 0.03 * Math.Sin(31 * t) + 0.004 * Math.Sin(173 * t))
                            * Point.AtTurn(t / Math.Tau)
                        )
                        .Select(p => Invariant($"{p.X},{p.Y}\n"))
                )
            );
    }
}
