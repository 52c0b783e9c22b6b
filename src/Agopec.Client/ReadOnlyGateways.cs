using Orleans.Messaging;

namespace Agopec.Client;

/// <summary>
/// Finds a cluster's silos by only reading its membership table. Orleans's own provider writes to the table first, so
/// with it no client could reach a full Redis, even to make room.
/// </summary>
internal sealed class ReadOnlyGateways(IMembershipTable table) : IGatewayListProvider
{
    public TimeSpan MaxStaleness => TimeSpan.FromSeconds(2);

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() =>
        table.InitializeMembershipTableAsync(tryInitTableVersion: false, CancellationToken.None);

    public async Task<IList<Uri>> GetGateways()
    {
        var active = (await table.ReadAllAsync(CancellationToken.None))
            .Members.Select(row => row.Item1)
            .Where(silo => silo is { Status: SiloStatus.Active, ProxyPort: not 0 });
        return
        [
            .. active.Select(silo =>
                SiloAddress
                    .New(silo.SiloAddress.Endpoint.Address, silo.ProxyPort, silo.SiloAddress.Generation)
                    .ToGatewayUri()
            ),
        ];
    }
}
