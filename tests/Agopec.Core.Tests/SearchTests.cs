using Agopec.Core.Problems.Speeds;
using Agopec.Core.Questions;
using Agopec.Core.Regions;
using Agopec.Core.Runs;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Tests;

public class SearchTests
{
    /// <summary>
    /// Proven optima in the unit square, by the greatest least distance m of n points in it: R = m / (2 + 2m).
    /// </summary>
    public static TheoryData<int, double> Squares =>
        new()
        {
            { 2, Math.Sqrt(2) },
            { 3, Math.Sqrt(6) - Math.Sqrt(2) },
            { 4, 1 },
            { 5, Math.Sqrt(0.5) },
            { 6, Math.Sqrt(13) / 6 },
            { 7, 4 - 2 * Math.Sqrt(3) },
            { 8, (Math.Sqrt(6) - Math.Sqrt(2)) / 2 },
            { 9, 0.5 },
            { 16, 1 / 3.0 },
            { 18, Math.Sqrt(13) / 12 },
        };

    [Theory]
    [MemberData(nameof(Squares))]
    public void The_refined_method_reaches_the_proven_optima_to_twelve_digits(int count, double distance) =>
        Assert.Equal(
            1,
            Best(KnownField.Square with { Count = count }, 6).Radius / (distance / (2 + 2 * distance)),
            2e-12
        );

    [Theory]
    [InlineData(100, 4)]
    [InlineData(300, 2)]
    [InlineData(500, 0)]
    [InlineData(1000, 4)]
    public void A_crystal_is_polished_until_it_jams(int count, long index)
    {
        var problem = KnownField.Square with { Count = count };
        var packing = new Solver(problem).Run(index);
        Assert.InRange(packing.Rattlers.Count, 0, count / 10);
        var metric = new Instance(problem).Metric;
        var again = new Polisher(metric.Domain, metric.PolishConstraints(count), metric.Tuning.Polish).Improve(
            new([.. packing.Centers]),
            packing.Radius,
            16,
            default
        );
        Assert.Equal(1, new Solver(problem).Measure(again.Centres).Radius / packing.Radius, 1e-10);
    }

    [Fact]
    public void A_small_run_that_is_cut_short_hands_in_a_jammed_packing()
    {
        var problem = KnownField.Square with { Count = 120 };
        var run = new Run(new(problem), new(Method.Refined, 1, 100));
        while ((run.State.Progress as PackingState)?.Stage != Stage.Hop)
            run.Advance(default);
        Assert.InRange(new Solver(problem).Measure(run.Conclude().Centres).Rattlers.Count, 0, 20);
    }

    [Theory]
    [InlineData(4, 0.25)]
    [InlineData(5, 0.20710678)]
    public void The_papers_method_comes_close_for_small_n(int count, double optimum) =>
        Assert.InRange(
            Best(KnownField.Square with { Count = count }, 25, Method.Paper).Radius / optimum,
            0.995,
            1 + 1e-7
        );

    [Theory]
    [InlineData(Method.Refined)]
    [InlineData(Method.Paper)]
    public void One_circle_is_the_largest_inscribed_one(Method method)
    {
        Assert.Equal(
            1,
            Best(new(Shape.Polygon([new(0, 0), new(4, 0), new(0, 3)])) { Count = 1 }, 1, method).Radius,
            1e-12
        );
        Assert.Equal(2, Best(new(Shape.Circle(5, 5, 2)) { Count = 1 }, 1, method).Radius, 1e-10);
        Assert.Equal(
            4 - 2 * Math.Sqrt(2),
            Best(
                new(Shape.Rectangle(0, 0, 4, 4)) { Holes = [Shape.Rectangle(2, 2, 5, 5)], Count = 1 },
                1,
                method
            ).Radius,
            1e-10
        );
    }

    [Theory]
    [InlineData(7, 1 / 3.0)]
    [InlineData(3, 0.46410161513775459)]
    public void The_warped_disc_has_the_flat_discs_optima(int count, double optimum)
    {
        var packing = Best(KnownField.All["warped"].Problem with { Count = count }, 2);
        Assert.Equal(optimum, packing.Radius, 1e-9);
        Assert.InRange(
            Math.Abs(KnownField.All["warped"].Radius(packing.Centers) / packing.Radius - 1),
            0,
            packing.Accuracy
        );
    }

