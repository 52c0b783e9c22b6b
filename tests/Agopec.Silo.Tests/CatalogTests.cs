using System.Net;
using Agopec.Client;
using Agopec.Contracts;
using Agopec.Silo.Hosting;
using Agopec.Silo.Storage;
using Agopec.Silo.Studies;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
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

    /// <summary>A local silo has no catalog of its own, and may start before it has heard who has one.</summary>
    [Fact]
    public async Task A_silo_that_knows_of_no_catalog_at_its_start_is_listed_once_there_is_one()
    {
        using var earlyPort = ReservedPort.Free(IPAddress.Loopback);
        using var latePort = ReservedPort.Free(IPAddress.Loopback);
        var primary = new IPEndPoint(IPAddress.Loopback, earlyPort.Number);
        await using var early = await EmbeddedSilo.Start(
            new("early", 1) { Store = space.Folder },
            null,
            default,
            silo =>
            {
                silo.UseLocalhostClustering(earlyPort.Number, gatewayPort: 0, primary);
                silo.Services.PostConfigure<GrainTypeOptions>(options => options.Classes.Remove(typeof(CatalogGrain)));
            }
        );

        await using var late = await EmbeddedSilo.Start(new("late", 0) { Store = space.Folder }, null, default, silo =>
            silo.UseLocalhostClustering(latePort.Number, gatewayPort: 0, primary)
        );

        await Workspace.Until(async () => (await late.Client.GetSilosAsync()).Count == 2, "both silos");
        Assert.Equal(["early", "late"], (await late.Client.GetSilosAsync()).Select(silo => silo.Name));
    }

    [Fact]
    public async Task A_long_catalog_is_archived_so_that_a_change_writes_little_and_no_name_is_lost()
    {
        using var storage = new SqliteStorage(space.Folder);
        using var health = new StoreHealth(TimeProvider.System);
        var records = new Records(storage, health, storage.Mark);
        var listed = records.Catalog("all", () => false);
        string[] names = [.. Enumerable.Range(0, 1400).Select(number => $"study {number}")];
        await listed.Write([.. names[..1200].Select(name => new CatalogEntry(name, Running: false))]);

        var list = new NameList(records, "all", own: [], runsEvery: true);
        foreach (var name in names[1200..])
            await list.List(name, running: false);

        await list.List(names[5], running: true);
        await new NameList(records, "all", own: [], runsEvery: true).List(names[700], running: null);

        Assert.Equal(names.Where(name => name != names[700]), await list.Names());
        Assert.Equal([names[5]], list.Running);
        Assert.InRange((await listed.Read())!.Length, 1, 130);
    }

    [Fact]
    public async Task A_heavy_computation_holds_up_only_its_own_queue()
    {
        var queues = new ComputeQueues("test", mostThreads: 2);
        using var release = new ManualResetEventSlim();
        var heavy = queues.Run("heavy", () => release.Wait(TimeSpan.FromMinutes(1)));
        var behind = queues.Run("heavy", () => release.IsSet);
        Assert.True(await queues.Run("light", () => !release.IsSet));
        release.Set();
        Assert.True(await heavy && await behind);
    }

    public void Dispose() => space.Dispose();
}
