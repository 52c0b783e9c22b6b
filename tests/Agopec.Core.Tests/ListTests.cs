namespace Agopec.Core.Tests;

/// <summary>Lists of sizes whose answers are known, and those that must be refused.</summary>
public class ListTests
{
    private static readonly Problem Three = new(Shape.LeastCircle) { Radii = [1, 2, 3] };

    private static readonly Dictionary<string, Problem> Refusals = new()
    {
        ["plain distance"] = Three with { Speed = Speed.Formula("1 + x") },
        ["for the plane"] = Three with { Crs = Crs.Wgs84 },
        ["cover"] = Three with { Cover = true },
        ["fixed"] = Three with { Fixed = [new(0, 0)] },
        ["no holes"] = Three with { Holes = [Shape.Circle(0, 0, 1)] },
        ["in place of n"] = Three with { Count = 3 },
        ["needs a list"] = Three with { Radii = [], Count = 3 },
        ["item 2"] = Three with { Radii = [1, double.NaN] },
        ["2 names for 3"] = Three with { Names = ["a", "b"] },
        ["there is 1 name for 3"] = Three with { Names = ["a"] },
        ["line break"] = Three with { Names = ["a", "b\n", "c"] },
        ["needs a width of 6"] = Three with { Container = Shape.LeastStrip(5) },
        ["20,000"] = Three with { Radii = [], Count = 20_001, Radius = 1 },
    };

    public static TheoryData<string> Causes => [.. Refusals.Keys];

    /// <summary>
    /// The radius for 1 to 10 is Packomania's. Five circles in a square are the four corners and the middle.
    /// </summary>
    [Fact]
    public void Known_containers_are_reached()
    {
        Assert.Equal(
            2 * 22.00019301,
            Least(Three with { Radii = [.. Enumerable.Range(1, 10).Select(radius => (double)radius)] }),
            1e-7
        );
        Assert.Equal(2 + Math.Sqrt(8), Least(new(Shape.LeastSquare) { Count = 5, Radius = 1 }), 1e-12);
        Assert.Equal(2 * (5 + 0.25 + 2), Least(Three with { Gap = 0.5, Margin = 2 }), 1e-9);
        Assert.Equal(2 + 2 * Math.Sqrt(3), Least(new(Shape.LeastStrip(8)) { Count = 11, Radius = 1 }), 1e-6);
    }

    [Fact]
    public void Sizes_a_hundredfold_apart_cost_no_more_than_the_large_ones_alone() =>
        Assert.Equal(
            400,
            new Solver(Three with { Radii = [.. Enumerable.Repeat(1.0, 150), 100, 100] }).Run(0).Size!.Value,
            1e-6
        );

    [Theory]
    [MemberData(nameof(Causes))]
    public void What_a_list_cannot_be_asked_is_refused(string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => new Solver(Refusals[cause]).Run(0)).Message,
            StringComparison.Ordinal
        );

    private static double Least(Problem problem)
    {
        var solver = new Solver(problem);
        return Enumerable.Range(0, 12).Min(index => solver.Run(index).Size!.Value);
    }
}
