using System.Collections.Concurrent;
using System.Globalization;
using System.Security.Authentication;
using Agopec.Formats.Text;
using Serilog.Core;
using Serilog.Events;
using Serilog.Parsing;

namespace Agopec.Silo.Hosting;

/// <summary>
/// Keeps a silo's log to a line for each event. Only an error in the program has its stack trace. The frameworks' many
/// reports of one outage are left out, since <see cref="PeerLog"/> and <see cref="MembershipWatch"/> tell of it.
/// </summary>
/// <param name="inner">Where the events go.</param>
/// <param name="clock">Times the repeats.</param>
internal sealed class BriefSink(ILogEventSink inner, TimeProvider clock) : ILogEventSink, IDisposable
{
    /// <summary>The most characters of a message, and of its cause.</summary>
    private const int LongestText = 240;

    /// <summary>
    /// A framework's warning is shown once in this time. A skewed clock would have it repeated for days.
    /// </summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromMinutes(10);

    /// <summary>
    /// The parts of Orleans that report on peers, and on messages to them, with no exception to go by.
    /// </summary>
    private static readonly string[] PeerSources =
    [
        "Orleans.Runtime.MembershipService",
        "Orleans.Runtime.Messaging",
        "Orleans.Runtime.GrainDirectory",
        "Orleans.Runtime.CallbackData",
        "Orleans.Messaging",
    ];

    private readonly ConcurrentDictionary<string, long> lastShown = new();

    public void Emit(LogEvent logEvent)
    {
        var source =
            (logEvent.Properties.GetValueOrDefault(Constants.SourceContextPropertyName) as ScalarValue)?.Value as string
            ?? "";
        var fault = logEvent.Exception;
        var isOwn = source.StartsWith("Agopec", StringComparison.Ordinal);
        if (!isOwn && (TellsOfOutage(source, fault) || IsRepeat(logEvent)))
            return;

        var isError = fault is not (null or InputException or AuthenticationException) && !Outage.Explains(fault);
        inner.Emit(isError || (isOwn && fault is null) ? logEvent : InOneLine(logEvent));
    }

    public void Dispose() => (inner as IDisposable)?.Dispose();

    private static bool TellsOfOutage(string source, Exception? fault) =>
        fault switch
        {
            null => PeerSources.Any(part => source.StartsWith(part, StringComparison.Ordinal)),
            AuthenticationException => false,
            _ => fault is ObjectDisposedException or RefusalException || Outage.Explains(fault),
        };

    private static LogEvent InOneLine(LogEvent full)
    {
        var text = full.RenderMessage(CultureInfo.InvariantCulture);
        var cause = full.Exception is { } fault
            ? $": {InputFile.Excerpt(fault.GetBaseException().Message, LongestText)}"
            : "";
        var line = new MessageTemplate([new TextToken(InputFile.Excerpt(text, LongestText) + cause)]);
        var properties = full.Properties.Select(property => new LogEventProperty(property.Key, property.Value));
        return new(full.Timestamp, full.Level, null, line, properties);
    }

    private bool IsRepeat(LogEvent logEvent)
    {
        var kind = logEvent.MessageTemplate.Text;
        if (lastShown.TryGetValue(kind, out var then) && clock.GetElapsedTime(then) < Quiet)
            return true;
        lastShown[kind] = clock.GetTimestamp();
        return false;
    }
}
