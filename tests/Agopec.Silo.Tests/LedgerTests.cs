using Agopec.Contracts;
using Agopec.Core.Questions;
using Agopec.Core.Runs;
using Agopec.Silo.Storage;
using Agopec.Silo.Studies;

namespace Agopec.Silo.Tests;

public class LedgerTests
{
    private readonly ManualClock clock = new();

    [Fact]
    public void Each_index_is_given_once_and_recorded_once()
    {
        var ledger = Open(new(3, null, null));
        Assert.Equal([0, 1, 2, null], Enumerable.Range(0, 4).Select(_ => ledger.Lease()));
        foreach (var index in new[] { 1, 1, 0, 2, 0 })
            ledger.Finish(Run(index));
        Assert.Equal([1, 0, 2], ledger.ToHead().Tail.Select(run => run.Index));
        Assert.Equal((StudyState.Completed, 3), (ledger.ToHead().State, ledger.ToHead().BestHits));
    }

    [Theory]
    [InlineData(3, 3.5)]
    [InlineData(9.8, 10)]
    [InlineData(0, 0)]
    public void Storing_counts_against_a_time_limit_where_preparing_does(double preparing, double expected)
    {
        var head = Open(new(null, 10, null)).ToHead() with { Seconds = preparing, Created = clock.GetUtcNow() };
        clock.Advance(0.5);
        var ledger = new Ledger(head, null, clock);
        ledger.CountStoring();
        Assert.Equal(expected, ledger.ToHead().Seconds);
    }

    [Fact]
    public void A_run_waits_until_those_it_builds_on_are_stored_and_fresh_ones_go_ahead()
    {
        var ledger = Open(new(23, null, null), rule: Cooperation.Standard);
        Assert.Equal([0, 1, 2, 3, 11, 22, null], Enumerable.Range(0, 7).Select(_ => ledger.Lease()));
        ledger.Finish(Run(0), 0, [0.5, 0.5]);
        ledger.Finish(Run(11), 11, [0.5, 0.5]);
        Assert.Null(ledger.Lease());
        ledger = new(ledger.ToHead(), null, clock);
        Assert.Equal([1, 2, 3, 22, 4, null], Enumerable.Range(0, 6).Select(_ => ledger.Lease()));
    }

    [Fact]
    public void A_study_with_a_failed_run_ends_as_failed_and_resume_tries_that_run_again()
    {
        var ledger = Open(new(2, null, null));
        ledger.Finish(Run(0));
        while (ledger.Lease() is { } index)
            ledger.Fail(index, "silo", "broken");
        Assert.Equal((StudyState.Failed, 1), (ledger.ToHead().State, ledger.ToHead().Failed));
        ledger.Resume(new(2, null, null), 1);
        ledger = new(ledger.ToHead(), null, clock);
        Assert.Equal(1, ledger.Lease());
        ledger.Finish(Run(1));
        var head = ledger.ToHead();
        Assert.Equal(
            (StudyState.Completed, 2, 0, 0.1),
            (head.State, head.Finished, head.Failed, head.Redone!.Single().Measured)
        );
    }

    [Fact]
    public void A_run_that_a_silo_declines_stays_open_and_fails_the_study_only_if_no_other_silo_works()
    {
        var ledger = Open(new(2, null, null));
        var elsewhere = ledger.Lease()!.Value;
        for (var attempt = 0; attempt < 10; attempt++)
            ledger.Decline(ledger.Lease()!.Value, "no memory");
        ledger.Finish(Run(elsewhere));
        Assert.True(ledger.IsRunning);
        while (ledger.Lease() is { } index)
            ledger.Decline(index, "no memory");
        Assert.Equal((StudyState.Failed, 1), (ledger.ToHead().State, Assert.Single(ledger.ToHead().Open)));
    }

    [Fact]
    public void Declines_do_not_fail_a_study_while_another_silo_is_only_slow_to_renew_its_lease()
    {
        var ledger = Open(new(1, null, null));
        _ = ledger.Lease("large");
        clock.Advance(Ledger.LeaseLife.TotalSeconds + 1);
        DeclineOften();
        Assert.True(ledger.IsRunning);

        clock.Advance(AbleSilos.LongestSilence.TotalSeconds);
        DeclineOften();
        Assert.Equal(StudyState.Failed, ledger.ToHead().State);

        void DeclineOften()
        {
            for (var attempt = 0; attempt < 10 && ledger.Lease("small") is { } index; attempt++)
                ledger.Decline(index, "no memory", "small");
        }
    }

