namespace Agopec.Oracle.Tests;

/// <summary>Every question under every kind of speed, beside every kind of obstacle.</summary>
public class BarrierTests
{
    /// <summary>The share by which the oracle's times may be too long at its finest.</summary>
    private const double OracleExcess = 3e-3;

    /// <summary>The share by which a place that the oracle takes to be on an edge may change a time.</summary>
    private const double OracleRounding = 2e-5;

    /// <summary>The oracle is asked with few nodes to an edge, and with more while its times seem too long.</summary>
    private static readonly int[] Finenesses = [6, 24, 72];

    private static readonly (Ground, Obstruction)[] Pairs =
    [
        .. from ground in Enum.GetValues<Ground>()
        from obstruction in Enum.GetValues<Obstruction>()
        where ground <= Ground.Blended || obstruction is Obstruction.Hole or Obstruction.InnerRing
        select (ground, obstruction),
    ];

    private static readonly Problem StripBesideFastCells = new(Shape.Rectangle(0, 0, 3, 1))
    {
        Speed = Speed.Grid(
            new double[,]
            {
                { 9, 9, 9 },
                { 1, 1, 1 },
            },
            default,
            new(1, 1),
            sampling: Sampling.Cells
        ),
        Paths = PathExtent.Region,
    };

    public static TheoryData<Ground, Obstruction> Kinds
    {
        get
        {
            TheoryData<Ground, Obstruction> kinds = [];
            Array.ForEach(Pairs, pair => kinds.Add(pair.Item1, pair.Item2));
            return kinds;
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Drawn_centres_are_measured_truly(Ground ground, Obstruction obstruction) => Draws.Judge(1, dice =>
        {
            var scene = CellScene.Draw(dice, ground, obstruction);
            Point[] centres = [.. Enumerable.Range(0, 3).Select(_ => scene.Place(dice).ToPoint()).Distinct()];
            JudgeCovering(
                scene,
                new Solver(scene.Problem with { Cover = true }).Measure(centres[..dice.Next(1, centres.Length + 1)])
            );
            if (centres.Length > 1)
                JudgePoints(scene, new Solver(scene.Problem with { Points = true }).Measure(centres));
        });

    /// <summary>
    /// The search seeks out the verifier's errors. Each scene is asked one question, by count or by size.
    /// </summary>
    [Fact]
    public void The_search_finds_no_false_answer() => Draws.Judge(3, dice =>
        {
            var (ground, obstruction) = dice.OneOf(Pairs);
            var scene = CellScene.Draw(dice, ground, obstruction);
            var (problem, judge) = dice.OneOf<(Problem, Action<CellScene, Packing>)>(
                (scene.Problem with { Cover = true }, JudgeCovering),
                (scene.Problem with { Points = true }, JudgePoints),
                (scene.Problem, JudgeCircles)
            );
            var found = new Solver(problem with { Count = dice.Next(2, 4) }).Run(0, seed: dice.Next());
            judge(scene, found);
            if (dice.Chance(0.3))
                judge(scene, new Solver(problem with { Radius = 0.8 * found.Radius }).Run(0, seed: dice.Next()));
        });

    /// <summary>
    /// The land is a U. The short way between its tips is across the gap, and the long one round the bend.
    /// </summary>
    [Theory]
    [InlineData(PathExtent.Anywhere, 2)]
    [InlineData(PathExtent.Region, 1 + 2 * 2.0615528128088303)]
    public void Paths_leave_the_region_only_if_they_may_and_the_answer_says_so(PathExtent paths, double time)
    {
        var land = Shape.Polygon([
            new(0, 0),
            new(3, 0),
            new(3, 4),
            new(2, 4),
            new(2, 1),
            new(1, 1),
            new(1, 4),
            new(0, 4),
        ]);
        var problem = new Problem(land) { Speed = Speed.Formula("1 + 1e-12 * x"), Paths = paths };
        var points = new Solver(problem with { Points = true }).Measure([new(0.5, 3), new(2.5, 3)]);
        var covering = new Solver(problem with { Cover = true }).Measure([new(0.5, 4)]);
        Claims.SpacingIs(time, points);
        Claims.SpacingIs(time, problem with { Speed = Speed.Constant(1) }, new(0.5, 3), new(2.5, 3));
        Assert.Equal(paths == PathExtent.Anywhere, points.Excursion is not null);
        Assert.Equal(paths == PathExtent.Anywhere, covering.Excursion is not null);
        Assert.Equal(problem.Paths, ProblemFile.Parse(ProblemFile.ToJson(problem)).Paths);
    }

    /// <summary>Fast cells lie just beyond the region's edge, which a path along that edge must not borrow.</summary>
    [Fact]
    public void A_path_along_the_edge_of_the_region_has_the_speed_inside_it()
    {
        Claims.SpacingIs(3, StripBesideFastCells, new(0, 1), new(3, 1));
    }

    /// <summary>The formula is five times as fast in the hole, and jumps just at its edge.</summary>
    [Theory]
    [InlineData(false, 1 + 2 * 1.4142135623730951 + 1)]
    [InlineData(true, 2 * 1.7320508075688772 + Math.PI / 3)]
    public void A_path_round_a_hole_never_borrows_a_formulas_speed_inside_it(bool isRound, double time)
    {
        var depth = isRound ? "(1 - hypot(x, y))" : "(1 - max(abs(x), abs(y)))";
        var problem = new Problem(Shape.Rectangle(-3, -3, 3, 3))
        {
            Holes = [isRound ? Shape.Circle(0, 0, 1) : Shape.Rectangle(-1, -1, 1, 1)],
            Speed = Speed.Formula($"3 + 2 * {depth} / abs({depth})"),
        };

        Claims.SpacingIs(time, problem, new(-2, 0), new(2, 0));
    }

    [Theory]
    [InlineData("1 + 8 * clamp(1e15 * (y - 1) + 0.5, 0, 1)")]
    [InlineData("1 + 1e-9 * x + 8 * clamp(1e15 * (y - 1) + 0.5, 0, 1)")]
    [InlineData("5 + 4 * tanh(1e15 * (y - 1))")]
    public void A_path_along_the_edge_of_the_region_never_borrows_a_formulas_speed_beyond_it(string speed)
    {
        var problem = StripBesideFastCells with { Speed = Speed.Formula(speed) };

        Claims.SpacingIs(3, problem, new(0, 1), new(3, 1));
    }

    /// <summary>
    /// Cells lend no speed to a path of any length, or a chain of tiny ones would be quicker than a long one.
    /// </summary>
    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-5)]
    [InlineData(1e-6)]
    public void A_tiny_path_along_the_edge_of_the_region_has_the_speed_inside_it(double length)
    {
        var problem = StripBesideFastCells with { Points = true };

        var pair = new Solver(problem).Measure([new(1.5, 1), new(1.5 + length, 1)]);

        Assert.Equal(1, 2 * pair.Radius / length, 0.05);
    }

