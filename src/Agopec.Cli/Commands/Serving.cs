using Agopec.Silo.Hosting;
using Agopec.Web;

namespace Agopec.Cli.Commands;

/// <summary>Keeps a silo and its web server up until the process is told to stop, as silo and serve do.</summary>
internal static class Serving
{
    public static Option<string?> HttpOption(string otherwise) =>
        Parsers.Text("--http", "host:port", $"Serve the web page and the API here [default: {otherwise}]");

    public static async Task<int> UntilStopped(
        Func<Task<SiloHost>> start,
        WebSettings? web,
        Serilog.ILogger log,
        CancellationToken interrupt
    )
    {
        await using var silo = await start();
        await using var server = web is null
            ? null
            : await WebServer.Start(web, silo.Client, () => silo.Ailment, Outputs.Formats, log);
        log.Own().Information("The silo is up");
        if (server is not null)
            Console.WriteLine(server.Url);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt, silo.Stopping);
        await Task.Delay(Timeout.Infinite, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        log.Own().Information("The silo is handing its runs back, and stopping");
        return interrupt.IsCancellationRequested ? ExitCode.Done : ExitCode.Failed;
    }
}
