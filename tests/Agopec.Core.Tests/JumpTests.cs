namespace Agopec.Core.Tests;

/// <summary>Radii where the speed jumps, against closed forms and against themselves.</summary>
public class JumpTests
{
    /// <summary>So large that its walls never limit a radius.</summary>
    private static readonly Problem Open = new(Shape.Rectangle(-60, -60, 60, 60));

    [Theory]
    [InlineData("1 + 2 * clamp(1e9 * y, 0, 1)")]
    [InlineData("2 + y / (abs(y) + 1e-12)")]
    [InlineData("2 + tanh(1e7 * y)")]
    [InlineData("max(1, min(3, 1 + 1e9 * y))")]
    public void A_path_between_two_media_obeys_snells_law_however_the_jump_is_spelt(string speed)
    {
        // The sines are 0.28 and 0.84, as the speeds are 1 and 3.
        var slow = new Point(-0.28, -0.96);
        var fast = new Point(0.84, Math.Sqrt(1 - 0.84 * 0.84));
        AssertRadius((5 + 9 / 3.0) / 2, speed, 5 * slow, 9 * fast);
    }

    [Theory]
    [InlineData("1 + 9 * clamp(1e9 * (0.15 - abs(y)), 0, 1)", 0.15)]
    [InlineData("1 + 9 * clamp(1e12 * (0.0005 - abs(y)), 0, 1)", 0.0005)]
    public void A_head_wave_runs_along_a_road_however_thin(string speed, double edge) =>
        AssertRadius((24 / 10.0 + 2 * (3 - edge) * Math.Sqrt(1 - 0.01)) / 2, speed, new(-12, 3), new(12, 3));

    [Theory]
    [InlineData(1e-5)]
    [InlineData(-1e-5)]
    public void Circles_that_touch_both_straight_and_by_a_road_have_both_contacts(double straightExcess)
    {
        // The road runs aslant, so that a network overstates the straight way and tries the other first.
        var along = new Point(0.96, 0.28);
        var road = Speed.Formula("1 + 9 * clamp(1e9 * (0.15 - abs(0.96 * y - 0.28 * x)), 0, 1)");
        var verifier = new Questions.Instance(Open with { Speed = road, Count = 2 }).NewVerifier();

        // At this half of their distance, the head wave takes as long as the straight way.
        var even = (10 - 0.15) * Math.Sqrt(1 - 0.01) / (1 - 0.1);
        var half = even * (1 + straightExcess) * along;
        var contacts = verifier.Contacts([10 * along.Left - half, 10 * along.Left + half]);
        var awayFromRoad = contacts.Select(contact => Math.Round(contact.FromSlope.Unit.Dot(along.Left)));
        Assert.Equal([0, 1], awayFromRoad.Order());
    }

    [Fact]
    public void A_thin_wall_costs_its_width_times_its_slowness() =>
        AssertRadius(
            (10 - 0.02 + 0.02 * 100) / 2,
            "1 - 0.99 * clamp(1e10 * (0.01 - abs(y)), 0, 1)",
            new(0, -4),
            new(0, 6)
        );

    [Fact]
    public void A_narrow_gaussian_wall_costs_its_integral() =>
        AssertRadius(
            (10 + 200 * 0.005 * Math.Sqrt(Math.PI)) / 2,
            "1 / (1 + 200 * exp(-(y / 0.005)^2))",
            new(0, -4),
            new(0, 6)
        );

    [Fact]
    public void A_path_goes_round_a_slow_disc_by_its_tangents() =>
        AssertRadius(
            Math.Sqrt(100 - 25) + 5 * Math.Asin(0.5),
            "1 - 0.9 * clamp(1e9 * (5 - hypot(x, y)), 0, 1)",
            new(-10, 0),
            new(10, 0)
        );

