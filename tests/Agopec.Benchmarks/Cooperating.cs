using System.Diagnostics;
using System.Globalization;
using Agopec.Core.Questions;
using Agopec.Core.Runs;

namespace Agopec.Benchmarks;

/// <summary>
/// Cooperating runs against independent ones, each on one core, after a time and after ten times as long.
/// </summary>
internal static class Cooperating
{
    public static async Task Run(string[] args)
    {
        var numbers = Array.ConvertAll(args[1..], text => double.Parse(text, CultureInfo.InvariantCulture));
        var instance = new Instance(ProblemFile.Load(args[0]).WithCount((int)numbers[0]));
        var known = numbers[1];
        var limit = TimeSpan.FromSeconds(numbers[2]);
        for (var seed = 1; seed <= numbers[3]; seed++)
        {
            var gaps = await Task.WhenAll(Gaps(seed, Cooperation.Standard), Gaps(seed, null));
            Console.WriteLine(
                $"{Path.GetFileNameWithoutExtension(args[0])}, n = {numbers[0]}, seed {seed}: cooperating {gaps[0]}; independent {gaps[1]}"
            );
        }

        Task<string> Gaps(int seed, Cooperation? rule) =>
            Task.Run(() =>
            {
                using var deadline = new CancellationTokenSource(limit);
                var clock = Stopwatch.StartNew();
                var runs = new SerialStudy(instance, seed, rule)
                    .Runs(deadline.Token)
                    .Select(run => (clock.Elapsed, Gap: 1 - run.Packing.Measured / known))
                    .ToList();
                var early = runs.Where(run => run.Elapsed <= limit / 10)
                    .Select(run => run.Gap)
                    .DefaultIfEmpty(double.NaN)
                    .Min();
                return $"{early:+0.0e0;-0.0e0} after a tenth, then {runs.Min(run => run.Gap):+0.0e0;-0.0e0} ({runs.Count} runs)";
            });
    }
}
