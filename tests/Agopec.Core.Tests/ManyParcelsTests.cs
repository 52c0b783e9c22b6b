using Agopec.Core.Distance.Measuring;
using Agopec.Core.Questions;
using Agopec.Core.Regions;
using Agopec.Core.Runs;

namespace Agopec.Core.Tests;

/// <summary>Land in many parts, with the indexes and the start that keep it quick.</summary>
public class ManyParcelsTests
{
    [Fact]
    public void Halving_puts_the_smaller_keys_first_whatever_their_order_and_ties() =>
        Gen.Int[0, 50]
            .Array[1, 600]
            .Holds(
                values =>
                {
                    foreach (var ordered in new[] { values, [.. values.Order()], [.. values.OrderDescending()] })
                    {
                        var keys = ordered.Select((value, index) => ((double)value, index)).ToArray();
                        var smaller = keys.Order().Take(keys.Length / 2).ToList();
                        Selection.Halve(keys);
                        Assert.Equal(smaller, keys.Take(keys.Length / 2).Order());
                    }
                },
                count: 200
            );

    [Theory]
    [InlineData(7)]
    [InlineData(25)]
    [InlineData(200)]
    public void The_verifier_s_index_agrees_with_looking_at_every_edge(int vertices)
    {
        var region = new Region(Parcels(across: 3, vertices), []);
        var index = new RegionIndex(region, []);
        const double Reach = 40;
        Property
            .PointIn(-100, -100, 620, 620)
            .Holds(
                place =>
                {
                    var point = Polygons.Factory.CreatePoint(place.ToCoordinate());
                    Assert.Equal(region.Outline.Covers(point), index.Contains(place));
                    Assert.Equal(
                        region.Boundary.Walls.Count(wall => (wall.Foot(place) - place).Length <= Reach),
                        index.WallsNear(place, Reach).Count(wall => wall.Distance <= Reach)
                    );
                },
                count: 300
            );
    }

    [Fact]
    public void The_first_run_adds_to_a_large_first_packing_in_its_first_step()
    {
        var instance = new Instance(new(Parcels(across: 26, vertices: 12)) { Spacing = 100 });
        var run = new Run(instance, new(Method.Refined, 1, 0));
        run.Advance(default);
        var first = run.State.Best!.Centres.Length;
        Assert.NotNull(Assert.IsType<MostThatFitState>(run.State.Progress).Search.Given);

        run.Advance(default);
        Assert.True(run.State.Best!.Centres.Length > 1.02 * first);
    }

    /// <summary>A square grid of lobed parcels, 260 apart.</summary>
    private static Shape Parcels(int across, int vertices)
    {
        var random = new SeededRandom(1);
        var middles = Enumerable.Range(0, across * across).Select(k => 260 * new Point(k % across, k / across));
        return PolygonRepair.Build([.. middles.Select(middle => new[] { Ring(middle) })], _ => { });

        Point[] Ring(Point middle)
        {
            var size = random.Between(65, 90);
            var phase = random.Between(0, Math.Tau);
            var turns = Enumerable.Range(0, vertices).Select(k => (double)k / vertices);
            return
            [
                .. turns.Select(turn =>
                    middle + size * (1 + 0.15 * Math.Sin(3 * Math.Tau * turn + phase)) * Point.AtTurn(turn)
                ),
            ];
        }
    }
}
