using System.Runtime.CompilerServices;

namespace Agopec.Core.Reaching;

/// <summary>
/// Bounds on what a table's sites can reach. Give each group a price of up to its weight. No n sites then reach more
/// than the unpriced weight, plus the n dearest rows. That holds for any prices, and subgradient steps make it close.
/// </summary>
internal sealed class LagrangianBound(ReachTable table)
{
    /// <summary>The most steps for one count.</summary>
    private const int MostSteps = 1500;

    /// <summary>The most entries of the table that all steps for one count read.</summary>
    private const double MostWork = 8e8;

    /// <summary>The steps are halved in length this many times in all.</summary>
    private const int Halvings = 7;

    /// <summary>The share of the last direction that is kept in the next, which damps zigzags.</summary>
    private const double Momentum = 0.7;

    /// <summary>The most counts at which prices are sought, for a bound on the count.</summary>
    private const int MostCounts = 4;

    /// <summary>A bound is raised by this share, for the rounding of its sums.</summary>
    private const double Rounding = 1e-11;

    private readonly double[] prices = Array.ConvertAll(table.Weights, weight => weight / 2);
    private readonly double[] rowPrices = new double[table.Rows.Length];
    private readonly int[] dearestFirst = new int[table.Rows.Length];

    /// <summary>A count below which no choice of sites reaches this much.</summary>
    public int LeastCount(double needed)
    {
        var greedy = new SiteChoice(table, []);
        greedy.AddGreedilyUntil(() => greedy.Reached >= needed);
        var (tooFew, enough) = (needed > table.Before * (1 + Rounding) ? 0 : -1, greedy.Sites.Count);
        for (var round = 0; round < MostCounts && tooFew + 1 < enough; round++)
        {
            var count = (tooFew + 3 * enough) / 4;
            enough = Most(count) < needed ? enough : count;
            var bound = Unpriced() * (1 + Rounding);
            for (var rank = 0; rank < rowPrices.Length && (bound -= rowPrices[rank] * (1 + Rounding)) < needed; rank++)
                tooFew = Math.Max(tooFew, rank + 1);
        }

        return tooFew + 1;
    }

    /// <summary>An amount that no choice of so many sites exceeds.</summary>
    public double Most(int count)
    {
        count = Math.Min(count, rowPrices.Length);
        var greedy = new SiteChoice(table, []);
        greedy.AddGreedilyUntil(() => greedy.Sites.Count >= count);
        var steps = (int)
            Math.Clamp(MostWork / (table.Entries + 4.0 * prices.Length + 50.0 * rowPrices.Length), Halvings, MostSteps);
        var (least, bestPrices) = (double.PositiveInfinity, prices);
        var direction = new double[prices.Length];
        for (var step = 0; step < steps && least > greedy.Reached; step++)
        {
            var bound = Bound(count);
            if (bound < least)
                (least, bestPrices) = (bound, [.. prices]);
            Step(count, direction, (bound - greedy.Reached) / (1 << (Halvings * step / steps)));
        }

        bestPrices.CopyTo(prices, 0);
        return Math.Min(Bound(count), table.Reachable) * (1 + Rounding);
    }

    private double Unpriced() => table.Reachable - prices.Sum();

    /// <summary>The bound at the present prices. It leaves the rows' prices negated and sorted.</summary>
    [MethodImpl(Lanes.Kernel)]
    private double Bound(int count)
    {
        for (var site = 0; site < rowPrices.Length; site++)
        {
            var sum = 0.0;
            foreach (var group in table.Rows[site])
                sum -= prices[group];
            (rowPrices[site], dearestFirst[site]) = (sum, site);
        }

        Array.Sort(rowPrices, dearestFirst);
        return Unpriced() - rowPrices.Take(count).Sum();
    }

    /// <summary>
    /// Polyak's step, scaled by the weights: prices rise on groups that no dear row holds, and fall on those that
    /// several do.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private void Step(int count, double[] direction, double hopedGain)
    {
        for (var group = 0; group < prices.Length; group++)
            direction[group] = Momentum * direction[group] + (1 - Momentum);
        foreach (var site in dearestFirst.AsSpan(0, count))
        {
            foreach (var group in table.Rows[site])
                direction[group] -= 1 - Momentum;
        }

        var norm = 0.0;
        for (var group = 0; group < prices.Length; group++)
        {
            var isFree = direction[group] > 0 ? prices[group] < table.Weights[group] : prices[group] > 0;
            norm += isFree ? table.Weights[group] * direction[group] * direction[group] : 0;
        }

        var length = norm > 0 ? Math.Min(1, hopedGain / norm) : 0;
        for (var group = 0; group < prices.Length; group++)
            prices[group] = Math.Clamp(
                prices[group] + length * table.Weights[group] * direction[group],
                0,
                table.Weights[group]
            );
    }
}
