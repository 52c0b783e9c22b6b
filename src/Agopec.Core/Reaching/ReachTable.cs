using Agopec.Core.Basics;

namespace Agopec.Core.Reaching;

/// <summary>
/// For each of some sites, the demand that it reaches and the fixed centres do not. Places that the same sites reach
/// are merged into one group. Immutable.
/// </summary>
internal sealed class ReachTable
{
    private readonly Dictionary<Point, int> numbers = [];

    public ReachTable(Point[] sites, Reacher reacher, double limit, double[] weights)
    {
        Sites = sites;
        IsFixed = reacher.ReachedByFixed(limit);
        Before = weights.Where((_, place) => IsFixed[place]).Sum();

        // Two places are in one group if the sums of their sites' random numbers agree.
        var signatures = new ulong[weights.Length];
        var find = reacher.NewFinder(limit);
        List<int> found = [];
        Rows = new int[sites.Length][];
        foreach (var (number, site) in sites.Index())
        {
            numbers.TryAdd(site, number);
            find(site, found);
            found.RemoveAll(place => IsFixed[place]);
            var signature = SeededRandom.For(0, number).State;
            foreach (var place in found)
                signatures[place] += signature;
            Rows[number] = [.. found];
        }

        (Weights, var groupOfFirst) = Groups(signatures, weights);
        foreach (var (number, row) in Rows.Index())
        {
            found.Clear();
            foreach (var place in row)
            {
                if (groupOfFirst[place] >= 0)
                    found.Add(groupOfFirst[place]);
            }

            found.Sort();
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
    public int SiteNear(Point place) => numbers.TryGetValue(place, out var site) ? site : Sites.Index().MinBy(each => (each.Item - place).LengthSquared).Index;

    /// <summary>The groups' weights, and the group of each place that is the first in one; −1 for other places.</summary>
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
