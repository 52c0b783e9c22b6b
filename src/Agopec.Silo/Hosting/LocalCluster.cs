using System.Diagnostics;
using System.Net;
using System.Text.Json;

namespace Agopec.Silo.Hosting;

/// <summary>
/// Starts the silo processes of a local cluster, replaces any that dies, and stops them. See <see cref="LocalSilo"/>.
/// </summary>
internal sealed class LocalCluster : IAsyncDisposable
{
    /// <summary>The most silos on one machine.</summary>
    public const int MostSilos = 64;

    /// <summary>A silo is given up after this many starts in a row on which it did not join.</summary>
    private const int MostFailedStarts = 3;

    /// <summary>How long a silo may take to hand its runs back before it is killed.</summary>
    private static readonly TimeSpan Handover = TimeSpan.FromSeconds(12);

    /// <summary>The pause before a silo that has died is started again.</summary>
    private static readonly TimeSpan RestartPause = TimeSpan.FromSeconds(1);

    private readonly string[] command;
    private readonly Action<string> note;
    private readonly ReservedPort port = ReservedPort.Free(IPAddress.Loopback);
    private readonly CancellationTokenSource stopping = new();
    private readonly CancellationTokenSource lost = new();
    private Task supervising = Task.CompletedTask;

    private LocalCluster(string[] command, Action<string> note)
    {
        this.command = command;
        this.note = note;
    }

    /// <summary>The silo in this process.</summary>
    public SiloHost Primary { get; private set; } = null!;

    /// <summary>Signalled if no silo is left, and none can be started.</summary>
    public CancellationToken Lost => lost.Token;

    /// <summary>Starts the primary and the silo processes, and returns once all have joined.</summary>
    /// <param name="setup">The store, the number of silos, and the threads to divide among them.</param>
    /// <param name="command">The program and the arguments that call <see cref="LocalSilo.Run"/>.</param>
    /// <param name="log">The primary's log, if it has one.</param>
    /// <param name="note">Told when a silo dies.</param>
    /// <param name="cancel">Gives up.</param>
    public static async Task<LocalCluster> Start(
        SiloSetup setup,
        string[] command,
        Serilog.ILogger? log,
        Action<string> note,
        CancellationToken cancel
    )
    {
        var cluster = new LocalCluster(command, note);
        try
        {
            await cluster.StartAll(setup, log, cancel);
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    /// <summary>Has the silo processes hand their runs back and exit. The primary is the caller's to stop.</summary>
    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await supervising;
        port.Dispose();
    }

    /// <summary>
    /// One silo's setup. The threads are divided as evenly as can be, and each silo has at least one.
    /// </summary>
    private static SiloSetup Share(SiloSetup whole, int index)
    {
        var (each, over) = Math.DivRem(whole.Workers, whole.LocalSilos);
        var workers = Math.Max(1, each + (index < over ? 1 : 0));
        return whole with { Name = $"silo-{index + 1}", Workers = workers, LocalSilos = 0 };
    }

    private static async Task Tell(Process silo, string line)
    {
        try
        {
            await silo.StandardInput.WriteLineAsync(line);
        }
        catch (IOException)
        {
            // It has exited.
        }
    }

    private async Task StartAll(SiloSetup setup, Serilog.ILogger? log, CancellationToken cancel)
    {
        var own = new Invitation(setup with { Workers = 0 }, port.Number, MutualTls.MakeSharedKey());
        Primary = await EmbeddedSilo.Start(own.Setup, log, cancel, silo => LocalSilo.Join(silo, own, port));

        var joins = Enumerable.Range(0, setup.LocalSilos).Select(_ => new TaskCompletionSource()).ToList();
        var silos = joins.Select((joined, index) => Supervise(own with { Setup = Share(setup, index) }, joined));
        supervising = SignalLoss(Task.WhenAll(silos));
        await Task.WhenAll(joins.Select(joined => joined.Task)).WaitAsync(cancel);
    }

    private async Task SignalLoss(Task silos)
    {
        await silos;
        if (!stopping.IsCancellationRequested)
            await lost.CancelAsync();
    }

    private async Task Supervise(Invitation invitation, TaskCompletionSource joined)
    {
        var name = invitation.Setup.Name;
        for (var failedStarts = 0; failedStarts < MostFailedStarts; )
        {
            var (hasJoined, exitCode) = await RunOnce(invitation, joined);
            if (stopping.IsCancellationRequested)
                return;

            failedStarts = hasJoined ? 0 : failedStarts + 1;
            note(
                $"{name} ended with code {exitCode}; {(failedStarts < MostFailedStarts ? "starting it again" : "it cannot be started")}"
            );
            if (await Signal.Within(Task.Delay(Timeout.Infinite, stopping.Token), RestartPause))
                return;
        }
        joined.TrySetException(new ClusterUnavailableException($"{name} could not be started"));
    }

    private async Task<(bool HasJoined, int ExitCode)> RunOnce(Invitation invitation, TaskCompletionSource joined)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using var silo = Process.Start(start)!;
        await Tell(silo, JsonSerializer.Serialize(invitation));
        var greeting = silo.StandardOutput.ReadLineAsync(CancellationToken.None).AsTask();
        var hasJoined =
            await Signal.Within(greeting, Timeout.InfiniteTimeSpan, stopping.Token)
            && await greeting == LocalSilo.Joined;
        if (hasJoined)
            joined.TrySetResult();

        var exit = silo.WaitForExitAsync(CancellationToken.None);
        if (!await Signal.Within(exit, Timeout.InfiniteTimeSpan, stopping.Token))
        {
            await Tell(silo, LocalSilo.Stop);
            if (!await Signal.Within(exit, hasJoined ? Handover : TimeSpan.Zero))
                silo.Kill();
            await exit;
        }
        return (hasJoined, silo.ExitCode);
    }
}
