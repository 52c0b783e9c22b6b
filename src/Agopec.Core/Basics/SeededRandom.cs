namespace Agopec.Core.Basics;

/// <summary>
/// Random numbers by SplitMix64. The whole state is one word, so it fits a checkpoint, and the draws use only
/// arithmetic that IEEE 754 fixes to the bit, so they agree on every machine and .NET version.
/// </summary>
internal sealed class SeededRandom(ulong state)
{
    public ulong State { get; private set; } = state;

    public static SeededRandom For(long seed, long stream) => new(Mix(Mix((ulong)seed + 1) + (ulong)stream));

    /// <summary>Uniform in [0, 1).</summary>
    public double Next()
    {
        State += 0x9E3779B97F4A7C15;
        return (Mix(State) >> 11) * (1.0 / (1L << 53));
    }

    public double Within(ValueRange range) => Between(range.Low, range.High);

    /// <summary>
    /// From <paramref name="least"/> up to <paramref name="spread"/> above it, more often near the least.
    /// </summary>
    public double Skewed(double least, double spread) => least + spread * Next() * Next();

    public double Between(double low, double high) => low + (high - low) * Next();

    public int Below(int count) => (int)(Next() * count);

    /// <summary>A rank below <paramref name="count"/>, far more often a low one.</summary>
    public int LowRank(int count) => (int)(Next() * Next() * Next() * count);

    public bool Chance(double probability) => Next() < probability;

    public Point InDisc()
    {
        while (true)
        {
            var p = new Point(Between(-1, 1), Between(-1, 1));
            if (p.LengthSquared <= 1)
                return p;
        }
    }

    /// <summary>An index drawn in proportion to the steps of a running total.</summary>
    public int Weighted(double[] runningTotal)
    {
        var found = Array.BinarySearch(runningTotal, Next() * runningTotal[^1]);
        return Math.Min(found < 0 ? ~found : found, runningTotal.Length - 1);
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
