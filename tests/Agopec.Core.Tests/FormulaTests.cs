using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Tests;

public class FormulaTests
{
    [Theory]
    [InlineData("10 - 2^2", 6)]
    [InlineData("5 + -x^2", 1)]
    [InlineData("x^y^2", 512)]
    [InlineData("x^-1", 0.5)]
    [InlineData("12 / x / y", 2)]
    [InlineData("clamp(x * y, 1, 5) + min(x, y, 1) + max(x, y)", 9)]
    [InlineData("hypot(y, 2 * x) + abs(x - y)", 6)]
    [InlineData("EXP(Log(x)) + cos(pi * x) + 1.5e1", 18)]
    public void A_formula_means_what_it_would_on_paper(string formula, double atTwoThree) =>
        Assert.Equal(atTwoThree, Field(formula).SpeedAt(new(2, 3)), 1e-12);

    [Theory]
    [InlineData("2 + sin(x * y) * cos(x) + tanh(y)")]
    [InlineData("exp(-x^2) / (1 + y^3) + sqrt(x + y) + log(2 + x)")]
    [InlineData("x^y + x^2.5 + hypot(x, y)")]
    [InlineData("clamp(x * y, 0.3, 0.8) + abs(x - y) + min(x, 2 * y)")]
    public void Derivatives_are_those_of_the_slowness(string formula)
    {
        var field = Field(formula);
        Property
            .PointIn(0.1, 0.1, 1.5, 1.5)
            .Array[1, 150]
            .Holds(
                points =>
                {
                    var probe = new Probe().Read(field, points);
                    foreach (var (k, p) in points.Index())
                    {
                        Assert.Equal(CentralDifference(p, new(1e-7, 0)), probe.SlopeAt(k).X, 1e-6);
                        Assert.Equal(CentralDifference(p, new(0, 1e-7)), probe.SlopeAt(k).Y, 1e-6);
                    }
                },
                count: 5
            );

        double CentralDifference(Point p, Point step) =>
            (field.SlownessAt(p + step) - field.SlownessAt(p - step)) / (2 * step.Length);
    }

    [Theory]
    [InlineData("1 + zeta", "character 5: unknown name 'zeta'")]
    [InlineData("System.IO.File.Delete(x)", "unknown name 'System'")]
    [InlineData("(1 + x", "ends where ')'")]
    [InlineData("1,5 * x", "decimals with a point")]
    [InlineData("x ** 2", "'^'")]
    [InlineData("clamp(x, 1)", "takes 3 arguments")]
    [InlineData("2 x", "an operator")]
    public void A_bad_formula_is_refused_with_its_place(string formula, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Speed.Formula(formula)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("(", ")", 101)]
    [InlineData("-", "", 5000)]
    [InlineData("x+", "", 5001)]
    public void Depth_and_length_have_limits(string before, string after, int times) =>
        Assert.Contains(
            "limit",
            Assert
                .Throws<InputException>(() =>
                    Speed.Formula(
                        $"{string.Concat(Enumerable.Repeat(before, times))}x{string.Concat(Enumerable.Repeat(after, times))}"
                    )
                )
                .Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("x - 0.5")]
    [InlineData("abs(x - 0.31234)")]
    [InlineData("hypot(x - 0.7123, y - 0.2345)")]
    [InlineData("1 / ((x - 0.4321)^2 + (y - 0.777)^2)")]
    [InlineData("sqrt(0.9 - y)")]
    [InlineData("y")]
    public void A_speed_that_fails_anywhere_in_the_region_is_refused_with_a_point(string formula) =>
        Assert.Matches(
            @"^speed: .* at \(.*, .*\) it is",
            Assert
                .Throws<InputException>(() => new Solver(KnownField.Square with { Speed = Speed.Formula(formula) }))
                .Message
        );

    [Fact]
    public void A_speed_may_be_undefined_in_a_hole()
    {
        var problem = KnownField.Square with
        {
            Holes = [Shape.Circle(0.5, 0.5, 0.2)],
            Speed = Speed.Formula("sqrt(hypot(x - 0.5, y - 0.5) - 0.15)"),
            Count = 4,
        };
        Assert.InRange(new Solver(problem).Run(0).Radius, 0.25, 0.5);
    }

    [Fact]
    public void Any_text_gives_a_field_or_a_refusal()
    {
        string[] pieces =
        [
            "x",
            "y",
            "1",
            ".5",
            "0",
            "1e999",
            "(",
            ")",
            "+",
            "-",
            "*",
            "/",
            "^",
            ",",
            "min(",
            "clamp(",
            "sqrt(",
            "pi",
            " ",
            "é",
            "\0",
        ];
        var read = 0;
        Gen.OneOf(pieces)
            .Array[1, 8]
            .Select(parts => string.Concat(parts))
            .Holds(
                text =>
                {
                    var fault = Record.Exception(() => Field(text).SlownessAt(new(1, 2)));
                    Assert.True(fault is null or InputException, fault?.ToString());
                    read += fault is null ? 1 : 0;
                },
                count: 20_000
            );

        Assert.InRange(read, 500, 19_000);
    }

    [Fact]
    public void A_value_does_not_depend_on_where_its_probe_was_before()
    {
        var field = Field("exp(-x^2)");
        Point[] extreme = [.. Enumerable.Repeat(new Point(100, 0), 8)];
        foreach (var place in Enumerable.Range(1, 2000).Select(k => new Point(k / 1000.0, 0)))
        {
            var used = new Probe().Read(field, extreme);
            Assert.Equal(new Probe().Read(field, [place]).SlownessAt(0), used.Read(field, [place]).SlownessAt(0));
        }
    }

    private static SpeedField Field(string formula)
    {
        var graph = new Graph();
        return new(graph, FormulaParser.Parse(formula, graph, graph.X, graph.Y), null);
    }

    [Fact]
    public void The_longest_quotient_is_read_on_a_small_stack()
    {
        const int smallStack = 256 << 10;
        var formula = $"(1{string.Concat(Enumerable.Repeat("+x", 4900))}) / (1 + y)";
        Speed? speed = null;
        var thread = new Thread(() => speed = Speed.Formula(formula), smallStack);
        thread.Start();
        thread.Join();
        Assert.False(speed!.IsConstant);
    }
}
