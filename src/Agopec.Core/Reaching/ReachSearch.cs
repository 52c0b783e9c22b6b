using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Reaching;

/// <summary>
/// Simulated annealing among a table's sites, one temperature to a step. Its layouts hold sites on the chart, and as
/// their extent the demand that those reach by the table.
/// </summary>
internal sealed class ReachSearch(ReachTable table, double effort)
{
    /// <summary>The temperatures of a search from the hottest to the coldest.</summary>
    public const int Levels = 16;

    /// <summary>The first temperature, as a share of the demand that a chosen site reaches on average.</summary>
    private const double Hottest = 0.04;

    /// <summary>The factor from one temperature to the next.</summary>
    private const double Cooling = 0.8;

    /// <summary>A search that builds on others begins at a level from the first of these to below the second.</summary>
    private static readonly ValueRange InheritedLevels = new(4, 10);

    /// <summary>At an effort of 1, each site is tried up to this many times at each temperature.</summary>
    private const double MostSweeps = 300;

    /// <summary>At an effort of 1, up to this many entries of the table are read at each temperature.</summary>
    private const double MostWork = 4e7;

    /// <summary>What a trial costs besides its row, counted in entries.</summary>
    private const double TrialWork = 20;

    /// <summary>The sites that a search begins with: those of its parents, if it has any.</summary>
    public SiteChoice Inherited(Point[][] parents, SeededRandom random)
    {
        if (parents is not [[_, ..] first, var second])
            return Choice(parents.FirstOrDefault() ?? []);

        var (through, across) = (first[random.Below(first.Length)], random.InDisc());
        return Choice([
            .. first.Where(site => across.Dot(site - through) >= 0),
            .. second.Where(site => across.Dot(site - through) < 0),
        ]);
    }

    public SiteChoice Choice(Point[] sites) => new(table, sites.Select(table.SiteNear));

    /// <summary>A state that goes on from these sites.</summary>
    public LevelledState Begin(SiteChoice choice, bool isInherited, SeededRandom random)
    {
        var level = isInherited ? (int)random.Within(InheritedLevels) : 0;
        return From(new(0, random.State) { Stage = Stage.Hop, Level = level }, choice);
    }

    /// <summary>A state with other sites, perhaps of another count, at the same temperature.</summary>
    public LevelledState From(LevelledState state, SiteChoice choice)
    {
        var layout = LayoutOf(choice.Sites, choice.Reached);
        return state with { Count = choice.Sites.Count, Current = layout, Leader = layout };
    }

    /// <summary>The state after one temperature. The last one begins from the leader.</summary>
    public LevelledState Step(LevelledState state, CancellationToken stop)
    {
        var isLast = state.Level == Levels - 1;
        var choice = Choice((isLast ? state.Leader : state.Current)!.Centres);
        var random = new SeededRandom(state.RandomState);
        var perSite = (state.Leader!.Extent - table.Before) / Math.Max(1, state.Count);
        var temperature = Enumerable
            .Repeat(Cooling, state.Level)
            .Aggregate(Hottest * perSite, (product, factor) => product * factor);
        var trials =
            effort
            * Math.Min(
                MostSweeps * table.Sites.Length,
                MostWork / (TrialWork + (double)table.Entries / table.Sites.Length)
            );
        var (best, reached) = choice.Anneal(temperature, (long)trials, random, stop);
        return state with
        {
            RandomState = random.State,
            Level = state.Level + 1,
            Stage = isLast ? Stage.Polish : Stage.Hop,
            Current = LayoutOf(choice.Sites, choice.Reached),
            Leader = reached > state.Leader.Extent * (1 + 1e-12) ? LayoutOf(best, reached) : state.Leader,
        };
    }

    private Layout LayoutOf(IEnumerable<int> sites, double reached) =>
        new([.. sites.Select(site => table.Sites[site])], reached, 0);
}
