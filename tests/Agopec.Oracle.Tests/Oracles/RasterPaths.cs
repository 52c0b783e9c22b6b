namespace Agopec.Oracle.Tests.Oracles;

/// <summary>
/// Finds a short real path over a square raster of unit cells whose speed is bilinear between their centres. Its time
/// can refute a claim that is too long, but it may miss the shortest path.
/// </summary>
/// <param name="speeds">By row and column, from the bottom left.</param>
internal sealed class RasterPaths(double[,] speeds)
{
    private const int NodesPerCell = 5;

    /// <summary>A link of the grid spans up to this many nodes in each direction.</summary>
    private const int LongestLink = 3;

    /// <summary>The samples of the slowness in one cell's length, while searching and for the final time.</summary>
    private const int RoughSamples = 24;
    private const int FineSamples = 4000;

    private const double SmallestMove = 1e-3;

    private static readonly (int Across, int Up)[] Steps =
    [
        .. from across in Enumerable.Range(-LongestLink, 2 * LongestLink + 1)
        from up in Enumerable.Range(-LongestLink, 2 * LongestLink + 1)
        where BigInteger.GreatestCommonDivisor(across, up) == 1
        select (across, up),
    ];

    private readonly int cells = speeds.GetLength(0);

    private int Width => cells * NodesPerCell + 1;

    public double Time(Complex from, Complex to)
    {
        var nodes = ShortestPaths.From(Nearest(from), Width * Width, Links).To(Nearest(to));
        List<Complex> path = [from, .. nodes.Select(PlaceOf), to];
        Relax(path);
        path =
        [
            from,
            .. path.Zip(path.Skip(1), (one, next) => new[] { (one + next) / 2, next }).SelectMany(pair => pair),
        ];
        Relax(path);
        return path.Zip(path.Skip(1), (one, next) => Time(one, next, FineSamples)).Sum();
    }

    private int Nearest(Complex place) =>
        (int)Math.Round(place.Imaginary * NodesPerCell) * Width + (int)Math.Round(place.Real * NodesPerCell);

    private Complex PlaceOf(int node) => new Complex(node % Width, node / Width) / NodesPerCell;

    private IEnumerable<(int To, double Time)> Links(int node)
    {
        foreach (var (across, up) in Steps)
        {
            var column = node % Width + across;
            var row = node / Width + up;
            if (Math.Min(column, row) >= 0 && Math.Max(column, row) < Width)
                yield return (
                    row * Width + column,
                    Time(PlaceOf(node), PlaceOf(row * Width + column), RoughSamples / 2)
                );
        }
    }

    /// <summary>Moves one vertex at a time to wherever nearby it saves time, by ever smaller moves.</summary>
    private void Relax(List<Complex> path)
    {
        for (var move = 0.5 / NodesPerCell; move > SmallestMove; move *= 0.8)
        {
            for (var k = 1; k + 1 < path.Count; k++)
            {
                var offers = Enumerable
                    .Range(0, 8)
                    .Select(turn => path[k] + Complex.FromPolarCoordinates(move, turn * Math.PI / 4));
                path[k] = offers
                    .Where(offer =>
                        Math.Min(offer.Real, offer.Imaginary) >= 0 && Math.Max(offer.Real, offer.Imaginary) <= cells
                    )
                    .Prepend(path[k])
                    .MinBy(offer =>
                        Time(path[k - 1], offer, RoughSamples * 3) + Time(offer, path[k + 1], RoughSamples * 3)
                    );
            }
        }
    }

    private double Time(Complex from, Complex to, int samplesPerCell)
    {
        var length = (to - from).Magnitude;
        var samples = (int)(length * samplesPerCell) + 2;
        var sum = 0.0;
        for (var k = 0; k < samples; k++)
            sum += 1 / SpeedAt(from + (k + 0.5) / samples * (to - from));
        return sum * length / samples;
    }

    private double SpeedAt(Complex place)
    {
        var x = Math.Clamp(place.Real - 0.5, 0, cells - 1);
        var y = Math.Clamp(place.Imaginary - 0.5, 0, cells - 1);
        var column = Math.Min((int)x, cells - 2);
        var row = Math.Min((int)y, cells - 2);
        var below = double.Lerp(speeds[row, column], speeds[row, column + 1], x - column);
        var above = double.Lerp(speeds[row + 1, column], speeds[row + 1, column + 1], x - column);
        return double.Lerp(below, above, y - row);
    }
}
