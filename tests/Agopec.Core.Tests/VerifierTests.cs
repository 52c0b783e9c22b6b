using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Distance.Measuring;
using Agopec.Core.Distance.Networks;
using Agopec.Core.Distance.Waves;
using Agopec.Core.Metrics;
using Agopec.Core.Problems.Speeds;
using Agopec.Core.Questions;

namespace Agopec.Core.Tests;

public class VerifierTests
{
    private static readonly Problem Wide = new(Shape.Rectangle(-6, -6, 6, 6));

    [Fact]
    public void At_constant_speed_it_agrees_with_comparing_everything()
    {
        var solver = new Solver(
            new(Shape.Rectangle(0, 0, 4, 3))
            {
                Holes = [Shape.Circle(1, 1, 0.5)],
                Speed = Speed.Constant(2),
                Gap = 0.01,
                Margin = 0.002,
            }
        );
        var outsideTheHole = Property.PointIn(0, 0, 4, 3).Where(p => (p - new Point(1, 1)).Length > 0.5);
        outsideTheHole
            .Array[1, 14]
            .Holds(
                centres =>
                {
                    var pairs = centres.SelectMany(
                        (a, i) => centres.Skip(i + 1).Select(b => ((a - b).Length / 2 - 0.01) / 2)
                    );
                    var walls = centres.Select(p =>
                        new[] { p.X, 4 - p.X, p.Y, 3 - p.Y, (p - new Point(1, 1)).Length - 0.5 }.Min() / 2 - 0.002
                    );
                    Assert.Equal(pairs.Concat(walls).Min(), solver.Measure(centres).Radius, 1e-14);
                },
                count: 200
            );
    }

    /// <summary>The margins are binary fractions, so the error is found with no rounding of its own.</summary>
    [Theory]
    [InlineData(1e-17, 0)]
    [InlineData(3e-9, 0)]
    [InlineData(1e-17, 0.4990234375)]
    public void A_centre_near_the_origin_has_no_more_digits_than_the_walls_allow(double offset, double margin)
    {
        var solver = new Solver(new(Shape.Circle(0, 0, 0.5)) { Margin = margin });
        var packing = solver.Measure([new(offset, 0)]);
        var room = 0.5 - margin;
        var error = Math.Abs(packing.Radius - room + offset);
        Assert.InRange(packing.Accuracy, error / packing.Radius, 1e-12);
    }

    [Theory]
    [InlineData(20, 20)]
    [InlineData(60, 3)]
    [InlineData(1, 150)]
    public void Among_many_centres_every_tight_pair_is_found_once(int columns, int rows)
    {
        var domain = Metric.For(new(Shape.Rectangle(-1, -1, columns, rows))).Domain;
        var measurer = new PlaneMeasurer(domain, new(domain.Region, []));
        var nudges = Property.Between(0, 0.5).SelectMany(jitter => Property.PointInDisc(jitter).Array[columns * rows]);
        Gen.Select(nudges, Property.Between(0, 0.2))
            .Holds(
                sample =>
                {
                    var (offsets, slack) = sample;
                    Point[] centres = [.. offsets.Select((offset, k) => new Point(k % columns, k / columns) + offset)];
                    var pairs = centres
                        .SelectMany((a, i) => centres.Skip(i + 1).Select(b => (a - b).Length / 2))
                        .Order()
                        .ToList();
                    var constraints = measurer.Constraints(centres, slack, default);
                    var ceiling = constraints.Min(constraint => constraint.Radius) + slack;
                    Assert.Equal(
                        pairs.TakeWhile(radius => radius <= ceiling),
                        constraints
                            .Where(constraint => constraint.IsPair)
                            .Select(constraint => constraint.Radius)
                            .Order()
                    );
                },
                count: 20
            );
    }

