using System.Diagnostics;
using Agopec.Core.Questions;
using Agopec.Core.Search.Compression;

namespace Agopec.Benchmarks;

/// <summary>A layout half way to rest, from which the same steps can be taken again and again.</summary>
internal sealed class Bench
{
    public const int Steps = 60;
    private readonly Lbfgs<Springs> minimiser;
    private readonly Point[] centres;
    private readonly double radius;

    public Bench(Problem problem, int count)
    {
        var metric = new Instance(problem).Metric;
        var random = new SeededRandom(1);
        minimiser = new(metric.Springs(count));
        minimiser.Energy.Unit = metric.Domain.TypicalRadius(count);
        minimiser.Energy.Pressure = 0.03;
        var starts = metric.Starts(minimiser.Energy, count);
        centres = starts.Jittered(starts.Random(random, 3, default), minimiser.Energy.Unit, random);
        minimiser.Load(centres, count, minimiser.Energy.Unit);
        minimiser.Descend(Steps, 0, default);
        minimiser.Read(centres);
        radius = minimiser.Extent;
    }

    public static async Task<double> Seconds(Func<Task> act)
    {
        var began = Stopwatch.GetTimestamp();
        await act();
        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    }

    public static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToArray();
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    /// <summary>
    /// The median time of a step of each, in microseconds. They take turns, so that a change in the machine's speed
    /// meets all alike.
    /// </summary>
    public static double[] Compare(params Bench[] benches)
    {
        var rounds = Enumerable.Range(0, 15).Select(_ => Array.ConvertAll(benches, Time)).ToList()[2..];
        return [.. benches.Select((_, k) => Median(rounds.Select(round => round[k])) / Steps * 1e6)];

        static double Time(Bench bench) => Seconds(() => Task.FromResult(bench.Relax())).Result;
    }

    /// <summary>Builds the neighbour lists and takes <see cref="Steps"/> steps, as a hop does.</summary>
    public double Relax()
    {
        minimiser.Load(centres, centres.Length, radius);
        minimiser.Descend(Steps / 2, 0, default);
        minimiser.Descend(Steps / 2, 0, default);
        return minimiser.Enthalpy;
    }
}
