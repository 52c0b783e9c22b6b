using Agopec.Core.Regions;

namespace Agopec.Core.Tests;

public class RegionTests
{
    /// <summary>A wavy island, with as many vertices as asked for.</summary>
    internal static Shape Coast(int vertices) =>
        Shape.Polygon(
            Enumerable
                .Range(0, vertices)
                .Select(k => 2 * Math.PI * k / vertices)
                .Select(t => (1 + 0.2 * Math.Sin(5 * t) + 0.03 * Math.Sin(31 * t)) * Point.AtTurn(t / Math.Tau))
        );

    [Fact]
    public void The_index_agrees_with_looking_at_every_wall()
    {
        var region = new Region(
            Coast(3000),
            [Shape.Circle(0.9, 0, 0.3), Shape.Circle(0.7, 0.2, 0.2), Shape.Rectangle(-0.5, -0.1, 0, 0.1)]
        );
        var near = new List<int>();
        Property
            .PointInDisc(1.4)
            .Holds(
                p =>
                {
                    var distances = Array.ConvertAll(region.Boundary.Walls, wall => (wall.Foot(p) - p).Length);
                    Assert.Equal(distances.Min(), region.Boundary.Distance(p), 1e-14);
                    region.Boundary.Near(p, 0.2, near);
                    Assert.Equal(distances.Count(distance => distance <= 0.2), near.Count);
                    if (distances.Min() > 1e-4)
                    {
                        Assert.Equal(
                            region.Outline.Contains(Polygons.Factory.CreatePoint(p.ToCoordinate())),
                            region.Boundary.Contains(p)
                        );
                    }
                },
                count: 500
            );
    }

    [Fact]
    public void Random_points_fill_the_parts_by_their_areas()
    {
        var parts = PolygonRepair.Build(
            [
                [
                    [new(0, 0), new(1, 0), new(1, 1), new(0, 1)],
                ],
                [
                    [new(900, 900), new(903, 900), new(903, 901), new(900, 901)],
                ],
            ],
            _ => { }
        );
        var region = new Region(parts, []);
        var random = new SeededRandom(1);
        Assert.InRange(Enumerable.Range(0, 4000).Count(_ => region.RandomPoint(random).X < 2), 900, 1100);
    }

    [Fact]
    public void A_slight_crossing_is_repaired_with_a_warning()
    {
        List<string> warnings = [];
        var shape = PolygonRepair.Build(
            [
                [
                    [new(0, 0), new(10, 0), new(10, 10.1), new(10.1, 10), new(0, 10), new(0, 10)],
                ],
            ],
            warnings.Add
        );
        Assert.Equal(100, shape.Polygons!.Area, 0.01);
        Assert.Contains("(10, 10)", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_bow_tie_is_refused_with_its_crossing() =>
        Assert.Contains(
            "(1, 1)",
            Assert.Throws<InputException>(() => Shape.Polygon([new(0, 0), new(2, 2), new(2, 0), new(0, 2)])).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(1, 1, 2, 2, 3, 3)]
    [InlineData(1, 1, 1, 1, 1, 1)]
    [InlineData(0, 100, 40, 100, 40, 100.00000000000001)]
    public void A_flat_shape_is_refused(double ax, double ay, double bx, double by, double cx, double cy) =>
        Assert.Contains(
            "area",
            Assert.Throws<InputException>(() => Shape.Polygon([new(ax, ay), new(bx, by), new(cx, cy)])).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Touching_polygons_merge()
    {
        var halves = PolygonRepair.Build(
            [
                [
                    [new(0, 0), new(1, 0), new(1, 2), new(0, 2)],
                ],
                [
                    [new(1, 0), new(2, 0), new(2, 2), new(1, 2)],
                ],
            ],
            _ => { }
        );
        Assert.Equal(1, new Solver(new(halves) { Count = 1 }).Run(0).Radius, 1e-12);
    }

    [Fact]
    public void Holes_that_cover_everything_are_refused() =>
        Assert.Equal(
            "holes",
            Assert
                .Throws<InputException>(() =>
                    new Solver(KnownField.Square with { Holes = [Shape.Circle(0.5, 0.5, 2)] })
                )
                .Place
        );
}
