using GeographicLib;

namespace Agopec.Oracle.Tests;

/// <summary>Setbacks, margins and rasters on the globe, against GeographicLib's geodesics.</summary>
public sealed class GlobeTests : IDisposable
{
    /// <summary>A setback or a margin may be too long by this share.</summary>
    private const double MostExcess = 0.002;

    private readonly Workspace space = new();

    [Fact]
    public void A_setback_is_never_short_and_hardly_long() => Draws.Judge(5, dice =>
        {
            var setback = dice.Scale(20, 900_000);
            var (container, middle, reach) = Surroundings(dice, setback);
            Complex[] line =
            [
                .. Enumerable.Range(0, dice.Next(1, 5)).Select(_ => middle + reach * dice.InSquare(-0.3, 0.3)),
            ];
            var solver = new Solver(WithObstacle(container, line, setback));

            // Rays that end nearly a setback from the line are stretched to just that distance, and to a little more.
            var edges = Enumerable.Range(0, 40).Select(_ => PlaceAtDistance(line, setback, dice));
            foreach (var (inside, outside) in edges.Where(edge => container.Depth(Unwrapped(edge.Outside, middle)) > 0))
            {
                Assert.False(MayStandAt(solver, inside), Invariant($"the setback of {setback} is short at {inside}"));
                Assert.True(MayStandAt(solver, outside), Invariant($"the setback of {setback} is long at {outside}"));
            }
        });

    [Theory]
    [InlineData(84, 900_000)]
    [InlineData(-80, 2_500_000)]
    public void A_setback_may_reach_over_a_pole(double latitude, double setback)
    {
        var obstacle = new Complex(20, latitude);
        var cap = latitude > 0 ? Block.Rectangle(-180, 50, 180, 85) : Block.Rectangle(-180, -85, 180, -50);
        var solver = new Solver(WithObstacle(cap, [obstacle], setback));
        foreach (var bearing in Enumerable.Range(0, 36).Select(k => 10 * k + 3))
        {
            var beyond = Travel(obstacle, bearing, (1 + MostExcess) * setback);
            Assert.False(MayStandAt(solver, Travel(obstacle, bearing, (1 - 1e-5) * setback)));
            Assert.Equal(cap.Depth(beyond) > 0, MayStandAt(solver, beyond));
        }
    }

    [Fact]
    public void A_margin_is_never_short_and_hardly_long() => Draws.Judge(4, dice =>
        {
            var margin = dice.Scale(20, 300_000);
            var (corners, problem) = WithMargin(dice, margin);
            var solver = new Solver(problem);
            Complex[] ring = [.. corners, corners[0]];
            var edges = Enumerable.Range(0, 40).Select(_ => PlaceAtDistance(ring, margin, dice));
            foreach (
                var (inside, outside) in edges.Where(edge =>
                    new Block(corners).Depth(Unwrapped(edge.Outside, corners[0])) > 0
                )
            )
            {
                Assert.False(MayStandAt(solver, inside), Invariant($"the margin of {margin} is short at {inside}"));
                Assert.True(MayStandAt(solver, outside), Invariant($"the margin of {margin} is long at {outside}"));
            }
        });

    [Fact]
    public void The_search_keeps_a_margin_and_little_more() => Draws.Judge(3, dice =>
        {
            var margin = dice.Scale(5_000, 300_000);
            var (corners, problem) = WithMargin(dice, margin);
            var found = new Solver(problem with { Count = dice.Next(3, 8) }).Run(0, seed: dice.Next());
            var kept = found.Centers.Min(centre => NearestOn([.. corners, corners[0]], centre.ToComplex()).Distance);
            Assert.InRange(kept / margin, 1 - 1e-5, 1 + MostExcess);
        });

