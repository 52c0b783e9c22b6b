using Agopec.Core.Questions;

namespace Agopec.Cli.Sweeps;

/// <summary>Follows a sweep to its end and writes its table, as sweep, watch and resume do.</summary>
/// <param name="Session">Where it runs.</param>
/// <param name="Outputs">What to write.</param>
/// <param name="Owned">Whether an interrupt cancels it.</param>
internal sealed record SweepFollowing(Session Session, SweepOutputs Outputs, bool Owned)
{
    /// <summary>The counts that the table is about; null for all.</summary>
    public IReadOnlySet<int>? Counts { get; init; }

    public Instance? Instance { get; init; }

    /// <summary>Whether to print a line of JSON for each change, in place of the table.</summary>
    public bool Json { get; init; }

    public async Task<int> ToTheEnd(SweepStatus sweep, CancellationToken interrupt)
    {
        Interrupt.MustWindUp = true;
        sweep = await Follow(sweep, interrupt);
        var cutShort = sweep.State == StudyState.Running;
        var halted = cutShort ? Session.WhyHalted : null;
        if (halted is not null)
            Messages.Fail(ExitCode.Failed, halted);
        else if (cutShort && Owned)
            await Session.Client.CancelSweepAsync(sweep.Name, CancellationToken.None);
        if (cutShort)
        {
            Messages.Note(
                Owned
                    ? $"stopped; the table holds what there is, and the same command or 'agopec resume {sweep.Name}' carries on"
                    : $"the sweep {sweep.Name} is not cancelled; 'agopec watch' follows it again"
            );
        }

        var rows = sweep.Rows.Where(row => Counts?.Contains(row.Count) != false).ToList();
        var withPackings = await Outputs.Write(Session.Client, rows, Instance, printsTable: !Json);
        if (cutShort)
            return halted is null ? ExitCode.Interrupted : ExitCode.Failed;
        if (sweep.State != StudyState.Completed)
            return Messages.Fail(
                ExitCode.Failed,
                sweep.Note ?? "the sweep was cancelled; 'agopec resume' carries it on"
            );
        return withPackings == rows.Count ? ExitCode.Done : ExitCode.Failed;
    }

    /// <summary>The last status that was seen, when the sweep ended or the interrupt came.</summary>
    private async Task<SweepStatus> Follow(SweepStatus seen, CancellationToken interrupt)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt, Session.Halted);
        var outages = new OutageNote();
        var progress = new SweepProgress(seen, Json);
        Session.ReportSilos(stop.Token).Ignore();
        try
        {
            await foreach (var status in Session.Client.FollowSweepAsync(seen.Name, outages.Begin, stop.Token))
            {
                outages.End();
                progress.Show(status);
                seen = status;
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The caller sees that the sweep has not ended.
        }

        await stop.CancelAsync();
        return seen;
    }
}
