using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Search.Stages;
using Agopec.Core.Verification;

namespace Agopec.Core.Runs;

/// <summary>
/// How many circles of a given radius fit. A run closes in on the count from both sides: it packs a count as well as it
/// can, and the radius that this reaches says which count to try next.
/// </summary>
internal sealed class Counting(Instance instance, double radius)
{
    /// <summary>From this count on, one lattice holds about as many as the next, however it is turned.</summary>
    private const int SteadyCount = 1000;

    /// <summary>A lattice that holds less than this share of a greedy pass shows that the land is too broken.</summary>
    private const double HopelessShare = 0.8;

    /// <summary>In radii: a lattice's sites keep this far from the boundary, which lets an exact fit through.</summary>
    private const double Touching = 1 - 1e-12;

    private readonly Arena arena = instance.Arena;
    private readonly CountingTuning tuning = instance.Metric.Tuning.Counting;
    private readonly double outerRadius = radius + instance.Arena.Gap / 2;

    private int Most => Math.Clamp(instance.UpperBound!.Value, 1, Limits.Circles);

    private int Estimate
    {
        get
        {
            var ratio = arena.TypicalRadius(1) / outerRadius;
            return (int)Math.Clamp(tuning.EstimateShare * ratio * ratio, 1, Limits.Circles);
        }
    }

    /// <summary>
    /// A packing to fall back on: the fullest of some lattices and of sites taken one by one, or else one circle.
    /// </summary>
    public Point[] FirstFit(SeededRandom random)
    {
        List<Point> fullest =
            tuning.LatticesSuit && !arena.IsScattered
                ? []
                : [.. instance.Metric.SiteStage(Estimate, 1).Greedy(outerRadius)];
        var lattices =
            tuning.LatticesSuit && arena.Fixed.Length == 0
                ? Math.Clamp(tuning.MostSites / Estimate, 1, tuning.MostLattices)
                : 0;
        var greedyCount = fullest.Count;
        for (var tried = 0; tried < lattices; tried++)
        {
            var lattice = instance.Metric.Lattice(arena.Region.Boundary, random);
            var sites = lattice.IsAffordable(outerRadius)
                ? lattice.Touching(outerRadius * tuning.LatticeWidening, Touching)
                : [];
            if (sites.Count > fullest.Count)
                fullest = sites;
            if (greedyCount >= SteadyCount && sites.Count < HopelessShare * greedyCount)
                break;
        }

        return fullest.Count > 0 ? [.. fullest] : [arena.RandomPoint(random)];
    }

    public int FirstCount(Verified? best)
    {
        var fitted = Fitted(best);
        var count = fitted > 0 && tuning.LatticesAreTight ? fitted + 1 : Math.Max(fitted + 1, Estimate);
        return Math.Max(Math.Min(count, Most), arena.HasPoints && arena.Fixed.Length == 0 ? 2 : 1);
    }

    /// <summary>
    /// The state after a step, moved on to the next count if this one is settled. A search that <paramref
    /// name="keepsLayout"/> goes on from its last one, as soon as that fits.
    /// </summary>
    public RunState Next(RunState state, Verified? found, bool keepsLayout)
    {
        var search = state.Search!;
        var fitted = Fitted(state.Best);
        if (search.Stage != Stage.Done && !(keepsLayout && fitted >= search.Count))
            return state;

        var tooMany = Math.Min(fitted >= search.Count ? state.TooMany : search.Count, Most + 1);
        if (fitted + 1 >= tooMany && (fitted > 0 || search.Count == 1))
            return state with { Done = true };

        // At equal density the count goes as the inverse square of the outer radius.
        var ratio = Math.Max(0, (found?.Radius ?? 0) + arena.Gap / 2) / outerRadius;
        var next = (int)Math.Clamp(search.Count * ratio * ratio, fitted + 1, Math.Max(fitted + 1, tooMany - 1));
        return state with
        {
            TooMany = tooMany,
            Search = new(next, search.RandomState) { Given = keepsLayout ? search.Polish?.Centres : null },
        };
    }

    /// <summary>
    /// The centres, less one end of each constraint that falls short of the radius. One centre at least is left.
    /// </summary>
    public Point[] Thinned(Point[] centres, Verifier verifier, CancellationToken stop)
    {
        var dropped = verifier.Outside(centres).ToHashSet();
        while (dropped.Count < centres.Length)
        {
            centres = [.. centres.Where((_, circle) => !dropped.Contains(circle))];
            var reached = verifier.Radius(centres, stop);
            if (Problem.Meets(reached, radius))
                break;

            dropped.Clear();
            var offenders = verifier
                .Constraints(centres, Math.Min(radius - reached, outerRadius / 2), stop)
                .Where(each => !Problem.Meets(each.Radius, radius));
            foreach (var offender in offenders.Where(each => !dropped.Contains(each.To)))
                dropped.Add(offender.From);
            if (dropped.Count == 0)
                break;
        }

        return centres;
    }

    private int Fitted(Verified? best) =>
        best is not null && arena.Problem.IsMetBy(best.Radius) ? best.Centres.Length : 0;
}
