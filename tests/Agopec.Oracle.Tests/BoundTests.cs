using Agopec.Core.Questions;

namespace Agopec.Oracle.Tests;

/// <summary>The bound on a count is never below the count of a packing that the verifier accepts.</summary>
public class BoundTests
{
    public static TheoryData<string> Speeds => ["1", "1 + 0.004 * x", "1 - 0.9 * clamp(1e6 * (y - 60), 0, 1)"];

    [Theory]
    [MemberData(nameof(Speeds))]
    public void On_branched_and_thin_regions(string speed) => Draws.Judge(speed == "1" ? 40 : 5, dice =>
        {
            var (region, tips) = Star(dice);
            var places = tips.Take(dice.Next(2, tips.Length + 1));
            var problem = new Problem(region) { Speed = Speed.Formula(speed), Points = dice.Chance(0.6) };
            problem = problem with
            {
                Gap = problem.Points ? 0 : dice.OneOf(0, 1) * Spacing(problem with { Points = true }, places),
            };
            HoldsAbove(problem, [.. places]);
        });

    [Fact]
    public void Above_what_the_search_finds() => Draws.Judge(5, dice =>
        {
            var problem = new Problem(Star(dice).Region) { Spacing = dice.Scale(8, 70) };
            var found = new Solver(problem).Run(0, seed: dice.Next());
            Assert.InRange(Bound(problem), found.Centers.Count, 3 * found.Centers.Count + 3);
        });

    [Fact]
    public void In_pockets_that_no_path_joins() => Draws.Judge(3, dice =>
        {
            // Discs on a square grid overlap, and leave a small pocket between each four. One point fits in each.
            var across = dice.Next(2, 7);
            var pitch = 100.0 / across;
            var radius = pitch * dice.Between(0.52, 0.69);
            var grid = Enumerable
                .Range(0, (across + 1) * (across + 1))
                .Select(k => pitch * new Complex(k % (across + 1), k / (across + 1)));
            var scene = new ObstacleScene([.. grid.Select(centre => new Pillar(centre, radius))], 0, 0);
            Assert.InRange(Bound(scene.AsHoles with { Spacing = dice.Scale(50, 5000) }), across * across, 1_000_000);
        });

    [Fact]
    public void One_circle_fits_in_a_slow_spot_however_small() => Draws.Judge(2, dice =>
        {
            var spot = new Pillar(dice.InSquare(30, 70), dice.Scale(0.02, 0.3));
            var speed = Speed.Formula($"1 - 0.999 * clamp(1e6 * {ObstacleScene.Depth(spot)}, 0, 1)");
            var problem = ObstacleScene.Field with { Points = false, Speed = speed };
            HoldsAbove(problem, [spot.Centre]);

            var radius = 0.9 * new Solver(problem).Measure([spot.Centre.ToPoint()]).Radius;
            Assert.InRange(new Solver(problem with { Radius = radius }).Run(0).Radius, radius, double.MaxValue);
        });

    [Fact]
    public void On_the_globe_and_across_the_equator() => Draws.Judge(5, dice =>
        {
            // Points along the equator, in a long and narrow box that reaches far to the north.
            var count = dice.Next(3, 30);
            var box = Shape.Rectangle(0, -0.01, dice.Between(5, 120), dice.OneOf(0.01, dice.Between(1, 70)));
            var places = Enumerable.Range(0, count).Select(k => new Complex(5.0 * k / (count - 1), 0));
            HoldsAbove(new(box) { Crs = Crs.Wgs84, Points = true }, [.. places]);
        });

    [Theory]
    [InlineData("1", 25)]
    [InlineData("1 + 0.01 * x", 20)]
    public void Nothing_fits_only_where_not_even_the_best_circle_does(string speed, double roughly)
    {
        var corner = Shape.Polygon([new(0, 0), new(100, 0), new(100, 45), new(45, 45), new(45, 100), new(0, 100)]);
        var problem = new Problem(corner) { Speed = Speed.Formula(speed) };
        var largest = new Solver(problem with { Count = 1 }).Run(0).Radius;
        Assert.InRange(largest, 0.9 * roughly, 1.1 * roughly);
        Assert.InRange(Bound(problem with { Radius = 0.99999 * largest }), 1, 20);
        Assert.Equal(0, Bound(problem with { Radius = 1.1 * largest }));
    }

    private static int Bound(Problem problem) => (int)new Instance(problem).Bound!.Value;

    private static double Spacing(Problem problem, IEnumerable<Complex> places) =>
        new Solver(problem).Measure([.. places.Select(Claims.ToPoint)]).Spacing!.Value;

    /// <summary>Asks how many fit at the radius that these places are measured to allow.</summary>
    private static void HoldsAbove(Problem problem, Complex[] places)
    {
        var loosened = problem with { Gap = 0.95 * problem.Gap };
        var packing = new Solver(loosened).Measure([.. places.Select(Claims.ToPoint)]);
        var bound = Bound(loosened with { Radius = packing.Radius * (1 - packing.Accuracy) });
        Assert.True(bound >= places.Length, $"no more than {bound}, where {places.Length} fit");
    }

    /// <summary>Thin arms from a hub, with a place inside the tip of each.</summary>
    private static (Shape Region, Complex[] Tips) Star(Random dice)
    {
        var arms = dice.Next(3, 9);
        var halfWidth = dice.Scale(0.2, 3);
        var hub = new Complex(50, 50);
        var turn = dice.Direction();
        List<Complex> outline = [];
        List<Complex> tips = [];
        for (var arm = 0; arm < arms; arm++)
        {
            var along = turn * Complex.FromPolarCoordinates(1, Math.Tau * arm / arms);
            var length = dice.OneOf(50, dice.Between(30, 50));
            Complex[] local =
            [
                new(halfWidth / Math.Tan(Math.PI / arms), -halfWidth),
                new(length, -halfWidth),
                new(length, halfWidth),
            ];
            outline.AddRange(local.Select(corner => hub + along * corner));
            tips.Add(hub + along * (length - halfWidth));
        }
        return (Shape.Polygon(outline.Select(Claims.ToPoint)), [.. tips]);
    }
}
