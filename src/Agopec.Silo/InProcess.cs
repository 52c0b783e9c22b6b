using Agopec.Silo;
using Agopec.Silo.Hosting;

namespace Agopec;

/// <summary>Clients that have a silo in the caller's own process, as the tool has.</summary>
public static class InProcess
{
    /// <summary>
    /// Starts a silo that works on the studies and sweeps that this client submits, resumes or watches. Disposing of
    /// the client saves their runs and stops the silo.
    /// </summary>
    /// <param name="store">
    /// The folder that keeps the studies. By default they are kept only until the client is disposed of.
    /// </param>
    /// <param name="workers">The compute threads; by default one for each core.</param>
    /// <param name="cancel">Gives up.</param>
    /// <exception cref="InputException">
    /// The folder cannot hold a store, or the number of threads is not positive.
    /// </exception>
    public static async Task<AgopecClient> StartAsync(
        string? store = null,
        int? workers = null,
        CancellationToken cancel = default
    )
    {
        if (workers is < 1 or > SiloSetup.MostWorkers)
            throw new InputException($"expected a number from 1 to {SiloSetup.MostWorkers}", nameof(workers));

        var setup = new SiloSetup(EmbeddedSilo.Name, workers ?? Environment.ProcessorCount)
        {
            Store = store ?? Directory.CreateTempSubdirectory("agopec-").FullName,
            RunsEveryStudy = false,
        };
        var silo = await EmbeddedSilo.Start(setup, null, cancel);
        return store is null ? new(new TemporaryStore(silo, setup.Store)) : silo.Client;
    }

    /// <summary>
    /// Connects to a cluster, whether or not a silo is alive. While none is, studies and sweeps are read and changed in
    /// Redis directly, and wait there for a silo.
    /// </summary>
    /// <exception cref="ClusterUnavailableException">Redis does not answer.</exception>
    public static async Task<AgopecClient> ConnectAsync(ClusterSettings settings, CancellationToken cancel = default) =>
        new(await FallbackConnection.Open(settings, cancel));

    private sealed class TemporaryStore(SiloHost silo, string folder) : Connection
    {
        public override IGrainFactory Grains => silo.Grains;

        public override string Store => "this process's temporary store";

        public override async ValueTask DisposeAsync()
        {
            await silo.DisposeAsync();
            if (Directory.Exists(folder))
                Directory.Delete(folder, recursive: true);
        }
    }
}
