using Agopec.Client;
using Agopec.Silo;
using Agopec.Silo.Hosting;
using Agopec.Web;

namespace Agopec.Cli.Commands;

internal sealed class ServeCommand : Command
{
    private const string DefaultAddress = "127.0.0.1:8080";

    public ServeCommand()
        : base("serve", "Work on the studies of a store, and serve the web page and the API")
    {
        var http = this.With(Serving.HttpOption(DefaultAddress));
        var store = this.With(Location.StoreOption());
        var workers = this.With(Location.WorkersOption());
        var silos = this.With(Location.SilosOption());
        SetAction(
            async (args, interrupt) =>
            {
                var settings = new Settings(null, ("http", args.GetValue(http)), ("workers", args.GetValue(workers)));
                var setup = SiloSetup.From(settings, EmbeddedSilo.Name) with
                {
                    Store = Location.Store(args.GetValue(store)),
                    LocalSilos = args.GetValue(silos) ?? 0,
                };
                var web = new WebSettings(settings, settings.Text("http") ?? DefaultAddress);
                using var log = SiloLog.Create(settings, setup.Name);
                if (Location.DefaultCluster is not null && args.GetValue(store) is null && setup.LocalSilos == 0)
                    Messages.Warn(
                        "serve does not use AGOPEC_CLUSTER; a cluster's page is served by 'agopec silo --http'"
                    );

                await using var session = await EmbeddedSession.Start(setup, log, interrupt);
                return await Serving.UntilStopped(session.Silo, web, log, interrupt);
            }
        );
    }
}
