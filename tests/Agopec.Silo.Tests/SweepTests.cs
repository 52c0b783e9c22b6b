using Agopec.Contracts;

namespace Agopec.Silo.Tests;

public class SweepTests(TwoSilos cluster) : IClassFixture<TwoSilos>
{
    private static readonly Problem Square = KnownField.Square;
    private readonly AgopecClient client = cluster.Client;

    [Fact]
    public async Task Cancelled_and_resumed_at_every_few_steps_a_sweep_has_the_table_of_one_thread()
    {
        int[] counts = [.. Enumerable.Range(83, 6)];
        var sweep = await client.SubmitSweepAsync(Square, counts, new() { Name = "stuttering", Runs = 3 });
        var cancels = 0;
        while (sweep.State == StudyState.Running)
        {
            var progress = Progress(sweep);
            await client
                .WatchSweepAsync(sweep.Name)
                .FirstAsync(now => Progress(now) >= progress + 3 || now.State != StudyState.Running);
            cancels += (await client.CancelSweepAsync(sweep.Name)).State == StudyState.Cancelled ? 1 : 0;
            Assert.DoesNotContain(await client.ListAsync(), study => study.State == StudyState.Running);
            sweep = await client.ResumeSweepAsync(sweep.Name);
        }

        Assert.NotEqual(0, cancels);
        Assert.Equal(SerialSweep.Radii(counts, 3), sweep.Rows.Select(row => row.Radius!.Value));

        static int Progress(SweepStatus of) => of.Rows.Sum(row => (int)row.Stage);
    }

    [Fact]
    public async Task The_same_name_adds_counts_and_raises_limits_and_another_problem_is_refused()
    {
        var options = new StudyOptions { Name = "growing", Runs = 1 };
        await Ended(await client.SubmitSweepAsync(Square, [3, 4], options));
        Assert.Equal(StudyState.Completed, (await client.SubmitSweepAsync(Square, [4], options)).State);
        await Ended(await client.SubmitSweepAsync(Square, [4, 5], options with { Runs = 2 }));
        Assert.Equal([1, 2, 2], await RunsOfRows("growing"));
        await Ended(await client.ResumeSweepAsync("growing", runs: 3));
        Assert.Equal([3, 3, 3], await RunsOfRows("growing"));

        var other = await Assert.ThrowsAsync<InputException>(() =>
            client.SubmitSweepAsync(Square, [9], options with { Seed = 2 })
        );
        var fewer = await Assert.ThrowsAsync<InputException>(() => client.ResumeSweepAsync("growing", runs: 2));
        await client.DeleteSweepAsync("growing");
        var gone = await Assert.ThrowsAsync<InputException>(() => client.GetSweepAsync("growing"));
        Assert.Equal([Refusal.Conflict, Refusal.Invalid, Refusal.Missing], [other.Kind, fewer.Kind, gone.Kind]);
        Assert.DoesNotContain(await client.ListAsync(), study =>
            study.Name.StartsWith("growing", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_row_that_is_cancelled_by_hand_keeps_the_sweep_from_completing()
    {
        await client.SubmitSweepAsync(Square, [30], new() { Name = "held", Time = TimeSpan.FromHours(1) });
        await client.WatchAsync("held/n=30").FirstAsync();
        await client.CancelAsync("held/n=30");
        var ended = await client.WatchSweepAsync("held").LastAsync();
        Assert.Equal(StudyState.Cancelled, ended.State);
        Assert.Contains("n = 30", ended.Note, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_deleted_row_is_computed_again_when_its_sweep_is_resumed()
    {
        await Ended(await client.SubmitSweepAsync(Square, [6, 7], new() { Name = "gapped", Runs = 1 }));
        await client.DeleteAsync("gapped/n=7");
        await Ended(await client.ResumeSweepAsync("gapped"));
        Assert.Equal([1, 1], await RunsOfRows("gapped"));
    }

    [Fact]
    public async Task More_time_is_added_once_however_often_the_call_is_repeated()
    {
        await client.SubmitSweepAsync(Square, [31], new() { Name = "timed", Time = TimeSpan.FromHours(8) });
        var grain = cluster.Grains.GetGrain<ISweepGrain>("timed");
        var extension = new SweepExtension(Guid.NewGuid(), null, TimeSpan.FromHours(1), false);
        await grain.Resume(extension);
        await grain.Resume(extension);
        await client.CancelSweepAsync("timed");
        Assert.Equal(9 * 3600, (await cluster.Records.Sweep("timed").Read())!.Rows[0].Limits.Seconds);
    }

    private async Task Ended(SweepStatus sweep) =>
        Assert.Equal(StudyState.Completed, (await client.WatchSweepAsync(sweep.Name).LastAsync()).State);

    private async Task<IEnumerable<long>> RunsOfRows(string sweep) =>
        (await client.GetRowStudiesAsync((await client.GetSweepAsync(sweep)).Rows, default)).Select(study =>
            study!.RunsFinished
        );
}
