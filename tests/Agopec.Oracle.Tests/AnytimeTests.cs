using Agopec.Core.Questions;
using Agopec.Core.Regions;
using Agopec.Core.Runs;
using NetTopologySuite.Geometries;

namespace Agopec.Oracle.Tests;

/// <summary>Every answer that a run shows makes sense: no place is left empty, and no centre is needless.</summary>
public class AnytimeTests
{
    /// <summary>The segments in a quarter of the oracle's circles.</summary>
    private const int Segments = 32;

    [Fact]
    public void Each_pocket_between_the_holes_of_a_plate_gets_its_circle() => Draws.Judge(3, dice =>
        {
            var (side, pitch) = (dice.Next(4, 9), dice.Between(15.5, 17.5));
            var hole = pitch - Math.Sqrt(2) * 7.5 * dice.Between(1.003, 1.05);
            var holes = Enumerable
                .Range(0, side * side)
                .Select(k => new Point(30 + pitch * (k % side), 30 + pitch * (k / side)))
                .Select(corner => Shape.Rectangle(corner.X, corner.Y, corner.X + hole, corner.Y + hole));
            var plate = new Problem(Shape.Rectangle(0, 0, 50 + pitch * side, 50 + pitch * side)) { Holes = [.. holes] };
            var problem = dice.Chance(0.7)
                ? plate with
                {
                    Radius = 7.5,
                }
                : plate with
                {
                    Spacing = 15,
                    Margin = dice.OneOf(0, 7.5),
                };

            var land = problem.Container.Polygons!.Less(
                Polygons.Union([.. problem.Holes.Select(shape => shape.Polygons!)])
            );
            var room = land.Buffer(-1.001 * (problem.Radius ?? problem.Margin), Segments);
            foreach (var centres in Shown(problem, steps: 4))
                Assert.Equal(0, room.Less(Discs(centres, 1.001 * 15)).Area);
        });

    [Theory, MemberData(nameof(EveryMetric.Names), MemberType = typeof(EveryMetric))]
    public void Under_every_metric_no_place_of_a_grid_takes_one_more_circle(string metric)
    {
        var ground = EveryMetric.Of(metric);
        var radius = 0.13 * Math.Sqrt(new Instance(ground).Domain.TimeArea);
        var solver = new Solver(ground);
        var places = Enumerable.Range(0, 36).Select(k => new Point(0.1 + 0.16 * (k % 6), 0.1 + 0.16 * (k / 6)));
        var centres = Shown(ground with { Radius = radius }, steps: 1).Single();
        Assert.All(places, place => Assert.InRange(solver.Measure([.. centres, place]).Radius, 0, 1.02 * radius));
    }

    [Fact]
    public void A_covering_in_the_plane_has_no_centre_that_can_be_left_out() => Draws.Judge(3, dice =>
        {
            var radius = dice.Between(0.08, 0.3);
            Point[] sites =
            [
                .. Enumerable
                    .Range(0, dice.OneOf(0, 900))
                    .Select(_ => new Point(dice.Between(0, 1), dice.Between(0, 1))),
            ];
            var problem = KnownField.Square with
            {
                Holes = [Shape.Rectangle(0.3, 0.4, dice.Between(0.4, 1.2), dice.Between(0.5, 1.2))],
                Cover = true,
                Radius = radius,
                SitePoints = sites,
                Fixed = dice.Chance(0.5) ? [new(0.2, 0.2)] : [],
            };

            var land = problem.Container.Polygons!.Less(problem.Holes[0].Polygons!);
            foreach (var centres in Shown(problem, steps: 3))
            {
                Assert.Equal(0, land.Less(Discs([.. centres, .. problem.Fixed], 1.001 * radius)).Area);
                Assert.All(centres, left =>
                    Assert.True(land.Less(Discs([.. centres.Except([left]), .. problem.Fixed], radius)).Area > 0)
                );
            }
        });

    [Theory, MemberData(nameof(EveryMetric.Names), MemberType = typeof(EveryMetric))]
    public void Under_every_metric_a_covering_loses_the_centres_that_it_does_not_need(string metric)
    {
        var ground = EveryMetric.Of(metric) with { Cover = true };
        var radius = 0.42 * Math.Sqrt(new Instance(ground).Domain.TimeArea);
        Point[] crowd =
        [
            .. Enumerable.Range(0, 16).Select(k => new Point(0.125 + 0.25 * (k % 4), 0.125 + 0.25 * (k / 4))),
        ];
        var solver = new Solver(ground);
        foreach (var start in new[] { null, crowd })
        {
            var centres = Shown(ground with { Radius = radius }, steps: 1, start).Single();
            Assert.All(centres, left =>
                Assert.True(solver.Measure([.. centres.Except([left])]).Radius > 0.98 * radius)
            );
        }
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    [InlineData(true, 400)]
    public void Asking_for_the_count_is_as_good_as_asking_for_its_radius(bool covers, int sites)
    {
        var random = new Random(1);
        var ground = KnownField.Square with
        {
            Cover = covers,
            SitePoints =
            [
                .. Enumerable.Range(0, sites).Select(_ => new Point(random.NextDouble(), random.NextDouble())),
            ],
        };

        var radius = new Solver(ground with { Count = 23 }).Run(0).Radius * (covers ? 1.005 : 0.995);
        var counting = new Solver(ground with { Radius = radius });
        var counts = Enumerable.Range(0, 2).Select(index => counting.Run(index).Centers.Count);
        Assert.True(covers ? counts.Min() <= 23 : counts.Max() >= 23);
    }

    /// <summary>The different answers that the first run has after each of its first steps.</summary>
    private static List<Point[]> Shown(Problem problem, int steps, Point[]? start = null)
    {
        var run = new Run(new(problem), new(Method.Refined, Seed: 1, Index: 0, start));
        List<Point[]> shown = [];
        for (; steps > 0 && !run.State.Done; steps--)
        {
            run.Advance(default);
            shown.Add(run.State.Best!.Centres);
        }

        return [.. shown.Distinct()];
    }

    private static Geometry Discs(Point[] centres, double radius) =>
        Polygons
            .Factory.CreateMultiPointFromCoords(Array.ConvertAll(centres, Polygons.ToCoordinate))
            .Buffer(radius, Segments);
}
