using System.Diagnostics;
using Agopec.Core.Questions;
using Agopec.Core.Runs;

namespace Agopec.Benchmarks;

/// <summary>
/// The least disc for the radii 1 to n, on one core: beside a greedy placement, and after ten times the time.
/// </summary>
internal static class SizeLists
{
    private static readonly TimeSpan Brief = TimeSpan.FromSeconds(2);

    /// <summary>The best known radii of the container, from a 2016 copy of Packomania.</summary>
    private static readonly (int Count, double Radius)[] Known =
    [
        (20, 58.40056748),
        (30, 104.5403638),
        (50, 220.5654003),
        (100, 615.8676392),
    ];

    /// <summary>Circles that touch may overlap by this much, for rounding.</summary>
    private const double Rounding = 1e-9;

    public static Task Run()
    {
        foreach (var (count, known) in Known)
        {
            double[] radii = [.. Enumerable.Range(1, count).Select(radius => (double)radius).Reverse()];
            var instance = new Instance(new(Shape.LeastCircle) { Radii = radii });
            var clock = Stopwatch.StartNew();
            var first = new Run(instance, new(Method.Refined, 1, 0));
            first.Advance(default);
            var firstSeconds = clock.Elapsed.TotalSeconds;
            Console.WriteLine(
                $"n = {count}: greedy {Gap(Greedy(radii))}; first answer {Gap(first.State.Best!.Measured)} after {firstSeconds:F2} s; "
                    + $"{Gap(Searched(instance, Brief))} after {Brief.TotalSeconds} s; {Gap(Searched(instance, 10 * Brief))} after {10 * Brief.TotalSeconds} s"
            );

            string Gap(double diameter) => $"{100 * (diameter / 2 / known - 1):+0.00;-0.00;0}%";
        }
        return Task.CompletedTask;
    }

    private static double Searched(Instance instance, TimeSpan limit)
    {
        using var deadline = new CancellationTokenSource(limit);
        return new SerialStudy(instance, 1, Cooperation.Standard).Runs(deadline.Token).Min(run => run.Packing.Measured);
    }

    /// <summary>
    /// The largest first, each circle touches two others as near to the middle of the first two as it can.
    /// </summary>
    private static double Greedy(double[] radii)
    {
        List<(Point Centre, double Radius)> placed = [(new(-radii[1], 0), radii[0]), (new(radii[0], 0), radii[1])];
        foreach (var radius in radii.Skip(2))
        {
            var places = placed
                .SelectMany(one => placed.Select(other => Touching(one, other, radius)))
                .Where(place => place.IsFinite);
            var free = places
                .OrderBy(place => place.Length)
                .First(place =>
                    placed.TrueForAll(other => (place - other.Centre).Length > radius + other.Radius - Rounding)
                );
            placed.Add((free, radius));
        }
        return 2 * EnclosingRadius(placed);
    }

    /// <summary>Not finite if the two are too far apart, or are one.</summary>
    private static Point Touching((Point Centre, double Radius) one, (Point Centre, double Radius) other, double radius)
    {
        var (between, near, far) = (other.Centre - one.Centre, one.Radius + radius, other.Radius + radius);
        var along = (near * near - far * far + between.LengthSquared) / (2 * between.Length);
        return one.Centre + along * between.Unit + Math.Sqrt(near * near - along * along) * between.Unit.Left;
    }

    /// <summary>The middle steps towards the farthest circle, by less each time (Bădoiu and Clarkson).</summary>
    private static double EnclosingRadius(List<(Point Centre, double Radius)> circles)
    {
        const int steps = 100_000;
        var (middle, least) = (default(Point), double.MaxValue);
        for (var step = 1; step <= steps; step++)
        {
            var (centre, radius) = circles.MaxBy(circle => (circle.Centre - middle).Length + circle.Radius);
            var reach = (centre - middle).Length + radius;
            least = Math.Min(least, reach);
            middle += reach / (step + 1) * (centre - middle).Unit;
        }
        return least;
    }
}
