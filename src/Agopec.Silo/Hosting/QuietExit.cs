namespace Agopec.Silo.Hosting;

/// <summary>
/// Ends the process with one line when Orleans cannot go on, as when the others have voted this silo dead. Orleans's own
/// handler prints three stack traces and dumps core.
/// </summary>
internal sealed partial class QuietExit(ILogger<QuietExit> log) : IFatalErrorHandler
{
    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        LogExit(log, context ?? exception?.Message, exception);
        Environment.Exit(1);
    }

    [LoggerMessage(LogLevel.Error, "The silo cannot go on, and exits to be started again: {Cause}")]
    private static partial void LogExit(ILogger log, string? cause, Exception? fault);
}