    [Fact]
    public void A_path_goes_straight_through_a_fast_disc() =>
        AssertRadius(5 + 5 / 4.0, "1 + 3 * clamp(1e9 * (5 - hypot(x, y)), 0, 1)", new(-6, -8), new(6, 8));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_wall_of_single_cells_costs_what_it_says_even_at_diagonal_steps(bool diagonal)
    {
        var costs = new double[80, 80];
        for (var cell = 0; cell < costs.Length; cell++)
            costs[cell / 80, cell % 80] = cell % 80 == (diagonal ? cell / 80 : 40) ? 20 : 1;
        var problem = new Problem(Shape.Rectangle(0, 0, 80, 80))
        {
            Speed = Speed.Grid(costs, default, new(1, 1), RasterMeaning.Cost, Sampling.Cells),
        };
        var packing = new Solver(problem).Measure([new(36, diagonal ? 36 : 40.5), new(45, diagonal ? 45 : 40.5)]);
        if (diagonal)
            Assert.InRange(
                2 * packing.Radius,
                9 * Math.Sqrt(2) + 19 * 0.7,
                9 * Math.Sqrt(2) + 19 * Math.Sqrt(2) + 1e-3
            );
        else
            Assert.Equal(1, packing.Radius / ((9 + 19) / 2.0), packing.Accuracy);
    }

    [Fact]
    public void The_speed_inside_a_hole_changes_nothing()
    {
        var ring = new Problem(Shape.Circle(0, 0, 10))
        {
            Holes = [Shape.Circle(0, 0, 5)],
            Gap = 10,
            Speed = Speed.Formula("1 + 20 * clamp(5 - hypot(x, y), 0, 1)"),
        };
        Assert.Equal(2.5, new Solver(ring).Measure([new(-7.5, 0), new(7.5, 0)]).Radius, 3e-4);
        Assert.Equal(2.5, new Solver(ring with { Count = 2 }).Run(0).Radius, 3e-4);
    }

    [Fact]
    public void Turning_mirroring_or_scaling_a_field_leaves_the_radius_alone_and_a_faster_road_never_raises_it()
    {
        var fields = Gen.Select(
            Property.Between(0, Math.Tau),
            Property.Between(-2, 0.5),
            Property.Between(-1.5, 1.2),
            Property.PointInDisc(12).Array[3]
        );
        fields.Holds(
            drawn =>
            {
                var (angle, logWidth, logSpeed, centres) = drawn;
                var plain = Measured(new(1, 0), mirror: 1, scale: 1, faster: 1);
                var image = Measured(Point.AtTurn(angle / Math.Tau), mirror: -1, scale: 7, faster: 1);
                Assert.Equal(1, image.Radius / 7 / plain.Radius, plain.Accuracy + image.Accuracy);
                Assert.InRange(
                    Measured(new(1, 0), mirror: 1, scale: 1, faster: 1.5).Radius,
                    0,
                    plain.Radius * (1 + 2 * plain.Accuracy)
                );

                // A curved band: the ring of radius 30 about a point 28 from the middle.
                Packing Measured(Point turn, double mirror, double scale, double faster)
                {
                    Point Moved(Point place) => scale * new Point(place.X, mirror * place.Y).Turned(turn);
                    var about = Moved(new(0, -28));
                    var inBand = Invariant(
                        $"clamp(1e9 * ({scale * Math.Pow(10, logWidth)} - abs(hypot(x - ({about.X}), y - ({about.Y})) - {30 * scale})), 0, 1)"
                    );
                    var speed = Speed.Formula(Invariant($"1 + ({faster * Math.Pow(10, logSpeed) - 1}) * {inBand}"));
                    return new Solver(new(Shape.Circle(0, 0, 40 * scale)) { Speed = speed }).Measure(
                        Array.ConvertAll(centres, Moved)
                    );
                }
            },
            count: 6
        );
    }

    [Fact]
    public void A_run_on_two_media_ends_with_its_circles_touching()
    {
        var packing = new Solver(Open with { Speed = Speed.Formula("1 + 2 * clamp(1e9 * y, 0, 1)"), Count = 6 }).Run(0);
        Assert.InRange(packing.Contacts.Count + packing.BoundaryContacts.Count, 4, 30);
        Assert.InRange(packing.Accuracy, 0, 1e-4);
    }

    private static void AssertRadius(double expected, string speed, params Point[] centres)
    {
        var wide = Open with { Container = Shape.Rectangle(-300, -300, 300, 300), Speed = Speed.Formula(speed) };
        var packing = new Solver(wide).Measure(centres);
        Assert.InRange(packing.Accuracy, 0, 1e-4);
        Assert.Equal(1, packing.Radius / expected, packing.Accuracy + 1e-7);
    }
}
