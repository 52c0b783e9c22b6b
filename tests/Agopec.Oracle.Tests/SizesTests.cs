using Agopec.Core.Verification;
using Fractions;

namespace Agopec.Oracle.Tests;

/// <summary>Lists of sizes, against a plain check of all pairs.</summary>
public class SizesTests
{
    private const double Rounding = 1e-12;

    [Fact]
    public void The_scale_of_scattered_centres() => Draws.Judge(75, dice =>
        {
            var (land, problem) = InRegion(dice, dice.Next(1, 200));
            Complex[] centres =
            [
                .. problem.Radii.Select(_ => Draws.Until(() => dice.InSquare(-1, 1), place => land.Depth(place) > 0)),
            ];
            JudgeScale(land, problem, new Solver(problem).Measure([.. centres.Select(Claims.ToPoint)]));
        });

    [Fact]
    public void The_scale_that_the_search_finds() => Draws.Judge(6, dice =>
        {
            var (land, problem) = InRegion(dice, dice.Next(1, 22));
            var found = new Solver(problem).Run(0, seed: dice.Next());
            JudgeScale(land, problem, found);
            Assert.InRange(found.Scale!.Value, 0, double.MaxValue);
        });

    [Fact]
    public void The_least_container_that_the_search_finds_holds_the_circles_and_is_above_its_bound() =>
        Draws.Judge(20, dice =>
        {
            var listed = Listed(dice, Shape.LeastCircle, dice.OneOf(1, 2, 3, dice.Next(4, 22)), dice.Scale(1e-3, 1e3));
            var width = 2 * (listed.Radii.Max() * dice.OneOf(1, 2, 3, dice.Between(1, 5)) + listed.Margin);
            var (shape, sizeFor, fixedDepth) = dice.OneOf<(
                Shape,
                Func<Complex, double, double>,
                Func<Complex, double>
            )>(
                (Shape.LeastCircle, (centre, reach) => 2 * (centre.Magnitude + reach), _ => double.MaxValue),
                (
                    Shape.LeastSquare,
                    (centre, reach) => Math.Max(centre.Real, centre.Imaginary) + reach,
                    centre => Math.Min(centre.Real, centre.Imaginary)
                ),
                (
                    Shape.LeastStrip(width),
                    (centre, reach) => centre.Imaginary + reach,
                    centre => Math.Min(centre.Imaginary, Math.Min(centre.Real, width - centre.Real))
                )
            );
            var problem = listed with { Container = shape };
            var found = new Solver(problem).Run(0, seed: dice.Next());
            var circles = found
                .Centers.Select(Claims.ToComplex)
                .Zip(problem.Radii, (centre, radius) => (Centre: centre, Reach: radius + problem.Margin))
                .ToList();

            Assert.InRange(PairsAllow(problem, found), 1 - Rounding, double.PositiveInfinity);
            Assert.All(circles, circle =>
                Assert.InRange(fixedDepth(circle.Centre), circle.Reach * (1 - Rounding), double.MaxValue)
            );
            Assert.InRange(
                found.Size!.Value / circles.Max(circle => sizeFor(circle.Centre, circle.Reach)),
                1,
                1 + Rounding
            );
            Assert.InRange(new Result(problem, found).LowerBound!.Value, 0, found.Size.Value);
        });

    /// <summary>One circle of a true packing is moved into another, by anything from a hair to its middle.</summary>
    [Fact]
    public void An_overlap_is_never_missed() => Draws.Judge(50, dice =>
        {
            var problem = Listed(dice, Shape.LeastCircle, dice.Next(2, 150), 1);
            var pitch = 8 * problem.Radii.Max() + 4 * problem.Gap;
            Point[] centres = [.. problem.Radii.Select((_, k) => new Point(pitch * (k % 12), pitch * (k / 12)))];
            var solver = new Solver(problem);
            Assert.NotNull(solver.Measure(centres).Size);

            var one = dice.Next(centres.Length);
            var other = (one + dice.Next(1, centres.Length)) % centres.Length;
            var touching = problem.Radii[one] + problem.Radii[other] + problem.Gap;
            centres[one] = (
                centres[other].ToComplex() + touching * (1 - dice.Scale(1e-9, 1)) * dice.Direction()
            ).ToPoint();
            Assert.Contains(
                "too close",
                Assert.Throws<InputException>(() => solver.Measure(centres)).Message,
                StringComparison.Ordinal
            );

            var exact = new ExactVerifier(
                problem.SizedTo(100 * pitch),
                Fraction.FromDouble,
                Array.ConvertAll(centres, centre => new ExactPoint(
                    Fraction.FromDouble(centre.X),
                    Fraction.FromDouble(centre.Y)
                ))
            );
            var (from, to) = Assert.Single(exact.Faults([.. problem.Radii.Select(Fraction.FromDouble)]));
            Assert.Equal(new[] { one, other }.Order(), new[] { from, to }.Order());
        });

    /// <summary>The sizes are all equal, of a few kinds, or all different, and up to a hundredfold apart.</summary>
    private static Problem Listed(Random dice, Shape container, int count, double largest)
    {
        var least = largest / dice.OneOf(1.1, 3, 100);
        double[] kinds = [.. Enumerable.Range(0, dice.OneOf(1, 3, count)).Select(_ => dice.Scale(least, largest))];
        return new(container)
        {
            Radii = [.. Enumerable.Range(0, count).Select(_ => dice.OneOf(kinds))],
            Gap = dice.OneOf(0, dice.Scale(0.01, 1) * largest),
            Margin = dice.OneOf(0, dice.Scale(0.01, 0.5) * largest),
        };
    }

    /// <summary>
    /// The holes lie within the container, so that the depth of a place is its distance from the walls.
    /// </summary>
    private static (Land, Problem) InRegion(Random dice, int count)
    {
        Patch container = dice.Chance(0.5)
            ? new DiscPatch(0, 1)
            : new PolygonPatch([new(-1, -1), new(1, -1), new(0.8, 0), new(1, 1), new(-1, 0.9)]);
        Patch[] holes =
        [
            new DiscPatch(-0.3, dice.Between(0.01, 0.25)),
            new PolygonPatch([new(0.1, -0.4), new(0.5, dice.Between(-0.3, 0.3)), new(0.1, 0.4)]),
        ];
        var land = new Land(container, holes[..dice.Next(3)]);
        return (
            land,
            Listed(dice, container.Shape, count, 0.1) with
            {
                Holes = [.. land.Holes.Select(hole => hole.Shape)],
            }
        );
    }

    private static void JudgeScale(Land land, Problem problem, Packing packing)
    {
        var wallsAllow = packing
            .Centers.Zip(problem.Radii, (centre, radius) => (land.Depth(centre.ToComplex()) - problem.Margin) / radius)
            .Min();
        var truth = Math.Min(wallsAllow, PairsAllow(problem, packing));
        Assert.InRange(packing.Scale!.Value, truth - Rounding * (1 / problem.Radii.Min()), truth);
    }

    private static double PairsAllow(Problem problem, Packing packing)
    {
        var scales =
            from one in Enumerable.Range(0, problem.Radii.Count)
            from other in Enumerable.Range(0, one)
            let distance = (packing.Centers[one].ToComplex() - packing.Centers[other].ToComplex()).Magnitude
            select (distance - problem.Gap) / (problem.Radii[one] + problem.Radii[other]);
        return scales.DefaultIfEmpty(double.PositiveInfinity).Min();
    }
}
