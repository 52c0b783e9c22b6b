using System.Diagnostics;
using System.Globalization;

namespace Agopec.Benchmarks;

/// <summary>
/// How close the refined method gets to a known radius, and how soon, with the runs of a study taken one after another.
/// </summary>
internal static class TimeToTarget
{
    private const int Seeds = 5;

    public static Task Run(string[] args)
    {
        var numbers = Array.ConvertAll(args[1..], text => double.Parse(text, CultureInfo.InvariantCulture));
        var solver = new Solver(ProblemFile.Load(args[0]) with { Count = (int)numbers[0], Radius = null });
        var target = numbers[1];
        var limit = TimeSpan.FromSeconds(numbers[2]);
        var gaps = new List<double>();
        var times = new List<double>();
        for (var seed = 1; seed <= Seeds; seed++)
        {
            using var deadline = new CancellationTokenSource(limit);
            var clock = Stopwatch.StartNew();
            var gap = 1.0;

            // Published radii have ten digits.
            for (var index = 0; gap > 5e-9 && !deadline.IsCancellationRequested; index++)
                gap = Math.Min(gap, 1 - solver.Run(index, seed, Method.Refined, deadline.Token).Radius / target);
            gaps.Add(gap);
            times.Add(gap > 5e-9 ? double.PositiveInfinity : clock.Elapsed.TotalSeconds);
        }

        Console.WriteLine(
            $"{Path.GetFileNameWithoutExtension(args[0])}, n = {numbers[0]}: reached by {times.Count(double.IsFinite)} of {Seeds} seeds; "
                + $"median time {Bench.Median(times):F2} s; median gap {Bench.Median(gaps):+0.0e0;-0.0e0}"
        );
        Console.WriteLine($"  times {string.Join(' ', times.Select(time => $"{time:F2}"))}");
        Console.WriteLine($"  gaps {string.Join(' ', gaps.Select(gap => $"{gap:+0.0e0;-0.0e0}"))}");
        return Task.CompletedTask;
    }
}
