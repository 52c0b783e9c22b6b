using Agopec.Client;
using Agopec.Silo.Hosting;

namespace Agopec.Cli.Commands;

internal sealed class SiloCommand : Command
{
    public SiloCommand()
        : base("silo", "Run a silo of a cluster. Flags override AGOPEC_* variables, which override the cluster file")
    {
        var cluster = this.With(Parsers.Text("--cluster", "file", "The cluster file"));
        (string Key, Option<string?> Option)[] flags =
        [
            (
                "address",
                this.With(
                    Parsers.Text(
                        "--address",
                        "host",
                        "The address by which others reach this silo, or auto [default: 127.0.0.1]"
                    )
                )
            ),
            ("port", this.With(Parsers.Text("--port", "port", "The port for other silos [default: 11111]"))),
            ("gatewayPort", this.With(Parsers.Text("--gateway-port", "port", "The port for clients [default: 30000]"))),
            ("workers", this.With(Location.WorkersOption())),
            ("http", this.With(Serving.HttpOption("nowhere"))),
            (
                "logLevel",
                this.With(
                    Parsers.Text("--log-level", "level", "debug, information, warning or error [default: information]")
                )
            ),
            (
                "logFormat",
                this.With(
                    Parsers.Text("--log-format", "text|json", "The form of the log on standard error [default: text]")
                )
            ),
            (
                "logFile",
                this.With(
                    Parsers.Text("--log-file", "file", "Also log JSON to files of this name, rolled by day and by size")
                )
            ),
        ];
        var insecure = this.With(
            new Option<bool>("--insecure") { Description = "Allow an address other than loopback with no TLS" }
        );
        SetAction(
            async (args, interrupt) =>
            {
                var settings = new Settings(
                    args.GetValue(cluster),
                    [
                        .. flags.Select(flag => (flag.Key, args.GetValue(flag.Option))),
                        ("insecure", args.GetValue(insecure) ? "true" : null),
                    ]
                );
                var silo = new ClusterSilo(settings);
                using var log = SiloLog.Create(settings, silo.Setup.Name);
                return await Serving.UntilStopped(
                    () => silo.Start(log, interrupt),
                    settings.Text("http") is { } http ? new(settings, http) : null,
                    log,
                    interrupt
                );
            }
        );
    }
}
