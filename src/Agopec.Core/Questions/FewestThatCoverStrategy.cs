using Agopec.Core.Search.Stages;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>
/// A run for the fewest circles that cover. It begins with a greedy covering, and then seeks the least radius of
/// smaller counts, until it fails at one less than its best. The state's <see cref="RunState.TooMany"/> is the negative
/// of the greatest count that failed.
/// </summary>
internal sealed class FewestThatCoverStrategy(Instance instance, RunPlan plan, double radius)
    : CoverStrategy(instance, plan)
{
    /// <summary>A run has several searches, so each has this share of its effort.</summary>
    private const double EffortShare = 0.5;

    /// <summary>
    /// The greedy covering reaches its samples with this share of the radius to spare, for the land between them.
    /// </summary>
    private const double SpareShare = 0.15;

    /// <summary>
    /// The most times that it is measured, each time with more to spare and a centre for the farthest point.
    /// </summary>
    private const int MostRepairs = 60;

    /// <summary>What it has to spare grows by this share of the radius each time, up to half of it.</summary>
    private const double MoreSpareShare = 0.05;

    protected override double Effort => EffortShare * Plan.Effort;

    protected override double Cutoff => radius;

    private int Estimate => (int)FewestThatCover.Estimate(Domain, radius);

    /// <summary>The most circles that a covering may have.</summary>
    private int Most =>
        Domain.Sites.Area is null
            ? Math.Min(Domain.Sites.Points.Length, Limits.CoveringCircles)
            : Limits.CoveringCircles;

    public override RunState Begin(CancellationToken stop)
    {
        var random = SeededRandom.For(Plan.Seed, Plan.Index);
        var best = Given is { } given ? Verify(given, stop) : null;
        var state = KeepBetter(new(Best: best), Covers(best) ? null : Greedy(random, stop));
        var fewer = Covers(state.Best) ? state.Best!.Centres.Length - 1 : Most;
        var count = Math.Max(1, Covers(best) ? fewer : Math.Min(fewer, Estimate));
        return state with
        {
            Search = new(count, random.State) { Given = Given },
            TooMany = 1 - Instance.Bound!.Value,
            Done = Covers(state.Best) && fewer < Instance.Bound,
        };
    }

    public override RunState Step(RunState state, CancellationToken stop)
    {
        var (search, found) = Advance(state.Search!, Inheritance.None, stop);
        state = KeepBetter(state with { Search = search }, found);
        if (search.Stage != Stage.Done && !Covers(found))
            return state;

        var tooFew = Covers(found) ? -state.TooMany : Math.Max(-state.TooMany, search.Count);
        var enough = Covers(state.Best) ? state.Best!.Centres.Length : Most + 1;
        if (tooFew + 1 >= enough || (!Covers(state.Best) && search.Count >= state.Best!.Centres.Length))
            return state with { Done = true };

        // At equal density the count goes as the inverse square of the radius.
        var ratio = (found?.Radius ?? search.Leader?.Radius ?? radius) / radius;
        var next = (int)Math.Clamp(Math.Ceiling(search.Count * ratio * ratio), tooFew + 1, enough - 1);
        return state with { TooMany = -tooFew, Search = new(next, search.RandomState) };
    }

    private bool Covers(Verified? found) => found is not null && CoverVerifier.Meets(found.Radius, radius);

    /// <summary>It falls short only where no site helps, or where it would need too many.</summary>
    private Verified Greedy(SeededRandom random, CancellationToken stop)
    {
        var greedy = Instance.CoverModel.Greedy(Estimate, random);
        for (var repairs = 0; ; repairs++)
        {
            greedy.Grow(Most, radius * (1 - Math.Min(0.5, SpareShare + MoreSpareShare * repairs)), stop);
            greedy.Fill(Math.Max(1, greedy.Centres.Count));
            var found = Verify([.. greedy.Centres], stop);
            if (Covers(found) || repairs == MostRepairs || greedy.Centres.Count == Most)
                return found;

            var farthest = Verifier.Farthest(found.Centres, stop).Place;
            var site = Domain.Sites.Allows(farthest) ? farthest : greedy.NearestFreeSite(farthest, found.Radius);
            if (site is null)
                return found;
            greedy.Add(site.Value);
        }
    }
}
