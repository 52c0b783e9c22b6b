using System.Diagnostics;
using System.Globalization;
using Agopec.Core.Metrics;
using Agopec.Core.Runs;

namespace Agopec.Benchmarks;

/// <summary>Cooperating runs against independent ones, each on one core, after a time and after ten times as long.</summary>
internal static class Cooperating
{
    public static async Task Run(string[] args)
    {
        var numbers = Array.ConvertAll(args[1..], text => double.Parse(text, CultureInfo.InvariantCulture));
        var instance = new Instance(ProblemFile.Load(args[0]).Asking((int)numbers[0], null));
        var known = numbers[1];
        var limit = TimeSpan.FromSeconds(numbers[2]);
        if (Knob.Get("LAB", 0) is > 0 and var labSeed)
        {
            using var deadline = new CancellationTokenSource(limit);
            var clock = Stopwatch.StartNew(); var best = 0.0; var log = ""; var n = 0; var last = 0.0;
            var stats = new SortedDictionary<string, (double T, int N, int W)>();
            foreach (var (p, ped) in new SerialStudy(instance, (long)labSeed, Knob.Get("IND", 0) > 0 ? null : Cooperation.Standard).Runs(deadline.Token))
            {
                var k = ped is null || Cooperation.Standard.IsFresh(n) ? "F" : ped.Descent.ToString()[..3]; n++;
                var s = stats.GetValueOrDefault(k); var now = clock.Elapsed.TotalSeconds;
                stats[k] = (s.T + now - last, s.N + 1, s.W + (p.Radius > ped?.Bar * (1 + 1e-7) ? 1 : 0)); last = now;
                if (p.Radius > best * (1 + 1e-7)) log += $" {k}@{now:F0}:{1e6 * (1 - p.Radius / known):F0}";
                best = Math.Max(best, p.Radius);
                if (Knob.Get("STOP", 0) > 0 && best > known * (1 - 5e-9)) break;
            }
            Console.WriteLine($"{Path.GetFileNameWithoutExtension(args[0])} {numbers[0]} gap {1e6 * (1 - best / known):F1} t {last:F0} runs {n} |{string.Concat(stats.Select(s => $" {s.Key} {s.Value.W}/{s.Value.N} {s.Value.T:F0}s"))} |{string.Join(' ', log.Split(' ').TakeLast(5))}");
            return;
        }
        for (var seed = 1; seed <= numbers[3]; seed++)
        {
            var gaps = await Task.WhenAll(Gaps(seed, Cooperation.Standard), Gaps(seed, null));
            Console.WriteLine($"{Path.GetFileNameWithoutExtension(args[0])}, n = {numbers[0]}, seed {seed}: cooperating {gaps[0]}; independent {gaps[1]}");
        }

        Task<string> Gaps(int seed, Cooperation? rule) => Task.Run(() =>
        {
            using var deadline = new CancellationTokenSource(limit);
            var clock = Stopwatch.StartNew();
            var runs = new SerialStudy(instance, seed, rule).Runs(deadline.Token).Select(run => (clock.Elapsed, Gap: 1 - run.Packing.Radius / known)).ToList();
            var early = runs.Where(run => run.Elapsed <= limit / 10).Select(run => run.Gap).DefaultIfEmpty(double.NaN).Min();
            return $"{early:+0.0e0;-0.0e0} after a tenth, then {runs.Min(run => run.Gap):+0.0e0;-0.0e0} ({runs.Count} runs)";
        });
    }
}
