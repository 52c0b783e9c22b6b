using Agopec.Core.Questions;
using Agopec.Core.Regions;
using Agopec.Core.Verification;

namespace Agopec.Oracle.Tests;

/// <summary>The covering radius in the plane: a real point is that far from the centres, and none is further.</summary>
public class CoverageTests
{
    private const double Rounding = 1e-12;

    /// <summary>The oracle's search for a farther point costs the inverse square root of this.</summary>
    private const double OracleTolerance = 1e-8;

    /// <summary>
    /// The search can leave a whole arc at the radius, and the cost is then the inverse of the tolerance.
    /// </summary>
    private const double RidgeTolerance = 1e-5;

    [Fact]
    public void Scattered_centres_on_land_with_overlapping_holes() => Draws.Judge(40, dice =>
        {
            var spread = dice.OneOf(0.3, 1, 3);
            var count = (int)dice.Scale(1, 60);
            Judge(DrawLand(dice), [.. Enumerable.Range(0, count).Select(_ => dice.InSquare(-spread, spread))]);
        });

    /// <summary>
    /// Four cells meet at each vertex of a square grid, and their edges run along walls and through corners.
    /// </summary>
    [Fact]
    public void A_grid_that_lines_up_with_the_walls_and_has_centres_twice() => Draws.Judge(30, dice =>
        {
            var side = dice.OneOf(2, 4, 8);
            var grid = Enumerable
                .Range(0, side * side)
                .Select(k => new Complex(2 * (k % side) + 1, 2 * (k / side) + 1) / side - new Complex(1, 1));
            var copies = grid.SelectMany(centre => Enumerable.Repeat(centre, dice.OneOf(0, 1, 1, 1, 2)));
            var corner = new Complex(dice.Next(-3, 2), dice.Next(-3, 2)) / 4;
            Patch hole = dice.Chance(0.5) ? Square(corner, 0.5) : new DiscPatch(corner, 0.2);
            Judge(new(Square(new(-1, -1), 2), [hole]), [.. copies, new Complex(1, 1) / side]);
        });

    [Fact]
    public void Centres_in_a_line_or_a_hair_apart() => Draws.Judge(20, dice =>
        {
            var first = dice.InSquare(-1, 1);
            var step = dice.Scale(1e-13, 0.3) * dice.Direction();
            Judge(DrawLand(dice), [.. Enumerable.Range(0, dice.Next(2, 12)).Select(k => first + k * step)]);
        });

    [Fact]
    public void One_centre_in_the_middle_of_a_disc_needs_its_radius()
    {
        var (_, distance, _) = new PlaneCoverage(speed: 1, region: new(Shape.Circle(3, 4, 2), [])).Farthest([
            new(3, 4),
        ]);
        Assert.Equal(2, distance, Rounding);
    }

    [Fact]
    public void The_search_covers_the_land_from_allowed_sites() => Draws.Judge(4, dice =>
        {
            var land = DrawLand(dice);
            var area = DrawPatch(dice, dice.InSquare(-0.5, 0.5), dice.Scale(0.3, 2));
            Complex[] points = [.. Enumerable.Range(0, 30).Select(_ => dice.InSquare(-1, 1))];
            Complex[] standing = [.. Enumerable.Range(0, dice.OneOf(0, 0, 2)).Select(_ => dice.InSquare(-1, 1))];
            var plain = Posed(land) with { Count = dice.Next(1, 12), Fixed = [.. standing.Select(Claims.ToPoint)] };
            var (problem, allows) = dice.OneOf<(Problem, Predicate<Complex>)>(
                (plain, centre => land.Depth(centre) >= -1e-9),
                (plain with { Sites = area.Shape }, centre => area.Depth(centre) >= -1e-9),
                (plain with { SitePoints = [.. points.Select(Claims.ToPoint)] }, points.Contains)
            );

            var found = new Solver(problem).Run(0, seed: dice.Next());
            Complex[] centres = [.. found.Centers.Select(Claims.ToComplex)];
            Assert.Equal(problem.Count, centres.Length);
            Assert.All(centres, centre => Assert.True(allows(centre), $"{centre} is at no allowed site"));
            Assert.Null(land.Uncovered([.. centres, .. standing], found.Radius, RidgeTolerance));
            Assert.Equal(
                centres.Concat(standing).Min(centre => (centre - found.Farthest!.Value.ToComplex()).Magnitude),
                found.Radius,
                Rounding
            );
        });

    /// <summary>The least radius that is found for a count is one at which that count is known to be enough.</summary>
    [Fact]
    public void The_bound_on_a_count_is_never_above_a_covering() => Draws.Judge(2, dice =>
        {
            var land = Draws.Until(() => DrawLand(dice), drawn => drawn.Holes.Length < 3);
            var speed = Speed.Formula(dice.OneOf("1", "1", "2.5", "1.5 + x"));
            Point[] standing = [.. Enumerable.Range(0, dice.OneOf(0, 0, 1)).Select(_ => default(Point))];
            var problem = Posed(land) with { Speed = speed, Fixed = standing };
            var count = dice.Next(3, 12);
            var radius = new Solver(problem with { Count = count }).Run(0).Radius;
            Assert.InRange(new Instance(problem with { Radius = radius }).Bound!.Value, 1, count);
        });

    private static Problem Posed(Land land) =>
        new(land.Container.Shape) { Holes = [.. land.Holes.Select(hole => hole.Shape)], Cover = true };

    private static void Judge(Land land, Complex[] centres)
    {
        var region = new Region(land.Container.Shape, [.. land.Holes.Select(hole => hole.Shape)]);
        var points = Array.ConvertAll(centres, centre => new Point(centre.Real, centre.Imaginary));
        var (place, radius, _) = new PlaneCoverage(region, speed: 1).Farthest(points);

        var farthest = new Complex(place.X, place.Y);
        Assert.True(land.Depth(farthest) >= -Rounding, $"the farthest point {place} is not on the land");
        Assert.Equal(centres.Min(centre => (centre - farthest).Magnitude), radius, Rounding);
        var uncovered = land.Uncovered(centres, radius, OracleTolerance);
        Assert.True(uncovered is null, $"{uncovered} is beyond the radius {radius}");
    }

    /// <summary>The holes may cross each other and the container, and cut it into parts.</summary>
    private static Land DrawLand(Random dice)
    {
        var holes = Enumerable
            .Range(0, dice.Next(9))
            .Select(_ => DrawPatch(dice, dice.InSquare(-1, 1), dice.Scale(0.02, 0.5)));
        return Draws.Until(() => new Land(DrawPatch(dice, 0, 1), [.. holes]), land => land.Depth(0) > 0.01);
    }

    private static Patch DrawPatch(Random dice, Complex middle, double size)
    {
        if (dice.Chance(0.5))
            return new DiscPatch(middle, size);
        var count = dice.Next(4, 14);
        var angles = Enumerable.Range(0, count).Select(k => Math.Tau * (k + dice.Between(0, 0.8)) / count);
        return new PolygonPatch([
            .. angles.Select(angle => middle + Complex.FromPolarCoordinates(size * dice.Between(0.3, 1), angle)),
        ]);
    }

    private static PolygonPatch Square(Complex corner, double side) =>
        new([corner, corner + side, corner + new Complex(side, side), corner + new Complex(0, side)]);
}
