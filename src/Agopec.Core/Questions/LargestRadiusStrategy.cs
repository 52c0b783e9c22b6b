using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions;

/// <summary>A run for the largest radius of a given count. It is one search.</summary>
internal sealed class LargestRadiusStrategy(Instance instance, RunPlan plan, int count)
    : PackingStrategy<PackingState>(instance, plan)
{
    /// <summary>
    /// The most steps of the polish under the problem's own metric. A large count gets an eighth of them.
    /// </summary>
    private const int FinishingSteps = 64;

    /// <summary>In radii, the trust region of the first of them.</summary>
    private const double FinishingTrust = 0.02;

    protected override bool ChoosesSites =>
        Plan.Method == Method.Refined
        && Metric.ChoosesSitesForCount(count, Plan.Index)
        && Plan.Inheritance.Kind != InheritanceKind.Polish;

    public override RunState Begin(CancellationToken stop)
    {
        var first = new PackingState(count, SeededRandom.For(Plan.Seed, Plan.Index).State) { Given = Parent ?? Start };
        if (Parent is not null)
            return new(Search(count).FromParent(first, Domain.Outer(Plan.Inheritance.Cutoff)));

        // A start with enough centres is a packing already, and the run must never end below it.
        var started = Plan.Start?.Length >= count ? Measure(AsGiven(Plan.Start[..count]), stop) : null;
        var plain = count > 1 ? PlainLayout(layouts => layouts.Widest(count, stop)) : null;
        return new(first, Better(started, plain is null ? null : Measure(plain, stop)));
    }

    protected override RunState Step(PackingState state, Verified? best, CancellationToken stop)
    {
        var search = Search(count).Step(state, stop);

        // A first layout is only for showing, and the study's first run shows one.
        var isOnlyForShow = ChoosesSites && state.Leader is null && Plan.Index > 0 && !Metric.VerifiesQuickly(count);
        var found = search.Candidate is null || isOnlyForShow ? null : Verify(search.Candidate, stop);
        if (found is not null && search.Stage == Stage.Done && Metric != Instance.Metric)
            best = Better(best, Measure(Finished(found, stop), stop));
        return new(search with { Candidate = null }, Better(best, found), Done: search.Stage == Stage.Done);
    }

    protected override Verified? Conclude(PackingState state, bool needsAnswer) => ConcludeSearch(state, needsAnswer);

    /// <summary>Only soft circles at their first pressure are far from the best that the run has shown.</summary>
    protected override bool MayGainMuch(PackingState search) =>
        !ChoosesSites && search.Compression.Level == 0 && search.Stage <= Stage.Hop;

    protected override SiteStage Sites(int count) => Metric.SitesForCount(count, Plan.Effort);

    protected override Inheritance SoftInheritance() =>
        Plan.Inheritance with
        {
            Parents = Array.ConvertAll(Plan.Inheritance.Parents, OnChart),
        };

    /// <summary>
    /// A packing that was found under a stand-in for the problem's metric, polished under that itself.
    /// </summary>
    private Point[] Finished(Verified found, CancellationToken stop)
    {
        var own = Instance.Metric;
        var outerRadius = own.Domain.Outer(found.Measured);
        if (count > Polisher.RoutineUpTo || outerRadius <= 0)
            return found.Centres;
        var polisher = new Polisher(own.Domain, own.PolishConstraints(count), own.Tuning.Polish);
        var steps = count > own.Tuning.Effort.LargeCount ? FinishingSteps / 8 : FinishingSteps;
        var polished = polisher.Improve(
            new(own.OwnSpace.OnChart(found.Centres), FinishingTrust),
            outerRadius,
            steps,
            stop
        );
        return own.OwnSpace.InWorld(polished.Centres);
    }
}
