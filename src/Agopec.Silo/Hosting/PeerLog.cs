using Microsoft.Extensions.Hosting;

namespace Agopec.Silo.Hosting;

/// <summary>Logs one line for each silo that joins the cluster, leaves it or dies.</summary>
internal sealed partial class PeerLog(
    IClusterMembershipService membership,
    ILocalSiloDetails self,
    ILogger<PeerLog> log
) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var active = Active(membership.CurrentSnapshot);
        await foreach (var snapshot in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            var next = Active(snapshot);
            foreach (var peer in next.Except(active))
                LogJoined(log, peer.Endpoint);
            foreach (var peer in active.Except(next))
            {
                if (snapshot.GetSiloStatus(peer) == SiloStatus.Dead)
                    LogDied(log, peer.Endpoint);
                else
                    LogLeaving(log, peer.Endpoint);
            }
            active = next;
        }
    }

    private HashSet<SiloAddress> Active(ClusterMembershipSnapshot snapshot) =>
        [
            .. snapshot.Members.Keys.Where(silo =>
                snapshot.GetSiloStatus(silo) == SiloStatus.Active && !silo.Equals(self.SiloAddress)
            ),
        ];

    [LoggerMessage(LogLevel.Information, "The silo {Peer} has joined")]
    private static partial void LogJoined(ILogger log, System.Net.IPEndPoint peer);

    [LoggerMessage(LogLevel.Information, "The silo {Peer} is leaving")]
    private static partial void LogLeaving(ILogger log, System.Net.IPEndPoint peer);

    [LoggerMessage(LogLevel.Warning, "The silo {Peer} is gone; any runs that it had go on from their checkpoints")]
    private static partial void LogDied(ILogger log, System.Net.IPEndPoint peer);
}
