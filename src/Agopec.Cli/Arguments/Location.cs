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
    private readonly Option<string?> cluster = command.With(ClusterOption());
    private readonly Option<string?> store = command.With(StoreOption());
    private readonly Option<string?>? workers = computes ? command.With(WorkersOption()) : null;
    private readonly Option<int?>? silos = computes ? command.With(SilosOption()) : null;

    /// <inheritdoc cref="SiloSetup.MakesRoom"/>
    public bool MakesRoom { get; init; }

    public static string? DefaultCluster => Variable("AGOPEC_CLUSTER");

    public static Option<string?> ClusterOption() =>
        Parsers.Text("--cluster", "file", "Use the cluster that this file describes [default: AGOPEC_CLUSTER]");

    public static Option<string?> StoreOption() =>
        Parsers.Text(
            "--store",
            "folder",
            "Keep studies in this folder [default: AGOPEC_STORE, or agopec in your data folder]"
        );

    public static Option<string?> WorkersOption() =>
        Parsers.Text("--workers", "count", "Compute threads on this machine [default: one per core]");

    public static Option<int?> SilosOption() =>
        Parsers.Option<int?>(
            "--silos",
            "count",
            "Divide the threads among this many silo processes, which end with the command",
            text =>
                Formats.Text.Numbers.ParseWhole(text) is >= 1 and <= LocalCluster.MostSilos and var count
                    ? (int)count
                    : throw new InputException($"expected a number from 1 to {LocalCluster.MostSilos}")
        );

    public static string Store(string? given) =>
        string.IsNullOrEmpty(given) ? Variable("AGOPEC_STORE") ?? EmbeddedSilo.DefaultStore : given;

    public bool IsCluster(ParseResult args) => ClusterFile(args) is not null;

    public string? StoreFolder(ParseResult args) => IsCluster(args) ? null : Store(args.GetValue(store));

    /// <param name="args">The options.</param>
    /// <param name="cancel">Gives up.</param>
    /// <param name="idle">Whether a command that usually computes has nothing to compute this time.</param>
    public async Task<Session> Open(ParseResult args, CancellationToken cancel, bool idle = false)
    {
        if (ClusterFile(args) is { } file)
        {
            var place = args.GetValue(cluster) is null ? "AGOPEC_CLUSTER" : null;
            var described = InputException.Within(place, () => ClusterSettings.Load(file));
            return new ClusterSession(await FallbackConnection.Open(described, cancel));
        }

        var settings = new Settings(null, ("workers", workers is null ? null : args.GetValue(workers)));
        var setup =
            computes && !idle
                ? SiloSetup.From(settings, EmbeddedSilo.Name, leastWorkers: 1)
                : new(EmbeddedSilo.Name, 0);
        return await EmbeddedSession.Start(
            setup with
            {
                Store = StoreFolder(args),
                RunsEveryStudy = false,
                MakesRoom = MakesRoom,
                LocalSilos = idle ? 0 : LocalSilos(args) ?? 0,
            },
            null,
            cancel
        );
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private int? LocalSilos(ParseResult args) => silos is null ? null : args.GetValue(silos);

    /// <summary>
    /// Null if studies live in an embedded store. An option that is about one overrides the variable.
    /// </summary>
    private string? ClusterFile(ParseResult args)
    {
        var embeddedOption =
            args.GetValue(store) is not null ? store.Name
            : LocalSilos(args) is not null ? silos!.Name
            : null;
        if (args.GetValue(cluster) is not { } given)
            return embeddedOption is null ? DefaultCluster : null;
        return embeddedOption is null
            ? given
            : throw new InputException($"give either --cluster or {embeddedOption}, not both");
    }
}
