using Agopec.Formats.Text;

namespace Agopec.Silo.Hosting;

/// <summary>
/// Ends the process with one line when Orleans cannot go on, as when the others have voted this silo dead. Orleans's
/// own handler prints three stack traces and dumps core.
/// </summary>
internal sealed partial class QuietExit(ILogger<QuietExit> log) : IFatalErrorHandler
{
    /// <summary>Orleans's cause goes on to list the whole membership table.</summary>
    private const int LongestCause = 60;

    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        LogExit(log, InputFile.Excerpt(context ?? exception?.Message, LongestCause), exception);
        Environment.Exit(1);
    }

    [LoggerMessage(LogLevel.Error, "The silo cannot go on, and exits to be started again: {Cause}")]
    private static partial void LogExit(ILogger log, string? cause, Exception? fault);
}
