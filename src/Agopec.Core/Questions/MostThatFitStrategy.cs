using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions;

/// <summary>The state of a run that finds how many circles fit.</summary>
/// <param name="Search">The search for the count that is being tried.</param>
/// <param name="TooMany">The least count that the search has failed to fit.</param>
internal sealed record MostThatFitState(PackingState Search, int TooMany = int.MaxValue) : StrategyState;

/// <summary>
/// A run that finds how many circles of a radius fit. It closes in on the count from both sides: it packs a count as
/// well as it can, and the radius that this reaches says which count to try next.
/// </summary>
internal sealed class MostThatFitStrategy(Instance instance, RunPlan plan, WantedRadius wanted)
    : PackingStrategy<MostThatFitState>(instance, plan)
{
    /// <summary>In radii: a lattice's sites keep this far from the boundary, which lets an exact fit through.</summary>
    private const double Touching = 1 - 1e-12;

    /// <summary>When the first fit is empty, up to this many places are tried for one circle.</summary>
    private const int MostPlacesForOne = 12;

    /// <summary>The best of those places then takes up to this many steps towards more room.</summary>
    private const int MostClimbsForOne = 4;

    /// <summary>Such a step aims to gain this many times the radius that is lacking.</summary>
    private const double ClimbExcess = 1.2;

    /// <summary>
    /// The most times that a packing's vacancies are sought, while the verifier refuses only some of them.
    /// </summary>
    private const int MostFillings = 3;

    /// <summary>While sites alone give a packing of a count, the next count is larger by this share.</summary>
    private const double CountGrowth = 0.08;

    private readonly double outerRadius = instance.Domain.Outer(wanted.Value);

    protected override bool ChoosesSites => Plan.Method == Method.Refined && Metric.ChoosesSitesAtRadius(Plan.Index);

    private CountingTuning Tuning => Metric.Tuning.Counting;

    private int Most => (int)Math.Clamp(Instance.Bound!.Value, 1, Limits.Circles);

    private int LikelyCount
    {
        get
        {
            var ratio = Domain.TypicalRadius(1) / outerRadius;
            return (int)Math.Clamp(Tuning.EstimateShare * ratio * ratio, 1, Limits.Circles);
        }
    }

    public override RunState Begin(CancellationToken stop)
    {
        var random = SeededRandom.For(Plan.Seed, Plan.Index);
        var given = Parent ?? Start;

        // Given centres may be a packing already, and the run must never end below it.
        var asGiven = Plan.Inheritance.Parents.FirstOrDefault() ?? Plan.Start;
        var best = VerifiedParent ?? (asGiven is [_, ..] ? Better(null, Measure(AsGiven(asGiven), stop)) : null);
        if (PlainLayout(layouts => layouts.Fullest(wanted, stop)) is { } plain)
            best = Better(best, Measure(Thinned(plain, stop), stop));
        var firstFit = Parent ?? FirstFit(random, stop);
        if (Parent is null && (firstFit.Length > Fitted(best) || VerifiesQuickly(firstFit.Length)))
            best = Better(best, VerifyThinned(firstFit, stop));
        if (Fitted(best) == 0 && Instance.Bound > 0)
            best = WithOnePlaced(best, stop);

        var firstCount = FirstCount(best);
        var isFirstAndLarge = Plan.Index == 0 && firstFit.Length >= Tuning.LargeFirstFit;
        var buildsOnIt = ChoosesSites && (isFirstAndLarge || !Search(firstCount).FindsCount);
        var search = new PackingState(firstCount, random.State) { Given = given ?? (buildsOnIt ? firstFit : null) };
        return new(new MostThatFitState(search), best);
    }

    protected override RunState Step(MostThatFitState state, Verified? best, CancellationToken stop)
    {
        var method = Search(state.Search.Count);
        var search = method.Step(state.Search, stop);
        if (HasRoomToSpare(state, search))
        {
            var larger = (int)
                Math.Min(Math.Ceiling(search.Count * (1 + CountGrowth)), Math.Min(Most, state.TooMany - 1));
            var layout = new Layout(search.Polish!.Centres, outerRadius, 0);
            return new(
                state with
                {
                    Search = new(larger, search.RandomState) { Given = layout.Centres, Kept = layout },
                },
                best
            );
        }

        if (search is { Stage: >= Stage.Hop, Kept: { } lastFit })
        {
            best = Better(best, VerifyThinned(lastFit.Centres, stop));
            search = search with { Kept = null };
        }

        Verified? found = null;
        var estimate = search.Candidate is null || VerifiesQuickly(search.Count) ? null : Estimate(search, stop);
        if (
            search.Candidate is { } candidate
            && (method.FindsCount ? search.Stage == Stage.Done || estimate is null : !(estimate < wanted.LeastPacking))
        )
            found = method.FindsCount ? VerifyThinned(candidate, stop) : Verify(candidate, stop);
        state = state with { Search = search with { Candidate = null } };
        best = Better(best, found);
        return method.FindsCount
            ? new(state, best, Done: search.Stage == Stage.Done)
            : Next(state, best, found?.Measured ?? estimate);
    }

    protected override Verified? Conclude(MostThatFitState state, bool needsAnswer) =>
        state.Search.Kept is { } lastFit
            ? VerifyThinned(lastFit.Centres, Abandon)
            : ConcludeSearch(state.Search, needsAnswer);

    /// <summary>Puts a circle wherever one fits.</summary>
    protected override Verified Completed(Verified found, Verified? best)
    {
        var own = Instance.Metric.OwnSpace;
        var mayLead = VerifiesQuickly(found.Centres.Length) || Fitted(found) >= Fitted(best) || Instance.MayHaveParcels;
        for (var fillings = 0; mayLead && Fitted(found) > 0 && fillings < MostFillings; fillings++)
        {
            var more = own.InWorld(Instance.Metric.Vacancies(own.OnChart(found.Centres), outerRadius, Abandon));
            if (more.Length == 0 || more.Length + found.Centres.Length > Limits.Circles)
                break;

            // Of two centres that are too close, the earlier is dropped.
            var fuller = Measure(Thinned([.. more, .. found.Centres], Abandon), Abandon);
            if (Fitted(fuller) <= Fitted(found))
                break;

            found = fuller!;
        }

        return found;
    }

    /// <summary>A search that is cut short seldom fits one more.</summary>
    protected override bool MayGainMuch(PackingState search) => false;

    protected override SiteStage Sites(int count) => Metric.SitesAtRadius(outerRadius, count, Plan.Effort);

    /// <summary>The elite has other counts than the search, so its layouts and radii are of no use to it.</summary>
    protected override Inheritance SoftInheritance() => Inheritance.None;

    /// <summary>
    /// Whether a step has fitted its count by the choice of sites alone. That is far quicker than verifying, so only
    /// the last count that fits in this way is verified.
    /// </summary>
    private bool HasRoomToSpare(MostThatFitState before, PackingState after) =>
        ChoosesSites
        && before.Search.Stage < Stage.Hop
        && after.Stage == Stage.Polish
        && after.LengthScale >= outerRadius
        && after.Count < Math.Min(Most, before.TooMany - 1);

    /// <summary>
    /// A packing to fall back on: the fullest of some lattices and of sites taken one by one, or else one circle.
    /// </summary>
    private Point[] FirstFit(SeededRandom random, CancellationToken stop)
    {
        List<Point> fullest =
            Tuning.LatticesSuit && !Domain.IsScattered
                ? []
                : [.. Metric.SitesAtRadius(outerRadius, LikelyCount, 1).Greedy(outerRadius)];
        var lattices =
            Tuning.LatticesSuit && Domain.Fixed.Length == 0
                ? Math.Clamp(Tuning.MostSites / LikelyCount, 1, Tuning.MostLattices)
                : 0;
        for (var tried = 0; tried < lattices; tried++)
        {
            stop.ThrowIfCancellationRequested();
            var lattice = Metric.Lattice(Domain.Region.Boundary, random);
            var sites = lattice.IsAffordable(outerRadius)
                ? lattice.Touching(outerRadius * Tuning.LatticeWidening, Touching)
                : [];
            if (sites.Count > fullest.Count)
                fullest = sites;
        }

        return fullest.Count > 0 ? [.. fullest] : [Domain.RandomPoint(random)];
    }

    /// <summary>The only room for a circle may be a spot that is too small for sites and lattices to hit.</summary>
    private Verified? WithOnePlaced(Verified? best, CancellationToken stop)
    {
        foreach (var place in Instance.Metric.PlacesForOne(wanted.Value - wanted.Rounding).Take(MostPlacesForOne))
        {
            best = Better(best, Measure(Instance.Metric.OwnSpace.InWorld([place]), stop));
            if (Fitted(best) > 0)
                return best;
        }

        for (var steps = 0; steps < MostClimbsForOne && best is { Centres.Length: 1 } && Fitted(best) == 0; steps++)
        {
            var higher = Climbed(best, stop);
            if (!(higher?.Measured > best.Measured))
                break;
            best = Better(best, higher);
        }

        return best;
    }

    /// <summary>One circle that does not fit, moved away from what limits it by a little more than it lacks.</summary>
    private Verified? Climbed(Verified one, CancellationToken stop)
    {
        var slope = Verifier.Constraints(one.Centres, 0, stop).MinBy(constraint => constraint.Radius).FromSlope;
        if (!(slope.LengthSquared > 0))
            return null;

        var own = Instance.Metric.OwnSpace;
        var move = ClimbExcess * (wanted.Value - one.Measured) / slope.LengthSquared * slope;
        return Measure(own.InWorld([own.OnChart(one.Centres)[0] + move]), stop);
    }

    private int FirstCount(Verified? best)
    {
        var fitted = Fitted(best);
        var count = fitted > 0 && Tuning.LatticesAreTight ? fitted + 1 : Math.Max(fitted + 1, LikelyCount);
        return Math.Max(Math.Min(count, Most), Domain.ConfinesOnlyCentres && Domain.Fixed.Length == 0 ? 2 : 1);
    }

    /// <summary>
    /// The state after a step, moved on to the next count if this one is settled. A search among
    /// sites goes on from its last layout, as soon as that fits.
    /// </summary>
    private RunState Next(MostThatFitState state, Verified? best, double? reached)
    {
        var search = state.Search;
        var fitted = Fitted(best);
        if (search.Stage != Stage.Done && !(ChoosesSites && fitted >= search.Count))
            return new(state, best);

        var tooMany = Math.Min(fitted >= search.Count ? state.TooMany : search.Count, Most + 1);
        if (fitted + 1 >= tooMany && (fitted > 0 || search.Count == 1))
            return new(state, best, Done: true);

        // At equal density the count goes as the inverse square of the outer radius.
        var ratio = Math.Max(0, Domain.Outer(reached ?? 0)) / outerRadius;
        var next = (int)Math.Clamp(search.Count * ratio * ratio, fitted + 1, Math.Max(fitted + 1, tooMany - 1));
        var nextSearch = new PackingState(next, search.RandomState)
        {
            Given = ChoosesSites ? search.Polish?.Centres : null,
        };
        return new(new MostThatFitState(nextSearch, tooMany), best);
    }

    private Verified? VerifyThinned(Point[] charted, CancellationToken stop) =>
        Measure(Thinned(InWorld(charted), stop), stop);

    /// <summary>
    /// The centres, less one end of each constraint that falls short of the radius. One centre at least is left.
    /// </summary>
    private Point[] Thinned(Point[] centres, CancellationToken stop)
    {
        var dropped = Verifier.Outside(centres).ToHashSet();
        while (dropped.Count < centres.Length)
        {
            centres = [.. centres.Where((_, circle) => !dropped.Contains(circle))];
            var reached = Verifier.Value(centres, stop);
            if (wanted.IsMetByPacking(reached))
                break;

            dropped.Clear();
            var offenders = Verifier
                .Constraints(centres, Math.Min(wanted.Value - reached, outerRadius / 2), stop)
                .Where(each => !wanted.IsMetByPacking(each.Radius));
            foreach (var offender in offenders.Where(each => !dropped.Contains(each.To)))
                dropped.Add(offender.From);
            if (dropped.Count == 0)
                break;
        }

        return centres;
    }

    private bool VerifiesQuickly(int count) => Instance.Metric.VerifiesQuickly(count);

    private int Fitted(Verified? best) => best is null ? 0 : Instance.Question.CountOf(Instance.Score(best));
}
