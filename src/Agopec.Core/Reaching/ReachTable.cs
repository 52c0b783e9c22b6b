namespace Agopec.Core.Reaching;

/// <summary>
/// For each of some sites, the demand that it reaches and the fixed centres do not. Places that the same sites reach
/// are merged into one group. Immutable.
/// </summary>
internal sealed class ReachTable
{
    /// <summary>The most threads that find rows. Every run waits for them.</summary>
    private const int MostThreads = 4;

    /// <summary>The fewest rows that are worth a thread.</summary>
    private const int LeastShare = 200;

    private readonly Dictionary<Point, int> numbers = [];

    public ReachTable(Point[] sites, Reacher reacher, double limit, double[] weights)
    {
        Sites = sites;
        IsFixed = reacher.ReachedByFixed(limit);
        Before = weights.Where((_, place) => IsFixed[place]).Sum();

        // Two places are in one group if the sums of their sites' random numbers agree.
        var signatures = new ulong[weights.Length];
        Rows = new int[sites.Length][];
        var shares = Math.Clamp(sites.Length / LeastShare, 1, Math.Min(MostThreads, Environment.ProcessorCount));
        Parallel.For(0, shares, share => FindRows(reacher.NewFinder(limit), share, shares));
        foreach (var (number, site) in sites.Index())
        {
            numbers.TryAdd(site, number);
            var signature = SeededRandom.For(0, number).State;
            foreach (var place in Rows[number])
                signatures[place] += signature;
        }

        List<int> found = [];
        (Weights, var groupOfFirst) = Groups(signatures, weights);
        foreach (var (number, row) in Rows.Index())
        {
            found.Clear();
            foreach (var place in row)
            {
                if (groupOfFirst[place] >= 0)
                    found.Add(groupOfFirst[place]);
            }

            Rows[number] = [.. found];
        }

        Entries = Rows.Sum(row => (long)row.Length);
        Reachable = Before + Weights.Sum();
    }

    /// <summary>The sites, on the chart.</summary>
    public Point[] Sites { get; }

    /// <summary>For each site, the groups that it reaches.</summary>
    public int[][] Rows { get; }

    /// <summary>The weight of each group.</summary>
    public double[] Weights { get; }

    /// <summary>For each place of demand, whether the fixed centres reach it.</summary>
    public bool[] IsFixed { get; }

    /// <summary>The demand that the fixed centres reach.</summary>
    public double Before { get; }

    /// <summary>The demand that they and all sites reach together.</summary>
    public double Reachable { get; }

    /// <summary>The length of all rows.</summary>
    public long Entries { get; }

    /// <summary>The site at a place, or else the nearest.</summary>
    public int SiteNear(Point place) =>
        numbers.TryGetValue(place, out var site)
            ? site
            : Sites.Index().MinBy(each => (each.Item - place).LengthSquared).Index;

    /// <summary>Finds every so many rows, from a first one on.</summary>
    private void FindRows(RowFinder find, int first, int stride)
    {
        List<int> found = [];
        for (var number = first; number < Sites.Length; number += stride)
        {
            find(Sites[number], found);
            found.RemoveAll(place => IsFixed[place]);
            Rows[number] = [.. found];
        }
    }

    /// <summary>
    /// The groups' weights, and the group of each place that is the first in one; −1 for other places.
    /// </summary>
    private static (double[] Weights, int[] GroupOfFirst) Groups(ulong[] signatures, double[] weights)
    {
        Dictionary<ulong, int> groups = [];
        List<double> sums = [];
        var groupOfFirst = new int[signatures.Length];
        foreach (var (place, signature) in signatures.Index())
        {
            var isFirst = signature != 0 && groups.TryAdd(signature, sums.Count);
            groupOfFirst[place] = isFirst ? sums.Count : -1;
            if (isFirst)
                sums.Add(weights[place]);
            else if (signature != 0)
                sums[groups[signature]] += weights[place];
        }

        return ([.. sums], groupOfFirst);
    }
}
