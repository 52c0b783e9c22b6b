using Agopec.Core.Metrics;
using Agopec.Core.Questions;
using Agopec.Core.Regions;
using Agopec.Core.Runs;
using Agopec.Core.Search.Sites;

namespace Agopec.Core.Tests;

/// <summary>Points, fixed centres and scattered land.</summary>
public class SiteTests
{
    private static readonly Problem Ten = new(Shape.Rectangle(0, 0, 10, 10));

    [Theory]
    [InlineData(2, 14.142135623730951)]
    [InlineData(5, 7.0710678118654755)]
    [InlineData(9, 5)]
    public void Points_stand_on_the_boundary_as_far_apart_as_is_proved_possible(int count, double spacing) =>
        Assert.Equal(spacing, Best(Ten with { Points = true, Count = count }).Spacing!.Value, 1e-9);

    [Theory]
    [InlineData(5, 0, 9)]
    [InlineData(8, 1, 4)]
    public void The_most_points_at_a_spacing_keep_their_margin_and_their_bound(double spacing, double margin, int most)
    {
        var problem = Ten with { Spacing = spacing, Margin = margin };
        var packing = Best(problem);
        Assert.Equal(most, packing.Centers.Count);
        Assert.All(packing.Centers, centre =>
            Assert.InRange(Math.Max(Math.Abs(centre.X - 5), Math.Abs(centre.Y - 5)), 0, 5 - margin + 1e-8)
        );
        Assert.InRange(new Instance(problem).Bound!.Value, most, most + 2);
    }

    [Fact]
    public void New_centres_keep_clear_of_fixed_ones_even_outside_the_region()
    {
        Assert.Equal(
            6,
            Best(Ten with { Spacing = 5, Fixed = [new(0, 0), new(5, 5), new(10, 10), new(15, 5)] }).Centers.Count
        );
        Assert.Equal(
            1,
            new Solver(Ten with { Fixed = [new(11, 5), new(11, 5.1)] }).Measure([new(8, 5)]).Radius / 1.5,
            1e-12
        );
    }

    /// <summary>A site that was pushed off to infinity once held a run, and its study, for ever.</summary>
    [Fact]
    public void On_the_globe_every_site_of_a_ragged_coast_lies_on_the_land()
    {
        var random = new SeededRandom(1);
        for (var coast = 0; coast < 20; coast++)
        {
            var shore = Enumerable
                .Range(0, 200)
                .Select(k =>
                    new Point(12, 42)
                    + random.Between(0.5, 4) * new Point(Math.Cos(k * Math.Tau / 200), Math.Sin(k * Math.Tau / 200))
                );
            var domain = Metric.For(new Problem(Shape.Polygon([.. shore])) { Crs = Crs.Wgs84, Count = 12 }).Domain;
            var sites = new SiteSet(domain, random.Between(20_000, 60_000)).Places;
            Assert.All(sites, site =>
                Assert.True(domain.Region.Boundary.Contains(site), $"{site} is off coast {coast}")
            );
        }
    }

    [Fact]
    public void On_the_globe_points_are_spaced_in_metres_on_the_ground()
    {
        var problem = new Problem(Shape.Rectangle(10, 60, 10.2, 60.1)) { Crs = Crs.Wgs84, Spacing = 5500 };
        var centres = Best(problem).Centers;
        Assert.Equal(9, centres.Count);
        Assert.All(
            centres.SelectMany((a, k) => centres.Skip(k + 1).Select(b => Ellipsoid.Between(a, b).Length)),
            apart => Assert.True(apart > 5500 - 1e-4)
        );
    }

    [Fact]
    public void In_travel_time_a_path_between_points_may_leave_the_container()
    {
        // The container is two strips, and the box around them is open ground.
        var strips = PolygonRepair.Build(
            [
                [Square(0, 0, 1)],
                [Square(9, 0, 1)],
            ],
            _ => { }
        );
        var packing = new Solver(new(strips) { Points = true, Speed = Speed.Formula("2 + 1e-9 * x") }).Measure([
            new(0, 0),
            new(10, 0),
        ]);
        Assert.Equal(5, packing.Spacing!.Value, 5 * packing.Accuracy);
    }

    [Fact]
    public void Scattered_parcels_are_each_filled_for_a_count_and_for_a_radius()
    {
        // Nine parcels hold one circle of radius 1 each, and three hold four.
        var land = PolygonRepair.Build(
            [
                .. Enumerable
                    .Range(0, 12)
                    .Select(k => new[] { Square(10 * (k % 4), 10 * (k / 4), k % 4 == 0 ? 4 : 2.5) }),
            ],
            _ => { }
        );
        Assert.Equal(21, Best(new(land) { Radius = 1 }).Centers.Count);
        Assert.Equal(1, Best(new(land) { Count = 21 }).Radius, 1e-9);
    }

    [Fact]
    public void Each_parcel_takes_its_centres_from_the_packing_that_has_more_there()
    {
        var land = PolygonRepair.Build(
            [
                [Square(0, 0, 4)],
                [Square(10, 0, 4)],
            ],
            _ => { }
        );
        var instance = new Instance(new(land) { Radius = 1 });
        var parcels = instance.Question.Parcels(instance.Domain)!;
        Point[] left = [new(1, 1), new(3, 1), new(11, 1)];
        Point[] right = [new(1, 3), new(11, 3), new(13, 3)];
        Assert.Equal([new(1, 1), new(3, 1), new(11, 3), new Point(13, 3)], parcels.Combine(left, right));
        Assert.Equal(parcels.Combine(left, right), parcels.Combine(right, left));
    }

    [Theory]
    [InlineData("1", null, 1.3)]
    [InlineData("1 + clamp(1e9 * (y - 5), 0, 1)", 5, null)]
    public void A_run_among_sites_that_is_taken_up_afresh_after_every_step_ends_with_the_same_bits(
        string speed,
        int? count,
        double? spacing
    )
    {
        var instance = new Instance(
            Ten with
            {
                Holes = [Shape.Circle(3, 3, 1)],
                Speed = Speed.Formula(speed),
                Count = count,
                Spacing = spacing,
            }
        );
        var plan = new RunPlan(Method.Refined, 1, 0);
        var whole = new Run(instance, plan);
        var pieces = new Run(instance, plan);
        whole.Continue(default);
        for (; !pieces.State.Done; pieces = new(instance, plan, pieces.State))
            pieces.Advance(default);
        Assert.Equal(whole.State.Best!.Centres, pieces.State.Best!.Centres);
    }

    private static Point[] Square(double left, double bottom, double side) =>
        [new(left, bottom), new(left + side, bottom), new(left + side, bottom + side), new(left, bottom + side)];

    private static Packing Best(Problem problem)
    {
        var solver = new Solver(problem);
        return Enumerable
            .Range(0, 4)
            .Select(index => solver.Run(index))
            .MaxBy(packing => Question.Of(problem.Ask).Score(packing.Centers.Count, packing.Radius))!;
    }
}
