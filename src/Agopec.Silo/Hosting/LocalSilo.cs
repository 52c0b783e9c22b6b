using System.Net;
using System.Text.Json;
using Agopec.Silo.Studies;
using Agopec.Silo.Sweeps;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;

namespace Agopec.Silo.Hosting;

/// <summary>
/// What a local silo process needs to join. It is sent on its standard input, which no other user can read.
/// </summary>
/// <param name="Setup">The silo.</param>
/// <param name="PrimaryPort">The port of the command's own silo, which holds the membership table.</param>
/// <param name="SharedKey">The key for mutual TLS, which is made for this command and never stored.</param>
internal sealed record Invitation(SiloSetup Setup, int PrimaryPort, byte[] SharedKey);

/// <summary>
/// A silo of a local cluster. The command's own process is the primary: it has no threads, and holds the membership
/// table and the coordinators. The others hold only runs, so any of them can die.
/// </summary>
internal static class LocalSilo
{
    /// <summary>What a local silo prints once it has joined.</summary>
    public const string Joined = "joined";

    /// <summary>The line that tells it to hand its runs back and exit.</summary>
    public const string Stop = "stop";

    /// <summary>How long a silo may take to answer a probe. On one machine it can be short.</summary>
    private static readonly TimeSpan Probe = TimeSpan.FromSeconds(1);

    /// <summary>
    /// The whole life of a local silo process. The end of its input means that the command has gone, however that
    /// happened, and the process then exits at once.
    /// </summary>
    public static async Task Run(TextReader input, TextWriter output)
    {
        var invitation = JsonSerializer.Deserialize<Invitation>(await input.ReadLineAsync() ?? "null")
            ?? throw new InputException("this command is only for the silos that --silos starts");
        var told = Task.Factory.StartNew(
            () =>
            {
                if (input.ReadLine() != Stop)
                    Environment.Exit(1);
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

        using var port = ReservedPort.Free(IPAddress.Loopback);
        var silo = await EmbeddedSilo.Start(invitation.Setup, null, default, builder =>
            Join(builder, invitation, port)
        );
        await output.WriteLineAsync(Joined);
        await told;
        await silo.Drain();
    }

    /// <summary>Makes a silo a member of the local cluster: the primary, if it has the primary's port.</summary>
    public static void Join(ISiloBuilder silo, Invitation invitation, ReservedPort port)
    {
        var isPrimary = port.Number == invitation.PrimaryPort;
        silo.UseLocalhostClustering(port.Number, gatewayPort: 0, new(IPAddress.Loopback, invitation.PrimaryPort));
        silo.UseTls(MutualTls.ForSharedKey(invitation.SharedKey));

        // Only the primary probes, so it is never voted dead, not even after the machine has slept.
        silo.Configure<ClusterMembershipOptions>(options =>
        {
            options.ProbeTimeout = Probe;
            options.TableRefreshTimeout = 2 * Probe;
            options.NumProbedSilos = isPrimary ? LocalCluster.MostSilos : 0;
            options.LivenessEnabled = isPrimary;
            options.NumVotesForDeathDeclaration = 1;
            options.EnableIndirectProbes = false;
        });
        if (isPrimary)
            return;

        silo.Services.AddSingleton<IFatalErrorHandler, QuietExit>();
        silo.Services.PostConfigure<GrainTypeOptions>(options =>
            options.Classes.ExceptWith([typeof(CatalogGrain), typeof(StudyGrain), typeof(SweepGrain)])
        );
    }
}
