using Agopec.Core.Questions;
using Agopec.Silo;
using Agopec.Silo.Hosting;

namespace Agopec.Cli.Sessions;

/// <summary>A silo in this process on an embedded store, and any local silo processes that compute for it.</summary>
internal sealed class EmbeddedSession(SiloHost silo, LocalCluster? local) : Session
{
    /// <summary>The hidden command that a local silo process runs.</summary>
    public const string LocalSiloCommand = "local-silo";

    private readonly CancellationTokenSource halted = CancellationTokenSource.CreateLinkedTokenSource(
        silo.Health.Filled,
        local?.Lost ?? default
    );

    public SiloHost Silo => silo;

    public override AgopecClient Client => silo.Client;

    public override bool OwnsSilos => true;

    public override string WhyWaiting => "with no cluster, it runs while 'agopec watch', 'resume' or 'serve' does";

    public override CancellationToken Halted => halted.Token;

    public override string? WhyHalted =>
        silo.Health.LastCause
        ?? (halted.IsCancellationRequested ? "no silo process is left, and none can be started" : null);

    /// <summary>This program, which may be run by the dotnet host.</summary>
    private static string[] OwnProgram =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, Environment.GetCommandLineArgs()[0]]
            : [Environment.ProcessPath!];

    public static async Task<EmbeddedSession> Start(SiloSetup setup, Serilog.ILogger? log, CancellationToken cancel)
    {
        if (setup.LocalSilos == 0)
            return new(await EmbeddedSilo.Start(setup, log, cancel), null);

        var local = await LocalCluster.Start(setup, [.. OwnProgram, LocalSiloCommand], log, Messages.Note, cancel);
        return new(local.Primary, local);
    }

    public override void Expect(Instance instance)
    {
        using var self = System.Diagnostics.Process.GetCurrentProcess();
        silo.Expect(instance, self.StartTime);
    }

    /// <summary>
    /// The process is about to end, and all is stored, so its silo is not put through a full shutdown.
    /// </summary>
    public override async ValueTask DisposeAsync()
    {
        // Runs cannot be handed back to a full store. Local silos exit when this process does.
        if (!silo.Health.Filled.IsCancellationRequested)
        {
            await (local?.DisposeAsync() ?? default);
            await silo.Drain();
        }
        halted.Dispose();
    }
}
