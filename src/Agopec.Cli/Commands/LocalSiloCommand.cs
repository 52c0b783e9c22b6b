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
                // Ctrl-C reaches every process of the terminal, and a scheduler's SIGTERM every one of the job, but it
                // is the command that decides when a silo stops.
                using var ignoring = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
                using var ignoringTerm = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal =>
                    signal.Cancel = true
                );
                await LocalSilo.Run(Console.In, Console.Out);
            }
        );
    }
}
