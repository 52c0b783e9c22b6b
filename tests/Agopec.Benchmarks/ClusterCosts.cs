using System.Diagnostics;

namespace Agopec.Benchmarks;

/// <summary>
/// What a cluster costs and how soon it recovers, with real processes and a Redis that syncs every write.
/// </summary>
internal static class ClusterCosts
{
    private const int Runs = 40;

    /// <summary>
    /// The paper's method has runs whose length does not grow with their index: about a second at this size.
    /// </summary>
    private static readonly Problem Steady = KnownField.Square with { Count = 1500 };

    public static async Task Run()
    {
        using var cluster = new ProcessCluster(settings: "");
        await cluster.StartRedis();
        List<Child> silos = [await cluster.StartSilo()];
        await using var client = await cluster.Connect();
        await Finish(client, "warm", 2);
        var one = await Finish(client, "one", Runs);
        Console.WriteLine(
            $"{Runs} runs of {one.Computing / Runs:F2} s on one silo: the cluster adds {one.Whole / one.Computing - 1:P1}"
        );
        silos.Add(await cluster.StartSilo());
        await Finish(client, "warm both", 4);
        var two = await Finish(client, "two", Runs);
        Console.WriteLine(
            $"two silos are {one.Whole / two.Whole:F2} times as fast as one, "
                + $"with each run {two.Computing / one.Computing:F2} times as long"
        );

        await Latency(client);
        await Throughput(client);
        await Recovery(cluster, client, silos);
    }

    /// <summary>The seconds from submitting a study to its end, and those that its runs computed for.</summary>
    private static async Task<(double Whole, double Computing)> Finish(AgopecClient client, string name, long runs)
    {
        var whole = await Bench.Seconds(async () =>
        {
            await client.SubmitAsync(
                Steady,
                new()
                {
                    Name = name,
                    Runs = runs,
                    Method = Method.Paper,
                }
            );
            await client.WatchAsync(name).LastAsync();
        });
        return (whole, await client.GetRunsAsync(name).Select(run => run.Seconds).AggregateAsync((a, b) => a + b));
    }

    /// <summary>
    /// The time from sending the coordinator a better packing of 3000 circles, as a run does, until a watcher has it
    /// verified and stored. The study's own runs, by the paper's method, keep both cores busy and stay far behind.
    /// </summary>
    private static async Task Latency(AgopecClient client)
    {
        var problem = KnownField.Square with { Count = 3000 };
        var middle = new Point(0.5, 0.5);
        var seconds = new List<double>();
        var good = new Solver(problem).Run(0).Centers;
        await client.SubmitAsync(
            problem,
            new()
            {
                Name = "latency",
                Time = TimeSpan.FromHours(1),
                Method = Method.Paper,
            }
        );
        await using (var watcher = client.WatchAsync("latency").GetAsyncEnumerator())
        {
            await watcher.MoveNextAsync();
            for (var k = 15; k > 0; k--)
            {
                Point[] better = [.. good.Select(centre => middle + (1 - 1e-4 * k) * (centre - middle))];
                var seen = Seen(watcher, better[0]);
                await Task.Delay(300);
                seconds.Add(
                    await Bench.Seconds(() => Task.WhenAll(client.OfferAsync("latency", better, default), seen))
                );
            }
        }

        await client.DeleteAsync("latency");
        Console.WriteLine(
            $"an improvement at n = 3000 reaches a watcher: median {Bench.Median(seconds):F3} s, worst {seconds.Max():F3} s"
        );

        static async Task Seen(IAsyncEnumerator<Result> watcher, Point first)
        {
            while (watcher.Current.Packing.Centers[0] != first)
                await watcher.MoveNextAsync();
        }
    }

    private static async Task Throughput(AgopecClient client)
    {
        await client.SubmitAsync(
            KnownField.Square with
            {
                Count = 1,
            },
            new()
            {
                Name = "tiny",
                Runs = 105_000,
                Method = Method.Paper,
            }
        );
        foreach (var (from, to) in new[] { (0, 10_000), (10_000, 20_000), (90_000, 100_000) })
        {
            var start = await ProcessCluster.When(client, "tiny", status => status.RunsFinished >= from);
            var clock = Stopwatch.StartNew();
            var end = await ProcessCluster.When(client, "tiny", status => status.RunsFinished >= to);
            Console.WriteLine(
                $"tiny runs {from} to {to}: {(end.RunsFinished - start.RunsFinished) / clock.Elapsed.TotalSeconds:F0} a second"
            );
        }

        await client.DeleteAsync("tiny");
    }

    /// <summary>The time from a fault until the study answers, and has finished ten more runs.</summary>
    private static async Task Recovery(ProcessCluster cluster, AgopecClient client, List<Child> silos)
    {
        await client.SubmitAsync(
            KnownField.Square with
            {
                Count = 100,
            },
            new()
            {
                Name = "faults",
                Time = TimeSpan.FromHours(1),
                Method = Method.Paper,
            }
        );
        await ProcessCluster.When(client, "faults", status => status.RunsFinished > 10);
        silos.Single(silo => silo.Errors.Contains("faults was submitted", StringComparison.Ordinal)).Kill();
        Console.WriteLine($"work goes on {await Bench.Seconds(GoesOn):F1} s after a kill of the coordinator's silo");
        silos.Append(cluster.Redis).ToList().ForEach(process => process.Kill());
        Console.WriteLine($"work goes on {await Bench.Seconds(Restart):F1} s after Redis and a silo are started again");

        async Task GoesOn()
        {
            var first = await ProcessCluster.When(client, "faults", _ => true);
            await ProcessCluster.When(client, "faults", status => status.RunsFinished > first.RunsFinished + 10);
        }

        async Task Restart()
        {
            await cluster.StartRedis();
            await cluster.StartSilo();
            await GoesOn();
        }
    }
}