    [Fact]
    public void A_silent_run_is_given_out_again_and_a_renewed_one_is_not()
    {
        var ledger = Open(new(2, null, null));
        _ = ledger.Lease();
        _ = ledger.Lease();
        clock.Advance(3);
        ledger.Renew(1);
        clock.Advance(3);
        Assert.Equal([0, null], new[] { ledger.Lease(), ledger.Lease() });
    }

    [Fact]
    public void After_a_restart_a_result_that_was_never_stored_as_given_out_leaves_no_gap()
    {
        var ledger = Open(new(4, null, null));
        ledger.Finish(Run(2));
        ledger = new(ledger.ToHead(), null, clock);
        Assert.Equal([0, 1, 3, null], Enumerable.Range(0, 4).Select(_ => ledger.Lease()));
    }

    [Fact]
    public void The_incumbent_is_the_largest_radius_and_ties_go_to_the_earlier_run()
    {
        var ledger = Open(new(9, null, null));
        foreach (var (radius, run) in new[] { (0.2, 5), (0.1, 0), (0.2, 3), (0.2, 4) })
            ledger.Consider(Packing(radius), run);
        Assert.Equal(
            (0.2, 3, 2),
            (ledger.Best!.Incumbent.Measured, ledger.Best.Incumbent.Run, ledger.Best.Incumbent.Version)
        );
    }

    [Fact]
    public void Time_counts_only_while_silos_work_and_the_end_waits_for_their_best()
    {
        var ledger = Open(new(null, 10, null));
        clock.Advance(1000);
        ledger.Lease();
        clock.Advance(1000);
        Assert.Equal(0, ledger.Lease());
        Assert.Equal(Ledger.LeaseLife.TotalSeconds, ledger.ToHead().Seconds);
        for (var second = 0; second < 5; second++, clock.Advance(1))
            Assert.Equal(Order.Continue, ledger.Renew(0));
        clock.Advance(2);
        Assert.Equal(Order.Conclude, ledger.Renew(0));
        ledger.Consider(Packing(0.1), 0);
        Assert.True(ledger.IsRunning);
        ledger.Release(0);
        Assert.Equal(StudyState.Completed, ledger.ToHead().State);
    }

    [Fact]
    public void A_cancelled_study_resumes_with_its_unfinished_runs()
    {
        var ledger = Open(new(5, null, null));
        ledger.Lease();
        ledger.Cancel();
        Assert.Null(ledger.Lease());
        ledger.Release(0);
        Assert.Equal(StudyState.Cancelled, ledger.ToHead().State);
        ledger.Resume(new(5, null, null));
        Assert.Equal(0, ledger.Lease());
    }

    [Fact]
    public void A_run_that_throws_is_tried_three_times_and_then_recorded_with_its_cause()
    {
        var ledger = Open(new(1, null, null));
        var attempts = 0;
        for (; ledger.Lease() is { } index; attempts++)
            ledger.Fail(index, "silo", "broken");
        Assert.Equal(
            (3, StudyState.Failed, "broken"),
            (attempts, ledger.ToHead().State, ledger.ToHead().Tail.Single().Error)
        );
    }

    [Fact]
    public void When_counting_more_circles_beat_a_larger_radius_unless_they_do_not_fit()
    {
        var ledger = Open(new(9, null, null), wanted: 0.1);
        ledger.Consider(Packing(0.3, 2), 0);
        ledger.Consider(Packing(0.1, 4), 1);
        ledger.Consider(Packing(0.09, 5), 2);
        Assert.Equal(1, ledger.Best!.Incumbent.Run);
    }

    [Fact]
    public void Each_silo_is_credited_with_its_own_part_of_a_run_and_the_list_of_silos_stays_short()
    {
        var ledger = Open(new(1000, null, null));
        ledger.Lease("first");
        clock.Advance(2);
        ledger.Release(0);
        ledger.Lease("silo");
        clock.Advance(3);
        ledger.Finish(Run(0));
        ledger.Lease("first");
        Assert.Equal(
            [("first", 0, 2, "1"), ("silo", 1, 3, "")],
            ledger.Silos!.Select(silo => (silo.Name, silo.Runs, silo.Seconds, string.Join(' ', silo.Active))).Order()
        );

        for (var job = 1; job < 900; job++)
            ledger.Finish(Run(job) with { Silo = $"job {job}" });
        Assert.Equal((201, 900), (ledger.ToHead().Silos!.Length, ledger.ToHead().Silos!.Sum(silo => silo.Runs)));
    }

