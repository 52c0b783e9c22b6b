using System.Globalization;
using Serilog;
using Serilog.Configuration;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace Agopec.Silo.Hosting;

/// <summary>
/// A silo's log: text or JSON on standard error, and on request JSON in rolling files. Events carry Silo, Study and
/// Run.
/// </summary>
internal static class SiloLog
{
    /// <summary>The log for Agopec's own events that come from no grain.</summary>
    public static Serilog.ILogger Own(this Serilog.ILogger log) =>
        log.ForContext(Constants.SourceContextPropertyName, "Agopec.Silo");

    public static Logger Create(Settings settings, string silo)
    {
        var level = Enum.Parse<LogEventLevel>(
            settings.Choice("logLevel", "information", "debug", "warning", "error"),
            ignoreCase: true
        );

        // Below warnings the frameworks describe their options, among them Redis's.
        var frameworks = level > LogEventLevel.Warning ? level : LogEventLevel.Warning;
        var log = new LoggerConfiguration()
            .MinimumLevel.Is(frameworks)
            .MinimumLevel.Override("Agopec", level)
            .Enrich.FromLogContext()
            .Enrich.WithProperty("Silo", silo);

        // Orleans gives these at every start: advice for servers that allocate much, and its watchdog's first look at
        // the clock.
        log.Filter.ByExcluding(entry =>
            entry.MessageTemplate.Text.Contains("ServerGC", StringComparison.Ordinal)
            || entry.MessageTemplate.Text.Contains("thread has not completed", StringComparison.Ordinal)
        );
        // A web server that cannot listen is reported in one line by the command.
        log.Filter.ByExcluding(entry => entry.MessageTemplate.Text == "Hosting failed to start");
        var outputs = LoggerSinkConfiguration.CreateSink(sinks => AddOutputs(sinks, settings));
        return log
            .WriteTo.Sink(level == LogEventLevel.Debug ? outputs : new BriefSink(outputs, TimeProvider.System))
            .CreateLogger();
    }

    private static void AddOutputs(LoggerSinkConfiguration sinks, Settings settings)
    {
        if (settings.Choice("logFormat", "text", "json") == "json")
        {
            sinks.Console(new RenderedCompactJsonFormatter(), standardErrorFromLevel: LogEventLevel.Verbose);
        }
        else
        {
            sinks.Console(
                outputTemplate: "{Timestamp:HH:mm:ss} {Level:u3} {Silo} {Study} {Run} {Message:lj}{NewLine}{Exception}",
                formatProvider: CultureInfo.InvariantCulture,
                standardErrorFromLevel: LogEventLevel.Verbose
            );
        }
        if (settings.Path("logFile") is { } path)
        {
            Formats.Text.OutputFile.RequireWritable(path);
            sinks.File(
                new RenderedCompactJsonFormatter(),
                path,
                fileSizeLimitBytes: 50 << 20,
                shared: true,
                rollingInterval: RollingInterval.Day,
                rollOnFileSizeLimit: true,
                retainedFileCountLimit: 14
            );
        }
    }
}
