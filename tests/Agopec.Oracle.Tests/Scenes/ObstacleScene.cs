namespace Agopec.Oracle.Tests.Scenes;

/// <summary>Obstacles in a square field, and a place on either side of them.</summary>
internal sealed record ObstacleScene(IReadOnlyList<Obstacle> Obstacles, Complex From, Complex To)
{
    public const double Side = 100;

    private static readonly Complex Middle = new(Side / 2, Side / 2);

    public static Problem Field { get; } = new(Shape.Rectangle(0, 0, Side, Side)) { Points = true };

    public double Distance => VisibilityGraph.Distance(Obstacles, Side, From, To);

    /// <summary>The obstacles as holes. The speed is a formula, since paths at constant speed go over holes.</summary>
    public Problem AsHoles =>
        Field with
        {
            Speed = Speed.Formula("1 + 1e-12 * x"),
            Holes = [.. Obstacles.Select(Hole)],
        };

    /// <summary>The obstacles, which must not overlap, as ground so slow that no shortest path enters it.</summary>
    public Problem AsSlowGround =>
        Field with
        {
            Speed = Speed.Formula(
                "1" + string.Concat(Obstacles.Select(each => $" - 0.999 * clamp(1e6 * {Depth(each)}, 0, 1)"))
            ),
        };

    /// <summary>Blocks and pillars that stand apart, by as little as a hundredth of a unit.</summary>
    public static ObstacleScene Scattered(Random dice, double pillarShare)
    {
        List<Obstacle> obstacles = [];
        for (var wanted = dice.Next(1, 6); obstacles.Count < wanted; )
        {
            var centre = dice.InSquare(45, 55);
            Obstacle next = dice.Chance(pillarShare)
                ? new Pillar(centre, dice.Scale(0.2, 4))
                : RandomBlock(dice, centre);
            if (
                obstacles.TrueForAll(other => Outline(next).All(place => other.Depth(place) < -0.01))
                && obstacles.SelectMany(Outline).All(place => next.Depth(place) < -0.01)
            )
            {
                obstacles.Add(next);
            }
            else if (dice.Chance(0.1))
            {
                break;
            }
        }
        return Across(dice, obstacles, 40, 60);
    }

    /// <summary>Dozens of obstacles that may overlap, some much smaller than the verifier's blocks.</summary>
    public static ObstacleScene Thicket(Random dice)
    {
        var reach = dice.Scale(1, 15);
        List<Obstacle> obstacles = [];
        for (var wanted = dice.Next(10, 50); obstacles.Count < wanted; )
        {
            var centre = Middle + reach * dice.InSquare(-1, 1);
            var block = RandomBlock(dice, 0).Mapped(corner => centre + reach / 20 * corner);
            obstacles.Add(dice.Chance(0.5) ? new Pillar(centre, reach * dice.Scale(0.02, 0.2)) : block);
        }
        return Across(dice, obstacles, 50 - 1.3 * reach, 50 + 1.3 * reach);
    }

    /// <summary>A long wall with one narrow gate, between posts that are round, square or pointed.</summary>
    public static ObstacleScene Gate(Random dice, double narrowest)
    {
        var width = dice.Scale(narrowest, 0.3);
        var along = dice.Direction();
        var gate = Middle + dice.InSquare(-1, 1);
        List<Obstacle> obstacles = [];
        foreach (var side in new[] { along, -along })
        {
            var size = dice.Scale(0.3, 3);
            Complex Placed(Complex local) => gate + side * (local + width / 2);
            obstacles.Add(Block.Rectangle(size, -size / 3, 30, size / 3).Mapped(Placed));
            obstacles.Add(
                dice.OneOf<Obstacle>(
                    new Pillar(Placed(size), size),
                    Block.Rectangle(0, -size, 2 * size, size).Mapped(Placed),
                    new Block([0, new(2 * size, -size), new(2 * size, size)]).Mapped(Placed)
                )
            );
        }

        Complex Beside(int sign) => gate + along * new Complex(dice.Between(-8, 8), sign * dice.Between(3.5, 9));
        return new(obstacles, Beside(1), Beside(-1));
    }

