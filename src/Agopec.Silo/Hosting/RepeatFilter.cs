using System.Collections.Concurrent;
using Serilog.Core;
using Serilog.Events;

namespace Agopec.Silo.Hosting;

/// <summary>
/// Lets each of the frameworks' warnings through once in a while. A skewed clock or a full Redis would have Orleans
/// repeat one every second for days.
/// </summary>
internal sealed class RepeatFilter(TimeProvider clock) : ILogEventFilter
{
    private static readonly TimeSpan Quiet = TimeSpan.FromMinutes(10);

    private readonly ConcurrentDictionary<string, long> lastShown = new();

    public bool IsEnabled(LogEvent logEvent)
    {
        var isOwn =
            logEvent.Properties.GetValueOrDefault(Constants.SourceContextPropertyName)
                is ScalarValue { Value: string source }
            && source.StartsWith("Agopec", StringComparison.Ordinal);
        if (isOwn)
            return true;
        var kind = logEvent.MessageTemplate.Text;
        if (lastShown.TryGetValue(kind, out var then) && clock.GetElapsedTime(then) < Quiet)
            return false;
        lastShown[kind] = clock.GetTimestamp();
        return true;
    }
}
