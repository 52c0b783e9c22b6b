using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Metrics;
using Agopec.Core.Questions;
using Agopec.Core.Search.Compression;

namespace Agopec.Core.Tests;

public class SpringTests
{
    [Theory]
    [InlineData("1", false)]
    [InlineData("1", true)]
    [InlineData("1 + 0.4 * y", false)]
    [InlineData("1 + 0.4 * y", true)]
    [InlineData("1 + x^2 + y^2", false)]
    [InlineData("exp(0.4 * y)", false)]
    [InlineData("exp(0.4 * y)", true)]
    public void The_gradient_is_that_of_the_enthalpy(string speed, bool round)
    {
        const int count = 30;
        var metric = Metric.For(
            new(round ? Shape.Circle(0, 0, 1) : RegionTests.Coast(80))
            {
                Holes = [Shape.Circle(0.3, 0, 0.2), Shape.Rectangle(-0.5, 0, -0.3, 0.1)],
                Speed = Speed.Formula(speed),
                Margin = 0.01,
            }
        );
        var domain = metric.Domain;
        var springs = metric.Springs(count);
        var random = new SeededRandom(1);
        springs.Unit = domain.TypicalRadius(count);
        springs.Pressure = 0.03;
        Gradients.AssertMatch(springs, metric.Starts(springs, count).Random(random, 1, default), springs.Unit);
    }

    [Fact]
    public void A_wall_pushes_the_same_however_finely_it_is_divided()
    {
        Point[] corners = [new(0, 0), new(4, 0), new(4, 2), new(2, 2), new(2, 4), new(0, 4)];
        var divided = corners.SelectMany(
            (p, k) => Enumerable.Range(0, 9).Select(j => p + j / 9.0 * (corners[(k + 1) % 6] - p))
        );
        Assert.Equal(Enthalpy(corners), Enthalpy(divided), 1e-12);

        static double Enthalpy(IEnumerable<Point> outline)
        {
            var minimiser = new Lbfgs<Springs>(new Instance(new(Shape.Polygon(outline))).Metric.Springs(3));
            minimiser.Energy.Unit = 1;
            minimiser.Energy.Pressure = 0.03;
            minimiser.Load([new(1.4, 1.5), new(3.2, 0.9), new(0.8, 3.1)], 3, 1);
            minimiser.Descend(0, 0, default);
            return minimiser.Enthalpy;
        }
    }

    [Theory]
    [InlineData("1")]
    [InlineData("1 + 0.4 * y")]
    [InlineData("exp(0.4 * y)")]
    public void Relaxing_allocates_nothing(string speed)
    {
        var metric = Metric.For(KnownField.Square with { Speed = Speed.Formula(speed) });
        var domain = metric.Domain;
        var minimiser = new Lbfgs<Springs>(metric.Springs(200));
        minimiser.Energy.Unit = domain.TypicalRadius(200);
        minimiser.Energy.Pressure = 0.03;
        var centres = metric.Starts(minimiser.Energy, 200).Random(new(1), 0, default);
        var allocated = Enumerable
            .Range(0, 4)
            .Select(_ =>
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                minimiser.Load(centres, 200, minimiser.Energy.Unit);
                minimiser.Descend(200, 0, default);
                return GC.GetAllocatedBytesForCurrentThread() - before;
            });
        Assert.Equal(0, allocated.Min());
    }

    [Fact]
    public void Each_richer_rule_is_closer_to_the_closed_form()
    {
        var known = KnownField.All["warped"];
        Point[] ends = [new(-0.1, 0.3), new(0.6, 0.5)];
        var errors = Array.ConvertAll(ModalRule.Ladder[1..], rule =>
        {
            var geodesics = new TrackedGeodesics(Metric.For(known.Problem).Domain.Field, []) { Rule = rule };
            geodesics.Add(new(0, 1));
            geodesics.Bend(ends, 30);
            return Math.Abs(geodesics[0].Time / known.Distance(ends[0], ends[1]) - 1);
        });
        Assert.Equal(errors.OrderDescending(), errors);
        Assert.InRange(errors[^1], 0, 1e-13);
    }
}
