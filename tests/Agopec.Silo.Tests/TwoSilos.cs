using Agopec.Silo.Hosting;
using Agopec.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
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

    public AgopecClient Client => new(Grains);

    public Task InitializeAsync() => cluster.DeployAsync();

    public Task DisposeAsync() => cluster.DisposeAsync().AsTask();

    public void Dispose()
    {
        storage.Dispose();
        space.Dispose();
    }
}
