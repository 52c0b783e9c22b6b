using System.Text.Json;

namespace Agopec.Cli.Tests;

/// <summary>
/// Two silos in network namespaces of their own, joined by a bridge in a third that holds Redis and the client. It
/// needs root.
/// </summary>
public sealed class PartitionTests : IAsyncLifetime, IDisposable
{
    private readonly ProcessCluster cluster = new();
    private readonly string[] hosts = [.. Enumerable.Range(1, 3).Select(k => $"agopec-{Environment.ProcessId}-{k}")];

    public async Task InitializeAsync()
    {
        foreach (var host in hosts)
            await Ip($"netns add {host}", $"-n {host} link set lo up");
        await Ip(
            $"-n {hosts[0]} link add hub type bridge",
            $"-n {hosts[0]} addr add {Address(0)}/24 dev hub",
            $"-n {hosts[0]} link set hub up"
        );
        for (var k = 1; k < hosts.Length; k++)
        {
            await Ip(
                $"-n {hosts[0]} link add port{k} type veth peer name wire netns {hosts[k]}",
                $"-n {hosts[0]} link set port{k} master hub up"
            );
            await Ip($"-n {hosts[k]} addr add {Address(k)}/24 dev wire", $"-n {hosts[k]} link set wire up");
        }
    }

    [FactWith(Needs.Redis, "ip"), Trait("Set", "chaos")]
    public async Task Silos_that_cannot_reach_each_other_still_end_with_the_runs_of_an_undisturbed_study()
    {
        var file = cluster.Space.Write(
            "partition.json",
            $$"""{"clusterId": "test", "redis": "{{Address(0)}}:6379", "insecure": true, "workers": 1}"""
        );
        await cluster.StartRedisIn(In(0), Address(0));
        Child[] silos =
        [
            .. Enumerable
                .Range(1, 2)
                .Select(k => cluster.Start(In(k, Child.Agopec, "silo", "--cluster", file, "--address", Address(k)))),
        ];
        await Task.WhenAll(silos.Select(silo => silo.UntilItSays("The silo is up")));
        var solve = cluster.Start(
            In(
                0,
                Child.Agopec,
                "solve",
                Workspace.Example("square"),
                "-n",
                $"{Undisturbed.Count}",
                "--runs",
                $"{Undisturbed.Runs}",
                "--name",
                "study",
                "--cluster",
                file
            )
        );
        await solve.UntilItSays("radius");

        await Ip($"-n {hosts[1]} route add blackhole {Address(2)}", $"-n {hosts[2]} route add blackhole {Address(1)}");
        await Workspace.Until(() => Task.FromResult(silos.Any(silo => silo.HasExited)), "one silo to be voted out");
        await Ip($"-n {hosts[1]} route del blackhole {Address(2)}", $"-n {hosts[2]} route del blackhole {Address(1)}");

        // This is a supervisor's part.
        cluster.Start(
            In(
                silos[0].HasExited ? 1 : 2,
                Child.Agopec,
                "silo",
                "--cluster",
                file,
                "--address",
                Address(silos[0].HasExited ? 1 : 2)
            )
        );
        await solve.Exit();
        var runs = await Child.Run(In(0, Child.Agopec, "runs", "study", "--json", "--cluster", file));
        Assert.Equal(Undisturbed.Radii, Undisturbed.Parse(runs));
        Assert.Equal(2, runs.Lines.DistinctBy(line => JsonElement.Parse(line).GetProperty("silo").GetString()).Count());
    }

    public Task DisposeAsync() => Ip([.. hosts.Select(host => $"netns del {host}")]);

    public void Dispose() => cluster.Dispose();

    private static string Address(int host) => $"10.77.0.{host + 1}";

    private static async Task Ip(params string[] commands)
    {
        foreach (var command in commands)
            await Child.Run(["ip", .. command.Split(' ')]);
    }

    private string[] In(int host, params string[] command) => ["ip", "netns", "exec", hosts[host], .. command];
}
