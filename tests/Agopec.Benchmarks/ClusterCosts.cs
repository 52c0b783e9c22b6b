using System.Diagnostics;

namespace Agopec.Benchmarks;

/// <summary>What a cluster costs and how soon it recovers, with real processes and a Redis that syncs every write.</summary>
internal static class ClusterCosts
{
    /// <summary>The paper's method has runs whose length does not grow with their index: a few seconds at this size.</summary>
    private static readonly Problem Steady = KnownField.Square with { Count = 2000 };

    public static async Task Run()
    {
        using var cluster = new ProcessCluster(settings: "");
        await cluster.StartRedis();
        List<Child> silos = [await cluster.StartSilo()];
        await using var client = await cluster.Connect();
        await Finish(client, "warm", Steady, 2);
        var one = await Finish(client, "one", Steady, 16);
        var computing = await client.GetRunsAsync("one").Select(run => run.Seconds).AggregateAsync((a, b) => a + b);
        Console.WriteLine($"16 runs of {computing / 16:F2} s on one silo: the cluster adds {one / computing - 1:P1}");
        silos.Add(await cluster.StartSilo());
        await Finish(client, "warm both", Steady, 4);
        Console.WriteLine($"two silos are {one / await Finish(client, "two", Steady, 16):F2} times as fast as one");

        await Latency(client);
        await Throughput(client);
        await Recovery(cluster, client, silos);
    }

    private static Task<double> Finish(AgopecClient client, string name, Problem problem, long runs) => Bench.Seconds(async () =>
    {
        await client.SubmitAsync(problem, new() { Name = name, Runs = runs, Method = Method.Paper });
        await client.WatchAsync(name).LastAsync();
    });

    /// <summary>A study of one run of about a millisecond: all the rest is the way there and the way back.</summary>
    private static async Task Latency(AgopecClient client)
    {
        var seconds = new List<double>();
        for (var k = 0; k < 9; k++)
            seconds.Add(await Finish(client, $"latency {k}", KnownField.Square with { Count = 2 }, 1));
        Console.WriteLine($"from submitting a study to watching its first packing: median {Bench.Median(seconds):F3} s, worst {seconds.Max():F3} s");
    }

    private static async Task Throughput(AgopecClient client)
    {
        await client.SubmitAsync(KnownField.Square with { Count = 1 }, new() { Name = "tiny", Runs = 105_000, Method = Method.Paper });
        foreach (var (from, to) in new[] { (0, 10_000), (10_000, 20_000), (90_000, 100_000) })
        {
            var (start, clock) = (await ProcessCluster.When(client, "tiny", status => status.RunsFinished >= from), Stopwatch.StartNew());
            var end = await ProcessCluster.When(client, "tiny", status => status.RunsFinished >= to);
            Console.WriteLine($"tiny runs {from} to {to}: {(end.RunsFinished - start.RunsFinished) / clock.Elapsed.TotalSeconds:F0} a second");
        }

        await client.DeleteAsync("tiny");
    }

    /// <summary>The time from a fault until the study answers, and has finished ten more runs.</summary>
    private static async Task Recovery(ProcessCluster cluster, AgopecClient client, List<Child> silos)
    {
        await client.SubmitAsync(KnownField.Square with { Count = 100 }, new() { Name = "faults", Time = TimeSpan.FromHours(1), Method = Method.Paper });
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
