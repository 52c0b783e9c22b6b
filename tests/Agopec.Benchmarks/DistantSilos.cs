using System.Text.Json;
using static Agopec.Benchmarks.DelayedNetwork;

namespace Agopec.Benchmarks;

/// <summary>
/// Eight busy silos with a delay between them, and between them and Redis: whether a live one is voted out, and what a
/// kill costs.
/// </summary>
internal static class DistantSilos
{
    private const int Silos = 8;

    /// <summary>The seconds of the study during which no silo is disturbed.</summary>
    private const int CalmSeconds = 60;

    /// <summary>Of each packet, so a round trip takes twice as long.</summary>
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(20);

    /// <param name="probes">The values of probeSeconds to try.</param>
    public static async Task Run(string[] probes)
    {
        await using var network = new DelayedNetwork(1 + Silos, Delay);
        await network.Start();
        foreach (var probe in probes)
            await Measure(probe);
    }

    private static async Task Measure(string probe)
    {
        using var cluster = new ProcessCluster();
        var file = cluster.Space.Write(
            "distant.json",
            $$"""{"clusterId": "test", "redis": "{{Address(0)}}:6379", "insecure": true, "workers": 1, "probeSeconds": {{probe}}}"""
        );
        await cluster.StartRedisIn(On(0), Address(0));

        Child[] silos =
        [
            .. Enumerable
                .Range(1, Silos)
                .Select(host =>
                    cluster.Start(On(host, Child.Agopec, "silo", "--cluster", file, "--address", Address(host)))
                ),
        ];
        var joining = await Bench.Seconds(() => Task.WhenAll(silos.Select(silo => silo.UntilItSays("The silo is up"))));

        await Agopec("submit", "--rectangle", "1x1", "-n", "100", "--time", "1h", "--name", "study");
        await Task.Delay(TimeSpan.FromSeconds(CalmSeconds));
        var status = JsonElement.Parse((await Agopec("status", "study", "--json")).Output);
        var threadSeconds = status
            .GetProperty("silos")
            .EnumerateArray()
            .Sum(silo => silo.GetProperty("seconds").GetDouble());
        var busy = threadSeconds / Silos / status.GetProperty("seconds").GetDouble();
        var votedOut = silos.Count(silo => silo.HasExited);

        silos.First(silo => !silo.HasExited).Kill();
        var noticing = await Bench.Seconds(async () =>
        {
            while ((await Agopec("silos", "--json")).Lines.Length >= Silos - votedOut)
                await Task.Delay(TimeSpan.FromSeconds(1));
        });
        Console.WriteLine(
            $"probeSeconds {probe}: all joined after {joining:F0} s; {status.GetProperty("runsFinished")} runs, threads busy {busy:P0}, {votedOut} voted out; a killed silo was gone after {noticing:F0} s"
        );

        Task<Child> Agopec(params string[] arguments) =>
            Child.Run(On(0, [Child.Agopec, .. arguments, "--cluster", file]));
    }
}
