using System.Globalization;
using Agopec.Core.Questions;
using Agopec.Core.Runs;

namespace Agopec.Benchmarks;

/// <summary>What a cluster buys: how much sooner its threads reach the best answer of one thread.</summary>
internal static class Scaling
{
    /// <summary>A figure within this share of the target has reached it. Under a speed, its accuracy is used.</summary>
    private const double Closeness = 1e-9;

    /// <summary>
    /// The seconds of a first study that is not measured, during which the solver's code is compiled.
    /// </summary>
    private const double WarmUpSeconds = 5;

    /// <param name="args">
    /// The problem's file; one thread's seconds; the seconds of all threads together after which a trial is given up;
    /// the seeds, with commas between them; and the numbers of threads.
    /// </param>
    public static Task Run(string[] args)
    {
        var instance = new Instance(ProblemFile.Load(args[0]));
        var seconds = double.Parse(args[1], CultureInfo.InvariantCulture);
        var mostWork = double.Parse(args[2], CultureInfo.InvariantCulture);
        _ = new SimulatedCluster(instance, seed: 0)
            .Steps(1, Cooperation.Standard)
            .First(step => step.At > WarmUpSeconds);

        foreach (var seed in args[3].Split(',').Select(Whole))
            Measure(new(instance, seed), seconds, mostWork, args[4..].Select(Whole));
        return Task.CompletedTask;

        static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);
    }

    private static void Measure(SimulatedCluster cluster, double seconds, double mostWork, IEnumerable<int> sizes)
    {
        var instance = cluster.Instance;
        var alone = cluster.Steps(1, Cooperation.Standard).TakeWhile(step => step.At <= seconds).ToList();
        var target = alone[^1].Merit;
        var closeness = instance.Problem.HasStraightPaths ? Closeness : instance.Metric.PromisedAccuracy;
        var needed = alone.Find(Reaches).At;
        Console.WriteLine($"seed {cluster.Seed}: one thread has {Math.Abs(target):G10} after {needed:F1} s");
        foreach (var threads in sizes)
        {
            Console.WriteLine($"  {threads} threads: {Sooner(threads, Cooperation.AtWidth(threads))}");
            Console.WriteLine($"  {threads} threads, independent: {Sooner(threads, null)}");
        }

        bool Reaches((double At, double Merit) step) => step.Merit >= target - closeness * Math.Abs(target);

        string Sooner(int threads, Cooperation? rule)
        {
            var limit = mostWork / threads;
            var last = cluster.Steps(threads, rule).First(step => step.At > limit || Reaches(step));
            return Reaches(last)
                ? $"{last.At:F2} s, {needed / last.At:F1} times sooner"
                : $"not in {limit:F2} s, so under {needed / limit:F1} times sooner; it had {Math.Abs(last.Merit):G10}";
        }
    }
}
