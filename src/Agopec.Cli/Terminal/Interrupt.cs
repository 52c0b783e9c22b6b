using System.Runtime.InteropServices;

namespace Agopec.Cli.Terminal;

/// <summary>The first Ctrl-C or SIGTERM asks the command to wind up; a later one ends the process at once.</summary>
internal sealed class Interrupt : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long first;

    public Interrupt() =>
        registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        ];

    public CancellationToken Token => source.Token;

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
