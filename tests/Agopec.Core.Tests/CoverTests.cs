namespace Agopec.Core.Tests;

/// <summary>Coverings whose answers are known, and those that must be refused.</summary>
public class CoverTests
{
    private static readonly Problem Square = KnownField.Square with { Cover = true };

    public static TheoryData<Problem, string> Refusals =>
        new()
        {
            { Square with { Count = 3, Gap = 0.1 }, "gap" },
            { Square with { Count = 3, Margin = 0.1 }, "margin" },
            { Square with { Count = 3, Points = true }, "points" },
            { Square with { Count = 3, SitePoints = [new(0, 0), new(1, 1)] }, "only 2 sites" },
            { Square with { Count = 3, Cover = false, SitePoints = [new(0, 0)] }, "sites" },
            { Square with { Radius = 0.5, SitePoints = [new(0, 0), new(0.2, 0.1)] }, "(1, 1)" },
            { Square with { Radius = 0.3, Sites = Shape.Rectangle(0, 0, 0.2, 0.2) }, "no site is within" },
            { Square with { Radius = 0.8, Fixed = [new(0.5, 0.5)] }, "cover the region already" },
            { Square with { Radius = 1e-4 }, "20,000" },
            {
                Square with
                {
                    Count = 1,
                    Speed = Speed.Formula("1 + x"),
                    Holes = [Shape.Rectangle(0.4, -1, 0.6, 2)],
                },
                "2 pieces"
            },
        };

    /// <summary>The radii are those of Nurmela and Östergård (2000).</summary>
    [Theory]
    [InlineData(2, 0.5590169943749474)]
    [InlineData(5, 0.3261605840039873)]
    [InlineData(7, 0.2742918851774318)]
    public void The_square_gets_its_published_radius(int count, double radius)
    {
        var solver = new Solver(Square with { Count = count });
        Assert.Equal(radius, Enumerable.Range(0, 6).Min(index => solver.Run(index).Radius), 1e-11);
    }

    [Fact]
    public void An_exact_fit_counts() =>
        Assert.Equal(4, new Solver(Square with { Radius = Math.Sqrt(0.125) }).Run(0).Centers.Count);

    [Fact]
    public void A_hole_needs_no_cover()
    {
        var corner = new Solver(Square with { Holes = [Shape.Rectangle(0.5, 0.5, 2, 2)] }).Measure([new(0.25, 0.25)]);
        Assert.Equal(Math.Sqrt(0.625), corner.Radius, 1e-13);
    }

    [Theory]
    [MemberData(nameof(Refusals), DisableDiscoveryEnumeration = true)]
    public void What_has_no_meaning_or_no_answer_is_refused(Problem problem, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => new Solver(problem).Run(0)).Message,
            StringComparison.Ordinal
        );
}
