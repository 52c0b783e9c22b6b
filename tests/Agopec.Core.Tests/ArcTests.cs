using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Metrics;
using Agopec.Core.Regions;

namespace Agopec.Core.Tests;

/// <summary>Speeds of constant curvature, whose times have a closed form.</summary>
public class ArcTests
{
    public static TheoryData<string> Fields => [.. KnownField.All.Keys];

    [Theory]
    [InlineData("1 + 0.5 * y", -0.25)]
    [InlineData("(3 + x - 2 * y) / 2 + 1", -1.25)]
    [InlineData("(1 + x^2 + y^2) / 2", 1)]
    [InlineData("0.5 + (x + y)^2 / 4 + (x - y) * (x - y) / 4", 1)]
    [InlineData("(x - 3)^2 + (y + 1)^2", 0)]
    [InlineData("(4 - x^2 - y^2) / 4", -1)]
    public void The_curvature_is_found_however_the_formula_is_spelt(string speed, double curvature) =>
        Assert.Equal(curvature, FieldOf(KnownField.Square with { Speed = Speed.Formula(speed) })!.Curvature, 1e-12);

    [Theory]
    [InlineData("1 + x^2")]
    [InlineData("1 + x^2 + 1.000001 * y^2")]
    [InlineData("1 + x^2 + y^2 + 1e-6 * x * y")]
    [InlineData("1 + y + 1e-12 * x^3")]
    [InlineData("1 / (1 + y)")]
    [InlineData("min(1 + y, 5)")]
    public void No_other_formula_is_taken_for_one(string speed) =>
        Assert.Null(FieldOf(KnownField.Square with { Speed = Speed.Formula(speed) }));

    [Fact]
    public void Where_a_path_across_a_hole_could_matter_the_closed_form_is_not_used()
    {
        var problem = KnownField.Square with { Speed = Speed.Formula("1 + y"), Gap = 0.1 };
        Assert.Null(FieldOf(problem));
        Assert.NotNull(FieldOf(problem with { Margin = 0.05 }));
    }

    [Theory]
    [MemberData(nameof(Fields))]
    public void The_closed_form_and_the_waves_measure_the_same_among_edges_corners_and_round_holes(string name)
    {
        var known = KnownField.All[name];
        var problem = new Problem(RegionTests.Coast(9))
        {
            Holes = [Shape.Circle(0.3, 0, 0.2), Shape.Rectangle(-0.5, 0, -0.3, 0.1)],
            Speed = Speed.Formula(known.Polynomial),
        };
        var byArcs = new Solver(problem);
        var byWaves = new Solver(problem with { Speed = Speed.Formula(known.Formula) });
        var boundary = Metric.For(problem).Domain.Region.Boundary;
        Property
            .PointInDisc(1)
            .Where(boundary.Contains)
            .Array[1, 3]
            .Holds(
                centres =>
                {
                    var exact = byArcs.Measure(centres);
                    var estimate = byWaves.Measure(centres);
                    Assert.InRange(Math.Abs(estimate.Radius / exact.Radius - 1), 0, estimate.Accuracy + exact.Accuracy);
                    Assert.Equal(estimate.Density, exact.Density, 0.002);
                },
                count: 30
            );
    }

    [Theory]
    [InlineData("1 + 0.9 * y")]
    [InlineData("(0.1 + x^2 + y^2) / 2")]
    [InlineData("(x - 0.2)^2 + y^2 - 0.01")]
    [InlineData("5 - x^2 - y^2")]
    public void No_point_of_a_wall_is_reached_sooner_than_its_foot(string speed)
    {
        const int samples = 2000;
        var problem = new Problem(Shape.Rectangle(-1, -1, 1, 1))
        {
            Holes = [Shape.Circle(0.2, 0, 0.3)],
            Speed = Speed.Formula(speed),
        };
        var field = FieldOf(problem)!;
        Gen.Select(Property.PointInDisc(1), Property.PointInDisc(1), Property.PointInDisc(1), Gen.Bool)
            .Where((place, start, end, _) => field.SpeedAt(place) > 0 && start != end)
            .Holds(
                drawn =>
                {
                    var (place, start, end, isRound) = drawn;
                    var wall = isRound
                        ? new Wall(start, default, (end - start).Length, 0)
                        : new(start, end - start, 0, 0);
                    var sampled = Enumerable
                        .Range(0, samples + 1)
                        .Min(k => field.Between(place, wall.At((double)k / samples)).Time);
                    Assert.InRange(
                        field.Between(place, field.Foot(wall, place)).Time,
                        0,
                        sampled * (1 + 1e-12) + 1e-15
                    );
                },
                count: 200
            );
    }

    [Fact]
    public void Twenty_four_caps_make_a_snub_cube()
    {
        // R. M. Robinson, Math. Annalen 144 (1961). The outside of the container is one of the caps.
        var cap = double.DegreesToRadians(43.6907671) / 2;
        var problem = new Problem(Shape.Circle(0, 0, 1 / Math.Tan(cap / 2)))
        {
            Speed = Speed.Formula(KnownField.All["sphere"].Polynomial),
            Count = 23,
        };
        var solver = new Solver(problem);
        Assert.Equal(cap, Enumerable.Range(0, 3).Max(run => solver.Run(run).Radius), 1e-8);
    }

    private static ArcField? FieldOf(Problem problem) => ArcField.Of(Metric.For(problem).Domain);
}
