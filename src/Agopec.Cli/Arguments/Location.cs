using Agopec.Client;
using Agopec.Silo;
using Agopec.Silo.Hosting;

namespace Agopec.Cli.Arguments;

/// <summary>
/// The options that say where studies live: on a cluster, or in a store that a silo in this process serves.
/// </summary>
/// <param name="command">The command that takes them.</param>
/// <param name="computes">Whether that silo should work on the study.</param>
internal sealed class Location(Command command, bool computes = false)
{
    private readonly Option<string?> cluster = command.With(
        Parsers.Text("--cluster", "file", "Use the cluster that this file describes")
    );
    private readonly Option<string?> store = command.With(StoreOption());
    private readonly Option<string?>? workers = computes ? command.With(WorkersOption()) : null;

    public static Option<string?> StoreOption() =>
        Parsers.Text(
            "--store",
            "folder",
            "Keep studies in this folder [default: AGOPEC_STORE, or agopec in your data folder]"
        );

    public static Option<string?> WorkersOption() =>
        Parsers.Text("--workers", "count", "Compute threads of this process [default: one per core]");

    public static string Store(string? given) =>
        new[] { given, Environment.GetEnvironmentVariable("AGOPEC_STORE") }.FirstOrDefault(folder =>
            !string.IsNullOrEmpty(folder)
        )
        ?? EmbeddedSilo.DefaultStore;

    public bool IsCluster(ParseResult args) => args.GetValue(cluster) is not null;

    public async Task<Session> Open(ParseResult args, CancellationToken cancel)
    {
        if (args.GetValue(cluster) is { } file)
        {
            if (args.GetValue(store) is not null)
                throw new InputException("give either --cluster or --store, not both");
            return await Connect(ClusterSettings.Load(file), cancel);
        }

        var settings = new Settings(null, ("workers", workers is null ? null : args.GetValue(workers)));
        var setup = workers is null
            ? new(EmbeddedSilo.Name, 0)
            : SiloSetup.From(settings, EmbeddedSilo.Name, leastWorkers: 1);
        var silo = await EmbeddedSilo.Start(
            setup with
            {
                Store = Store(args.GetValue(store)),
                RunsEveryStudy = false,
            },
            null,
            cancel
        );
        return new(silo.Client, silo);
    }

    public string? StoreFolder(ParseResult args) => IsCluster(args) ? null : Store(args.GetValue(store));

    private async Task<Session> Connect(ClusterSettings settings, CancellationToken cancel)
    {
        try
        {
            return new(await AgopecClient.ConnectAsync(settings, cancel), null);
        }
        catch (ClusterUnavailableException unanswered) when (unanswered.InnerException is not null)
        {
            if (await EmbeddedSilo.Rescue(settings, cancel) is not { } rescue)
                throw;
            const string cause = "no silo answers, and none can join while Redis is out of memory or disk";
            if (computes)
                throw new ClusterUnavailableException($"{cause}; export and delete still work");
            Messages.Warn($"{cause}; this command reads Redis by itself");
            return new(rescue.Client, null);
        }
    }
}

/// <summary>A client, and the embedded silo behind it if there is one.</summary>
internal sealed record Session(AgopecClient Client, SiloHost? Embedded) : IAsyncDisposable
{
    /// <summary>Signalled when the embedded store has no more room.</summary>
    public CancellationToken StoreFilled => Embedded?.Store.Filled ?? default;

    /// <summary>
    /// The process is about to end, and all is stored, so an embedded silo is not put through a full shutdown.
    /// </summary>
    public async ValueTask DisposeAsync() =>
        await (
            StoreFilled.IsCancellationRequested
                ? Task.CompletedTask
                : Embedded?.Drain() ?? Client.DisposeAsync().AsTask()
        );
}
