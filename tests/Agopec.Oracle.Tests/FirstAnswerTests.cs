using Agopec.Core.Questions;
using GeographicLib;

namespace Agopec.Oracle.Tests;

/// <summary>
/// A run that is stopped before it begins is no worse than a grid or a row that is laid out here by hand.
/// </summary>
public class FirstAnswerTests
{
    private static readonly CancellationToken AtOnce = new(canceled: true);

    [Fact]
    public void In_a_turned_rectangle_it_has_at_least_the_rows_of_a_plain_grid() => Draws.Judge(20, dice =>
        {
            var spacing = dice.Scale(0.01, 100);
            var width = spacing * dice.OneOf(dice.Next(1, 30), dice.Between(1, 30));
            var height = spacing * dice.OneOf(dice.Next(1, 30), dice.Between(1, 30));
            var turn = dice.OneOf(Complex.One, dice.Direction());
            var shift = spacing * dice.OneOf(Complex.Zero, dice.InSquare(-1e4, 1e4));
            Complex[] corners = [0, width, new(width, height), new(0, height)];
            var sheet = Shape.Polygon(
                corners
                    .Select(corner => shift + turn * corner)
                    .Select(corner => new Point(corner.Real, corner.Imaginary))
            );

            var arePoints = dice.Chance(0.5);
            var inset = arePoints ? 0 : 1;
            var plain = Math.Max(
                InGrids(width / spacing - inset, height / spacing - inset),
                InGrids(height / spacing - inset, width / spacing - inset)
            );
            var counting = arePoints ? new Problem(sheet) { Spacing = spacing } : new(sheet) { Radius = spacing / 2 };
            Assert.InRange(First(counting).Centers.Count, plain, int.MaxValue);
            if (plain > 1)
                Assert.InRange(
                    First(new(sheet) { Count = plain, Points = arePoints }).Radius,
                    spacing / 2 * (1 - 1e-6),
                    double.MaxValue
                );
        });

    [Fact]
    public void A_field_in_degrees_holds_the_grid_that_it_holds_in_metres() => Draws.Judge(6, dice =>
        {
            var (west, south) = (dice.Between(-179, 179), dice.Between(-75, 75));
            var (east, north) = (west + dice.Scale(0.002, 0.2), south + dice.Scale(0.002, 0.2));
            var width = Math.Min(Metres(west, south, east, south), Metres(west, north, east, north));
            var height = Metres(west, south, west, north);
            var spacing = Math.Sqrt(width * height) / dice.Between(5, 40);

            // The parallels are not quite straight, and the grid keeps a little clear of the edges.
            var bend = width * width * Math.Abs(Math.Tan(double.DegreesToRadians(south))) / 6e6 / 8 + 0.02 * spacing;
            var plain = InGrids((width - bend) / spacing, (height - bend) / spacing);
            var found = First(new(Shape.Rectangle(west, south, east, north)) { Crs = Crs.Wgs84, Spacing = spacing });
            Assert.InRange(found.Centers.Count, plain, int.MaxValue);
            Assert.InRange(found.Spacing ?? 0, spacing * (1 - 1e-9), double.MaxValue);
        });

    [Fact]
    public void A_long_strip_of_the_globe_holds_a_row() => Draws.Judge(3, dice =>
        {
            var from = new Complex(dice.Between(-150, 150), dice.Between(-55, 30));
            var to = from + new Complex(dice.Between(-8, 8), dice.Between(10, 25));
            var count = dice.Next(100, 200);
            var halfWidth = 3 * (to - from).Magnitude / count;
            Complex[] corners = [from - halfWidth, from + halfWidth, to + halfWidth, to - halfWidth];
            var problem = new Problem(Shape.Polygon(corners.Select(corner => new Point(corner.Real, corner.Imaginary))))
            {
                Crs = Crs.Wgs84,
                Count = count,
            };
            var row = Enumerable.Range(0, count).Select(k => from + (k + 0.5) / count * (to - from));
            var plain = new Solver(problem)
                .Measure([.. row.Select(centre => new Point(centre.Real, centre.Imaginary))])
                .Radius;
            Assert.InRange(First(problem).Radius, plain, double.MaxValue);
        });

    [Fact]
    public void On_rolling_ground_the_bound_is_within_three_times_the_first_count() => Draws.Judge(2, dice =>
        {
            var speed = Invariant($"1.5 + sin(x / {dice.Between(4, 9):F2}) * cos(y / {dice.Between(4, 9):F2})");
            var problem = new Problem(Shape.Rectangle(0, 0, 100, 100))
            {
                Speed = Speed.Formula(speed),
                Spacing = dice.Between(14, 20),
            };
            problem = dice.Chance(0.5)
                ? problem
                : problem with
                {
                    Holes = [Shape.Circle(30, 95, 12), Shape.Rectangle(50, 20, 70, 50)],
                };
            var count = First(problem).Centers.Count;
            Assert.InRange(new Instance(problem).Bound!.Value, count, 3 * count);
        });

    private static Packing First(Problem problem) => new Solver(problem).Run(0, stop: AtOnce);

    /// <summary>The points of a square grid or of hexagonal rows, 1 apart, from a corner of a rectangle.</summary>
    private static int InGrids(double width, double height)
    {
        var rows = Along(height / Math.Sqrt(0.75));
        return Math.Max(Along(width) * Along(height), (rows + 1) / 2 * Along(width) + rows / 2 * Along(width - 0.5));

        static int Along(double length) => Math.Max(0, (int)Math.Floor(length + 1e-12) + 1);
    }

    private static double Metres(double longitude, double latitude, double otherLongitude, double otherLatitude)
    {
        Geodesic.WGS84.Inverse(latitude, longitude, otherLatitude, otherLongitude, out double metres);
        return metres;
    }
}
