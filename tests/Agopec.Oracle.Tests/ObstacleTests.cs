using Agopec.Core.Distance.Networks;

namespace Agopec.Oracle.Tests;

/// <summary>Paths round holes and round slow ground, against a visibility graph.</summary>
public class ObstacleTests
{
    [Fact]
    public void Round_holes_that_stand_apart() =>
        JudgeAsHoles(6, dice => ObstacleScene.Scattered(dice, pillarShare: 0.5));

    [Fact]
    public void Through_a_thicket_of_holes() => JudgeAsHoles(4, ObstacleScene.Thicket);

    [Fact]
    public void Through_a_gate_however_narrow() => JudgeAsHoles(5, dice => ObstacleScene.Gate(dice, narrowest: 1e-6));

    [Fact]
    public void Through_a_maze_however_fine() => JudgeAsHoles(3, ObstacleScene.Maze);

    /// <summary>
    /// The segment runs along the top of the L's foot, within rounding of it, and on through the L's stem.
    /// </summary>
    [Theory]
    [InlineData(-5e-9)]
    [InlineData(0)]
    [InlineData(5e-9)]
    public void A_path_along_a_wall_stops_at_the_wall_that_it_runs_into(double offset)
    {
        Shape[] footAndStem = [Shape.Rectangle(10, 10, 30, 11), Shape.Rectangle(10, 10, 11, 12)];
        var barriers = new Barriers(new(ObstacleScene.Field.Container, footAndStem), closesPinches: true);
        var height = 11 + offset;

        Assert.False(barriers.IsCrossed(new(40, height), new(11, height)));
        Assert.True(barriers.IsCrossed(new(40, height), new(5, height)));
    }

    [Fact]
    public void Round_slow_corners() => JudgeAsSlowGround(6, dice => ObstacleScene.Scattered(dice, pillarShare: 0));

    [Fact]
    public void Round_slow_discs_and_corners() =>
        JudgeAsSlowGround(2, dice => ObstacleScene.Scattered(dice, pillarShare: 0.6));

    [Fact]
    public void Through_a_gate_in_a_slow_wall() => Draws.Judge(2, dice =>
        {
            var scene = ObstacleScene.Gate(dice, narrowest: 1e-3);
            var depth = string.Join(", ", scene.Obstacles.Select(ObstacleScene.Depth));
            var speed = Speed.Formula($"1 - 0.999 * clamp(1e6 * max({depth}), 0, 1)");
            Claims.SpacingIs(scene.Distance, ObstacleScene.Field with { Speed = speed }, scene.From, scene.To);
        });

    [Fact]
    public void The_search_finds_no_false_spacing_among_holes() => Draws.Judge(2, dice =>
        {
            var scene = ObstacleScene.Courtyard(dice);
            var found = new Solver(scene.AsHoles with { Count = dice.Next(4, 9) }).Run(0, seed: dice.Next());
            Claims.SpacingIs(
                Claims.LeastApart(found, (from, to) => (scene with { From = from, To = to }).Distance),
                found
            );
        });

    [Theory]
    [InlineData(0)]
    [InlineData(1e-7)]
    public void Discs_that_just_touch_or_overlap_by_a_hair_let_no_path_through(double overlap)
    {
        // The way goes round one of them.
        Obstacle[] discs = [new Pillar(new(48, 50), 2 + overlap), new Pillar(new(52, 50), 2)];
        var scene = new ObstacleScene(discs, new(50, 46), new(50, 54));
        var closed = scene with { Obstacles = [.. discs, Block.Rectangle(49, 49.9, 51, 50.1)] };
        Claims.SpacingIs(closed.Distance, scene.AsHoles, scene.From, scene.To);
    }

    [Fact]
    public void A_point_in_the_very_corner_of_a_pinch_is_reached_from_its_own_side()
    {
        var scene = new ObstacleScene([Block.Rectangle(40, 40, 50, 50), Block.Rectangle(50, 50, 60, 60)], 0, 0);
        var corner = new Complex(50 + 1e-10, 50 - 1e-10);
        Claims.SpacingIs(5, scene.AsHoles, corner, new(53, 46));
        Claims.SpacingIs(10 + 10 + 10 + Math.Sqrt(3 * 3 + 6 * 6), scene.AsHoles, corner, new(47, 54));
    }

    [Fact]
    public void Detail_beyond_the_tiles_shows_in_the_accuracy_and_in_a_warning()
    {
        // Thousands of rings, half of them slow. The way along a radius crosses them all, at a mean slowness of 1.5.
        var rings = Speed.Formula("1 - 0.5 * clamp(1e9 * sin(1000 * hypot(x, y)), 0, 1)");
        var instance = new Core.Questions.Instance(ObstacleScene.Field with { Speed = rings });
        var packing = instance.NewVerifier().Measure([new(30, 40), new(33, 44)]);
        Claims.SpacingIs(7.5, packing, promised: 1);
        Assert.Contains("more detail than", Assert.Single(instance.Domain.Warnings), StringComparison.Ordinal);
        Assert.Contains("at (3", instance.NewVerifier().Imprecision(packing), StringComparison.Ordinal);
    }

    [Fact]
    public void The_oracle_gives_two_tangents_and_an_arc_round_a_pillar()
    {
        var distance = VisibilityGraph.Distance([new Pillar(new(50, 50), 1)], 100, new(48, 50), new(52, 50));
        Assert.Equal(2 * Math.Sqrt(3) + Math.PI / 3, distance, 1e-12);
    }

    private static void JudgeAsHoles(int scenes, Func<Random, ObstacleScene> draw) =>
        Judge(scenes, draw, scene => scene.AsHoles);

    private static void JudgeAsSlowGround(int scenes, Func<Random, ObstacleScene> draw) =>
        Judge(scenes, draw, scene => scene.AsSlowGround);

    private static void Judge(int scenes, Func<Random, ObstacleScene> draw, Func<ObstacleScene, Problem> pose) =>
        Draws.Judge(scenes, dice =>
        {
            var scene = draw(dice);
            Claims.SpacingIs(scene.Distance, pose(scene), scene.From, scene.To);
        });
}
