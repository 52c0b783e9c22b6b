using Agopec.Core.Problems;
using Agopec.Core.Reaching;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions;

/// <summary>
/// A run that reaches an amount of demand with the fewest centres. Whenever its sites do, it goes on with fewer.
/// </summary>
internal sealed class FewestThatReachStrategy(Instance instance, RunPlan plan, double needed)
    : ReachStrategy(instance, plan)
{
    /// <summary>For a place that is not reached, this many of the nearest sites are tried.</summary>
    private const int TriedSites = 8;

    /// <summary>The most places in a row for which no site is found, before the amount is given up.</summary>
    private const int MostMisses = 50;

    /// <summary>What the table's sites must reach, which is less than is needed if all of them do not.</summary>
    private double Goal => Math.Min(needed, Model.Table.Reachable * (1 - 1e-12));

    protected override void Resize(SiteChoice choice) => choice.AddGreedilyUntil(() => choice.Reached >= Goal);

    protected override bool IsWorthVerifying(LevelledState state) => state.Leader!.Extent >= Goal;

    protected override LevelledState Next(LevelledState state)
    {
        if (!IsWorthVerifying(state))
            return state;
        var choice = Search.Choice(state.Leader!.Centres);
        while (choice.Reached >= Goal && choice.Sites.Count > 0)
            choice.RemoveLeastUseful();
        return Search.From(state, choice);
    }

    protected override void Mend(List<Point> centres)
    {
        var counts = Verifier.Counts(centres, Abandon);
        var reached = AddUntilEnough(centres, counts);
        while (
            centres.Count > 0
            && LeastUseful(centres, counts) is var (centre, loss)
            && (loss == 0 || reached - loss >= needed)
        )
        {
            centres.Remove(centre);
            reached -= loss;
            Count(centre, counts, -1);
        }
    }

    /// <summary>
    /// Adds a site for the heaviest place that is left out, again and again. It returns what is then reached.
    /// </summary>
    private double AddUntilEnough(List<Point> centres, int[] counts)
    {
        var demand = Model.Demand;
        var reached = demand.Given.WeightOf(place => counts[place] > 0);
        var misses = 0;
        var left = Enumerable
            .Range(0, reached < needed ? counts.Length : 0)
            .Where(place => counts[place] == 0 && demand.IsOnPaths[place]);
        foreach (var place in left.OrderByDescending(place => demand.Weights[place]))
        {
            Abandon.ThrowIfCancellationRequested();
            if (reached >= needed || misses > MostMisses || centres.Count == Limits.CoveringCircles)
                break;
            if (counts[place] > 0)
                continue;

            var near = Model
                .Table.Sites.OrderBy(site => (site - demand.Places[place]).LengthSquared)
                .Take(TriedSites)
                .Append(demand.Places[place]);
            var (centre, gain) = near.Select(Domain.Sites.InWorld)
                .Select(site => (site, Gain: Verifier.WeightWithCount(site, counts, 0)))
                .MaxBy(each => each.Gain);
            misses = gain > 0 ? 0 : misses + 1;
            if (gain == 0)
                continue;

            centres.Add(centre);
            reached += gain;
            Count(centre, counts, 1);
        }

        return reached;
    }

    private void Count(Point centre, int[] counts, int change) =>
        Array.ForEach(Model.Catchments.Of(centre).Sure, place => counts[place] += change);
}
