namespace Agopec.Oracle.Tests;

/// <summary>Paths round holes and round slow ground, against a visibility graph.</summary>
public class ObstacleTests
{
    [Fact]
    public void Round_holes_that_stand_apart() =>
        JudgeAsHoles(12, dice => ObstacleScene.Scattered(dice, pillarShare: 0.5));

    [Fact]
    public void Through_a_thicket_of_holes() => JudgeAsHoles(8, ObstacleScene.Thicket);

    [Fact]
    public void Through_a_gate_however_narrow() => JudgeAsHoles(10, dice => ObstacleScene.Gate(dice, narrowest: 1e-6));

    [Fact]
    public void Through_a_maze_however_fine() => JudgeAsHoles(6, ObstacleScene.Maze);

    [Fact]
    public void Round_slow_corners() => JudgeAsSlowGround(12, dice => ObstacleScene.Scattered(dice, pillarShare: 0));

    [Fact]
    public void Round_slow_discs_and_corners() =>
        JudgeAsSlowGround(4, dice => ObstacleScene.Scattered(dice, pillarShare: 0.6));

    [Fact]
    public void Through_a_gate_in_a_slow_wall() => Draws.Judge(4, dice =>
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
