namespace Agopec.Oracle.Tests;

/// <summary>Paths over rasters: round empty and slow cells, and through noise.</summary>
public class RasterTests
{
    /// <summary>The accuracy that the manual promises on a raster that is sampled smoothly.</summary>
    private const double SmoothAccuracy = 2e-3;

    /// <summary>
    /// The oracle's cells are this much larger or smaller than the raster's, to close or open their corners.
    /// </summary>
    private const double Hair = 1e-8;

    [Fact]
    public void No_path_slips_between_empty_cells_that_touch_at_a_corner() =>
        JudgeCells(4, double.NaN, Sampling.Cells, Hair);

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(1e-4)]
    public void By_the_rule_of_a_gis_paths_pass_between_cells_that_touch_at_a_corner(double stopping) =>
        JudgeCells(2, stopping, Sampling.Gis, -Hair);

    [Fact]
    public void No_real_path_through_noise_is_shorter_than_is_claimed() => Draws.Judge(2, dice =>
        {
            var speeds = Noise(dice, cells: 24);
            var from = dice.InSquare(2, 10);
            var to = dice.InSquare(14, 22);
            var packing = new Solver(Posed(speeds, Sampling.Smooth)).Measure([from.ToPoint(), to.ToPoint()]);
            IsNotRefuted(packing, new RasterPaths(speeds).Time(from, to));
        });

    [Fact]
    public void The_search_finds_no_false_spacing_in_noise() => Draws.Judge(1, dice =>
        {
            var speeds = Noise(dice, cells: 20);
            var found = new Solver(Posed(speeds, Sampling.Smooth) with { Count = 5 }).Run(0, seed: dice.Next());
            IsNotRefuted(found, Claims.LeastApart(found, new RasterPaths(speeds).Time));
        });

    private static void IsNotRefuted(Packing packing, double realPath)
    {
        var excess = packing.Spacing!.Value / realPath - 1;
        Assert.InRange(packing.Accuracy, 0, SmoothAccuracy);
        Assert.InRange(excess, -0.03, packing.Accuracy);
    }

    private static double[,] Noise(Random dice, int cells)
    {
        var slowest = dice.Scale(0.01, 0.3);
        return Grid(cells, (_, _) => dice.Between(slowest, 1));
    }

    private static double[,] Grid(int cells, Func<int, int, double> valueAt)
    {
        var values = new double[cells, cells];
        for (var cell = 0; cell < values.Length; cell++)
            values[cell / cells, cell % cells] = valueAt(cell / cells, cell % cells);
        return values;
    }

    /// <summary>The library takes a grid's top row first.</summary>
    private static Problem Posed(double[,] speeds, Sampling sampling)
    {
        var cells = speeds.GetLength(0);
        var topFirst = Grid(cells, (row, column) => speeds[cells - 1 - row, column]);
        return new(Shape.Rectangle(0, 0, cells, cells))
        {
            Points = true,
            Speed = Speed.Grid(topFirst, default, new(1, 1), sampling: sampling),
        };
    }

    /// <summary>Random cells have a speed that stops paths, and all others the speed 1.</summary>
    private static void JudgeCells(int scenes, double stopping, Sampling sampling, double growth) =>
        Draws.Judge(scenes, dice =>
        {
            const int cells = 14;
            var (speeds, from, to, distance) = Draws.Until(Draw, scene => double.IsFinite(scene.Distance));
            Claims.SpacingIs(distance, Posed(speeds, sampling), from, to);

            (double[,] Speeds, Complex From, Complex To, double Distance) Draw()
            {
                // The outermost cells are free, so that no path has to run along the raster's edge.
                var share = dice.Between(0.15, 0.45);
                var drawn = Grid(cells, (row, column) =>
                    Math.Min(row, column) > 0 && Math.Max(row, column) < cells - 1 && dice.Chance(share) ? stopping : 1
                );
                Complex Free(double low, double high) =>
                    Draws.Until(
                        () => dice.InSquare(low, high),
                        place => drawn[(int)place.Imaginary, (int)place.Real] == 1
                    );
                var one = Free(1, 7);
                var other = Free(7, 13);
                return (drawn, one, other, VisibilityGraph.Distance([.. Blocks(drawn, growth)], cells, one, other));
            }
        });

    /// <summary>
    /// Each stopping cell with the stopping one to its right, and with the one above, so that no seam is open.
    /// </summary>
    private static IEnumerable<Block> Blocks(double[,] speeds, double growth)
    {
        var cells = speeds.GetLength(0);
        for (var cell = 0; cell < speeds.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, cells);
            if (speeds[row, column] == 1)
                continue;
            var width = speeds[row, column + 1] == 1 ? 1 : 2;
            yield return Block.Rectangle(column - growth, row - growth, column + width + growth, row + 1 + growth);
            if (speeds[row + 1, column] != 1)
                yield return Block.Rectangle(column - growth, row - growth, column + 1 + growth, row + 2 + growth);
        }
    }
}
