using System.Text;
using Microsoft.AspNetCore.Http;

namespace Agopec.Web;

/// <summary>
/// Server-sent events. However many view a study, one feed follows it and writes each event once. A viewer is sent the
/// newest event of each kind whenever it is ready for more, so a slow one skips events and holds nobody up.
/// </summary>
internal sealed class StudyFeeds(AgopecClient client)
{
    /// <summary>The most runs that the statistics are taken over.</summary>
    private const int RecentRuns = 500;

    /// <summary>How many of those the page lists one by one.</summary>
    private const int ListedRuns = 12;

    /// <summary>A status is due after this share of its period, so that an early tick does not skip one.</summary>
    private const double PaceLeeway = 0.9;

    /// <summary>The least time between two drawings that are sent.</summary>
    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(250);

    /// <summary>The time between two statuses when nothing improves.</summary>
    private static readonly TimeSpan StatusPace = TimeSpan.FromSeconds(1);

    /// <summary>The least time between two updates of the statistics.</summary>
    private static readonly TimeSpan StatisticsPace = TimeSpan.FromSeconds(2);

    /// <summary>The longest silence on a stream, so that proxies keep it open.</summary>
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(5);
    private readonly Dictionary<string, Feed> feeds = [];

    /// <summary>Streams until the study ends or the viewer goes.</summary>
    public async Task Stream(string study, bool centres, HttpResponse response, CancellationToken gone)
    {
        await client.GetStatusAsync(study, gone);
        response.ContentType = "text/event-stream";
        await response.WriteAsync("retry: 1000\n\n", gone);
        var feed = Join(study);
        try
        {
            var sent = new byte[]?[3];
            var last = false;
            while (!last)
            {
                var changed = feed.Changed.Next;
                last = feed.Over;
                byte[]?[] latest = [centres ? feed.Incumbent?.Value : feed.Brief, feed.Statistics, feed.Status];
                foreach (var (news, _) in latest.Zip(sent).Where(each => each.First != each.Second))
                    await response.Body.WriteAsync(news, gone);
                sent = latest;
                await Signal.Within(last ? Task.CompletedTask : changed, KeepAlive, gone);
                if (!changed.IsCompleted && !last)
                    await response.WriteAsync(":\n\n", gone);
            }
        }
        finally
        {
            lock (feeds)
                feed.Viewers--;
        }
    }

    private static byte[] Event<T>(string kind, T view) =>
        Encoding.UTF8.GetBytes($"event: {kind}\ndata: {Views.ToJson(view)}\n\n");

    private Feed Join(string study)
    {
        lock (feeds)
        {
            if (!feeds.TryGetValue(study, out var feed))
            {
                feed = new();
                feeds[study] = feed;
                Task.Run(() => Follow(study, feed)).Ignore();
            }

            feed.Viewers++;
            return feed;
        }
    }

    private async Task Follow(string study, Feed feed)
    {
        var told = DateTime.MinValue;
        var counted = DateTime.MinValue;
        var runs = (Finished: -1L, Version: -1L);
        try
        {
            await foreach (var (status, incumbent) in client.FollowAsync(study, null, CancellationToken.None))
            {
                var ended = status.State != StudyState.Running;
                if (incumbent is not null)
                {
                    feed.Incumbent = new(() => Event("incumbent", IncumbentView.Of(incumbent, status.Question)));
                    feed.Brief = Event("incumbent", IncumbentView.Of(incumbent, status.Question, centres: false));
                }
                if (
                    runs != (status.RunsFinished, status.Version)
                    && (ended || DateTime.UtcNow - counted > StatisticsPace)
                )
                {
                    feed.Statistics = Event("statistics", await Statistics(status));
                    counted = DateTime.UtcNow;
                    runs = (status.RunsFinished, status.Version);
                }
                if (ended || incumbent is not null || DateTime.UtcNow - told > StatusPace * PaceLeeway)
                {
                    feed.Status = Event("status", StudyView.Of(status));
                    told = DateTime.UtcNow;
                    feed.Changed.Raise();
                }

                lock (feeds)
                {
                    if ((ended || feed.Viewers == 0) && feeds.Remove(study))
                        break;
                }

                await Task.Delay(Pace);
            }
        }
        finally
        {
            lock (feeds)
                ((ICollection<KeyValuePair<string, Feed>>)feeds).Remove(new(study, feed));
            feed.Over = true;
            feed.Changed.Raise();
        }
    }

    private async Task<StatisticsView> Statistics(StudyStatus status)
    {
        var question = status.Question;
        var runs = await client
            .GetRunsFromAsync(status.Name, Math.Max(0, status.RunsFinished - RecentRuns), default)
            .Take(RecentRuns)
            .ToListAsync();
        var steps = (await client.GetHistoryAsync(status.Name, default)).Where(step =>
            question.IsAnsweredBy(step.Measured)
        );
        var answered = runs.Where(run => run.Radius is { } radius && question.IsAnsweredBy(radius));
        return new(
            [
                .. steps.Select(step => new StepView(
                    step.Seconds,
                    step.Measured,
                    step.Count,
                    Figure(step.Count, step.Measured)
                )),
            ],
            [.. answered.Select(run => Figure(run.Count, run.Radius!.Value))],
            [.. runs.TakeLast(ListedRuns).Select(run => RunView.Of(run, question.Measured.Name))]
        );

        double Figure(int count, double radius) => question.ValueOf(question.Score(count, radius));
    }

    private sealed class Feed
    {
        public Signal Changed { get; } = new();

        public int Viewers { get; set; }

        public bool Over { get; set; }

        public Lazy<byte[]>? Incumbent { get; set; }

        public byte[]? Brief { get; set; }

        public byte[]? Statistics { get; set; }

        public byte[]? Status { get; set; }
    }
}
