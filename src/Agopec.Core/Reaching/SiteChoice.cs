using System.Runtime.CompilerServices;

namespace Agopec.Core.Reaching;

/// <summary>Some sites of a table, with what they reach kept up to date. One thread at a time.</summary>
internal sealed class SiteChoice
{
    /// <summary>The swaps that are tried between two looks at the cancellation token.</summary>
    private const int SwapsPerCheck = 256;

    private readonly ReachTable table;
    private readonly Group[] groups;
    private readonly bool[] isChosen;

    /// <summary>For each chosen site, the demand that it alone reaches.</summary>
    private readonly double[] losses;

    /// <summary>For each chosen site, the part of its loss that the site under trial reaches too.</summary>
    private readonly double[] rescued;
    private readonly List<int> touched = [];

    public SiteChoice(ReachTable table, IEnumerable<int> sites)
    {
        this.table = table;
        groups = Array.ConvertAll(table.Weights, weight => new Group { Weight = weight });
        isChosen = new bool[table.Sites.Length];
        losses = new double[table.Sites.Length];
        rescued = new double[table.Sites.Length];
        Reached = table.Before;
        foreach (var site in sites.Distinct())
            Add(site);
    }

    public List<int> Sites { get; } = [];

    /// <summary>The demand that they and the fixed centres reach.</summary>
    public double Reached { get; private set; }

    /// <summary>Adds the site that gains most, again and again, by Minoux's lazy greedy rule.</summary>
    public void AddGreedilyUntil(Func<bool> isEnough)
    {
        PriorityQueue<int, (double Loss, int Site)> queue = new(
            Enumerable
                .Range(0, isChosen.Length)
                .Where(site => !isChosen[site])
                .Select(site => (site, (double.NegativeInfinity, site)))
        );
        while (!isEnough() && queue.TryDequeue(out var site, out var stale))
        {
            var fresh = -Gain(site);
            if (fresh == stale.Loss)
                Add(site);
            else
                queue.Enqueue(site, (fresh, site));
        }
    }

    /// <summary>Takes out the site whose loss is least.</summary>
    public void RemoveLeastUseful() => Remove(LeastUseful());

    /// <summary>
    /// Simulated annealing at one temperature: a random site takes the place of the chosen one that it replaces best,
    /// by Metropolis's rule. It returns the best sites that it has met, and what they reach.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public (int[] Sites, double Reached) Anneal(
        double temperature,
        long trials,
        SeededRandom random,
        CancellationToken stop
    )
    {
        (int[] Sites, double Reached) best = ([.. Sites], Reached);
        var leastUseful = Sites.Count > 0 ? LeastUseful() : -1;
        for (var trial = 0L; trial < trials && leastUseful >= 0; trial++)
        {
            if (trial % SwapsPerCheck == 0)
                stop.ThrowIfCancellationRequested();
            var site = random.Below(isChosen.Length);
            if (isChosen[site])
                continue;

            var (replaced, change) = BestSwap(site, leastUseful);
            if (change < 0 && !Accepts(-change / temperature, random))
                continue;

            Remove(replaced);
            Add(site);
            leastUseful = LeastUseful();
            best = Reached > best.Reached ? ([.. Sites], Reached) : best;
        }

        return best;
    }

    /// <summary>Has a chance of about exp(−loss), in arithmetic that all machines do alike.</summary>
    private static bool Accepts(double loss, SeededRandom random)
    {
        const int squarings = 4;
        var chance = Math.Max(0, 1 - loss / (1 << squarings));
        for (var k = 0; k < squarings; k++)
            chance *= chance;
        return random.Next() < chance;
    }

    [MethodImpl(Lanes.Kernel)]
    private (int Replaced, double Change) BestSwap(int site, int leastUseful)
    {
        var gain = 0.0;
        foreach (var number in table.Rows[site])
        {
            ref var group = ref groups[number];
            if (group.Count == 0)
            {
                gain += group.Weight;
            }
            else if (group.Count == 1)
            {
                if (rescued[group.Owners] == 0)
                    touched.Add(group.Owners);
                rescued[group.Owners] += group.Weight;
            }
        }

        var (replaced, loss) = (leastUseful, losses[leastUseful]);
        foreach (var owner in touched)
        {
            if (losses[owner] - rescued[owner] < loss)
                (replaced, loss) = (owner, losses[owner] - rescued[owner]);
            rescued[owner] = 0;
        }

        touched.Clear();
        return (replaced, gain - loss);
    }

    private double Gain(int site)
    {
        var gain = 0.0;
        foreach (var number in table.Rows[site])
            gain += groups[number].Count == 0 ? groups[number].Weight : 0;
        return gain;
    }

    [MethodImpl(Lanes.Kernel)]
    private int LeastUseful()
    {
        var least = Sites[0];
        foreach (var site in Sites)
            least = losses[site] < losses[least] ? site : least;
        return least;
    }

    [MethodImpl(Lanes.Kernel)]
    private void Add(int site)
    {
        var gain = 0.0;
        foreach (var number in table.Rows[site])
        {
            ref var group = ref groups[number];
            if (group.Count == 0)
                gain += group.Weight;
            else if (group.Count == 1)
                losses[group.Owners] -= group.Weight;
            group.Count++;
            group.Owners ^= site;
        }

        losses[site] = gain;
        Reached += gain;
        isChosen[site] = true;
        Sites.Add(site);
    }

    [MethodImpl(Lanes.Kernel)]
    private void Remove(int site)
    {
        foreach (var number in table.Rows[site])
        {
            ref var group = ref groups[number];
            group.Count--;
            group.Owners ^= site;
            if (group.Count == 1)
                losses[group.Owners] += group.Weight;
        }

        Reached -= losses[site];
        isChosen[site] = false;
        Sites.Remove(site);
    }

    private struct Group
    {
        public double Weight;

        /// <summary>How many chosen sites reach it.</summary>
        public int Count;

        /// <summary>The exclusive or of their numbers, which is the site itself if there is one.</summary>
        public int Owners;
    }
}
