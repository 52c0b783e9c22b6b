using System.Diagnostics;
using Agopec.Core.Questions;
using Agopec.Core.Reaching;
using Agopec.Core.Runs;

namespace Agopec.Benchmarks;

/// <summary>Reaching demand beside a greedy choice, and rows beside a plain sweep. Each search has one core.</summary>
internal static class Siting
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(10);

    public static Task Reach()
    {
        var random = new SeededRandom(1);
        Point[] towns =
        [
            .. Enumerable.Range(0, 30).Select(_ => new Point(random.Between(20, 180), random.Between(20, 180))),
        ];
        Point[] homes =
        [
            .. Enumerable
                .Range(0, 4000)
                .Select(_ => towns[random.LowRank(towns.Length)] + 20 * random.Next() * random.InDisc()),
        ];
        var plane = new Problem(Shape.Rectangle(0, 0, 200, 200))
        {
            Demand = new(homes),
            Within = 4,
            Count = 50,
        };
        var roads = MadeGround.Roads(200, Sampling.Gis) with { Demand = plane.Demand, Within = 10, Count = 20 };
        (string Name, Problem Problem)[] cases =
        [
            ("the plane, at the homes", plane with { SitePoints = homes }),
            ("the plane, anywhere", plane),
            ("roads, anywhere", roads),
        ];
        foreach (var (name, problem) in cases)
        {
            var instance = new Instance(problem);
            var greedy = new SiteChoice(instance.ReachModel.Table, []);
            greedy.AddGreedilyUntil(() => greedy.Sites.Count == problem.Count);
            var first = instance
                .NewVerifier()
                .Value([
                    .. greedy.Sites.Select(site =>
                        instance.Domain.Sites.InWorld(instance.ReachModel.Table.Sites[site])
                    ),
                ]);
            var best = Searched(instance).Max(found => found.Measured);
            Console.WriteLine(
                $"{name}, n = {problem.Count}: greedy {first}, searched {best}, ratio {best / first:F3}, bound {instance.Bound}"
            );
        }

        return Task.CompletedTask;
    }

    public static Task Rows()
    {
        var land = ProblemFile.Load(Workspace.Example("wind")) with
        {
            SpacingAcross = null,
            Bearing = null,
            Fixed = [],
        };
        foreach (
            var (pattern, spacing) in new[]
            {
                (RowPattern.Square, 500.0),
                (RowPattern.Staggered, 500),
                (RowPattern.Staggered, 100),
            }
        )
        {
            var instance = new Instance(land with { Rows = pattern, Spacing = spacing });
            var (swept, grids) = Swept(instance);
            var best = Searched(instance).Max(found => found.Centres.Length);
            Console.WriteLine(
                $"{pattern}, {spacing} m: a sweep of {grids} grids {swept}, searched {best}, ratio {(double)best / swept:F3}"
            );
        }

        return Task.CompletedTask;
    }

    private static List<Verified> Searched(Instance instance)
    {
        using var deadline = new CancellationTokenSource(Limit);
        return [.. new SerialStudy(instance, 1, Cooperation.Standard).Runs(deadline.Token).Select(run => run.Packing)];
    }

    /// <summary>Counts the points of grids at random bearings and offsets, for as long as the search has.</summary>
    private static (int Most, int Grids) Swept(Instance instance)
    {
        var (grid, region, random) = (instance.Ask.Grid!, instance.Domain.Region, new SeededRandom(1));
        var reach = (int)(region.Bounds.Size / grid.Between);
        var (most, grids) = (0, 0);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Limit; grids++)
        {
            var (turn, offset) = (Point.AtTurn(random.Next()), grid.At(random.Next(), random.Next()));
            var points =
                from row in Enumerable.Range(-reach, 2 * reach)
                from place in Enumerable.Range(-reach, 2 * reach)
                select region.Bounds.Centre + (grid.At(place - row / 2 * 2 * grid.Shift, row) + offset).Turned(turn);
            most = Math.Max(
                most,
                points.Count(point => region.Bounds.DistanceSquared(point) == 0 && region.Boundary.Contains(point))
            );
        }

        return (most, grids);
    }
}
