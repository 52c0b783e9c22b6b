namespace Agopec.Oracle.Tests;

/// <summary>Paths over slow and fast discs and rings, however their edges are spelt.</summary>
public class RingTests
{
    private static readonly Complex Centre = new(50.3, 49.8);

    public static TheoryData<string> Steps => [.. Spellings.Steps];

    [Fact]
    public void Over_a_disc_or_a_ring() =>
        Draws.Judge(3, dice => Judge(dice, RandomRings(dice), dice.OneOf(Spellings.Steps)));

    [Theory]
    [MemberData(nameof(Steps))]
    public void Every_spelling_of_a_straight_jump_obeys_snells_law(string spelling)
    {
        // The path meets the line y = x - 1 with sines of 0.3 and 0.6, at the speeds 1 and 2.
        var across = new Complex(-1, 1) / Math.Sqrt(2);
        var crossing = new Complex(50, 49);
        var from = crossing - 7 * across * new Complex(Math.Sqrt(1 - 0.09), 0.3);
        var to = crossing + 9 * across * new Complex(0.8, 0.6);
        var speed = Speed.Formula($"1 + {Spellings.Step(spelling, "y - x + 1")}");
        Claims.SpacingIs(7 + 9 / 2.0, ObstacleScene.Field with { Speed = speed }, from, to);
    }

    [Fact]
    public void The_search_finds_no_false_spacing_among_rings() => Draws.Judge(1, dice =>
        {
            var rings = RandomRings(dice);
            var problem = Posed(rings, Spellings.Steps[0]) with { Count = dice.Next(5, 8) };
            var found = new Solver(problem).Run(0, seed: dice.Next());
            Claims.SpacingIs(Claims.LeastApart(found, (from, to) => rings.Time(from - Centre, to - Centre)), found);
        });

    /// <summary>
    /// Both ends lie in a slow ring. The way out and round it beats the way through its middle by 3e-4.
    /// </summary>
    [Fact]
    public void A_way_that_bends_sharply_at_a_jump_is_not_lost_to_a_close_rival() =>
        JudgePair(
            new([4.587395424590075, 5.727617872469475], [1, 0.0206370814608148, 1]),
            new(45.571527272387556, 48.186291418437065),
            new(55.349726336945125, 51.73474512663809)
        );

    /// <summary>The way out to the fast ground beats the straight one through the slow disc by 9e-5.</summary>
    [Fact]
    public void The_oracle_tells_close_rivals_apart() =>
        JudgePair(
            new([13.724354883642482, 13.858355055030431], [0.0629589780352385, 0.0799887869730218, 1]),
            new(42.77611087127568, 55.62692161217476),
            new(51.58404390327163, 59.229319072848895)
        );

    [Fact]
    public void The_oracle_keeps_to_the_fast_side_of_a_slow_disc() =>
        Assert.Equal(2 * Math.Sqrt(3) + Math.PI / 3, new Rings([1], [0.1, 1]).Time(-2, 2), 1e-9);

    /// <summary>
    /// A disc, or a ring from a fiftieth of a unit wide, which is then a curved road or a curved wall.
    /// </summary>
    private static Rings RandomRings(Random dice)
    {
        var radius = dice.Scale(2, 30);
        var speed = dice.Chance(0.5) ? dice.Scale(1.2, 20) : dice.Scale(0.02, 0.8);
        return dice.Chance(0.4)
            ? new([radius], [speed, 1])
            : new([radius, radius + dice.Scale(0.02, 4)], [dice.OneOf(1, dice.Scale(0.05, 3)), speed, 1]);
    }

    private static Problem Posed(Rings rings, string spelling)
    {
        var jumps = rings.Radii.Select(
            (radius, k) =>
            {
                var inside = Spellings.Step(spelling, ObstacleScene.Depth(new Pillar(Centre, radius)));
                return Invariant($" + {rings.Speeds[k] - rings.Speeds[k + 1]} * {inside}");
            }
        );
        return ObstacleScene.Field with { Speed = Speed.Formula("1" + string.Concat(jumps)) };
    }

    private static void JudgePair(Rings rings, Complex from, Complex to) =>
        Claims.SpacingIs(rings.Time(from - Centre, to - Centre), Posed(rings, Spellings.Steps[0]), from, to);

    private static void Judge(Random dice, Rings rings, string spelling)
    {
        Complex Near() => rings.Radii[0] * dice.Between(0.3, 1.5) * dice.Direction();
        var from = Near();
        var to = Near();
        var problem = Posed(rings, spelling);
        var packing = new Solver(problem).Measure([(Centre + from).ToPoint(), (Centre + to).ToPoint()]);

        // A curved jump's place is known to a share of the region, which counts for more on a short path.
        var shortness = Math.Max(1, ObstacleScene.Side / 10 / (to - from).Magnitude);
        Claims.SpacingIs(
            rings.Time(from, to),
            packing,
            Claims.JumpAccuracy * shortness,
            $"{from} to {to} at {problem.Speed.Text}"
        );
    }
}