    [Fact]
    public void On_the_sphere_twelve_caps_make_an_icosahedron()
    {
        // The outside of the container is the twelfth cap.
        var cap = Math.Atan(2) / 2;
        Assert.Equal(
            cap,
            Best(
                new(Shape.Circle(0, 0, 1 / Math.Tan(cap / 2)))
                {
                    Speed = KnownField.All["sphere"].Problem.Speed,
                    Count = 11,
                },
                2
            ).Radius,
            1e-8
        );
    }

    [Fact]
    public void The_search_ends_jammed_against_paths_that_use_a_fast_road()
    {
        var problem = new Problem(Shape.Rectangle(0, 0, 4, 2))
        {
            Speed = Speed.Formula("1 + 3 * exp(-((y - 1) / 0.03)^2)"),
            Count = 6,
        };
        var solver = new Solver(problem);
        var packing = solver.Run(0);
        Assert.True(packing.Contacts.Count + packing.BoundaryContacts.Count >= 4);
        Property
            .PointInDisc(1e-3)
            .Array[6]
            .Holds(
                nudges =>
                {
                    Point[] nudged = [.. packing.Centers.Zip(nudges, (centre, nudge) => centre + nudge)];
                    Assert.True(solver.Measure(nudged).Radius < packing.Radius);
                },
                count: 5
            );
    }

    [Fact]
    public void Circles_find_their_way_out_of_pockets_and_between_parts()
    {
        // Four fit in the large part and one in the small; the third part is a little too narrow for any.
        var parts = PolygonRepair.Build(
            [
                [Square(0, 4)],
                [Square(10, 2)],
                [Square(20, 1.9)],
            ],
            _ => { }
        );
        Assert.Equal(1, Best(new(parts) { Count = 5 }, 4).Radius, 1e-12);

        static Point[] Square(double left, double side) =>
            [new(left, 0), new(left + side, 0), new(left + side, side), new(left, side)];
    }

    [Theory]
    [InlineData("1")]
    [InlineData("1 + 1e-13 * x")]
    public void Gap_and_margin_are_kept_in_every_metric(string speed) =>
        Assert.Equal(
            20,
            Best(
                new(Shape.Rectangle(0, 0, 93, 93))
                {
                    Count = 4,
                    Gap = 3,
                    Margin = 5,
                    Speed = Speed.Formula(speed),
                },
                2
            ).Radius,
            1e-8
        );

    [Fact]
    public void A_region_far_from_the_origin_loses_only_the_digits_of_its_coordinates() =>
        Assert.Equal(2.5, Best(new(Shape.Rectangle(5e6, 7e6, 5e6 + 10, 7e6 + 10)) { Count = 4 }, 2).Radius, 1e-8);

    [Fact]
    public void A_sliver_is_packed_to_its_width() =>
        Assert.Equal(
            1e-6 / 2 / Math.Sqrt(2),
            Best(
                new(Shape.Polygon([new(0, 0), new(100, 100), new(100, 100 + 1e-6), new(0, 1e-6)])) { Count = 5 },
                2
            ).Radius,
            1e-9
        );

    [Fact]
    public void A_fine_coast_packs_like_the_same_shape_drawn_coarsely() =>
        Assert.Equal(
            1,
            Best(new(RegionTests.Coast(50_000)) { Count = 12 }, 4).Radius
                / Best(new(RegionTests.Coast(2000)) { Count = 12 }, 4).Radius,
            5e-3
        );

    [Fact]
    public void Empty_cells_of_a_raster_are_holes()
    {
        var raster = new Raster(3, 1, default, new(2, 2), [4, double.NaN, 4]);
        Assert.Equal(
            4,
            Best(
                new(Shape.Rectangle(0, 0, 6, 2)) { Speed = Speed.FromRaster(raster, RasterMeaning.Cost), Count = 2 },
                2
            ).Radius,
            0.01
        );
    }

