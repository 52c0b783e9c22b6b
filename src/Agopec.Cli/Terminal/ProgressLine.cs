using Agopec.Formats.Text;
using Spectre.Console;

namespace Agopec.Cli.Terminal;

/// <summary>
/// A study's progress on standard error: one live line on a terminal, and in a pipe a plain line for each improvement.
/// </summary>
internal sealed class ProgressLine : IDisposable
{
    /// <summary>Below this share of the work, the time so far says nothing of the time left.</summary>
    private const double LeastShareToExtrapolate = 1e-4;

    /// <summary>A line of progress is printed at least this often, even if nothing has improved.</summary>
    private static readonly TimeSpan Reminder = TimeSpan.FromSeconds(30);
    private readonly IAnsiConsole? terminal =
        Console.IsErrorRedirected ? null
        : AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) })
            is { Profile.Capabilities.Ansi: true } console
            ? console
        : null;
    private (string Best, TimeSpan Elapsed) shown;

    public OutageNote Outage { get; } = new();

    public void Show(StudyStatus status)
    {
        var best = status.Score is { } score ? status.Question.Brief(score) : "starting";
        var (share, left) = Estimate(status);
        var rest =
            $"runs {status.RunsFinished}{(status.RunLimit is { } runs ? $"/{runs}" : "")}  {Durations.Format(status.Elapsed)}"
            + (left is { } time && status.State == StudyState.Running ? $"  about {Durations.Format(time)} left" : "")
            + (status.Note is null ? "" : $"  ({status.Note})");
        if (terminal is not null)
        {
            var width = terminal.Profile.Width - 1;
            var filled = (int)(share * 20);
            var bar =
                width >= best.Length + rest.Length + 24
                    ? $"[blue]{new string('━', filled)}[/][grey]{new string('─', 20 - filled)}[/]  "
                    : "";
            Console.Error.Write(Messages.ClearLine);
            Messages.HasLiveLine = true;
            terminal.Markup(
                $"{bar}[bold]{best}[/]  {Markup.Escape(rest[..Math.Clamp(width - best.Length - 2, 0, rest.Length)])}"
            );
        }
        else if (
            (best != shown.Best && (status.Radius is not null || status.Note is not null))
            || status.Elapsed - shown.Elapsed > Reminder
            || Outage.IsWaiting
        )
        {
            Messages.Note($"{best}  {rest}");
            shown = (best, status.Elapsed);
        }

        Outage.End();
    }

    public void Dispose()
    {
        if (terminal is not null)
            Console.Error.Write(Messages.ClearLine);
        Messages.HasLiveLine = false;
    }

    /// <summary>
    /// How far the study is towards its nearest limit.
    /// </summary>
    private static (double Share, TimeSpan? Left) Estimate(StudyStatus status)
    {
        var byRuns = status.RunLimit is { } runs ? (double)status.RunsFinished / runs : 0;
        var share = Math.Clamp(Math.Max(byRuns, status.Elapsed / status.TimeLimit ?? 0), 0, 1);
        return (
            share,
            share > LeastShareToExtrapolate ? status.Elapsed * (1 / share - 1) : status.TimeLimit - status.Elapsed
        );
    }
}
