using Agopec.Core.Questions;
using Agopec.Core.Runs;

namespace Agopec.Core.Tests;

/// <summary>The search's quality under a varying speed, on problems whose best answers are known.</summary>
public class WarpedTests
{
    /// <summary>Cells of constant speed make the times differ from the square's by up to this share.</summary>
    private const double CellError = 4e-3;

    /// <summary>The radius of 18 circles in the unit square, which is proved.</summary>
    private static readonly double EighteenCircles = Math.Sqrt(13) / (24 + 2 * Math.Sqrt(13));

    [Fact]
    public void A_run_that_must_end_before_its_first_step_still_has_a_greedy_layout()
    {
        var instance = new Instance(MadeGround.LandCover(60) with { Count = 20 });
        var plan = new RunPlan(Method.Refined, 1, 0);
        var whole = new Run(instance, plan);
        whole.Continue(default);

        Assert.InRange(new Run(instance, plan).Conclude().Measured / whole.Conclude().Measured, 0.7, 1);
    }

    [Theory]
    [InlineData(Sampling.Smooth)]
    [InlineData(Sampling.Cells)]
    [InlineData(Sampling.Gis)]
    public void A_warped_square_is_packed_as_well_as_the_square(Sampling sampling)
    {
        var packing = Best(WarpedSquare.Raster(100, sampling) with { Count = 18 }, runs: 1);

        var inSquare = new Solver(KnownField.Square).Measure([.. packing.Centers.Select(WarpedSquare.ToSquare)]);
        Assert.Equal(1, packing.Radius / EighteenCircles, CellError);
        Assert.Equal(1, inSquare.Radius / EighteenCircles, 2 * CellError);
    }

    [Fact]
    public void A_warped_square_holds_as_many_as_the_square() =>
        Assert.Equal(
            25,
            new Solver(WarpedSquare.Raster(100, Sampling.Smooth) with { Radius = 0.0995 }).Run(0).Centers.Count
        );

    [Fact]
    public void A_warped_square_is_covered_as_tightly_as_the_square()
    {
        // The best covering of the square by seven circles has the radius 1 / (1 + √7).
        var covering = new Solver(WarpedSquare.Raster(100, Sampling.Smooth) with { Count = 7, Cover = true }).Run(0);

        Assert.Equal(1, covering.Radius * (1 + Math.Sqrt(7)), CellError);
    }

    [Theory]
    [InlineData(9, 1.0 / 6)]
    [InlineData(18, 0.11552143246)]
    public void The_table_of_sites_finds_the_best_packing_of_rough_ground(int count, double radius)
    {
        var packing = Best(Stained() with { Count = count }, runs: 3);

        Assert.InRange(packing.Radius / (60 * radius), 0.997, 1.001);
        Assert.InRange(packing.Rattlers.Count, 0, count / 2);
    }

    [Fact]
    public void The_table_of_sites_finds_the_best_covering_of_rough_ground()
    {
        var solver = new Solver(Stained() with { Count = 7, Cover = true });

        var radius = Enumerable.Range(0, 2).Min(index => solver.Run(index).Radius);

        Assert.InRange(radius * (1 + Math.Sqrt(7)) / 60, 0.999, 1.005);
    }

    /// <summary>
    /// An even square of 60 × 60 cells, in which a few single cells are slower. They change no time by much, but the
    /// ground is no longer smooth, so the plane's search cannot stand in.
    /// </summary>
    private static Problem Stained()
    {
        var costs = new double[60, 60];
        for (var cell = 0; cell < costs.Length; cell++)
            costs[cell / 60, cell % 60] = cell % 1201 == 555 ? 1.3 : 1;

        var problem = new Problem(Shape.Rectangle(0, 0, 60, 60))
        {
            Speed = Speed.Grid(costs, default, new(1, 1), RasterMeaning.Cost, Sampling.Cells),
        };
        Assert.Null(Metrics.Metric.For(problem).FlatSpace);
        return problem;
    }

    private static Packing Best(Problem problem, int runs)
    {
        var solver = new Solver(problem);
        return Enumerable.Range(0, runs).Select(index => solver.Run(index)).MaxBy(packing => packing.Radius)!;
    }
}
