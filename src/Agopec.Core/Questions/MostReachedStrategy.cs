using Agopec.Core.Problems;
using Agopec.Core.Reaching;

namespace Agopec.Core.Questions;

/// <summary>A run that reaches the most demand with a count of centres.</summary>
internal sealed class MostReachedStrategy(Instance instance, RunPlan plan, int count) : ReachStrategy(instance, plan)
{
    protected override void Resize(SiteChoice choice)
    {
        while (choice.Sites.Count > count)
            choice.RemoveLeastUseful();
        choice.AddGreedilyUntil(() => choice.Sites.Count == count);
    }

    protected override void Mend(List<Point> centres)
    {
        while (centres.Count > count)
            centres.Remove(LeastUseful(centres, Verifier.Counts(centres, Abandon)).Centre);

        // A table may have fewer sites than are asked for, if more could gain nothing.
        var random = new SeededRandom(0);
        var spare = Model.Table.Sites.Concat(
            Domain.Sites.Area is var (area, _)
                ? Enumerable.Repeat(area, count).Select(region => region.RandomPoint(random))
                : Domain.Sites.Points
        );
        centres.AddRange([.. spare.Select(Domain.Sites.InWorld).Except(centres).Take(count - centres.Count)]);
    }
}
