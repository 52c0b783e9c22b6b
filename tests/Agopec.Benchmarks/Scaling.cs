using System.Diagnostics;
using System.Globalization;
using Agopec.Core.Questions;
using Agopec.Core.Runs;
using Agopec.Core.Search.Stages;
using Agopec.Silo.Storage;
using Agopec.Silo.Studies;

namespace Agopec.Benchmarks;

/// <summary>
/// What a cluster buys, on a simulated clock. Real runs are computed one after another, and each ends at its start plus
/// its measured cost. They go out by the real <see cref="RunQueue"/> and build on the real elite. Messages and storage
/// cost nothing here, and an answer counts when its run ends.
/// </summary>
internal sealed class Scaling(Instance instance, long seed)
{
    /// <summary>A figure within this share of the target has reached it.</summary>
    private const double Closeness = 1e-9;

    /// <summary>The runs that depend on nothing, by their index. Every width has the same ones.</summary>
    private readonly Dictionary<long, (Verified Found, double Seconds)> fresh = [];

    /// <param name="args">The problem's file, one thread's seconds, the number of seeds, and the numbers of
    /// threads.</param>
    public static Task Run(string[] args)
    {
        var instance = new Instance(ProblemFile.Load(args[0]));
        var seconds = double.Parse(args[1], CultureInfo.InvariantCulture);
        for (var seed = 1; seed <= int.Parse(args[2], CultureInfo.InvariantCulture); seed++)
        {
            var scaling = new Scaling(instance, seed);
            var alone = scaling
                .Ends(1, Cooperation.Standard)
                .TakeWhile((end, runs) => runs == 0 || end.At <= seconds)
                .ToList();
            var target = alone.Max(end => end.Merit);
            var needed = alone.First(end => Reaches(end.Merit, target)).At;
            Console.WriteLine(
                $"seed {seed}: one thread has {Math.Abs(target):G10} after {needed:F1} s, of {alone.Count} runs in {seconds} s"
            );
            foreach (var threads in args[3..].Select(text => int.Parse(text, CultureInfo.InvariantCulture)))
                Console.WriteLine(
                    $"  {threads} threads: {Sooner(threads, Cooperation.AtWidth(threads))}; independent: {Sooner(threads, null)}"
                );

            // The wait is given up once the threads together have had ten times the one thread's time.
            string Sooner(int threads, Cooperation? rule) =>
                scaling
                    .Ends(threads, rule)
                    .TakeWhile((end, runs) => runs < threads || end.At * threads <= 10 * seconds)
                    .FirstOrDefault(end => Reaches(end.Merit, target))
                    is { At: > 0 and var at }
                    ? $"{at:F2} s, {needed / at:F1} times sooner"
                    : "not reached";
        }

        return Task.CompletedTask;
    }

    private static bool Reaches(double merit, double target) => merit >= target - Closeness * Math.Abs(target);

    /// <summary>When each run ends, and the merit of its answer, without end.</summary>
    private IEnumerable<(double At, double Merit)> Ends(int threads, Cooperation? rule)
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
        PriorityQueue<(Member Run, Point[] Centres), double> underWay = new();
        for (var now = 0.0; ; )
        {
            while (
                underWay.Count < threads
                && queue.Next(long.MaxValue, queue.FirstOpen) is { } index
                && queue.IsOpen(index)
            )
            {
                queue.Renew(index, 0);
                var plan = elite?.For(seed, index);
                var (found, cost) = Computed(
                    index,
                    plan?.With(Array.ConvertAll(plan.Parents, parent => layouts[parent]), instance.Question)
                        ?? Inheritance.None
                );
                underWay.Enqueue((new(index, plan?.Family ?? index, instance.Score(found)), found.Centres), now + cost);
            }

            underWay.TryDequeue(out var ended, out now);
            queue.Close(ended.Run.Index);
            layouts[ended.Run.Index] = ended.Centres;
            elite?.Add(ended.Run);
            elite?.Prune(queue.FirstOpen);
            yield return (now, instance.Question.Merit(ended.Run.Score));
        }
    }

    private (Verified Found, double Seconds) Computed(long index, Inheritance inheritance)
    {
        var isFresh = inheritance is { IsFresh: true, Kind: InheritanceKind.Own };
        if (isFresh && fresh.TryGetValue(index, out var known))
            return known;

        var clock = Stopwatch.StartNew();
        var run = new Run(instance, new(Method.Refined, seed, index) { Inheritance = inheritance });
        run.Continue(default);
        var outcome = (run.Conclude(), clock.Elapsed.TotalSeconds);
        return isFresh ? fresh[index] = outcome : outcome;
    }
}
