using Agopec.Core.Search.Compression;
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

    /// <summary>
    /// Where verifying is slow, a packing that loses less than this share to the stand-in is not polished.
    /// </summary>
    private const double SlightLoss = 5e-5;

    /// <summary>
    /// A verified radius that is this share below the polish's own shows that the polish missed a route.
    /// </summary>
    private const double MissedRouteLoss = 1.2e-3;

    /// <summary>Where verifying is slow, the first run shows a layout on the way if it gains this share.</summary>
    private const double ShownGain = 0.03;

    /// <summary>The share by which two measurements of one layout may differ.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The most searches of one run.</summary>
    private const int MostSearches = 20;

    /// <summary>A search for fewer circles than this costs as much as one for this many.</summary>
    private const int CheapestCount = 10;

    private bool VerifiesQuickly => Instance.Metric.VerifiesQuickly(count);

    protected override bool ChoosesSites =>
        Plan.Method == Method.Refined
        && Metric.ChoosesSitesForCount(count, Plan.Index)
        && Plan.Inheritance.Kind != InheritanceKind.Polish;

    public override RunState Begin(CancellationToken stop)
    {
        var first = First(SeededRandom.For(Plan.Seed, Plan.Index).State);
        if (Parent is not null)
            return new(first);

        // A start with enough centres is a packing already, and the run must never end below it.
        var started = Plan.Start?.Length >= count ? Measure(AsGiven(Plan.Start[..count]), stop) : null;
        var plain = count > 1 ? PlainLayout(layouts => layouts.Widest(count, stop)) : null;
        return new(first, Better(started, plain is null ? null : Measure(plain, stop)));
    }

    protected override RunState Step(PackingState state, Verified? best, CancellationToken stop)
    {
        if (state.Stage == Stage.Done)
            return new(state, Better(best, WithMissedRoutes(state.Kept!, stop)), Done: true);

        var search = Search(count).Step(state, stop);
        if (search is { Stage: Stage.Done, Candidate: not null } && Estimate(search, stop) is { } estimate)
            search = RepeatedOrBest(search, estimate);
        var isDone = search.Stage == Stage.Done;
        var found =
            search.Candidate is null ? null
            : isDone ? Final(search, stop)
            : IsWorthShowing(search, best, stop) ? Verify(search.Candidate, best is null ? Abandon : stop)
            : null;
        return new(
            search with
            {
                Candidate = null,
            },
            Better(best, found),
            isDone && !HasMissedRoutes(search.Kept, found)
        );
    }

    protected override Verified? Conclude(PackingState state, bool needsAnswer)
    {
        if (needsAnswer && Search(count).FirstLayout(state, Abandon) is { } first)
            return Verify(first, Abandon);

        var best = state.Kept;
        if (Metric != Instance.Metric)
        {
            var centres = Search(count).Conclude(state);
            var estimate = EstimateInPlane(centres, Abandon);
            best = best?.Radius >= estimate ? best : new(centres, estimate, 0);
        }

        if (best is null)
            return ConcludeSearch(state, needsAnswer);
        return needsAnswer || MayPass(best.Radius, Plan.Inheritance.Best) ? Verify(best.Centres, Abandon) : null;
    }

    /// <summary>
    /// Only soft circles at their first pressure are far from the best that the run has shown, unless it has shown
    /// none of its layouts since they are slow to verify.
    /// </summary>
    protected override bool MayGainMuch(PackingState search) =>
        ChoosesSites
            ? Plan.Index < FirstRuns && search.Stage >= Stage.Hop
            : search.Compression.Level == 0 && search.Stage <= Stage.Hop;

    protected override SiteStage Sites(int count) => Metric.SitesForCount(count, Plan.Effort, SoftInheritance());

    protected override Inheritance SoftInheritance() =>
        Plan.Inheritance with
        {
            Parents = Array.ConvertAll(Plan.Inheritance.Parents, OnChart),
        };

    /// <summary>
    /// After a search whose radius is estimated: the start of another, or else the end with the best of all.
    /// </summary>
    private PackingState RepeatedOrBest(PackingState ended, double estimate)
    {
        var kept = ended.Kept?.Radius >= estimate ? ended.Kept : new(ended.Candidate!, estimate, 0);
        var searches = ended.Searches + 1;
        var effort = Instance.Metric.Tuning.Effort;
        var circles = Metric == Instance.Metric ? effort.CirclesPerVerification : effort.PlaneCirclesPerVerification;
        var isLast =
            (long)searches * Math.Max(count, CheapestCount) >= circles
            || searches == MostSearches
            || Plan.Inheritance.Kind == InheritanceKind.Polish;
        return isLast
            ? ended with
            {
                Candidate = kept.Centres,
                Kept = kept,
            }
            : First(ended.RandomState) with
            {
                Searches = searches,
                Kept = kept,
            };
    }

    private PackingState First(ulong randomState)
    {
        var first = new PackingState(count, randomState) { Given = Parent ?? Start };
        return Parent is null ? first : Search(count).FromParent(first, Domain.Outer(Plan.Inheritance.Cutoff));
    }

    /// <summary>
    /// Where verifying is slow, a layout on the way is shown only as the study's first, or for a large gain.
    /// </summary>
    private bool IsWorthShowing(PackingState search, Verified? best, CancellationToken stop)
    {
        if (VerifiesQuickly || (Plan.Index == 0 && best is null))
            return true;
        return Estimate(search, stop) is { } estimate
            ? Plan.Index == 0 && estimate > (1 + ShownGain) * best!.Measured
            : !ChoosesSites && Plan.Inheritance.IsFresh;
    }

    /// <summary>Whether a layout of this estimated radius may be better than one that is known.</summary>
    private bool MayPass(double estimate, double known) =>
        estimate * (1 + 2 * Space.Distortion) > known * (1 + (VerifiesQuickly ? -Rounding : Instance.Metric.LeastGain));

    /// <summary>
    /// The run's result. A layout that cannot beat its parent is not verified, and the parent stands.
    /// </summary>
    private Verified? Final(PackingState search, CancellationToken stop)
    {
        var estimate = search.Kept?.Radius;

        if (
            !VerifiesQuickly
            && estimate is { } radius
            && VerifiedParent is { } parent
            && !MayPass(radius, parent.Measured)
        )
            return parent;

        var found = Verify(search.Candidate!, Abandon);
        if (found is null || Metric == Instance.Metric || !MayPass(estimate!.Value, Plan.Inheritance.Best))
            return found;

        var hasLostLittle =
            !VerifiesQuickly && found.Measured > estimate * (1 - Math.Max(SlightLoss, Instance.Metric.LeastGain));
        return hasLostLittle
            ? found
            : Better(found, Measure(Finished(found, Instance.Metric.PolishConstraints(count), stop), Abandon));
    }

    /// <summary>
    /// A formula's paths are measured so closely that a smaller loss than a raster's is worth another polish.
    /// </summary>
    private double ToleratedLoss =>
        Instance.Domain.Ground is null ? Math.Min(MissedRouteLoss, Instance.Metric.PromisedAccuracy) : MissedRouteLoss;

    /// <summary>
    /// Whether the verifier found routes that the polish had missed, in a layout that may be the best.
    /// </summary>
    private bool HasMissedRoutes(Layout? kept, Verified? found) =>
        Metric == Instance.Metric
        && kept is not null
        && found is not null
        && found != VerifiedParent
        && found.Measured < kept.Radius * (1 - ToleratedLoss)
        && MayPass(kept.Radius * (1 - ToleratedLoss), Plan.Inheritance.Best);

    /// <summary>A layout that is polished again, with routes that are sought as thoroughly as the verifier's.</summary>
    private Verified? WithMissedRoutes(Layout kept, CancellationToken stop) =>
        Measure(Finished(new(InWorld(kept.Centres), kept.Radius), Metric.ThoroughConstraints(count), stop), Abandon);

    /// <summary>A verified packing, polished again under the problem's own metric.</summary>
    private Point[] Finished(Verified found, PolishConstraints constraints, CancellationToken stop)
    {
        var own = Instance.Metric;
        var outerRadius = own.Domain.Outer(found.Measured);
        if (count > Polisher.RoutineUpTo || outerRadius <= 0)
            return found.Centres;
        var polisher = new Polisher(own.Domain, constraints, own.Tuning.Polish);
        var steps = count > own.Tuning.Effort.LargeCount ? FinishingSteps / 8 : FinishingSteps;
        var polished = polisher.Improve(
            own.Tuning.Polish.Rounds > 1
                ? own.Tuning.Polish.Resumed(own.OwnSpace.OnChart(found.Centres))
                : new(own.OwnSpace.OnChart(found.Centres), FinishingTrust),
            outerRadius,
            steps,
            stop
        );
        return own.OwnSpace.InWorld(polished.Centres);
    }
}
