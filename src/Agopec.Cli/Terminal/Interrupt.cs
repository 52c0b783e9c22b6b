using System.Runtime.InteropServices;
using Agopec.Client;

namespace Agopec.Cli.Terminal;

/// <summary>The first Ctrl-C or SIGTERM asks the command to wind up; a later one ends the process at once.</summary>
internal sealed class Interrupt : IDisposable
{
    /// <summary>How long a command with nothing to hand in gets to end by itself.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.5);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long first;

    public Interrupt() =>
        registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        ];

    /// <summary>
    /// Whether the command has work to hand in when it is interrupted. Until it has, nothing is lost if the process
    /// ends in the middle of a computation.
    /// </summary>
    public static bool MustWindUp { get; set; }

    public CancellationToken Token => source.Token;

    /// <summary>Completes soon after an interrupt, unless the command must wind up.</summary>
    public async Task Overdue()
    {
        await Signal.Within(Task.Delay(Timeout.Infinite, Token), Timeout.InfiniteTimeSpan);
        await Task.Delay(Grace);
        if (MustWindUp)
            await Task.Delay(Timeout.Infinite);
    }

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    /// <summary>
    /// A launcher may pass on the signal that the terminal has already sent, so two in quick succession count as one.
    /// </summary>
    private void Handle(PosixSignalContext signal)
    {
        Interlocked.CompareExchange(ref first, Environment.TickCount64, 0);
        signal.Cancel = Environment.TickCount64 - first < 500;
        _ = source.CancelAsync();
    }
}