    [Theory]
    [InlineData("linear")]
    [InlineData("sphere")]
    [InlineData("warped")]
    public void On_smooth_fields_the_accuracy_is_nine_digits_and_covers_the_true_error(string name)
    {
        var known = KnownField.All[name];
        var solver = new Solver(known.Problem);
        Property
            .PointInDisc(0.8)
            .Array[1, 6]
            .Holds(
                centres =>
                {
                    var packing = solver.Measure(centres);
                    Assert.InRange(Math.Abs(packing.Radius / known.Radius(centres) - 1), 0, packing.Accuracy);
                    Assert.InRange(packing.Accuracy, 0, 1e-9);
                },
                count: 24
            );
    }

    [Fact]
    public void A_wall_that_is_a_few_grid_steps_away_is_measured_exactly()
    {
        // The plane is hyperbolic, with the height 40 + y.
        var domain = Metric.For(new(Shape.Rectangle(0, 0, 10, 80)) { Speed = Speed.Formula("1 + y / 40") }).Domain;
        var measurer = new WaveRoutes(domain, new WaveGrid(domain, 0.5), new());
        Property
            .PointIn(6, -1, 9.9, 1)
            .Array[9]
            .Holds(
                offsets =>
                {
                    Point[] centres = [.. offsets.Select((offset, k) => offset + new Point(0, 8 * (k + 1)))];
                    var walls = measurer
                        .Constraints(centres, 5, [], default)
                        .Where(constraint => !constraint.IsPair)
                        .ToLookup(constraint => constraint.From, constraint => constraint.Radius);
                    Assert.All(centres, (centre, k) =>
                        Assert.Equal(40 * Math.Asinh((10 - centre.X) / (40 + centre.Y)), walls[k].Min(), 1e-9)
                    );
                },
                count: 200
            );
    }

    [Theory]
    [InlineData("linear")]
    [InlineData("sphere")]
    [InlineData("warped")]
    public void In_a_crowd_each_circles_tightest_constraint_is_measured_exactly(string name)
    {
        var known = KnownField.All[name];
        var domain = Metric.For(known.Problem).Domain;
        var measurer = new WaveRoutes(domain, new WaveGrid(domain, 0.025), new());
        Property
            .PointInDisc(1)
            .Array[60]
            .Holds(
                centres =>
                {
                    var constraints = measurer.Constraints(centres, 1, [], default);
                    foreach (var (k, centre) in centres.Index())
                    {
                        var tightest = constraints
                            .Where(constraint => constraint.From == k || constraint.To == k)
                            .MinBy(constraint => constraint.Radius);
                        var nearest = centres
                            .Where(other => other != centre)
                            .Min(other => known.Distance(centre, other));
                        Assert.Equal(Math.Min(known.Radius([centre]), nearest / 2), tightest.Radius, 1e-10);
                    }
                },
                count: 30
            );
    }

    [Fact]
    public void The_nearest_of_many_jagged_walls_is_measured_exactly()
    {
        var known = KnownField.All["linear"];
        Gen.Select(Property.Between(0.6, 1).Array[5, 64], Gen.ULong)
            .Holds(
                sample =>
                {
                    var (spokes, seed) = sample;
                    var random = new SeededRandom(seed);
                    var count = spokes.Length;
                    Point[] ring = [.. spokes.Select((spoke, k) => spoke * Point.AtTurn((double)k / count))];
                    var domain = Metric.For(known.Problem with { Container = Shape.Polygon(ring) }).Domain;
                    var measurer = new WaveRoutes(domain, new WaveGrid(domain, 0.025), new());
                    foreach (var centre in Enumerable.Range(0, 100).Select(_ => domain.RandomPoint(random)))
                    {
                        var nearest = ring.Select((start, k) => known.ToEdge(centre, start, ring[(k + 1) % count]))
                            .Min();
                        Assert.Equal(
                            nearest,
                            measurer.Constraints([centre], 0, [], default).Min(constraint => constraint.Radius),
                            1e-10
                        );
                    }
                },
                count: 10
            );
    }

