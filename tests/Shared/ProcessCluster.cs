using System.Net;
using System.Net.Sockets;

namespace Agopec.Tests.Shared;

/// <summary>A real Redis and real silo processes on loopback.</summary>
internal sealed class ProcessCluster : IDisposable
{
    private static int lastPort = 20_000 + Environment.ProcessId % 100 * 100;
    private readonly List<Child> children = [];

    /// <summary>
    /// Tests checkpoint often, and are patient with silos on a crowded machine. Benchmarks pass no settings.
    /// </summary>
    public ProcessCluster(string settings = """ "checkpointSeconds": 1, "probeSeconds": 2 """) =>
        File = Space.Write(
            "cluster.json",
            $$"""{"clusterId": "test", "redis": "127.0.0.1:{{RedisPort}}", {{settings}} }"""
        );

    public Workspace Space { get; } = new();

    public int RedisPort { get; } = FreePort();

    public string File { get; }

    public Child Redis { get; private set; } = null!;

    /// <summary>
    /// A port below those that the system hands to outgoing connections, so that it stays free over a restart.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref lastPort));
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException)
            {
                // Taken; try the next.
            }
        }
    }

    public Child Start(params string[] command)
    {
        children.Add(new(command));
        return children[^1];
    }

    public Task StartRedis(params string[] more) =>
        StartRedisBy(["redis-server", "--bind", "127.0.0.1", "--port", $"{RedisPort}"], more);

    /// <summary>Starts Redis on its usual port, at an address of a network namespace that the test has made.</summary>
    /// <param name="enter">The words that run a command in that namespace.</param>
    /// <param name="address">The address.</param>
    public Task StartRedisIn(string[] enter, string address) =>
        StartRedisBy([.. enter, "redis-server", "--bind", address, "--protected-mode", "no"], []);

    /// <summary>
    /// Starts a silo with one worker, and waits until it is up. Words such as NAME=value set its environment.
    /// </summary>
    public async Task<Child> StartSilo(params string[] more)
    {
        var silo = Start([
            .. more.Where(IsSetting),
            Child.Agopec,
            "silo",
            "--cluster",
            File,
            "--port",
            $"{FreePort()}",
            "--gateway-port",
            $"{FreePort()}",
            .. (more.Contains("--workers") ? more : [.. more, "--workers", "1"]).Where(word => !IsSetting(word)),
        ]);
        await silo.UntilItSays("The silo is up");
        return silo;

        static bool IsSetting(string word) => word.Contains('=', StringComparison.Ordinal);
    }

    public Task<Child[]> StartSilos(int count) => Task.WhenAll(Enumerable.Range(0, count).Select(_ => StartSilo()));

    /// <summary>A client. On a busy machine the first try can outlast a client's patience.</summary>
    public async Task<AgopecClient> Connect()
    {
        for (var tries = 1; ; tries++)
        {
            try
            {
                return await AgopecClient.ConnectAsync(ClusterSettings.Load(File));
            }
            catch (ClusterUnavailableException) when (tries < 5)
            {
                // Try again.
            }
        }
    }

    /// <summary>The first status of a study that meets a condition, through any outage.</summary>
    public static async Task<StudyStatus> When(AgopecClient client, string study, Func<StudyStatus, bool> holds)
    {
        StudyStatus? status = null;
        await Workspace.Until(
            async () =>
            {
                try
                {
                    status = await client.GetStatusAsync(study);
                    return holds(status);
                }
                catch (ClusterUnavailableException)
                {
                    return false;
                }
            },
            $"the study {study} to get further"
        );
        return status!;
    }

    public void Dispose()
    {
        children.ForEach(child => child.Dispose());
        Space.Dispose();
    }

    private Task StartRedisBy(string[] command, string[] more)
    {
        Redis = Start([.. command, "--dir", Space.Folder, "--appendonly", "yes", "--appendfsync", "always", .. more]);
        return Redis.UntilItSays("eady to accept connections");
    }
}