    [Fact]
    public void A_raster_is_read_the_same_wherever_its_longitudes_begin() => Draws.Judge(3, dice =>
        {
            // A band of the world at the speed 1, but for one slow meridian strip that the way must cross.
            const double slow = 0.25;
            var west = dice.OneOf(-180, 0, -360, 20);
            var strip = dice.OneOf(-180, 179, 0, -1, 19, dice.Next(-180, 180));
            var speeds = new double[20, 360];
            for (var cell = 0; cell < speeds.Length; cell++)
                speeds[cell / 360, cell % 360] = (west + cell % 360 - strip) % 360 == 0 ? slow : 1;

            var left = strip - dice.Between(1, 4);
            var right = strip + dice.Between(2, 5);
            var problem = new Problem(Shape.Rectangle(left - 1, -3, right + 1, 3))
            {
                Crs = Crs.Wgs84,
                Points = true,
                Speed = Speed.Grid(speeds, new(west, -10), new(1, 1), sampling: Sampling.Cells),
            };
            var truth = Distance(left, right) + (1 / slow - 1) * Distance(0, 1);
            Claims.SpacingIs(truth, new Solver(problem).Measure([new(left, 0), new(right, 0)]), promised: 2e-3);
        });

    [Theory]
    [InlineData(-180, 178)]
    [InlineData(0, -2)]
    public void A_window_of_a_large_raster_file_runs_across_its_edge(int west, int left)
    {
        // The speed is 1 in the file's last columns and 2 in its first, so the circle reaches twice as far to the east.
        const int columns = 7200;
        const int rows = 160;
        var row = string.Join(' ', Enumerable.Range(0, columns).Select(column => column < columns / 2 ? "2" : "1"));
        var header = $"ncols {columns}\nnrows {rows}\nxllcorner {west}\nyllcorner -4\ncellsize 0.05\n";
        space.Write("world.asc", header + string.Join('\n', Enumerable.Repeat(row, rows)));
        var json = $$"""
            {"crs": "wgs84", "n": 1, "container": {"rectangle": [{{left}}, -3.5, {{left + 3}}, 3.5]},
             "speed": {"raster": "world.asc", "sampling": "cells"} }
            """;
        var packing = new Solver(ProblemFile.Load(space.Write("problem.json", json))).Measure([new(left + 1.8, 0)]);
        Assert.Equal(1, packing.Radius / Distance(0, 0.2 + 1 / 2.0), packing.Accuracy);
    }

    [Fact]
    public void A_way_round_the_back_of_the_world_is_within_the_stated_accuracy()
    {
        var speeds = new double[10, 72];
        for (var cell = 0; cell < speeds.Length; cell++)
            speeds[cell / 72, cell % 72] = 1;
        var world = Speed.Grid(speeds, new(-180, -25), new(5, 5), sampling: Sampling.Cells);
        var problem = new Problem(Shape.Rectangle(-180, -20, 180, 20))
        {
            Crs = Crs.Wgs84,
            Points = true,
            Speed = world,
        };
        var packing = new Solver(problem).Measure([new(-170, 0), new(170, 0)]);
        Assert.InRange(Distance(-170, 170), packing.Spacing!.Value * (1 - packing.Accuracy), packing.Spacing.Value);
    }

    public void Dispose() => space.Dispose();

    private static double Distance(Complex from, Complex to) =>
        Geodesic.WGS84.Inverse(from.Imaginary, from.Real, to.Imaginary, to.Real).Distance;

    private static Complex Travel(Complex from, double bearing, double distance)
    {
        var end = Geodesic.WGS84.Direct(from.Imaginary, from.Real, bearing, distance);
        return new(end.Longitude, end.Latitude);
    }

    private static Complex Unwrapped(Complex place, Complex near) =>
        new(near.Real + Math.IEEERemainder(place.Real - near.Real, 360), place.Imaginary);

