using Agopec.Core.Questions;
using GeographicLib;
using NetTopologySuite.Geometries;

namespace Agopec.Oracle.Tests;

/// <summary>Ellipses and rows, against a plain check of all pairs and against a sweep of grids.</summary>
public sealed class BearingTests
{
    private static readonly GeometryFactory Factory = new();

    [Fact]
    public void No_point_lies_in_anothers_ellipse_and_margins_stay_true_lengths() => Draws.Judge(3, dice =>
        {
            var (problem, land) = Field(dice);
            var (along, across, bearing) = (dice.Between(15, 30), dice.Between(12, 30), dice.Between(0, 360));
            var (pond, margin) = (dice.InSquare(-10, 10), dice.OneOf(0, 3));
            problem = problem with
            {
                Spacing = along,
                SpacingAcross = across,
                Bearing = bearing,
                Margin = margin,
                Fixed = [new(20, 5)],
                Holes = [Shape.Circle(pond.Real, pond.Imaginary, 8)],
            };
            var solver = new Solver(problem);
            var packing = solver.Run(0);
            var centres = Places(packing.Centers);
            Assert.InRange(centres.Length, 0.5 * land.Area / (along * across), new Instance(problem).Bound!.Value);
            Assert.All(centres, centre =>
                Assert.True(Depth(land, centre) >= margin - 1e-6 && (centre - pond).Magnitude >= 8 + margin - 1e-6)
            );
            Assert.True(Least(centres) >= 1 - 1e-9);

            // The verifier measures any points, not only those that the search placed.
            Complex[] drawn =
            [
                .. Enumerable
                    .Range(0, 5)
                    .Select(_ =>
                        Draws.Until(
                            () => dice.InSquare(-60, 60),
                            place => Depth(land, place) > 4 && (place - pond).Magnitude > 12
                        )
                    ),
            ];
            Assert.Equal(
                along * Least(drawn),
                solver.Measure([.. drawn.Select(place => new Point(place.Real, place.Imaginary))]).Spacing!.Value,
                1e-9
            );

            double Least(Complex[] places) =>
                places
                    .SelectMany(
                        (one, k) => places.Take(k).Append(new(20, 5)).Select(other => Turned(other - one, bearing))
                    )
                    .Min(way => new Complex(way.Real / along, way.Imaginary / across).Magnitude);
        });

    [Fact]
    public void On_the_globe_the_ellipses_hold_along_geodesics() => Draws.Judge(2, dice =>
        {
            var (south, bearing) = (dice.Between(-60, 60), dice.Between(0, 180));
            var problem = new Problem(Shape.Rectangle(9, south, 9.03, south + 0.02))
            {
                Crs = Crs.Wgs84,
                Spacing = 700,
                SpacingAcross = 400,
                Bearing = bearing,
            };
            var centres = new Solver(problem).Run(0).Centers;
            var ways = centres.SelectMany(
                (one, k) => centres.Take(k).Select(other => Geodesic.WGS84.Inverse(one.Y, one.X, other.Y, other.X))
            );
            var least = ways.Select(way =>
                    Complex.FromPolarCoordinates(way.Distance, double.DegreesToRadians(way.Azimuth1 - bearing))
                )
                .Min(way => new Complex(way.Real / 700, way.Imaginary / 400).Magnitude);

            // North turns by this much across the region.
            Assert.InRange(least, 1 - 5e-4, 1.2);
        });

