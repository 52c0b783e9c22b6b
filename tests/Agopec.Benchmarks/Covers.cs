using System.Diagnostics;
using Agopec.Core.Covering.Soft;
using Agopec.Core.Questions;
using Agopec.Core.Search.Compression;
using Agopec.Core.Verification;
using NetTopologySuite.Algorithm;
using Coordinate = NetTopologySuite.Geometries.Coordinate;
using LineString = NetTopologySuite.Geometries.LineString;

namespace Agopec.Benchmarks;

/// <summary>Coverings of the unit square, beside the plain iteration of cells and centres, on one core each.</summary>
internal static class Covers
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(10);
    private static readonly Problem Square = KnownField.Square with { Cover = true };

    /// <summary>The plain iteration starts again once a round gains less than this share.</summary>
    private const double StalledGain = 1e-7;

    /// <summary>The steps of the minimiser that are timed.</summary>
    private const int TimedSteps = 40;

    public static Task Run()
    {
        foreach (var count in new[] { 30, 100, 300, 3000 })
        {
            var solver = new Solver(Square with { Count = count });
            var plain = Iterated(solver, count);
            var found = Searched(solver);
            Console.WriteLine(
                $"n = {count}: cells and centres {plain:F7}, Agopec {found:F7}, ratio {found / plain:F4}, density {count * Math.PI * found * found:F4}"
            );
        }

        var costs = Array.ConvertAll([300, 300, 3000, 20_000], StepCost);
        Console.WriteLine(
            $"a step at n = 300, 3000, 20000: {costs[1]:F2}, {costs[2]:F2}, {costs[3]:F2} µs for each circle"
        );
        return Task.CompletedTask;
    }

    private static double Searched(Solver solver)
    {
        using var deadline = new CancellationTokenSource(Limit);
        var best = double.PositiveInfinity;
        for (var index = 0; !deadline.IsCancellationRequested; index++)
            best = Math.Min(best, solver.Run(index, stop: deadline.Token).Radius);
        return best;
    }

    /// <summary>
    /// From random starts, each centre moves again and again to the middle of its cell's least circle.
    /// </summary>
    private static double Iterated(Solver solver, int count)
    {
        var random = new SeededRandom(1);
        var best = double.PositiveInfinity;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Limit; )
        {
            Point[] centres = [.. Enumerable.Range(0, count).Select(_ => new Point(random.Next(), random.Next()))];
            var (before, radius) = (double.PositiveInfinity, double.MaxValue);
            while (radius < before * (1 - StalledGain) && clock.Elapsed < Limit)
            {
                var cells = new VoronoiCells(centres, new(0, 0, 1, 1));
                MinimumBoundingCircle[] circles = [.. centres.Select((_, k) => LeastCircle(cells.Cell(k)))];
                centres = Array.ConvertAll(circles, circle => new Point(circle.GetCentre().X, circle.GetCentre().Y));
                (before, radius) = (radius, circles.Max(circle => circle.GetRadius()));
            }
            best = Math.Min(best, solver.Measure(centres).Radius);
        }
        return best;
    }

    private static MinimumBoundingCircle LeastCircle(Point[] cell) =>
        new(new LineString([.. cell.Select(vertex => new Coordinate(vertex.X, vertex.Y))]));

    private static double StepCost(int count)
    {
        var domain = new Instance(Square).Domain;
        var honeycombs = new Honeycombs(domain);
        var radius = honeycombs.Radius(count) / domain.Slowest;
        var minimiser = new Lbfgs<UncoveredArea>(new(domain, radius) { Pressure = 0.1 });
        var centres = honeycombs.Draw(count, new(1));
        return Bench.Median(Enumerable.Range(0, 9).Select(_ => Time()));

        double Time()
        {
            minimiser.Load(centres, count, radius);
            var (work, clock) = (minimiser.Energy.Work, Stopwatch.StartNew());
            minimiser.Descend(TimedSteps, 0, default);
            return clock.Elapsed.TotalMicroseconds / (minimiser.Energy.Work - work);
        }
    }
}