    [Fact]
    public void Across_a_kink_the_accuracy_covers_the_true_error()
    {
        // Straight across the layers the time is the integral of 1 / f: 0.7 / 1, log 2 / 1 on the ramp, and 0.4 / 2.
        var packing = new Solver(Wide with { Speed = Speed.Formula("clamp(1 + x, 1, 2)") }).Measure([
            new(-0.7, 0),
            new(1.4, 0),
        ]);
        Assert.InRange(Math.Abs(2 * packing.Radius / (0.9 + Math.Log(2)) - 1), 0, packing.Accuracy);
        Assert.InRange(packing.Accuracy, 0, 1e-4);
    }

    [Fact]
    public void A_narrow_fast_strip_off_the_chord_is_found()
    {
        // The chord is a geodesic of time 2. With a road of speed 8 and no width at distance 0.3, the head wave takes 2
        // / 8 + 0.6 cos(asin(1 / 8)).
        var packing = new Solver(Wide with { Speed = Speed.Formula("1 + 7 * exp(-((y - 0.3) / 0.03)^2)") }).Measure([
            new(-1, 0),
            new(1, 0),
        ]);
        var headWave = 2 / 8.0 + 0.6 * Math.Sqrt(1 - 1 / 64.0);
        Assert.InRange(2 * packing.Radius, headWave - 0.12, headWave);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(-0.05)]
    public void Of_two_ways_round_a_slow_patch_the_shorter_is_found(double offset)
    {
        // The speed falls so fast inside the radius 0.625 that a path hugs that circle: two tangents and an arc. The
        // other way is 5% longer.
        var problem = Wide with
        {
            Speed = Speed.Formula(Invariant($"clamp(4 * hypot(x, y - {offset}) - 1.5, 0.1, 1)")),
        };
        var reach = Math.Sqrt(1 + offset * offset);
        var tilt = Math.Atan(Math.Abs(offset));
        var shorter =
            2 * Math.Sqrt(reach * reach - 0.625 * 0.625) + 0.625 * (Math.PI - 2 * tilt - 2 * Math.Acos(0.625 / reach));
        var packing = new Solver(problem).Measure([new(-1, 0), new(1, 0)]);
        Assert.InRange(Math.Abs(2 * packing.Radius / shorter - 1), 0, Math.Min(packing.Accuracy, 1e-4));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(100)]
    public void On_a_raster_the_accuracy_covers_what_a_far_finer_survey_finds(double contrast)
    {
        var random = new SeededRandom(4);
        var raster = new Raster(
            40,
            40,
            default,
            new(1, 1),
            [.. Enumerable.Range(0, 1600).Select(_ => Math.Pow(contrast, random.Next()))]
        );
        var instance = new Instance(
            new(Shape.Rectangle(0, 0, 40, 40)) { Speed = Speed.FromRaster(raster, RasterMeaning.Cost) }
        );
        var domain = instance.Domain;
        var verifier = instance.NewVerifier();
        var finer = new WaveRoutes(
            domain,
            new WaveGrid(domain, 0.06),
            new()
            {
                WaveError = 0.1,
                ExtrapolationGain = 1,
                FirstPieceLength = 1.5,
                Refinement = 4,
                LeastFinalPieces = 0,
                Tolerance = 1e-6,
            }
        );
        Property
            .PointInDisc(3)
            .Array[2]
            .Holds(
                offsets =>
                {
                    Point[] centres = [new Point(14, 20) + offsets[0], new Point(27, 20) + offsets[1]];
                    var packing = verifier.Measure(centres);
                    finer.Constraints(centres, 0, [], default);
                    var byWaves = finer.Routes.Min(RadiusAlong);

                    // Its routes can show a radius to be too large, but they may miss the shortest.
                    Assert.InRange(packing.Radius / byWaves, 0.98, 1 + packing.Accuracy);
                },
                count: 6
            );

        // That measurement's own quadrature is up to 1% short on such ground, so its routes are timed exactly.
        double RadiusAlong(Route route)
        {
            var toWall = route.To == Constraint.Boundary;
            var time = new Shortener(new(domain, ((TravelTimeMetric)instance.Metric).Integrator)).Shorten(
                route.Points,
                toWall,
                step: 0.05,
                share: 1e-6,
                double.MaxValue,
                isKnown: (_, _) => false
            );
            return toWall ? time : time / 2;
        }
    }

