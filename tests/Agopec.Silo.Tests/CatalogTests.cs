using Agopec.Contracts;
using Agopec.Silo.Hosting;
using Orleans.Core.Internal;

namespace Agopec.Silo.Tests;

public sealed class CatalogTests : IDisposable
{
    private readonly Workspace space = new();

    /// <summary>Orleans ends an activation when the silo that has its directory entry dies.</summary>
    [Fact]
    public async Task A_new_activation_knows_which_studies_and_sweeps_are_this_process_s_own()
    {
        var setup = new SiloSetup(EmbeddedSilo.Name, 0) { Store = space.Folder, RunsEveryStudy = false };
        await using var silo = await EmbeddedSilo.Start(setup, null, default);
        var catalog = silo.Grains.GetGrain<ICatalogGrain>(0);
        await catalog.List("study", running: true);
        await catalog.ListSweep("sweep", running: true);

        await catalog.Cast<IGrainManagementExtension>().DeactivateOnIdle();

        var running = await catalog.Running(new SiloInfo { Name = "asker" }, Guid.Empty);
        Assert.Equal(["study"], running.Names);
        Assert.Equal(["sweep"], running.Sweeps!);
    }

    public void Dispose() => space.Dispose();
}
