namespace Agopec.Tests.Shared;

/// <summary>Rasters that are made from a seed, each with its whole extent as the container.</summary>
internal static class MadeGround
{
    /// <summary>
    /// Fields of costs 1 to 4, crossed by slanting roads one cell wide that are twenty times as fast.
    /// </summary>
    public static Problem Roads(int side, Sampling sampling = Sampling.Smooth)
    {
        var hills = Hills(side, waves: 12, seed: 1);
        var pitch = side / 5;
        return Of(side, RasterMeaning.Cost, sampling, (column, row) =>
            (column + row / 4) % pitch == pitch / 2 || (row + column / 6) % pitch == pitch / 3
                ? 0.1
                : 2.5 + 1.5 * Math.Tanh(hills(column, row))
        );
    }

    /// <summary>Patches of four kinds of land, with costs from 1 to 30.</summary>
    public static Problem LandCover(int side, Sampling sampling = Sampling.Cells)
    {
        var hills = Hills(side, waves: 9, seed: 2);
        return Of(side, RasterMeaning.Cost, sampling, (column, row) => hills(column, row) switch
            {
                < -0.6 => 1,
                < 0.2 => 3,
                < 0.9 => 8,
                _ => 30,
            });
    }

    /// <summary>The heights of rolling hills, in cells.</summary>
    public static Problem Terrain(int side)
    {
        var hills = Hills(side, waves: 4, seed: 3);
        return Of(side, RasterMeaning.Elevation, Sampling.Smooth, (column, row) => 0.015 * side * hills(column, row));
    }

    private static Problem Of(int side, RasterMeaning meaning, Sampling sampling, Func<int, int, double> value)
    {
        var values = new double[side, side];
        for (var cell = 0; cell < values.Length; cell++)
            values[cell / side, cell % side] = value(cell % side, cell / side);

        return new(Shape.Rectangle(0, 0, side, side))
        {
            Speed = Speed.Grid(values, default, new(1, 1), meaning, sampling),
        };
    }

    /// <summary>
    /// A sum of sines in random directions, with a variance of 1 and up to this many waves to the side.
    /// </summary>
    private static Func<int, int, double> Hills(int side, int waves, ulong seed)
    {
        const int Terms = 24;
        var random = new SeededRandom(seed);
        var terms = Enumerable
            .Range(0, Terms)
            .Select(_ => (Wave: Math.Tau * waves / side * random.InDisc(), Phase: Math.Tau * random.Next()))
            .ToList();
        return (column, row) =>
            terms.Sum(term => Math.Sin(term.Wave.Dot(new(column, row)) + term.Phase)) * Math.Sqrt(2.0 / Terms);
    }
}
