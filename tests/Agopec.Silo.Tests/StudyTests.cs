using Agopec.Contracts;
using Agopec.Core.Runs;
using Agopec.Silo.Studies;

namespace Agopec.Silo.Tests;

public class StudyTests(TwoSilos cluster) : IClassFixture<TwoSilos>
{
    private static readonly Problem Thirty = KnownField.Square with { Count = 30 };
    private readonly AgopecClient client = cluster.Client;

    [Fact]
    public async Task Two_silos_share_the_runs_and_get_what_one_thread_would()
    {
        await client.SubmitAsync(
            Thirty,
            new()
            {
                Name = "shared",
                Runs = 12,
                Seed = 5,
                Independent = true,
            }
        );
        var stream = await client.WatchAsync("shared").ToListAsync();
        var runs = await client.GetRunsAsync("shared").OrderBy(run => run.Index).ToListAsync();
        var alone = Enumerable.Range(0, 12).Select(index => new Solver(Thirty).Run(index, 5)).ToList();
        Assert.Equal(alone.Select(packing => packing.Radius), runs.Select(run => run.Radius!.Value));
        Assert.Equal(alone.MaxBy(packing => packing.Radius)!.Centers, stream[^1].Packing.Centers);
        Assert.Equal(
            stream.Select(result => result.Packing.Radius).Order(),
            stream.Select(result => result.Packing.Radius)
        );
    }

    [Fact]
    public async Task Every_silo_takes_runs_of_a_study_that_lasts()
    {
        await client.SubmitAsync(Thirty, new() { Name = "lasting", Time = TimeSpan.FromHours(1) });
        await Workspace.Until(
            async () => (await client.GetStatusAsync("lasting")).Silos.Count(silo => silo.Runs > 0) == 2,
            "a run from each silo"
        );
        await client.CancelAsync("lasting");
        var live = (await client.GetSilosAsync()).Select(silo => silo.Name).Order();
        var finishers = await client.GetRunsAsync("lasting").Select(run => run.Silo).Distinct().Order().ToListAsync();
        Assert.Equal(live, finishers);
    }

    [Fact]
    public async Task Cooperating_runs_on_two_silos_are_those_of_one_thread()
    {
        await client.SubmitAsync(Thirty, new() { Name = "elite", Runs = 40 });
        await client.WatchAsync("elite").LastAsync();
        var alone = new SerialStudy(new(Thirty), 1, Cooperation.Standard).Runs().Take(40).ToList();
        Assert.Contains(alone, run => run.Inherited!.Parents.Length == 2);
        Assert.Equal(
            alone.Select(run => run.Packing.Measured),
            await client.GetRunsAsync("elite").OrderBy(run => run.Index).Select(run => run.Radius!.Value).ToListAsync()
        );
    }

    [Fact]
    public async Task A_name_belongs_to_one_problem_until_it_is_deleted()
    {
        const string name = "a/b <i>é</i> %2F '\"";
        var options = new StudyOptions { Name = name, Runs = 1 };
        Assert.Equal((await client.SubmitAsync(Thirty, options)).Id, (await client.SubmitAsync(Thirty, options)).Id);
        await Assert.ThrowsAsync<InputException>(() => client.SubmitAsync(Thirty with { Count = 4 }, options));
        await Assert.ThrowsAsync<InputException>(() => client.SubmitAsync(Thirty, options with { Seed = 2 }));
        await client.DeleteAsync(name);
        Assert.DoesNotContain(await client.ListAsync(), study => study.Name == name);
        Assert.Equal(
            Refusal.Missing,
            (await Assert.ThrowsAsync<InputException>(() => client.GetStatusAsync(name))).Kind
        );
        Assert.Equal(4, (await client.SubmitAsync(Thirty with { Count = 4 }, options)).Count);
    }

    [Fact]
    public async Task A_small_study_gets_past_a_large_one_whose_runs_then_end_as_if_undisturbed()
    {
        var large = KnownField.Square with { Count = 900 };
        await client.SubmitAsync(large, new() { Name = "large", Runs = 1000 });
        await Workspace.Until(async () => (await client.GetStatusAsync("large")).RunsActive == 2, "both threads");
        await client.SubmitAsync(KnownField.Square with { Count = 5 }, new() { Name = "small", Runs = 2 });
        await client.WatchAsync("small").LastAsync();
        Assert.Equal(StudyState.Cancelled, (await client.CancelAsync("large")).State);
        Assert.NotNull(await client.GetResultAsync("large"));

        await client.ResumeAsync("large");
        await Workspace.Until(
            async () => await client.GetRunsAsync("large").AnyAsync(run => run.Index == 0),
            "the first run"
        );
        await client.CancelAsync("large");
        Assert.Equal(
            new Solver(large).Run(0).Radius,
            (await client.GetRunsAsync("large").SingleAsync(run => run.Index == 0)).Radius
        );
    }