    [Fact]
    public void Contacts_rattlers_and_densities_are_those_of_the_picture()
    {
        // Two circles wedged across a corner, and one loose beyond a hole.
        var packing = new Solver(new(Shape.Rectangle(0, 0, 10, 4)) { Holes = [Shape.Rectangle(2, -1, 4, 5)] }).Measure([
            new(1, 1),
            new(1, 3),
            new(7, 2),
        ]);
        Assert.Equal([(0, 1)], packing.Contacts);
        Assert.Equal([0, 1], packing.BoundaryContacts);
        Assert.Equal([2], packing.Rattlers);
        Assert.Equal(3 * Math.PI / 40, packing.Density, 1e-12);
        Assert.Equal(0.2, packing.BarrierDensity, 1e-12);
    }

    [Fact]
    public void Density_under_a_varying_speed_is_the_plain_area_of_the_fronts()
    {
        // With f = 1 + y, a circle of radius R about height y is a plain circle of radius (1 + y) sinh R.
        var packing = new Solver(new(Shape.Rectangle(-2, 0, 2, 4)) { Speed = Speed.Formula("1 + y") }).Measure([
            new(0, 1),
        ]);
        Assert.Equal(Math.Log(2), packing.Radius, 1e-10);
        Assert.Equal(Math.PI * Math.Pow(2 * Math.Sinh(Math.Log(2)), 2) / 16, packing.Density, 3e-4);
    }

    [Theory]
    [InlineData(0, 0, 0, 1, 110574.3886)]
    [InlineData(179.5, 0, 180.5, 0, 111319.4908)]
    [InlineData(10, 60, 12, 61, 156496.1699)]
    public void On_the_globe_distances_are_metres_on_the_ellipsoid(
        double lon0,
        double lat0,
        double lon1,
        double lat1,
        double metres
    )
    {
        // The expected lengths are PROJ's, for the WGS84 ellipsoid.
        var problem = new Problem(Shape.Rectangle(lon0 - 6, lat0 - 3, lon1 + 6, lat1 + 3)) { Crs = Crs.Wgs84 };
        Assert.Equal(metres, 2 * new Solver(problem).Measure([new(lon0, lat0), new(lon1, lat1)]).Radius, 1e-3);
    }

    [Fact]
    public void A_region_cut_at_the_antimeridian_is_one_region()
    {
        var halves = Regions.PolygonRepair.Build(
            [
                [
                    [new(179, -1), new(180, -1), new(180, 1), new(179, 1)],
                ],
                [
                    [new(-180, -1), new(-179, -1), new(-179, 1), new(-180, 1)],
                ],
            ],
            _ => { }
        );
        var packing = new Solver(new(halves) { Crs = Crs.Wgs84, Count = 1 }).Run(0);
        Assert.Equal(110574.3886, packing.Radius, 0.01);
        Assert.InRange(Math.Abs(packing.Centers[0].X), 179.99, 180);
    }

    [Fact]
    public void A_round_container_on_the_globe_has_its_radius_in_metres() =>
        Assert.Equal(
            50_000,
            new Solver(new(Shape.Circle(20, 50, 50_000)) { Crs = Crs.Wgs84 }).Measure([new(20, 50)]).Radius,
            0.05
        );

    [Fact]
    public void A_centre_in_a_hole_is_refused() =>
        Assert.Contains(
            "circle 1",
            Assert
                .Throws<InputException>(() =>
                    new Solver(KnownField.Square with { Holes = [Shape.Circle(0.5, 0.5, 0.2)] }).Measure([
                        new(0.1, 0.1),
                        new(0.5, 0.5),
                    ])
                )
                .Message,
            StringComparison.Ordinal
        );
}
