using Agopec.Client;
using Agopec.Silo.Hosting;
using Agopec.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Providers;
using Orleans.Storage;
using Orleans.TestingHost;

namespace Agopec.Silo.Tests;

/// <summary>Orleans's test cluster: two silos of one worker each in this process, on one store.</summary>
public sealed class TwoSilos : IAsyncLifetime, IDisposable
{
    private readonly Workspace space = new();
    private readonly SqliteStorage storage;
    private readonly InProcessTestCluster cluster;

    public TwoSilos()
    {
        storage = new(space.Folder);
        var builder = new InProcessTestClusterBuilder(2) { Options = { ConfigureFileLogging = false } };
        builder.ConfigureSilo(
            (_, silo) =>
            {
                silo.UseInMemoryReminderService();
                silo.Configure<ClusterMembershipOptions>(options => options.ProbeTimeout = TimeSpan.FromSeconds(2));
                silo.Services.AddKeyedSingleton<IGrainStorage>(
                    ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME,
                    storage
                );
                SiloHost.AddAgopec(silo.Services, services =>
                    new(services.GetRequiredService<ILocalSiloDetails>().Name, 1)
                );
            }
        );
        cluster = builder.Build();
    }

    public IGrainFactory Grains => cluster.Client;

    public AgopecClient Client => new(new TestConnection(cluster));

    internal Records Records => new(storage, new(TimeProvider.System));

    /// <summary>Kills the silo that has this grain, with no handover, and starts another.</summary>
    internal async Task KillSiloOf(IAddressable grain)
    {
        var address = await Grains.GetGrain<IManagementGrain>(0).GetActivationAddress(grain);
        await cluster.KillSiloAsync(cluster.GetSiloForAddress(address!)!);
        await cluster.StartAdditionalSiloAsync();
    }

    public Task InitializeAsync() => cluster.DeployAsync();

    public Task DisposeAsync() => cluster.DisposeAsync().AsTask();

    public void Dispose()
    {
        storage.Dispose();
        space.Dispose();
    }

    private sealed class TestConnection(InProcessTestCluster cluster) : Connection
    {
        public override IGrainFactory Grains => cluster.Client;

        public override string Store => "the test cluster";

        public override ValueTask DisposeAsync() => default;
    }
}
