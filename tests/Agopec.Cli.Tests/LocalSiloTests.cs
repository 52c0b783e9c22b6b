using System.Diagnostics;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.RegularExpressions;
using Agopec.Client;

namespace Agopec.Cli.Tests;

/// <summary>The silo processes that --silos starts.</summary>
public sealed class LocalSiloTests : IDisposable
{
    private static readonly string Square = Workspace.Example("square");
    private readonly Workspace space = new();

    [FactWith("ps")]
    public async Task One_is_killed_and_the_runs_are_those_of_one_thread_and_the_others_end_with_the_command()
    {
        using var solve = Start(
            "solve",
            Square,
            "-n",
            $"{Undisturbed.Count}",
            "--runs",
            $"{Undisturbed.Runs}",
            "--silos",
            "2",
            "--name",
            "study"
        );
        await solve.UntilItSays("radius");
        var silos = await SilosOf(solve);
        Assert.Equal(2, silos.Length);
        silos[0].Kill();
        await solve.Exit();

        Assert.Contains("starting it again", solve.Errors, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", solve.Errors, StringComparison.Ordinal);
        Assert.True(silos[1].HasExited);
        using var runs = Start("runs", "study", "--json");
        await runs.Exit();
        Assert.Equal(Undisturbed.Radii, Undisturbed.Parse(runs));
    }

    [FactWith("ps")]
    public async Task They_admit_no_stranger_and_go_when_the_command_is_killed()
    {
        using var serve = Start("serve", "--silos", "2", "--http", "127.0.0.1:0");
        await serve.UntilItSays("http://");
        using var http = new HttpClient { BaseAddress = new(serve.Lines[0]) };
        await Workspace.Until(
            async () => JsonElement.Parse(await http.GetStringAsync("/api/silos")).GetArrayLength() == 2,
            "two silos"
        );
        var silos = await SilosOf(serve);
        var ports = silos
            .SelectMany(silo => ListeningPorts(silo.Id))
            .Concat(ListeningPorts(serve.Id))
            .Except([http.BaseAddress.Port])
            .ToList();
        Assert.Equal(3, ports.Count);
        foreach (var port in ports)
            Assert.True(await RefusesAnotherKey(port));

        await serve.Signal("KILL");
        await Workspace.Until(async () => await CountAlive(silos) == 0, "the silos to go");
    }

    /// <summary>The runtime's thread that polls its event counters can crash the process.</summary>
    [FactWith("ps")]
    public async Task A_silo_polls_no_event_counters()
    {
        using var serve = Start("serve", "--http", "127.0.0.1:0");
        await serve.UntilItSays("http://");

        var threads = await Child.Run("ps", "-L", "-o", "comm", "-p", $"{serve.Id}");
        Assert.Contains(threads.Lines, name => name.StartsWith(".NET", StringComparison.Ordinal));
        Assert.DoesNotContain(threads.Lines, name => name.StartsWith(".NET Counter", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_sweep_on_them_has_the_table_of_one_thread()
    {
        using var sweep = Start(
            "sweep",
            Square,
            "-n",
            "71..75",
            "--runs",
            "2",
            "--silos",
            "2",
            "-o",
            space["table.csv"]
        );
        await sweep.Exit();
        Assert.Equal(SerialSweep.Radii([71, 72, 73, 74, 75], 2), SweepCommandTests.Radii(space["table.csv"]));
    }

    public void Dispose() => space.Dispose();

    private static async Task<Process[]> SilosOf(Child command)
    {
        var listed = await Child.Run("ps", "-A", "-o", "ppid,pid");
        var pairs = listed.Lines.Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return
        [
            .. pairs
                .Where(pair => pair[0] == $"{command.Id}")
                .Select(pair => Process.GetProcessById(Convert.ToInt32(pair[1], 10))),
        ];
    }

    /// <summary>An orphan that has exited stays listed until it is reaped, which a container may never do.</summary>
    private static async Task<int> CountAlive(Process[] silos)
    {
        var listed = await Child.Run("ps", "-A", "-o", "pid,stat");
        var pairs = listed.Lines.Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return pairs.Count(pair => silos.Any(silo => $"{silo.Id}" == pair[0]) && !pair[1].StartsWith('Z'));
    }

    /// <summary>The loopback ports of a process's own listening sockets, as Linux lists them.</summary>
    private static IEnumerable<int> ListeningPorts(int process)
    {
        var sockets = Directory
            .GetFiles($"/proc/{process}/fd")
            .Select(file => new FileInfo(file).LinkTarget)
            .ToHashSet();
        return File.ReadLines($"/proc/{process}/net/tcp")
            .Select(line => Regex.Split(line.Trim(), " +"))
            .Where(cells =>
                cells[3] == "0A"
                && cells[1].StartsWith("0100007F:", StringComparison.Ordinal)
                && sockets.Contains($"socket:[{cells[9]}]")
            )
            .Select(cells => Convert.ToInt32(cells[1][^4..], 16));
    }

    /// <summary>
    /// A silo that has admitted a peer speaks first, or waits; one that refuses it closes the connection.
    /// </summary>
    private static async Task<bool> RefusesAnotherKey(int port)
    {
        using var own = X509CertificateLoader.LoadPkcs12(MutualTls.MakeSharedKey(), null);
        using var socket = new TcpClient("127.0.0.1", port);
        await using var tls = new SslStream(
            socket.GetStream(),
            false,
            (_, silo, _, _) => silo?.Subject == own.Subject,
            (_, _, _, _, _) => own
        );
        try
        {
            await tls.AuthenticateAsClientAsync("agopec");
            return await tls.ReadAsync(new byte[1]) == 0;
        }
        catch (Exception fault) when (fault is IOException or AuthenticationException)
        {
            return true;
        }
    }

    private Child Start(params string[] arguments) => new([Child.Agopec, .. arguments, "--store", space["store"]]);
}