    /// <summary>A maze with a few loops, whose passages may be far narrower than the verifier's blocks.</summary>
    public static ObstacleScene Maze(Random dice)
    {
        var rooms = dice.Next(5, 13);
        var pitch = dice.Scale(0.03, 2);
        var turn = dice.Chance(0.3) ? 1 : dice.Direction();
        var half = dice.Between(0.03, 0.3);
        Complex Placed(Complex local) => Middle + turn * pitch * (local - new Complex(rooms, rooms) / 2);

        // Kruskal's method: a wall is left out if it parts two rooms that are not yet joined.
        int[] groups = [.. Enumerable.Range(0, rooms * rooms)];
        var walls = groups
            .SelectMany(room => new[] { (Room: room, IsEast: true), (Room: room, IsEast: false) })
            .ToArray();
        dice.Shuffle(walls);
        List<Block> blocks =
        [
            Block.Rectangle(-half, -half, half, rooms + half),
            Block.Rectangle(-half, -half, rooms + half, half),
        ];
        foreach (var (room, isEast) in walls)
        {
            var (row, column) = Math.DivRem(room, rooms);
            var isOuter = (isEast ? column : row) == rooms - 1;
            var own = groups[room];
            var beyond = isOuter ? own : groups[room + (isEast ? 1 : rooms)];
            groups = Array.ConvertAll(groups, group => group == beyond ? own : group);
            if (own == beyond && !dice.Chance(0.08))
                blocks.Add(
                    Block.Rectangle(
                        column + (isEast ? 1 : 0) - half,
                        row + (isEast ? 0 : 1) - half,
                        column + 1 + half,
                        row + 1 + half
                    )
                );
        }

        Complex InRoom(int column) => Placed(new Complex(column, dice.Next(rooms)) + dice.InSquare(0.35, 0.65));
        return new([.. blocks.Select(block => block.Mapped(Placed))], InRoom(0), InRoom(rooms - 1));
    }

    /// <summary>A few large obstacles all over the field, for a search to spread its points among.</summary>
    public static ObstacleScene Courtyard(Random dice)
    {
        List<Obstacle> obstacles = [];
        for (var wanted = dice.Next(3, 8); obstacles.Count < wanted; )
        {
            var centre = dice.InSquare(18, 82);
            var block = RandomBlock(dice, 0).Mapped(corner => centre + 4 * corner);
            obstacles.Add(dice.Chance(0.5) ? new Pillar(centre, dice.Between(4, 16)) : block);
        }
        return new(obstacles, 0, 0);
    }

    private static ObstacleScene Across(Random dice, List<Obstacle> obstacles, double low, double high)
    {
        Complex Free() =>
            Draws.Until(
                () => dice.InSquare(low, high),
                place => obstacles.TrueForAll(each => each.Depth(place) < -0.01)
            );
        return Draws.Until(
            () => new ObstacleScene(obstacles, Free(), Free()),
            scene => obstacles.Exists(each => each.Blocks(scene.From, scene.To)) && double.IsFinite(scene.Distance)
        );
    }

    private static Block RandomBlock(Random dice, Complex centre)
    {
        var halfWidth = dice.Scale(0.1, 2);
        var halfHeight = dice.Between(0.3, 4);
        var turn = dice.Chance(0.3) ? 1 : dice.Direction();
        var triangle = new Block([new(-halfWidth, -halfHeight), new(halfWidth, -halfHeight), new(0, halfHeight)]);
        var shape = dice.Chance(0.25) ? triangle : Block.Rectangle(-halfWidth, -halfHeight, halfWidth, halfHeight);
        return shape.Mapped(corner => centre + turn * corner);
    }

    /// <summary>Places all round an obstacle, close enough together to tell whether it touches another.</summary>
    private static IEnumerable<Complex> Outline(Obstacle obstacle)
    {
        var shares = Enumerable.Range(0, 400).Select(k => k / 400.0);
        if (obstacle is Pillar pillar)
            return shares.Select(share =>
                pillar.Centre + Complex.FromPolarCoordinates(pillar.Radius, Math.Tau * share)
            );
        var corners = ((Block)obstacle).Corners;
        return corners.SelectMany(
            (corner, k) => shares.Select(share => corner + share * (corners[(k + 1) % corners.Length] - corner))
        );
    }

    private static Shape Hole(Obstacle obstacle) =>
        obstacle is Pillar pillar
            ? Shape.Circle(pillar.Centre.Real, pillar.Centre.Imaginary, pillar.Radius)
            : Shape.Polygon(((Block)obstacle).Corners.Select(Claims.ToPoint));

    /// <summary><see cref="Obstacle.Depth"/> as a formula.</summary>
    public static string Depth(Obstacle obstacle)
    {
        if (obstacle is Pillar pillar)
            return Invariant($"({pillar.Radius} - hypot(x - {pillar.Centre.Real}, y - {pillar.Centre.Imaginary}))");
        var sides = ((Block)obstacle).Sides.Select(side =>
            Invariant(
                $"{side.Inward.Real} * (x - {side.On.Real}) + {side.Inward.Imaginary} * (y - {side.On.Imaginary})"
            )
        );
        return $"min({string.Join(", ", sides)})";
    }
}
