using System.Runtime.CompilerServices;

namespace Agopec.Core.Covering.Samples;

/// <summary>
/// Seeks a given number of sites that reach every row in less than a time, by the weighted swaps of Zhang, Lü, Su, Li,
/// Fang and Ma (2020). Each move covers one uncovered row at the least cost in weight, and rows that stay uncovered
/// gain weight.
/// </summary>
internal sealed class SwapSearch
{
    /// <summary>
    /// The most sites that are tried for a row in one move. More choose better, and cost as much more.
    /// </summary>
    private const int MostTried = 48;

    private readonly ArraySegment<int>[] rows;

    /// <summary>For each site in turn the rows that it reaches, and where each site's begin.</summary>
    private readonly int[] columns;
    private readonly int[] firsts;
    private readonly int[] chosen;

    /// <summary>For each row: how many chosen sites reach it, and the exclusive or of their slots.</summary>
    private readonly int[] covers;
    private readonly int[] owners;
    private readonly int[] weights;
    private readonly List<int> uncovered = [];
    private readonly int[] placesInUncovered;

    /// <summary>For each slot, the weight of the rows that only its site reaches.</summary>
    private readonly long[] losses;

    /// <summary>Of that, what the site on trial would take over.</summary>
    private readonly long[] takenOver;
    private readonly List<int> neighbours = [];

    /// <summary>For each site, the move before which it may not come or go again.</summary>
    private readonly int[] tabuUntil;

    /// <param name="table">The rows.</param>
    /// <param name="sites">How many sites there are.</param>
    /// <param name="start">The sites to begin from.</param>
    /// <param name="time">The time.</param>
    public SwapSearch(IEnumerable<CoverRow> table, int sites, int[] start, float time)
    {
        rows =
        [
            .. table
                .Where(row => row.FixedTime >= time)
                .Select(row => new ArraySegment<int>(row.Sites, 0, row.Within(time).Length)),
        ];
        (firsts, columns) = Transposed(rows, sites);
        chosen = [.. start];
        covers = new int[rows.Length];
        owners = new int[rows.Length];
        weights = Array.ConvertAll(rows, _ => 1);
        uncovered.AddRange(Enumerable.Range(0, rows.Length));
        placesInUncovered = [.. uncovered];
        losses = new long[chosen.Length];
        takenOver = new long[chosen.Length];
        tabuUntil = new int[sites];
        for (var slot = 0; slot < chosen.Length; slot++)
            Open(slot);
        Work = 2L * columns.Length;
    }

    /// <summary>The entries that it has looked at.</summary>
    public long Work { get; private set; }

    /// <summary>The chosen sites, less the one that the fewest rows depend on.</summary>
    public int[] WithoutLeastNeeded()
    {
        var least = Array.IndexOf(losses, losses.Min());
        return [.. chosen.Where((_, slot) => slot != least)];
    }

    /// <summary>
    /// The chosen sites, and more until every row is reached: each time the one that reaches the most.
    /// </summary>
    public int[] CompletedGreedily(CancellationToken stop)
    {
        List<int> sites = [.. chosen];
        var isReached = Array.ConvertAll(covers, count => count > 0);
        var bestFirst = new PriorityQueue<int, (int, int)>(
            Enumerable.Range(0, tabuUntil.Length).Select(site => (site, (-Gain(site), site)))
        );

        // A site's gain only falls, so one that is still the best when it is counted again is the best of all.
        while (bestFirst.TryDequeue(out var site, out var known) && known.Item1 < 0)
        {
            stop.ThrowIfCancellationRequested();
            if (-Gain(site) is var now && now > known.Item1)
            {
                bestFirst.Enqueue(site, (now, site));
                continue;
            }

            sites.Add(site);
            foreach (var row in RowsOf(site))
                isReached[row] = true;
        }

        return [.. sites];

        int Gain(int site)
        {
            var gain = 0;
            foreach (var row in RowsOf(site))
                gain += isReached[row] ? 0 : 1;

            return gain;
        }
    }

    /// <summary>Sites that reach every row; null if none are found within this much work.</summary>
    public int[]? Solve(long work, SeededRandom random, CancellationToken stop)
    {
        if (Array.Exists(rows, row => row.Count == 0))
            return null;

        work += Work;
        for (var move = 1; uncovered.Count > 0 && Work < work; move++)
        {
            stop.ThrowIfCancellationRequested();
            if (BestSwap(rows[uncovered[random.Below(uncovered.Count)]], move, random) is var (slot, site))
            {
                tabuUntil[chosen[slot]] = move + 2 + random.Below(2);
                tabuUntil[site] = move + 2;
                Close(slot);
                chosen[slot] = site;
                Open(slot);
            }
            uncovered.ForEach(row => weights[row]++);
            Work += uncovered.Count + chosen.Length;
        }
        return uncovered.Count == 0 ? chosen : null;
    }

