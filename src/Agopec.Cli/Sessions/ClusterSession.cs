using Agopec.Core.Basics;
using Agopec.Silo.Hosting;

namespace Agopec.Cli.Sessions;

/// <summary>A client of a cluster, which may have no silo alive.</summary>
internal sealed class ClusterSession(FallbackConnection connection) : Session
{
    /// <summary>
    /// A silo is said to have left once this many polls have missed it. One may miss it during a fault.
    /// </summary>
    private const int MissesToLeave = 3;

    /// <summary>How often the cluster is asked for its silos.</summary>
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(1);

    public override AgopecClient Client { get; } = new(connection);

    public override bool OwnsSilos => false;

    public override string? WhyWaiting =>
        connection.HasSilos ? null : $"no silo of {connection.Store} answers; the work waits for one";

    public override async Task ReportSilos(CancellationToken stop)
    {
        if (WhyWaiting is { } waiting)
            Messages.Note(waiting);

        Dictionary<string, int>? misses = null;
        for (; ; await Task.Delay(Poll, stop))
        {
            if (await LiveSilos(stop) is not { } live)
                continue;

            misses ??= live.ToDictionary(silo => silo.Name, _ => 0);
            foreach (var silo in live.Where(silo => !misses.ContainsKey(silo.Name)))
                Messages.Note($"the silo {silo.Name} has joined, with {Counted.Of(silo.Workers, "thread")}");
            foreach (var name in misses.Keys.ToList())
                misses[name]++;
            foreach (var silo in live)
                misses[silo.Name] = 0;
            foreach (var (name, _) in misses.Where(silo => silo.Value == MissesToLeave).ToList())
            {
                misses.Remove(name);
                Messages.Note(
                    $"the silo {name} has left, or does not answer{(misses.Count == 0 ? "; the work waits for a silo" : "")}"
                );
            }
        }
    }

    public override ValueTask DisposeAsync() => Client.DisposeAsync();

    private async Task<IReadOnlyList<SiloInfo>?> LiveSilos(CancellationToken stop)
    {
        try
        {
            return await Client.GetSilosAsync(stop);
        }
        catch (ClusterUnavailableException)
        {
            return null;
        }
    }
}
