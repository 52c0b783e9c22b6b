using Agopec.Contracts;
using Agopec.Silo.Storage;
using Agopec.Silo.Sweeps;

namespace Agopec.Silo.Tests;

/// <summary>The real plan, with steps that only pretend, in any order and on any number of threads.</summary>
public class SweepPlanTests
{
    [Fact]
    public void In_any_order_and_through_any_restart_a_row_reads_its_neighbours_after_their_runs_and_before_they_change() =>
        Gen.Select(Gen.Int[1, 400].HashSet[1, 40], Gen.Int[0, 64], Gen.Int)
            .Holds(
                drawn =>
                {
                    var (counts, threads, seed) = drawn;
                    var random = new Random(seed);
                    var head = Head(counts.Order(), new(2, null, null));
                    var plan = new SweepPlan(head);
                    HashSet<int> ownRunsEnded = [];
                    HashSet<int> changed = [];
                    List<int> underWay = [];
                    while (plan.Outcome is null)
                    {
                        foreach (var row in plan.Start(threads))
                        {
                            underWay.Add(row);
                            if (plan.Rows[row].Stage is RowStage.TakeSeeded or RowStage.CompareWithAbove)
                                changed.Add(plan.Rows[row].Count);
                        }

                        var next = underWay[random.Next(underWay.Count)];
                        var ending = plan.Rows[next];
                        if (ending.Stage == RowStage.OwnRuns)
                            ownRunsEnded.Add(ending.Count);
                        if (ending.Stage == RowStage.ReadNeighbours)
                        {
                            Assert.Subset(ownRunsEnded, plan.NeighbourCounts(next).ToHashSet());
                            Assert.Empty(changed.Intersect(plan.NeighbourCounts(next)));
                        }
                        if (ending.Stage == RowStage.CompareWithAbove)
                            Assert.All(plan.Rows.Skip(next + 1), above => Assert.Equal(RowStage.Finished, above.Stage));
                        plan.Advance(next, ending);
                        underWay.Remove(next);

                        if (random.Next(20) == 0)
                        {
                            plan = new(head with { Rows = [.. plan.Rows] });
                            underWay.Clear();
                        }
                    }
                    Assert.All(plan.Rows, row => Assert.Equal(RowStage.Finished, row.Stage));
                },
                count: 300
            );

    [Theory]
    [InlineData(1, 1024)]
    [InlineData(2, 256)]
    [InlineData(4, 16)]
    public void A_wide_sweep_keeps_a_wide_cluster_busy(int runs, int threads)
    {
        var plan = new SweepPlan(Head(Enumerable.Range(1000, 5000), new(runs, null, null)));
        Dictionary<int, int> runsLeft = [];
        var ticks = 0;
        var busy = 0;

        // Each run takes one tick on one thread, and the other steps take no time.
        for (; plan.Outcome is null; ticks++)
        {
            while (plan.Start(threads) is [_, ..] started)
            {
                foreach (var row in started)
                {
                    if (plan.Rows[row].Stage is RowStage.OwnRuns or RowStage.SeededRuns)
                        runsLeft[row] =
                            plan.Rows[row].Stage == RowStage.OwnRuns ? runs : 2 * plan.NeighbourCounts(row).Length;
                    else
                        plan.Advance(row, plan.Rows[row]);
                }
            }
            foreach (
                var row in runsLeft
                    .SelectMany(study => Enumerable.Repeat(study.Key, study.Value))
                    .Take(threads)
                    .ToList()
            )
            {
                busy++;
                if (--runsLeft[row] == 0 && runsLeft.Remove(row))
                    plan.Advance(row, plan.Rows[row]);
            }
        }

        Assert.InRange((double)busy / threads / ticks, 0.9, 1);
    }

    [Fact]
    public void Rows_with_a_time_limit_do_not_share_threads()
    {
        var counts = Enumerable.Range(10, 100).ToList();
        Assert.Single(new SweepPlan(Head(counts, new(null, 60, null))).Start(256));
        Assert.Equal(25, new SweepPlan(Head(counts, new(10, 60, null))).Start(256).Count);
    }

    [Fact]
    public void A_failed_row_holds_back_only_the_rows_that_build_on_it()
    {
        var plan = new SweepPlan(Head([10, 11, 50], new(2, null, null)));
        while (plan.Start(8) is [_, ..] started)
        {
            foreach (var row in started)
            {
                if (row == 0)
                    plan.Hold(row, new(StudyState.Failed, "a cause"));
                else
                    plan.Advance(row, plan.Rows[row]);
            }
        }

        Assert.Equal(StudyState.Failed, plan.Outcome);
        Assert.Equal(
            [RowStage.OwnRuns, RowStage.ReadNeighbours, RowStage.Finished],
            plan.Rows.Select(row => row.Stage)
        );
    }

    private static SweepHead Head(IEnumerable<int> counts, StudyLimits limits) =>
        new("id", "name", Method.Refined, 1, Independent: false)
        {
            Rows = [.. counts.Select(count => new StoredRow(count, limits))],
        };
}
