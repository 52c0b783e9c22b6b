namespace Agopec.Oracle.Tests;

/// <summary>What fits exactly as it is written counts, however the numbers round.</summary>
public class ExactFitTests
{
    [Fact]
    public void A_square_grid_is_filled_beside_any_fixed_centres_with_any_gap_and_anywhere() => Draws.Judge(6, dice =>
        {
            var radius = dice.OneOf(1m, 0.05m, 0.3m);
            var (gap, margin) = (radius * dice.OneOf(0, 0.5m, 6), radius * dice.OneOf(0, 0.25m, 3));
            var corner = dice.OneOf(0, 500_000.1m, 5_000_000m);
            var (columns, rows) = (dice.Next(1, 5), dice.Next(1, 5));
            double Along(int step) => (double)(corner + radius + margin + step * (2 * radius + gap));
            double End(int count) => (double)(corner + 2 * margin + count * (2 * radius + gap) - gap);

            Point[] grid =
            [
                .. Enumerable.Range(0, columns * rows).Select(k => new Point(Along(k % columns), Along(k / columns))),
            ];
            dice.Shuffle(grid);
            var problem = new Problem(Shape.Rectangle((double)corner, (double)corner, End(columns), End(rows)))
            {
                Radius = (double)radius,
                Gap = (double)gap,
                Margin = (double)margin,
                Fixed = grid[..(dice.Chance(0.5) ? dice.Next(grid.Length) : 0)],
            };
            var found = new Result(problem, new Solver(problem).Run(0));
            Assert.True(
                found.Answer.Fits && found.Packing.Centers.Count >= grid.Length - problem.Fixed.Count,
                $"{found.Answer.Headline} in {ProblemFile.ToJson(problem)}"
            );
        });

    /// <summary>Each circle of radius 5 covers a piece of 6 by 8 exactly.</summary>
    [Fact]
    public void A_covering_that_is_exact_counts_far_from_the_origin()
    {
        var problem = new Problem(Shape.Rectangle(500_000, 5_000_000, 500_024, 5_000_008)) { Cover = true, Radius = 5 };
        var solver = new Solver(problem);
        Assert.Equal(4, Enumerable.Range(0, 3).Min(run => solver.Run(run).Centers.Count));
    }

    [Theory]
    [InlineData(0.3, 0.05, 0.1, 0, 0.4)]
    [InlineData(0.7, 0.35, 0, 0.1, 1.5)]
    [InlineData(0.6, 0.1, 0.05, 0.1, 0.3)]
    public void A_strip_that_is_exactly_wide_enough_holds_its_circles(
        double width,
        double radius,
        double margin,
        double gap,
        double height
    )
    {
        var problem = new Problem(Shape.LeastStrip(width))
        {
            Radii = [radius, radius],
            Margin = margin,
            Gap = gap,
        };
        Assert.Equal(height, new Solver(problem).Run(0).Size!.Value, 1e-6);
    }
}
