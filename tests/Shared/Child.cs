using System.Diagnostics;
using System.Text;

namespace Agopec.Tests.Shared;

/// <summary>
/// A process that a test started, and ends by its id. Arguments before the program of the form NAME=value set its
/// environment.
/// </summary>
internal sealed class Child : IDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder errors = new();

    public Child(params string[] command)
    {
        var words = command.SkipWhile(word => word.Contains('=', StringComparison.Ordinal)).ToArray();
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            RedirectStandardInput = true,
        };
        start.Environment.Remove("AGOPEC_CLUSTER");
        foreach (var setting in command[..^words.Length].Select(word => word.Split('=', 2)))
            start.Environment[setting[0]] = setting[1];
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(errors, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    /// <summary>The program under test: the one that AGOPEC names, or else the one built beside the tests.</summary>
    public static string Agopec { get; } =
        Environment.GetEnvironmentVariable("AGOPEC")
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "agopec.exe" : "agopec");

    public string Output => Text(output);

    public string Errors => Text(errors);

    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public int ExitCode => process.ExitCode;

    /// <summary>The most memory that it has held so far.</summary>
    public double PeakMegabytes => Refreshed().PeakWorkingSet64 / 1e6;

    public double Megabytes => Refreshed().WorkingSet64 / 1e6;

    /// <summary>
    /// Runs a command to its end, and throws with what it said unless it exits with <paramref name="expected"/>.
    /// </summary>
    public static async Task<Child> Run(int expected, params string[] command)
    {
        var child = new Child(command);
        await child.Exit(expected);
        return child;
    }

    public static Task<Child> Run(params string[] command) => Run(0, command);

    /// <summary>Writes all of its standard input.</summary>
    public void Give(string input)
    {
        process.StandardInput.Write(input);
        process.StandardInput.Close();
    }

    public async Task Exit(int expected = 0)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));
        await using (patience.Token.Register(Kill))
            await process.WaitForExitAsync(CancellationToken.None);
        var command = string.Join(' ', [process.StartInfo.FileName, .. process.StartInfo.ArgumentList]);
        if (process.ExitCode != expected)
        {
            throw new InvalidOperationException(
                $"{command} exited {process.ExitCode}, not {expected}:\n{Output}\n{Errors}"
            );
        }
    }

    public Task UntilItSays(string text) =>
        Workspace.Until(
            () =>
                Task.FromResult(
                    (Output + Errors).Contains(text, StringComparison.Ordinal)
                        || (
                            HasExited
                                ? throw new InvalidOperationException(
                                    $"it ended without saying '{text}':\n{Output}\n{Errors}"
                                )
                                : false
                        )
                ),
            $"'{text}'"
        );

    /// <summary>Sends a signal by its name, such as TERM or STOP.</summary>
    public Task Signal(string name) => Run("sh", "-c", $"kill -{name} {process.Id}");

    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
            text.Append(line).Append(line is null ? "" : "\n");
    }

    private static string Text(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }

    private Process Refreshed()
    {
        process.Refresh();
        return process;
    }
}