    [MethodImpl(Lanes.Kernel)]
    private static (int[] Firsts, int[] Columns) Transposed(ArraySegment<int>[] rows, int sites)
    {
        var firsts = new int[sites + 2];
        foreach (var row in rows)
        {
            foreach (var site in row.AsSpan())
                firsts[site + 2]++;
        }
        for (var site = 2; site < firsts.Length; site++)
            firsts[site] += firsts[site - 1];

        var columns = new int[firsts[^1]];
        for (var row = 0; row < rows.Length; row++)
        {
            foreach (var site in rows[row].AsSpan())
                columns[firsts[site + 1]++] = row;
        }
        return (firsts, columns);
    }

    private ReadOnlySpan<int> RowsOf(int site) => columns.AsSpan(firsts[site]..firsts[site + 1]);

    /// <summary>The site to open for a row, and the slot whose site it replaces; null if every swap is tabu.</summary>
    [MethodImpl(Lanes.Kernel)]
    private (int Slot, int Site)? BestSwap(ArraySegment<int> row, int move, SeededRandom random)
    {
        var leastNeeded = -1;
        for (var slot = 0; slot < chosen.Length; slot++)
        {
            if (tabuUntil[chosen[slot]] <= move && (leastNeeded < 0 || losses[slot] < losses[leastNeeded]))
                leastNeeded = slot;
        }
        leastNeeded = leastNeeded < 0 ? random.Below(chosen.Length) : leastNeeded;

        (int Slot, int Site)? best = null;
        var bestGain = long.MinValue;
        for (var tried = 0; tried < Math.Min(row.Count, MostTried); tried++)
        {
            // The sites that only just reach the row are the likeliest to lie beside a chosen one.
            var site = row[
                row.Count <= MostTried ? tried : row.Count - 1 - (int)(random.Next() * random.Next() * row.Count)
            ];
            if (tabuUntil[site] > move)
                continue;

            var (slot, gain) = Trial(site, leastNeeded, move);
            if (gain > bestGain || (gain == bestGain && random.Chance(0.5)))
                (best, bestGain) = ((slot, site), gain);
        }
        return best;
    }

    /// <summary>The slot that a site would best take, and the weight that the swap would gain.</summary>
    [MethodImpl(Lanes.Kernel)]
    private (int Slot, long Gain) Trial(int site, int leastNeeded, int move)
    {
        var gained = 0L;
        var reached = RowsOf(site);
        Work += reached.Length;
        foreach (var row in reached)
        {
            if (covers[row] == 0)
                gained += weights[row];
            if (covers[row] != 1)
                continue;
            if (takenOver[owners[row]] == 0)
                neighbours.Add(owners[row]);
            takenOver[owners[row]] += weights[row];
        }

        var best = (Slot: leastNeeded, Loss: losses[leastNeeded] - takenOver[leastNeeded]);
        foreach (var slot in neighbours)
        {
            if (losses[slot] - takenOver[slot] < best.Loss && tabuUntil[chosen[slot]] <= move)
                best = (slot, losses[slot] - takenOver[slot]);
            takenOver[slot] = 0;
        }
        neighbours.Clear();
        return (best.Slot, gained - best.Loss);
    }

    [MethodImpl(Lanes.Kernel)]
    private void Open(int slot)
    {
        foreach (var row in RowsOf(chosen[slot]))
        {
            if (covers[row] == 1)
                losses[owners[row]] -= weights[row];
            owners[row] ^= slot;
            if (covers[row]++ > 0)
                continue;
            losses[slot] += weights[row];
            uncovered[placesInUncovered[row]] = uncovered[^1];
            placesInUncovered[uncovered[^1]] = placesInUncovered[row];
            uncovered.RemoveAt(uncovered.Count - 1);
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Close(int slot)
    {
        losses[slot] = 0;
        foreach (var row in RowsOf(chosen[slot]))
        {
            owners[row] ^= slot;
            if (--covers[row] == 1)
                losses[owners[row]] += weights[row];
            if (covers[row] > 0)
                continue;
            placesInUncovered[row] = uncovered.Count;
            uncovered.Add(row);
        }
    }
}
