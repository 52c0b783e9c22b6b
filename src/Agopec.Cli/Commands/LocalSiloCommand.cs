using System.Runtime.InteropServices;
using Agopec.Silo.Hosting;

namespace Agopec.Cli.Commands;

/// <summary>What the processes that --silos starts run. It is not for users.</summary>
internal sealed class LocalSiloCommand : Command
{
    public LocalSiloCommand()
        : base(EmbeddedSession.LocalSiloCommand)
    {
        Hidden = true;
        SetAction(
            async (_, _) =>
            {
                // Ctrl-C reaches every process of the terminal, but it is the command that decides when a silo stops.
                using var ignoring = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
                await LocalSilo.Run(Console.In, Console.Out);
            }
        );
    }
}