    [Fact]
    public void Rows_hold_at_least_as_many_as_a_sweep_finds_and_stand_on_their_grid() => Draws.Judge(4, dice =>
        {
            var (problem, land) = Field(dice);
            var (pattern, step) = (dice.OneOf(RowPattern.Square, RowPattern.Staggered), dice.Between(16, 26));
            var (shift, between) = pattern == RowPattern.Square ? (0, step) : (0.5, step * Math.Sqrt(3) / 2);
            var (clearance, given) = (dice.OneOf(0, step / 2), dice.OneOf<double?>(null, dice.Between(0, 360)));
            problem = clearance == 0 ? problem with { Spacing = step } : problem with { Radius = step / 2 };
            problem = problem with { Rows = pattern, Bearing = given };
            var solver = new Solver(problem);
            var packing = solver.Run(0);
            var centres = Places(packing.Centers);
            Assert.All(centres, centre => Assert.True(Depth(land, centre) >= clearance - 1e-6));
            Assert.All(centres.Select(centre => Turned(centre - centres[0], packing.Bearing!.Value)), way =>
            {
                Assert.Equal(0, Math.IEEERemainder(way.Imaginary / between, 1), 1e-6);
                Assert.Equal(
                    0,
                    Math.IEEERemainder(way.Real / step - shift * Math.Round(way.Imaginary / between), 1),
                    1e-6
                );
            });

            var swept = Enumerable
                .Range(0, 300)
                .Select(_ => (Bearing: given ?? dice.Between(0, 180), Offset: dice.InSquare(0, 1)))
                .Max(pose =>
                    Enumerable
                        .Range(0, 17 * 17)
                        .Select(k => new Complex(
                            (k % 17 - 8 + pose.Offset.Real + shift * (k / 17 % 2)) * step,
                            (k / 17 - 8 + pose.Offset.Imaginary) * between
                        ))
                        .Count(point =>
                            point.Magnitude < 70 && Depth(land, point / Turned(1, pose.Bearing)) >= clearance
                        )
                );
            Assert.True(centres.Length >= swept, $"{centres.Length} for {swept}");

            var numbers = new Result(problem, packing).Rows;
            Assert.Equal(numbers.Order().Distinct(), numbers);
            var innermost = centres.Index().MaxBy(each => Depth(land, each.Item)).Index;
            Point[] moved =
            [
                .. packing.Centers.Select((centre, k) => k == innermost ? centre + new Point(1e-3, 0) : centre),
            ];
            Assert.Throws<InputException>(() => solver.Measure(moved));
        });

    [Theory]
    [InlineData(0, 0)]
    [InlineData(37, 0)]
    [InlineData(112.5, 4e6)]
    public void A_grid_that_fits_a_turned_field_exactly_is_found(double bearing, double far)
    {
        Complex[] corners = [0, 120, new(120, 50), new(0, 50)];
        var field = Shape.Polygon(
            corners
                .Select(corner => corner / Turned(1, bearing) + far)
                .Select(corner => new Point(corner.Real, corner.Imaginary))
        );
        Assert.Equal(41 * 11, new Solver(
                new(field)
                {
                    Spacing = 3,
                    SpacingAcross = 5,
                    Rows = RowPattern.Square,
                }
            ).Run(0).Centers.Count);
        Assert.Equal(12 * 5, new Solver(new(field) { Radius = 5, Rows = RowPattern.Square }).Run(0).Centers.Count);
    }

    [Fact]
    public void Under_a_varying_speed_both_are_refused_with_the_cause()
    {
        var problem = KnownField.Square with { Speed = Speed.Formula("1 + y"), Spacing = 0.2 };
        Assert.All(
            [problem with { Rows = RowPattern.Square }, problem with { SpacingAcross = 0.1, Bearing = 0 }],
            each =>
                Assert.Contains(
                    "travel time",
                    Assert.Throws<InputException>(() => new Solver(each)).Message,
                    StringComparison.Ordinal
                )
        );
    }

    /// <summary>A star about the origin, which reaches out 35 to 65.</summary>
    private static (Problem Problem, Polygon Land) Field(Random dice)
    {
        Point[] ring =
        [
            .. Enumerable
                .Range(0, 9)
                .Select(k => Complex.FromPolarCoordinates(dice.Between(35, 65), Math.Tau * k / 9))
                .Select(corner => new Point(corner.Real, corner.Imaginary)),
        ];
        return (
            new(Shape.Polygon(ring)),
            Factory.CreatePolygon([.. ring.Append(ring[0]).Select(corner => new Coordinate(corner.X, corner.Y))])
        );
    }

    private static double Depth(Polygon land, Complex place)
    {
        var point = Factory.CreatePoint(new Coordinate(place.Real, place.Imaginary));
        return (land.Contains(point) ? 1 : -1) * land.Shell.Distance(point);
    }

    /// <summary>A vector along and across a bearing.</summary>
    private static Complex Turned(Complex way, double bearing) =>
        way * Complex.FromPolarCoordinates(1, double.DegreesToRadians(bearing - 90));

    private static Complex[] Places(IEnumerable<Point> centres) =>
        [.. centres.Select(centre => new Complex(centre.X, centre.Y))];
}
