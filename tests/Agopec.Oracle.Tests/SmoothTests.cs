namespace Agopec.Oracle.Tests;

/// <summary>A formula that is smooth keeps nine digits, though it is spelt with roots or absolute values.</summary>
public class SmoothTests
{
    /// <summary>Each is x² + y².</summary>
    [Theory]
    [InlineData("hypot(x, y)^2")]
    [InlineData("hypot(x, y) * hypot(x, y)")]
    [InlineData("4 * (hypot(x, y) / 2)^2")]
    [InlineData("sqrt(x^2 + y^2)^2")]
    [InlineData("((x^2 + y^2)^0.5)^2")]
    [InlineData("abs(x)^2 + abs(y) * abs(y)")]
    [InlineData("1 - (1 - hypot(x, y)) * (1 + hypot(x, y))")]
    [InlineData("hypot(x, y)^2 * (cos(hypot(x, y))^2 + sin(hypot(x, y))^2)")]
    public void The_sphere_keeps_nine_digits(string squaredRadius)
    {
        var solver = new Solver(new(Shape.Circle(0, 0, 1)) { Speed = Speed.Formula($"(1 + {squaredRadius}) / 2") });
        Draws.Judge(2, dice =>
        {
            // The speed is that of the unit sphere seen from its pole, and the disc is one half of it.
            var from = 0.1 * dice.Direction();
            var to = -from + 0.05 * dice.Direction();
            var chord =
                (from - to).Magnitude / Math.Sqrt((1 + Math.Pow(from.Magnitude, 2)) * (1 + Math.Pow(to.Magnitude, 2)));
            var packing = solver.Measure([from.ToPoint(), to.ToPoint()]);
            Assert.InRange(packing.Accuracy, 0, 1e-9);
            Assert.Equal(1, packing.Radius / Math.Asin(chord), packing.Accuracy + 1e-13);
        });
    }

    [Fact]
    public void A_true_tip_is_not_taken_for_smooth()
    {
        // The path runs straight through the tip, where the speed is greatest: 2 ∫ dr / (1 - r / 2).
        var solver = new Solver(new(Shape.Circle(0, 0, 1)) { Speed = Speed.Formula("1 - hypot(x, y) / 2") });
        var packing = solver.Measure([new(-0.2, 0), new(0.2, 0)]);
        Assert.Equal(1, packing.Radius / (-2 * Math.Log(0.9)), packing.Accuracy);
    }

    [Fact]
    public void Measuring_the_same_centres_again_gives_the_same_density()
    {
        var solver = new Solver(new(Shape.Rectangle(0, 0, 1, 1)) { Speed = Speed.Formula("exp(0.5 * y)") });
        Point[] centres = [new(0.25, 0.25), new(0.75, 0.7)];
        var first = solver.Measure(centres).Density;
        Assert.InRange(first, 0.2, 0.6);
        Assert.Equal(first, solver.Measure(centres).Density);
    }
}
