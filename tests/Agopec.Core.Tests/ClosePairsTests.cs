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
        var (close, dice) = (new ClosePairs(), new Dice(3));
        for (var round = 0; round < 30; round++)
        {
            Point[] points =
            [
                .. Enumerable
                    .Range(0, 1 + dice.Below(round < 10 ? 10 : 300))
                    .Select(_ =>
                        new Point(dice.Between(-width, 0), dice.Between(0, height))
                        + dice.Below(2) * islandsApart * new Point(1, 0.7)
                    ),
            ];
            var (reach, all) = (dice.Between(0.5, 3), Enumerable.Range(0, points.Length));
            close.Sort(points, reach);
            Assert.Equal(
                all.SelectMany(i =>
                    all.Where(j => i < j && (points[i] - points[j]).Length <= reach).Select(j => (i, j))
                ),
                all.SelectMany(place =>
                        close
                            .Partners(place)
                            .ToArray()
                            .Select(j => (Math.Min(close[place], j), Math.Max(close[place], j)))
                    )
                    .Order()
            );
        }
    }
}