    /// <summary>
    /// A box in degrees, a few lengths across, anywhere on the globe; with its middle and its half height.
    /// </summary>
    private static (Block Box, Complex Middle, double Reach) Surroundings(Random dice, double length)
    {
        var reach = Math.Min(length / 111_000 * dice.Scale(2.5, 40), 25);
        var middle = new Complex(
            dice.OneOf(180, dice.Between(-170, 170)),
            dice.OneOf(-1, 1) * Math.Sqrt(dice.NextDouble()) * (84 - reach)
        );
        var across = Math.Min(reach / Math.Cos(middle.Imaginary * Math.PI / 180), 70);
        return (Block.Rectangle(-across, -reach, across, reach).Mapped(corner => middle + corner), middle, reach);
    }

    private static (Complex[] Corners, Problem Problem) WithMargin(Random dice, double margin)
    {
        var (box, middle, _) = Surroundings(dice, margin);
        var corners = Array.ConvertAll(box.Corners, corner => middle + dice.Between(0.8, 1) * (corner - middle));
        return (
            corners,
            new(Shape.Polygon(corners.Select(Claims.ToPoint)))
            {
                Crs = Crs.Wgs84,
                Points = true,
                Margin = margin,
            }
        );
    }

    /// <summary>The nearest place on a line whose pieces are straight in degrees.</summary>
    private static (Complex Place, double Distance) NearestOn(Complex[] line, Complex from)
    {
        const int firstSamples = 24;
        var pieces = line.Zip(line.Skip(1).Append(line[^1]), (start, end) =>
        {
            double DistanceAt(double share) => Distance(from, start + share * (end - start));
            var best = Enumerable.Range(0, firstSamples + 1).Select(k => (double)k / firstSamples).MinBy(DistanceAt);
            for (var step = 1.0 / firstSamples; step > 1e-8; step /= 2)
                best = new[] { best, Math.Max(0, best - step), Math.Min(1, best + step) }.MinBy(DistanceAt);
            return (Place: start + best * (end - start), Distance: DistanceAt(best));
        });
        return pieces.MinBy(piece => piece.Distance);
    }

    /// <summary>
    /// Two places on one ray from a line: a hair short of a distance from it, and the allowed excess beyond.
    /// </summary>
    private static (Complex Inside, Complex Outside) PlaceAtDistance(Complex[] line, double distance, Random dice)
    {
        var (_, inside, outside) = Draws.Until(Draw, drawn => drawn.IsClear);
        return (inside, outside);

        (bool IsClear, Complex Inside, Complex Outside) Draw()
        {
            var piece = dice.Next(line.Length);
            var start =
                line[piece]
                + dice.OneOf(0, dice.NextDouble()) * (line[Math.Min(piece + 1, line.Length - 1)] - line[piece]);
            var probe = Travel(start, dice.Between(0, 360), distance);
            var foot = NearestOn(line, probe).Place;
            var bearing = Geodesic.WGS84.Inverse(foot.Imaginary, foot.Real, probe.Imaginary, probe.Real).Azimuth1;
            var beyond = Travel(foot, bearing, (1 + MostExcess) * distance);
            var isClear = NearestOn(line, beyond).Distance > (1 + 0.999 * MostExcess) * distance;
            return (isClear, Travel(foot, bearing, (1 - 1e-5) * distance), beyond);
        }
    }

    private static bool MayStandAt(Solver solver, Complex place) =>
        Record.Exception(() => solver.Measure([place.ToPoint(), place.ToPoint()])) is not InputException;

    private Problem WithObstacle(Block container, Complex[] line, double setback)
    {
        static string Pair(Complex place) => Invariant($"{place.Real} {place.Imaginary}");
        space.Write(
            "obstacle.wkt",
            $"{(line.Length == 1 ? "POINT" : "LINESTRING")} ({string.Join(", ", line.Select(Pair))})"
        );
        var outline = string.Join(", ", container.Corners.Append(container.Corners[0]).Select(Pair));
        var holes = Invariant($$"""[{"file": "obstacle.wkt", "setback": {{setback}}}]""");
        var json =
            $$"""{"crs": "wgs84", "points": true, "n": 2, "container": {"wkt": "POLYGON (({{outline}}))"}, "holes": {{holes}}}""";
        return ProblemFile.Load(space.Write("problem.json", json));
    }
}
