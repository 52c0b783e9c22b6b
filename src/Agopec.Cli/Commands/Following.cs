using Agopec.Contracts;
using Agopec.Core.Questions;
using Agopec.Formats.Pictures;
using Agopec.Web;

namespace Agopec.Cli.Commands;

/// <summary>What a command that follows a study prints.</summary>
internal enum Report
{
    Summary,

    /// <summary>A line of JSON for each improvement.</summary>
    Stream,

    /// <summary>The result's JSON.</summary>
    Result,
}

/// <summary>Follows a study to its end and reports it, as solve, watch and resume do.</summary>
internal static class Following
{
    /// <summary>A study with no answer is said to be late once it is this far past its time.</summary>
    private static readonly TimeSpan Lateness = TimeSpan.FromSeconds(0.5);

    /// <summary>
    /// Shows progress until the study ends, writes the files and prints the summary. On an interrupt it does the same
    /// with the best so far, after cancelling the study if <paramref name="owned"/>.
    /// </summary>
    public static async Task<int> ToTheEnd(
        Session session,
        string study,
        Instance? instance,
        string[] files,
        Report report,
        bool owned,
        PictureOptions picture,
        CancellationToken interrupt
    )
    {
        Interrupt.MustWindUp = true;
        var client = session.Client;
        var problem = instance?.Problem ?? await client.GetProblemAsync(study, CancellationToken.None);
        Outputs.RequireSuited(files, problem);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt, session.Halted);
        session.ReportSilos(stop.Token).Ignore();
        var (status, best) = await Watch(client, study, report == Report.Stream, stop.Token);
        await stop.CancelAsync();
        var cutShort = status?.State is null or StudyState.Running;
        var isHalted = cutShort && session.Halted.IsCancellationRequested;
        if (isHalted)
            Messages.Fail(ExitCode.Failed, session.WhyHalted!);
        if (cutShort)
        {
            (status, best) = await WindUp(client, study, owned && !isHalted, new(status!, best));
            Messages.Note(
                owned
                    ? $"stopped; 'agopec resume {study}' carries on"
                    : $"the study {study} is not cancelled; 'agopec watch' follows it again"
            );
        }

        var result = best is null ? null : AgopecClient.ToResult(problem, status!, best);
        var shortfall = result is null
            ? status?.Note ?? "the study ended before it had an answer"
            : Summary.Shortfall(result);
        if (report == Report.Summary && result is not null)
            Summary.Print(result, instance, Summary.Of(status!));
        else if (report == Report.Summary)
            Tables.Facts(Summary.Of(status!));
        else if (report == Report.Result && shortfall is null)
            Outputs.PrintJson(result!);
        if (shortfall is not null)
            Messages.Fail(ExitCode.Failed, shortfall + (files.Length > 0 ? "; no file was written" : ""));
        else if (status!.State == StudyState.Failed)
            Messages.Fail(ExitCode.Failed, status.Note!);
        if (shortfall is null)
        {
            Outputs.Write(files, result!, instance, picture);
            Summary.WarnIfImprecise(instance, result!.Packing);
        }

        if (cutShort && !isHalted)
            return ExitCode.Interrupted;
        return shortfall is null && status!.State != StudyState.Failed && !isHalted ? ExitCode.Done : ExitCode.Failed;
    }

    /// <summary>The last status and incumbent that were seen, when the study ended or the interrupt came.</summary>
    private static async Task<(StudyStatus? Status, Incumbent? Best)> Watch(
        AgopecClient client,
        string study,
        bool json,
        CancellationToken interrupt
    )
    {
        using var line = new ProgressLine();
        var hasWarned = false;
        (StudyStatus? Status, Incumbent? Best) seen = default;
        try
        {
            await foreach (var (status, incumbent) in client.FollowAsync(study, line.Outage.Begin, interrupt))
            {
                if (
                    json
                    && incumbent is not null
                    && (incumbent.Measured, incumbent.Centres.Length)
                        != (seen.Best?.Measured, seen.Best?.Centres.Length)
                )
                    Console.WriteLine(Views.ToJson(IncumbentView.Of(incumbent, status.Question)));
                else if (!json)
                    line.Show(status);

                if (
                    !hasWarned
                    && status is { Radius: null, State: StudyState.Running }
                    && status.Elapsed >= status.TimeLimit + Lateness
                )
                {
                    Messages.Note("the time is up, but there is no verified answer yet; going on until there is one");
                    hasWarned = true;
                }

                seen = (status, incumbent ?? seen.Best);
            }
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
        {
            // The caller sees that the study has not ended.
        }

        return seen;
    }

    private static async Task<Progress> WindUp(AgopecClient client, string study, bool owned, Progress seen)
    {
        try
        {
            if (owned)
                await client.CancelAsync(study);
            return await client.PeekAsync(study, CancellationToken.None);
        }
        catch (ClusterUnavailableException) when (seen.Incumbent is not null)
        {
            return seen;
        }
    }
}
