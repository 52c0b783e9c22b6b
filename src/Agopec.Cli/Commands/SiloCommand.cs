using System.Diagnostics;
using Agopec.Client;
using Agopec.Formats.Text;
using Agopec.Silo.Hosting;
using Agopec.Web;

namespace Agopec.Cli.Commands;

internal sealed class SiloCommand : Command
{
    /// <summary>How often the silo checks whether it is time to leave.</summary>
    private static readonly TimeSpan DuePoll = TimeSpan.FromMilliseconds(100);

    public SiloCommand()
        : base("silo", "Run a silo of a cluster. Flags override AGOPEC_* variables, which override the cluster file")
    {
        var cluster = this.With(Location.ClusterOption());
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
            ("port", this.With(Parsers.Text("--port", "port", "The port for other silos, or auto [default: 11111]"))),
            (
                "gatewayPort",
                this.With(Parsers.Text("--gateway-port", "port", "The port for clients, or auto [default: 30000]"))
            ),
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
        var wallTime = this.With(Parsers.Time("Hand the runs over and exit after this long"));
        var idleTime = this.With(
            Parsers.Option<TimeSpan?>("--exit-when-idle", "time", "Exit after this long with no run to work on", text =>
                Durations.Parse(text)
            )
        );
        SetAction(
            async (args, interrupt) =>
            {
                var began = Stopwatch.GetTimestamp();
                var settings = new Settings(
                    args.GetValue(cluster) ?? Location.DefaultCluster,
                    [
                        .. flags.Select(flag => (flag.Key, args.GetValue(flag.Option))),
                        ("insecure", args.GetValue(insecure) ? "true" : null),
                    ]
                );
                using var member = new ClusterSilo(settings);
                var web = settings.Text("http") is { } http ? new WebSettings(settings, http) : null;
                using var log = SiloLog.Create(settings, member.Setup.Name);
                Interrupt.MustWindUp = true;
                await using var silo = await member.Start(log, interrupt);

                using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
                StopWhen(IsDue, stop).Ignore();
                return await Serving.UntilStopped(silo, web, log, stop.Token);

                bool IsDue() =>
                    Stopwatch.GetElapsedTime(began) >= args.GetValue(wallTime) || silo.Idle >= args.GetValue(idleTime);
            }
        );
    }

    private static async Task StopWhen(Func<bool> isDue, CancellationTokenSource stop)
    {
        while (!isDue())
            await Task.Delay(DuePoll, stop.Token);
        await stop.CancelAsync();
    }
}
