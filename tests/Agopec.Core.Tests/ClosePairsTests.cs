using Agopec.Core.Search.Compression;

namespace Agopec.Core.Tests;

public class ClosePairsTests
{
    [Theory]
    [InlineData(20, 20, 0)]
    [InlineData(400, 1, 0)]
    [InlineData(1, 400, 0)]
    [InlineData(0.5, 0.5, 0)]
    [InlineData(8, 8, 1e6)]
    public void Each_pair_within_reach_is_found_once(double width, double height, double islandsApart)
    {
        var close = new ClosePairs();
        var onAnIsland = Gen.Select(Property.PointIn(-width, 0, 0, height), Gen.Int[0, 1], (p, island) =>
            p + island * islandsApart * new Point(1, 0.7)
        );
        var crowds = Gen.OneOf(onAnIsland.Array[1, 10], onAnIsland.Array[1, 300]);
        Gen.Select(crowds, Property.Between(0.5, 3))
            .Holds(
                sample =>
                {
                    var (points, reach) = sample;
                    var all = Enumerable.Range(0, points.Length);
                    var expected = all.SelectMany(i =>
                        all.Where(j => i < j && (points[i] - points[j]).Length <= reach).Select(j => (i, j))
                    );

                    close.Sort(points, reach);
                    Assert.Equal(expected, all.SelectMany(PairsOf).Order());
                },
                count: 40
            );

        IEnumerable<(int, int)> PairsOf(int place) =>
            close
                .Partners(place)
                .ToArray()
                .Select(other => (Math.Min(close[place], other), Math.Max(close[place], other)));
    }
}