    [Theory]
    [InlineData(10, 25)]
    [InlineData(25, 4)]
    [InlineData(26, 2)]
    public void Counting_finds_the_most_that_fit_and_a_bound_above_it(double radius, int most)
    {
        var problem = new Problem(Shape.Rectangle(0, 0, 100, 100)) { Radius = radius };
        var packing = Enumerable
            .Range(0, 4)
            .Select(index => new Solver(problem).Run(index))
            .MaxBy(found => found.Centers.Count)!;
        Assert.Equal(most, packing.Centers.Count);
        Assert.True(Question.Of(problem.Ask).IsAnsweredBy(packing.Radius));
        Assert.InRange(new Instance(problem).Bound!.Value, most, most + 3);
    }

    [Fact]
    public void The_library_refuses_a_count_over_the_limit_as_a_study_does()
    {
        var solver = new Solver(KnownField.Square with { Radius = 1e-5 });
        Assert.Contains("limit", Assert.Throws<InputException>(() => solver.Run(0)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_series_for_a_turn_agrees_with_the_sine_and_cosine() =>
        Property
            .Between(-2, 2)
            .Holds(
                share =>
                    Assert.InRange(
                        (Point.AtTurn(share) - new Point(double.CosPi(2 * share), double.SinPi(2 * share))).Length,
                        0,
                        1e-15
                    ),
                count: 1000
            );

    [Fact]
    public void When_none_fits_the_run_ends_with_the_largest_that_would()
    {
        var packing = new Solver(KnownField.Square with { Radius = 0.6 }).Run(0);
        Assert.Single(packing.Centers);
        Assert.Equal(0.5, packing.Radius, 1e-12);
    }

    [Fact]
    public void A_run_from_a_given_start_never_ends_below_it()
    {
        Point[] grid = [.. Enumerable.Range(0, 36).Select(k => new Point(k % 6 + 0.5, k / 6 + 0.5))];
        var run = new Run(new(new(Shape.Rectangle(0, 0, 6, 6)) { Count = 36 }), new(Method.Refined, 1, 0, grid));
        run.Continue(default);
        Assert.InRange(run.State.Best!.Measured, 0.5, 0.5 + 1e-12);
    }

    [Theory]
    [InlineData(Method.Refined, 5000, "1")]
    [InlineData(Method.Paper, 50, "1")]
    [InlineData(Method.Refined, 20, "1 + y")]
    public void A_run_that_is_stopped_at_once_still_gives_a_packing(Method method, int count, string speed)
    {
        var packing = new Solver(KnownField.Square with { Count = count, Speed = Speed.Formula(speed) }).Run(
            0,
            1,
            method,
            new(canceled: true)
        );
        Assert.Equal(count, packing.Centers.Count);
        Assert.True(packing.Radius > 0);
    }

    [Theory]
    [InlineData(Method.Refined, 40, null, "1")]
    [InlineData(Method.Refined, 600, null, "1")]
    [InlineData(Method.Refined, 12, null, "1 + y")]
    [InlineData(Method.Refined, null, 0.07, "1")]
    [InlineData(Method.Paper, 200, null, "1")]
    public void A_run_taken_up_afresh_after_every_step_ends_with_the_same_bits(
        Method method,
        int? count,
        double? radius,
        string speed
    )
    {
        var problem = KnownField.Square with
        {
            Holes = [Shape.Circle(0.3, 0.3, 0.1)],
            Count = count,
            Radius = radius,
            Speed = Speed.Formula(speed),
        };
        var instance = new Instance(problem);
        var plan = new RunPlan(method, 3, 0);
        var whole = new Run(instance, plan);
        var pieces = new Run(instance, plan);
        whole.Continue(default);
        while (!pieces.State.Done)
        {
            pieces = new(instance, plan, pieces.State);
            pieces.Advance(default);
        }
        Assert.Equal(whole.State.Best!.Centres, pieces.State.Best!.Centres);
    }

    private static Packing Best(Problem problem, int runs, Method method = Method.Refined)
    {
        var solver = new Solver(problem);
        return Enumerable
            .Range(0, runs)
            .Select(index => solver.Run(index, 1, method))
            .MaxBy(packing => packing.Radius)!;
    }
}
