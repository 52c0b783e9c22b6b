using GeographicLib;

namespace Agopec.Oracle.Tests;

/// <summary>
/// The covering radius off the plane. No place that the oracle tries is reached later than the radius, and the farthest
/// point needs all of it, within the stated accuracy.
/// </summary>
public class TravelCoverageTests
{
    /// <summary>The share by which an oracle may itself be off, for the width of a scene's ramps.</summary>
    private const double RampError = 2e-6;

    /// <summary>
    /// The best single centre of a disc is equally far from its whole rim, which is then bounded less closely.
    /// </summary>
    private const double RimAccuracy = 1e-3;

    /// <summary>The oracle climbs from this many of the latest places that it drew.</summary>
    private const int Climbs = 3;

    [Fact]
    public void Under_a_smooth_speed() => Draws.Judge(2, dice =>
        {
            var field = dice.OneOf([.. KnownField.All.Values]);
            var problem = field.Problem with { Speed = Speed.Formula(dice.OneOf(field.Formula, field.Polynomial)) };
            var scene = new Scene(
                problem,
                () => Math.Sqrt(dice.NextDouble()) * dice.Direction(),
                place => 1 - place.Magnitude,
                Time
            )
            {
                EdgeRounding = 1e-12,
                IsDisc = true,
            };
            Judge(dice, scene, promised: 1e-8, oracleError: 1e-13, tries: 2000);

            double Time(Complex from, Complex to) => field.Distance(from.ToPoint(), to.ToPoint());
        });

    [Fact]
    public void On_the_globe() => Draws.Judge(2, dice =>
        {
            var reach = dice.Scale(0.01, 20);
            var middle = new Complex(dice.OneOf(180, dice.Between(-150, 150)), dice.Between(-1, 1) * (80 - reach));
            var box = Block.Rectangle(-reach, -reach, reach, reach).Mapped(corner => middle + corner);
            var problem = new Problem(Shape.Polygon(box.Corners.Select(Claims.ToPoint))) { Crs = Crs.Wgs84 };
            var scene = new Scene(
                problem,
                () => middle + dice.InSquare(-reach, reach),
                place => box.Depth(Unwrapped(place)),
                Time
            );
            Judge(dice, scene, promised: 1e-5, oracleError: 1e-11, tries: 1000);

            Complex Unwrapped(Complex place) =>
                new(middle.Real + Math.IEEERemainder(place.Real - middle.Real, 360), place.Imaginary);

            static double Time(Complex from, Complex to) =>
                Geodesic.WGS84.Inverse(from.Imaginary, from.Real, to.Imaginary, to.Real).Distance;
        });

    /// <summary>
    /// The field is cut down to the obstacles' surroundings, so that the farthest point often lies behind one.
    /// </summary>
    [Fact]
    public void Round_holes() => Draws.Judge(2, dice =>
        {
            const double low = 38;
            const double high = 62;
            var obstacles = ObstacleScene.Scattered(dice, pillarShare: 0.5);
            var field = Block.Rectangle(low, low, high, high);
            var problem = obstacles.AsHoles with { Container = Shape.Rectangle(low, low, high, high), Points = false };
            var scene = new Scene(problem, () => dice.InSquare(low, high), Depth, Time);
            Judge(dice, scene, Claims.JumpAccuracy, RampError, tries: 100);

            double Depth(Complex place) =>
                obstacles.Obstacles.Select(each => -each.Depth(place)).Append(field.Depth(place)).Min();

            double Time(Complex from, Complex to) => (obstacles with { From = from, To = to }).Distance;
        });

    [Fact]
    public void Across_a_straight_jump() => Draws.Judge(2, dice =>
        {
            var (level, speed) = (dice.Between(0.2, 0.8), dice.Scale(0.2, 8));
            var step = Spellings.Step(Spellings.Steps[0], Invariant($"y - {level}"));
            var problem = KnownField.Square with { Speed = Speed.Formula(Invariant($"1 + {speed - 1} * {step}")) };
            var field = Block.Rectangle(0, 0, 1, 1);
            var scene = new Scene(problem, () => dice.InSquare(0, 1), field.Depth, new TwoLayers(level, 1, speed).Time);
            Judge(dice, scene, Claims.JumpAccuracy, 10 * RampError, tries: 500);
        });

    /// <summary>Half the scenes have drawn centres, and the others those that the search finds.</summary>
    private static void Judge(Random dice, Scene scene, double promised, double oracleError, int tries)
    {
        var count = dice.Next(1, 8);
        var solver = new Solver(scene.Problem with { Cover = true, Count = count });
        var isSearched = dice.Chance(0.5);
        var covering = isSearched
            ? solver.Run(0, seed: dice.Next())
            : solver.Measure([.. Enumerable.Range(0, count).Select(_ => Place().ToPoint())]);
        Assert.InRange(covering.Accuracy, 0, scene.IsDisc && isSearched && count == 1 ? RimAccuracy : promised);

        var farthest = covering.Farthest!.Value.ToComplex();
        Assert.True(scene.Depth(farthest) >= -scene.EdgeRounding, $"the farthest point {farthest} is not on the land");
        Assert.InRange(Arrival(farthest) / covering.Radius, 1 - covering.Accuracy - oracleError, 1 + oracleError);

        var drawn = Enumerable.Range(0, tries).Select(_ => Place()).OrderByDescending(Arrival);
        var latest = drawn.Take(Climbs).Append(farthest).Select(Climbed).MaxBy(Arrival);
        Assert.True(
            Arrival(latest) <= covering.Radius * (1 + oracleError),
            $"{latest} needs {Arrival(latest)}, but the radius is {covering.Radius}"
        );

        Complex Place() => Draws.Until(scene.Draw, scene.IsLand);

        double Arrival(Complex place) => covering.Centers.Min(centre => scene.Time(centre.ToComplex(), place));

        Complex Climbed(Complex place)
        {
            var size = (Place() - Place()).Magnitude;
            for (var step = size / 10; step > 1e-7 * size; step *= 0.8)
            {
                var near = Enumerable.Range(0, 3).Select(_ => place + step * dice.Direction());
                place = near.Where(scene.IsLand).Prepend(place).MaxBy(Arrival);
            }
            return place;
        }
    }

    /// <summary>
    /// A problem, a way to draw places about its land, a place's depth in the land, and the oracle's travel time.
    /// </summary>
    private sealed record Scene(
        Problem Problem,
        Func<Complex> Draw,
        Func<Complex, double> Depth,
        Func<Complex, Complex, double> Time
    )
    {
        /// <summary>The farthest point may lie this far beyond the land. The oracle's own places may not.</summary>
        public double EdgeRounding { get; init; } = 1e-9;

        public bool IsDisc { get; init; }

        public bool IsLand(Complex place) => Depth(place) >= 0;
    }
}
