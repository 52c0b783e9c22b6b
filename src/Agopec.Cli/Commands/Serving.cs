using Agopec.Silo.Hosting;
using Agopec.Web;

namespace Agopec.Cli.Commands;

/// <summary>Keeps a silo and its web server up until the process is told to stop, as silo and serve do.</summary>
internal static class Serving
{
    public static Option<string?> HttpOption(string otherwise) =>
        Parsers.Text("--http", "host:port", $"Serve the web page and the API here [default: {otherwise}]");

    /// <summary>
    /// Returns once <paramref name="stop"/> is signalled, or the silo has failed. The caller then stops it.
    /// </summary>
    public static async Task<int> UntilStopped(
        SiloHost silo,
        WebSettings? web,
        Serilog.ILogger log,
        CancellationToken stop
    )
    {
        Interrupt.MustWindUp = true;
        await using var server = web is null
            ? null
            : await WebServer.Start(web, silo.Client, () => silo.HealthProblem, Outputs.Formats, log);
        log.Own().Information("The silo is up");
        if (server is not null)
            Console.WriteLine(server.Url);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, silo.Stopping);
        await Task.Delay(Timeout.Infinite, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        log.Own().Information("The silo is handing its runs back, and stopping");
        return stop.IsCancellationRequested ? ExitCode.Done : ExitCode.Failed;
    }
}
