using System.Diagnostics;
using Agopec.Core.Questions;
using Agopec.Core.Runs;

namespace Agopec.Benchmarks;

/// <summary>The search on rasters: the radius against time on one core, with the preparation included.</summary>
internal static class Rasters
{
    private const int Seeds = 5;

    /// <summary>The best known radius of 100 circles in the unit square, from E. Specht's Packomania.</summary>
    private const double SquareRadius = 0.051401072;

    private static readonly double[] Seconds = [2, 6, 20];

    public static async Task Run()
    {
        (string Name, Problem Problem, double? Known)[] cases =
        [
            ("warped square, `smooth`", WarpedSquare.Raster(400, Sampling.Smooth) with { Count = 100 }, SquareRadius),
            ("warped square, `cells`", WarpedSquare.Raster(400, Sampling.Cells) with { Count = 100 }, SquareRadius),
            ("roads", MadeGround.Roads(300) with { Count = 100 }, null),
            ("land cover", MadeGround.LandCover(200) with { Count = 30 }, null),
            ("terrain", MadeGround.Terrain(200) with { Count = 50 }, null),
            ("roads, covered", MadeGround.Roads(300) with { Count = 40, Cover = true }, null),
        ];
        Console.WriteLine(
            $"| Ground | n | {string.Join(" | ", Seconds.Select(time => $"After {time} s"))} | Runs | Measurements a run |"
        );
        foreach (var (name, problem, known) in cases)
        {
            var studies = Enumerable.Range(1, Seeds).Select(seed => Study(problem, seed)).ToList();
            var best = known
                ?? studies.Select(study => study.Radii[^1]).MaxBy(radius => problem.Cover ? -radius : radius);
            var gaps = Seconds.Select(
                (_, k) => Bench.Median(studies.Select(study => Math.Abs(study.Radii[k] / best - 1)))
            );
            var runs = Bench.Median(studies.Select(study => (double)study.Runs));
            var measurements = (double)studies.Sum(study => study.Measurements) / studies.Sum(study => study.Runs);
            Console.WriteLine(
                $"| {name} | {problem.Count} | {string.Join(" | ", gaps.Select(gap => double.IsFinite(gap) ? $"{gap:P2}" : "none"))} | {runs} | {measurements:F2} |"
            );
        }

        await WaveSpeeds.Run();
    }

    /// <summary>
    /// The radius at each of the times, which is infinite until a run has ended, and what the study did.
    /// </summary>
    private static (double[] Radii, int Runs, long Measurements) Study(Problem problem, int seed)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(Seconds[^1]));
        var clock = Stopwatch.StartNew();
        var instance = new Instance(problem);
        var runs = new SerialStudy(instance, seed, Cooperation.Standard)
            .Runs(deadline.Token)
            .Select(run => (Seconds: Math.Min(clock.Elapsed.TotalSeconds, Seconds[^1]), run.Packing))
            .ToList();
        var radii = Array.ConvertAll(Seconds, time =>
            runs.Where(run => run.Seconds <= time).Select(run => run.Packing).MaxBy(instance.Score)?.Measured
            ?? double.PositiveInfinity
        );
        return (radii, runs.Count, instance.Metric.RecentMeasurements.Made + instance.Metric.RecentCoverings.Made);
    }
}
