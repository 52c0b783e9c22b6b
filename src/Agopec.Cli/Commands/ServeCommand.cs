using Agopec.Client;
using Agopec.Silo;
using Agopec.Silo.Hosting;

namespace Agopec.Cli.Commands;

internal sealed class ServeCommand : Command
{
    private const string DefaultAddress = "127.0.0.1:8080";

    public ServeCommand()
        : base("serve", "Work on the studies of a store, and serve the web page and the API")
    {
        var (http, store, workers) = (this.With(Serving.HttpOption(DefaultAddress)), this.With(Location.StoreOption()), this.With(Location.WorkersOption()));
        SetAction(async (args, interrupt) =>
        {
            var settings = new Settings(null, ("http", args.GetValue(http)), ("workers", args.GetValue(workers)));
            var setup = new SiloSetup("embedded", ClusterSilo.Workers(settings))
            {
                Store = Location.Store(args.GetValue(store)),
                CheckpointPeriod = ClusterSilo.CheckpointPeriod(settings),
            };
            using var log = SiloLog.Create(settings, setup.Name);
            return await Serving.UntilStopped(() => EmbeddedSilo.Start(setup, log, interrupt), new(settings, settings.Text("http") ?? DefaultAddress), log,
                interrupt);
        });
    }
}
