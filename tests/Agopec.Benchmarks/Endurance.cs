using System.Globalization;

namespace Agopec.Benchmarks;

/// <summary>
/// One long study on two silos, one of which is killed and replaced again and again; every third time it is the older.
/// </summary>
internal static class Endurance
{
    public static async Task Run(string[] args)
    {
        using var cluster = new ProcessCluster(settings: "");
        await cluster.StartRedis();
        List<Child> silos = [.. await cluster.StartSilos(2)];
        await using var client = await cluster.Connect();
        var problem = KnownField.Square with { Count = 3000 };
        await client.SubmitAsync(
            problem,
            new() { Name = "long", Time = TimeSpan.FromMinutes(double.Parse(args[0], CultureInfo.InvariantCulture)) }
        );
        var watching = client.WatchAsync("long").Select(result => result.Packing.Radius).ToListAsync().AsTask();
        var seen = new HashSet<RunRecord>();
        var kills = 0;
        while (await Task.WhenAny(watching, Task.Delay(TimeSpan.FromMinutes(3))) != watching)
        {
            var status = await ProcessCluster.When(client, "long", _ => true);
            seen.UnionWith(await client.GetRunsAsync("long").ToListAsync());
            silos.RemoveAll(silo => silo.HasExited);
            Console.WriteLine(
                $"{status.Elapsed.TotalMinutes:F0} min: {status.RunsFinished} runs, radius {status.Radius:G12}; "
                    + $"silos {string.Join(" and ", silos.Select(silo => $"{silo.Megabytes:F0}"))} MB, Redis {cluster.Redis.Megabytes:F0} MB"
            );
            var victim = ++kills % 3 == 0 ? silos[0] : silos[^1];
            victim.Kill();
            silos.Remove(victim);
            while (silos.Count < 2)
                silos.Add(await cluster.StartSilo());
        }

        var stream = await watching;
        var runs = await client.GetRunsAsync("long").ToListAsync();
        var best = (await client.GetResultAsync("long"))!.Packing;
        Console.WriteLine(
            $"{kills} kills; {runs.Count} runs, of which {runs.Count - runs.DistinctBy(run => run.Index).Count()} twice; "
                + $"{seen.Except(runs).Count()} that had been seen are lost"
        );
        Console.WriteLine(
            $"the stream {(stream.SequenceEqual(stream.Order()) ? "never fell" : "fell")}; "
                + $"radius {best.Radius:G12}, measured again {new Solver(problem).Measure(best.Centers).Radius:G12}"
        );
    }
}
