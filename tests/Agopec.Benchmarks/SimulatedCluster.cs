using Agopec.Core.Questions;
using Agopec.Core.Runs;
using Agopec.Core.Search.Stages;
using Agopec.Silo.Storage;
using Agopec.Silo.Studies;

namespace Agopec.Benchmarks;

/// <summary>
/// One study on a simulated clock. The steps of real runs are computed one after another, and each ends at its start
/// plus the processor time that it took. The runs go out by the real <see cref="RunQueue"/> and build on the real
/// elite. Messages and storage cost nothing.
/// </summary>
internal sealed class SimulatedCluster(Instance instance, long seed)
{
    /// <summary>
    /// The runs that depend on nothing, by their index. They are computed once, for any number of threads.
    /// </summary>
    private readonly Dictionary<long, TimedRun> fresh = [];

    public Instance Instance => instance;

    public long Seed => seed;

    /// <summary>The end of each step, and the merit of the study's best answer then. The series has no end.</summary>
    /// <param name="threads">The threads of the cluster.</param>
    /// <param name="rule">Null for independent runs.</param>
    public IEnumerable<(double At, double Merit)> Steps(int threads, Cooperation? rule)
    {
        var queue = new RunQueue(
            new StudyHead("", "", "", Method.Refined, seed, default, null, null, null)
            {
                Limits = new(null, null, null),
                Open = [],
                Tail = [],
                Cooperation = rule,
            }
        );
        var elite = rule is null ? null : new Elite(rule, []);
        Dictionary<long, Point[]> layouts = [];
        PriorityQueue<Work, double> underWay = new();
        var (now, best) = (0.0, double.NegativeInfinity);
        while (true)
        {
            while (
                underWay.Count < threads
                && queue.Next(long.MaxValue, queue.FirstOpen) is { } index
                && queue.IsOpen(index)
            )
            {
                queue.Renew(index, 0);
                var inherited = elite?.For(seed, index);
                var parents = Array.ConvertAll(inherited?.Parents ?? [], parent => layouts[parent]);
                var plan = new RunPlan(Method.Refined, seed, index)
                {
                    Inheritance = inherited?.With(parents, instance.Question) ?? Inheritance.None,
                };
                Begin(new(index, inherited?.Family ?? index, RunOf(plan), Step: 0));
            }

            underWay.TryDequeue(out var work, out now);
            var step = work!.Run.Step(work.Step);
            if (step.Best is { } shown)
                best = Math.Max(best, instance.Question.Merit(instance.Score(shown)));
            yield return (now, best);

            if (!step.IsLast)
            {
                Begin(work with { Step = work.Step + 1 });
                continue;
            }

            queue.Close(work.Index);
            layouts[work.Index] = step.Best!.Centres;
            elite?.Add(new(work.Index, work.Family, instance.Score(step.Best)));
            elite?.Prune(queue.FirstOpen);
        }

        void Begin(Work next) => underWay.Enqueue(next, now + next.Run.Step(next.Step).Seconds);
    }

    private TimedRun RunOf(RunPlan plan)
    {
        if (plan.Inheritance is not { IsFresh: true, Kind: InheritanceKind.Own })
            return new(instance, plan);
        fresh.TryAdd(plan.Index, new(instance, plan));
        return fresh[plan.Index];
    }

    /// <summary>A step of a run that a thread is busy with.</summary>
    private sealed record Work(long Index, long Family, TimedRun Run, int Step);

    /// <summary>A run whose steps are computed and timed when they are first asked for.</summary>
    private sealed class TimedRun(Instance instance, RunPlan plan)
    {
        private readonly List<(double Seconds, Verified? Best, bool IsLast)> steps = [];
        private Run? run;

        public (double Seconds, Verified? Best, bool IsLast) Step(int number)
        {
            if (number < steps.Count)
                return steps[number];

            var before = Environment.CpuUsage.TotalTime;
            run ??= new(instance, plan);
            run.Advance(default);
            var isLast = run.State.Done;
            var best = isLast ? run.Conclude() : run.State.Best;
            steps.Add(((Environment.CpuUsage.TotalTime - before).TotalSeconds, best, isLast));
            if (isLast)
                run = null;
            return steps[number];
        }
    }
}
