using Agopec.Core.Covering.Samples;
using Agopec.Core.Problems;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions;

/// <summary>The state of a run that finds how few circles cover.</summary>
/// <param name="Search">The search for the count that is being tried.</param>
/// <param name="TooFew">The greatest count that has failed to cover, or that the bound rules out.</param>
internal sealed record FewestThatCoverState(CoverState Search, int TooFew) : StrategyState;

/// <summary>
/// A run for the fewest circles that cover. It begins with a greedy covering, and then seeks the least radius of
/// smaller counts, until it fails at one less than its best.
/// </summary>
internal sealed class FewestThatCoverStrategy(Instance instance, RunPlan plan, WantedRadius wanted)
    : CoverStrategy<FewestThatCoverState>(instance, plan)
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

    private readonly double radius = wanted.Value;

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
        var started = Given is { } given ? Verify(given, stop) : null;
        var best = Covers(started) ? started : Better(started, Greedy(random, stop));
        var fewer = Covers(best) ? best!.Centres.Length - 1 : Most;
        var count = Math.Max(1, Covers(started) ? fewer : Math.Min(fewer, Estimate));
        var tooFew = (int)Instance.Bound!.Value - 1;
        var state = new FewestThatCoverState(new(count, random.State) { Given = Given }, tooFew);
        return new(state, best, Done: Covers(best) && fewer <= tooFew);
    }

    protected override RunState Step(FewestThatCoverState state, Verified? best, CancellationToken stop)
    {
        var (search, found) = Advance(state.Search, Inheritance.None, stop);
        state = state with { Search = search };
        best = Better(best, found);
        if (search.Stage != Stage.Done && !Covers(found))
            return new(state, best);

        var tooFew = Covers(found) ? state.TooFew : Math.Max(state.TooFew, search.Count);
        var enough = Covers(best) ? best!.Centres.Length : Most + 1;
        if (tooFew + 1 >= enough || (!Covers(best) && search.Count >= best!.Centres.Length))
            return new(state, best, Done: true);

        // At equal density the count goes as the inverse square of the radius.
        var ratio = (found?.Measured ?? search.Leader?.Radius ?? search.LengthScale) / radius;
        var next = (int)Math.Clamp(Math.Ceiling(search.Count * ratio * ratio), tooFew + 1, enough - 1);
        return new(new FewestThatCoverState(new(next, search.RandomState), tooFew), best);
    }

    protected override Verified? Conclude(FewestThatCoverState state, bool needsAnswer) =>
        ConcludeSearch(state.Search, needsAnswer);

    protected override bool IsHopeless(CoverState ended) =>
        Instance.Metric.Ground is not null
        && Domain.Sites.Area is not null
        && ended.LengthScale > radius * (1 + Instance.Metric.PromisedAccuracy);

    private bool Covers(Verified? found) => found is not null && wanted.IsMetByCovering(found.Measured);

    /// <summary>
    /// A greedy covering. It leaves land out only where no site helps, or where it would need too many centres.
    /// </summary>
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
            var site = Domain.Sites.Allows(farthest) ? farthest : greedy.NearestFreeSite(farthest, found.Measured);
            if (site is null)
                return found;
            greedy.Add(site.Value);
        }
    }
}
