using Agopec.Core.Questions;
using Agopec.Core.Runs;
using Agopec.Core.Search.Stages;
using Agopec.Silo.Storage;
using Agopec.Silo.Studies;

namespace Agopec.Silo.Tests;

/// <summary>The real ledger, with fake runs of uneven length on a clock of its own.</summary>
public class SchedulingTests(Xunit.Abstractions.ITestOutputHelper output)
{
    [Theory]
    [InlineData(2, 300)]
    [InlineData(256, 40_000)]
    public void Threads_stay_busy_and_what_is_stored_does_not_grow(int threads, int runs)
    {
        var head = new StudyHead("id", "name", "", Method.Refined, 1, default, 100, null, null)
        {
            Limits = new(runs, null, null),
            Open = [],
            Tail = [],
            Cooperation = Cooperation.Standard,
        };
        var ledger = new Ledger(head, null, new ManualClock());
        var ending = new PriorityQueue<(long Index, InheritancePlan Inherited), double>();
        var now = 0.0;
        var busy = 0.0;
        var mostKept = (Open: 0, Elite: 0);
        HashSet<long> finished = [];
        while (true)
        {
            while (ending.Count < threads && ledger.Lease() is { } index)
            {
                var inherited = ledger.InheritanceOf(index)!;
                Assert.All(inherited.Parents, parent => Assert.Contains(parent, finished));
                var length =
                    new RunPlan(Method.Refined, 1, index)
                    {
                        Inheritance = Inheritance.None with { Best = inherited.BestMerit },
                    }.Effort * SeededRandom.For(1, index).Between(0.5, 1.5);
                busy += length;
                ending.Enqueue((index, inherited), now + length);
            }
            if (!ending.TryDequeue(out var run, out var end))
                break;
            now = end;
            Assert.True(finished.Add(run.Index));
            var radius = Math.Max(run.Inherited.CutoffMerit, 1) + SeededRandom.For(2, run.Index).Between(-1, 0.1) / 100;
            ledger.Finish(new(run.Index, radius, 100, "silo", 1, 2), run.Inherited.Family, []);

            // Results that arrive together share a write.
            if (finished.Count % (1 + threads / 32) > 0 && ending.Count > threads / 2)
                continue;
            ledger.Unstored();
            var stored = ledger.ToHead();
            ledger.Stored(stored);
            ledger.Paged(stored.Paged + stored.Tail.Length);
            mostKept = (Math.Max(mostKept.Open, stored.Open.Length), Math.Max(mostKept.Elite, stored.Elite!.Length));
        }

        output.WriteLine($"{threads} threads were {busy / threads / now:P1} busy; at most {mostKept} were kept");
        Assert.Equal(runs, finished.Count);
        Assert.InRange(busy / threads / now, 0.9, 1);
        Assert.InRange(mostKept.Open, 1, threads + 1);
        Assert.InRange(mostKept.Elite, 1, Cooperation.Standard.MostLag / 2);
    }
}