    [Fact]
    public void A_change_in_the_last_digits_is_no_gain()
    {
        var ledger = Open(new(10, null, null));
        ledger.Lease();
        foreach (var (run, radius) in new[] { 0.1, 0.125, 0.125 + 1e-16 }.Index())
        {
            clock.Advance(1);
            ledger.Consider(Packing(radius), run);
        }

        var gain = ledger.Best!.LastGain!;
        Assert.Equal((2, 1, 2), (gain.To.Seconds, gain.Run, ledger.Best.Incumbent.Run));
        Assert.Equal(0.25, gain.Share!.Value, 1e-12);
        Assert.Equal(
            gain with
            {
                Run = null,
            },
            BestHistory.LastGain(ledger.Best with { LastGain = null }, new LargestRadius())
        );
    }

    [Fact]
    public void The_runs_that_reached_the_best_are_counted_alike_in_any_order() =>
        Gen.Select(Gen.Int[0, 3], Gen.Bool, Gen.Int)
            .Array[1, 12]
            .Holds(
                runs =>
                {
                    var ledger = Open(new(100, null, null));
                    foreach (var (index, (level, hadOwnStart, _)) in runs.Index().OrderBy(run => run.Item.Item3))
                        ledger.Finish(
                            Run(index) with
                            {
                                Measured = 0.1 * (1 + 7e-10 * level),
                            },
                            hadOwnStart ? index : 99
                        );

                    var best = runs.Max(run => run.Item1);
                    Assert.Equal(
                        Math.Max(1, runs.Count(run => run.Item2 && run.Item1 >= best - 1)),
                        ledger.ToHead().BestHits
                    );
                },
                count: 500
            );

    private static StoredRun Run(long index) => new(index, 0.1, 1, "silo", 1, 1);

    [Theory]
    [InlineData(5, StudyState.Completed)]
    [InlineData(4, StudyState.Running)]
    public void A_bound_ends_a_study_when_it_is_reached_but_not_when_it_is_refuted(int bound, StudyState state)
    {
        var ledger = Open(new(null, 1000, null), wanted: 0.1);
        ledger.CorrectBound(bound);
        ledger.Consider(Packing(0.1, 5), 0);
        Assert.Equal((state, bound == 4), (ledger.ToHead().State, ledger.HasRefutedBound));
    }

    [Theory]
    [InlineData(0.2, 1)]
    [InlineData(0.1, 0)]
    public void A_new_solver_keeps_the_elite_unless_the_incumbent_was_overrated(double remeasured, int members)
    {
        var ledger = Open(new(9, null, null), rule: Cooperation.Standard);
        ledger.Lease();
        ledger.Consider(Packing(0.2), 0);
        ledger.Finish(Run(0), 0, [0.5, 0.5]);
        ledger.Adopt(solverVersion: 99, Packing(remeasured));
        Assert.Equal((remeasured, members), (ledger.Best!.Incumbent.Measured, ledger.ToHead().Elite!.Length));
    }

    [Fact]
    public void Past_its_time_a_study_waits_only_briefly_for_its_runs_but_always_for_a_first_answer()
    {
        var ledger = Open(new(null, 10, null));
        var run = ledger.Lease()!.Value;
        Assert.Equal(Order.Conclude, After(10.5));
        Assert.Equal(Order.Conclude, After(20));

        ledger.Consider(Packing(0.1), run);
        Assert.Equal(Order.SetAside, After(0.1));
        After(1);
        Assert.Equal(StudyState.Completed, ledger.ToHead().State);

        Order After(double seconds)
        {
            for (var passed = 0.0; passed < seconds; passed += 0.1)
            {
                clock.Advance(0.1);
                ledger.Renew(run);
            }

            return ledger.OrderFor(run);
        }
    }

    [Fact]
    public void A_cancelled_study_ends_within_two_seconds_whatever_its_runs_do()
    {
        var ledger = Open(new(null, 1000, null));
        var run = ledger.Lease()!.Value;
        ledger.Cancel();
        for (var tick = 0; tick < 18; tick++)
        {
            clock.Advance(0.1);
            ledger.Renew(run);
        }

        Assert.Equal(StudyState.Cancelled, ledger.ToHead().State);
    }

    private static Packing Packing(double radius, int count = 1) =>
        new() { Radius = radius, Centers = new Point[count] };

    private Ledger Open(StudyLimits limits, double? wanted = null, Cooperation? rule = null)
    {
        var head = new StudyHead(
            "id",
            "name",
            "digest",
            Method.Refined,
            1,
            default,
            wanted is null ? 1 : null,
            wanted,
            null
        )
        {
            Limits = limits,
            Cooperation = rule,
            Open = [],
            Tail = [],
        };
        return new(head, null, clock);
    }
}
