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
        SetAction(
            async (args, interrupt) =>
            {
                var settings = new Settings(null, ("http", args.GetValue(http)), ("workers", args.GetValue(workers)));
                var setup = SiloSetup.From(settings, EmbeddedSilo.Name) with
                {
                    Store = Location.Store(args.GetValue(store)),
                };
                var web = new WebSettings(settings, settings.Text("http") ?? DefaultAddress);
                using var log = SiloLog.Create(settings, setup.Name);
                return await Serving.UntilStopped(() => EmbeddedSilo.Start(setup, log, interrupt), web, log, interrupt);
            }
        );
    }
}
