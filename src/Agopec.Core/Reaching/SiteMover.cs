namespace Agopec.Core.Reaching;

/// <summary>
/// Moves sites that may stand anywhere off the table's lattice, by a compass search. One thread at a time.
/// </summary>
internal sealed class SiteMover(ReachModel model)
{
    /// <summary>The directions in which a move is tried.</summary>
    private const int Directions = 8;

    /// <summary>
    /// The factor by which the step shrinks after a round that gained. After one that did not, it is halved.
    /// </summary>
    private const double SlowShrink = 0.8;

    /// <summary>The most places in all the rows that one search finds.</summary>
    private const double MostWork = 4e7;

    private readonly RowFinder find = model.Reacher.NewFinder(model.Reacher.SearchLimit);
    private readonly double[] weights = model.Demand.Weights;
    private readonly int[] counts = Array.ConvertAll(model.Table.IsFixed, isReached => isReached ? 1 : 0);
    private readonly List<int> row = [];
    private double work;

    /// <summary>Sites that reach at least as much. Call it once.</summary>
    public Point[] Moved(Point[] start, SeededRandom random, CancellationToken stop)
    {
        Point[] sites = [.. start];
        Array.ForEach(sites, site => Count(site, 1));
        for (var step = model.Candidates.Step; step >= model.Candidates.LeastMove && work < MostWork; )
        {
            var hasGained = false;
            for (var k = 0; k < sites.Length && work < MostWork; k++)
            {
                stop.ThrowIfCancellationRequested();
                Count(sites[k], -1);
                var moved = BestAround(sites[k], step, random.Next());
                hasGained |= moved != sites[k];
                sites[k] = moved;
                Count(moved, 1);
            }

            step *= hasGained ? SlowShrink : 0.5;
        }

        return sites;
    }

    private Point BestAround(Point site, double step, double turn)
    {
        var trials = Enumerable
            .Range(0, Directions)
            .Select(k => model.Candidates.At(site + step * Point.AtTurn((k + turn) / Directions)));
        return trials.OfType<Point>().Prepend(site).MaxBy(Gain);
    }

    private double Gain(Point site)
    {
        find(site, row);
        work += row.Count + model.Reacher.NodesPerRow;
        var gain = 0.0;
        foreach (var place in row)
            gain += counts[place] == 0 ? weights[place] : 0;
        return gain;
    }

    private void Count(Point site, int change)
    {
        find(site, row);
        foreach (var place in row)
            counts[place] += change;
    }
}