    [Theory]
    [InlineData(Sampling.Gis)]
    [InlineData(Sampling.Cells)]
    [InlineData(Sampling.Smooth)]
    public void Land_that_no_site_can_reach_is_refused(Sampling sampling)
    {
        var speed = Speed.Grid(
            new[,]
            {
                { 1, 1, double.NaN, 1, 1 },
            },
            default,
            new(1, 1),
            sampling: sampling
        );
        var problem = new Problem(Shape.Rectangle(0, 0, 5, 1))
        {
            Speed = speed,
            Cover = true,
            Count = 2,
            Sites = Shape.Rectangle(0, 0, 1, 1),
        };
        Assert.Contains(
            "no path leads",
            Assert.Throws<InputException>(() => new Solver(problem).Run(0)).Message,
            StringComparison.Ordinal
        );
    }

    private static void JudgeCovering(CellScene scene, Packing covering)
    {
        var farthest = covering.Farthest!.Value.ToComplex();
        Assert.InRange(covering.Accuracy, 0, 2e-3);
        Judge(scene, covering, covering.Radius, fineness =>
        {
            var paths = new CellPaths(
                scene.Costs,
                CellScene.Side,
                [.. covering.Centers.Select(Claims.ToComplex)],
                fineness
            );
            return (paths.Time(farthest), paths.Latest());
        });
    }

    private static void JudgePoints(CellScene scene, Packing points) =>
        Judge(scene, points, points.Spacing!.Value, fineness =>
        {
            var least = Claims.LeastApart(points, (one, other) =>
                new CellPaths(scene.Costs, CellScene.Side, [one], fineness).Time(other)
            );
            return (least, least);
        });

    private static void JudgeCircles(CellScene scene, Packing circles) =>
        Judge(scene, circles, circles.Radius, fineness =>
        {
            Complex[] centres = [.. circles.Centers.Select(Claims.ToComplex)];
            var radius = centres
                .Select(
                    (centre, k) =>
                    {
                        var paths = new CellPaths(scene.Costs, CellScene.Side, [centre], fineness);
                        return centres[..k].Select(other => paths.Time(other) / 2).Append(paths.TimeToWall()).Min();
                    }
                )
                .Min();
            return (radius, radius);
        });

    /// <summary>Holds a claimed time against the oracle's.</summary>
    /// <param name="scene">The scene.</param>
    /// <param name="answer">The answer that makes the claim.</param>
    /// <param name="claimed">The time that is claimed.</param>
    /// <param name="oracle">
    /// For a fineness: the time of a real path that the claim may not exceed, and a time that it must nearly reach.
    /// </param>
    private static void Judge(
        CellScene scene,
        Packing answer,
        double claimed,
        Func<int, (double Path, double Needed)> oracle
    )
    {
        var about = $"centres {string.Join(", ", answer.Centers)} in {ProblemFile.ToJson(scene.Problem)}";
        var needed = double.NaN;
        foreach (var fineness in Finenesses)
        {
            (var path, needed) = oracle(fineness);
            Assert.True(
                path >= claimed * (1 - answer.Accuracy - OracleRounding),
                Invariant($"{claimed} is claimed to {answer.Accuracy:0e0}, but a path takes {path}; {about}")
            );
            if (needed <= claimed * (1 + OracleExcess))
                return;
        }
        Assert.Fail(Invariant($"{claimed} is claimed, but {needed} is needed; {about}"));
    }
}