    [Fact]
    public async Task Each_limit_ends_a_study_and_resume_can_lift_it()
    {
        await client.SubmitAsync(Thirty, new() { Name = "limits", Target = 0.05 });
        Assert.True((await client.WatchAsync("limits").LastAsync()).Packing.Radius >= 0.05);
        await client.ResumeAsync("limits", moreTime: TimeSpan.FromSeconds(0.5));
        await client.WatchAsync("limits").LastAsync();
        var timed = await client.GetStatusAsync("limits");
        Assert.True(timed is { State: StudyState.Completed, Target: null } && timed.Elapsed >= timed.TimeLimit);
        await client.ResumeAsync("limits", runs: timed.RunsFinished + 3);
        await client.WatchAsync("limits").LastAsync();
        Assert.InRange(
            (await client.GetStatusAsync("limits")).RunsFinished,
            timed.RunsFinished + 3,
            timed.RunsFinished + 5
        );
    }

    [Fact]
    public async Task A_change_that_a_command_made_in_the_store_by_itself_reaches_a_live_coordinator()
    {
        await client.SubmitAsync(Thirty, new() { Name = "shared store", Runs = 1 });
        await client.WatchAsync("shared store").LastAsync();
        await Workspace.Until(
            async () =>
                (await cluster.Records.Catalog("all", () => false).Read())!.Contains(new("shared store", false)),
            "its listing"
        );

        var outside = new StudyStore(cluster.Records, "shared store", TimeProvider.System);
        await outside.Load();
        outside.Ledger!.Resume(new(3, null, null));
        await outside.Commit();
        await new NameList(cluster.Records, "all", own: [], runsEvery: false).List("shared store", running: true);
        await Workspace.Until(
            async () => (await cluster.Records.Head("shared store").Read())!.Finished == 3,
            "two more runs"
        );
        Assert.Equal(3, (await client.GetStatusAsync("shared store")).Silos.Sum(silo => silo.Runs));
    }

    [Fact]
    public async Task A_false_bound_that_an_earlier_version_stored_is_corrected()
    {
        var cross = Shape.Polygon([
            new(-355, -5),
            new(-5, -5),
            new(-5, -355),
            new(5, -355),
            new(5, -5),
            new(355, -5),
            new(355, 5),
            new(5, 5),
            new(5, 355),
            new(-5, 355),
            new(-5, 5),
            new(-355, 5),
        ]);
        await client.SubmitAsync(new Problem(cross) { Spacing = 500 }, new() { Name = "cross", Runs = 1 });
        await client.WatchAsync("cross").ToListAsync();

        var record = cluster.Records.Head("cross");
        await record.Write((await record.Read())! with { Bound = 3, BoundVersion = 0 });
        await Workspace.Until(
            async () =>
            {
                Assert.Equal(4, (await client.GetStatusAsync("cross")).UpperBound);
                return (await cluster.Records.Head("cross").Read())! is { Bound: 4, HasOutdatedBound: false };
            },
            "the corrected bound to be stored"
        );
    }

    [Fact]
    public async Task A_false_claim_never_becomes_the_incumbent_and_another_solver_gets_no_runs()
    {
        var status = await client.SubmitAsync(
            KnownField.Square with
            {
                Count = 2,
            },
            new() { Name = "honest", Time = TimeSpan.FromHours(1) }
        );
        var coordinator = cluster.Grains.GetGrain<IRunCoordinator>("honest");
        Assert.Null(await coordinator.Lease(Core.Runs.Run.SolverVersion + 1, "other", atOnce: true));
        var run = new RunId(status.Id, 0, Core.Runs.Run.SolverVersion);
        await Assert.ThrowsAsync<RefusalException>(() => coordinator.Report(run, new(2, 0.4, [0.3, 0.3, 0.7, 0.7])));
        await Assert.ThrowsAsync<RefusalException>(() =>
            coordinator.Report(run, new(3, 0.1, [0.2, 0.2, 0.5, 0.5, 0.8, 0.8]))
        );
        await Workspace.Until(async () => (await client.GetStatusAsync("honest")).RunsFinished > 0, "an honest run");
        var radius = Assert.NotNull((await client.CancelAsync("honest")).Radius);
        Assert.Equal(1 / (2 + Math.Sqrt(2)), radius, 1e-9);
    }

    [Theory]
    [InlineData("""{"container": {"circle": [0, 0, 1]}, "n": 2000000}""", "limit")]
    [InlineData("""{"container": {"circle": [0, 0, 1]}, "radius": 1e-9}""", "limit")]
    [InlineData("""{"container": {"file": "region.wkt"}, "n": 2}""", "self-contained")]
    [InlineData("""{"container": {"circle": [0, 0, 1]}, "speed": "x", "n": 2}""", "positive")]
    public async Task A_silo_checks_a_problem_whatever_the_client_did(string problem, string message)
    {
        var refusal = await Assert.ThrowsAsync<RefusalException>(() =>
            cluster
                .Grains.GetGrain<IStudyGrain>("raw")
                .Submit(new(new(problem, null), Method.Refined, 1, new(1, null, null)))
        );
        Assert.Contains(message, refusal.ToInput().Message, StringComparison.Ordinal);
    }
}
