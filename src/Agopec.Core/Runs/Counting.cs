using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Runs;

/// <summary>
/// How many circles of a given radius fit. A run closes in on the count from both sides: it packs a count as well as it
/// can, and the radius that this reaches says which count to try next.
/// </summary>
internal sealed class Counting(Instance instance, double radius)
{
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
    /// A packing to fall back on: the fullest of some lattices at the wanted radius, or else one circle.
    /// </summary>
    public Point[] FirstFit(SeededRandom random)
    {
        List<Point> fullest = [];
        var lattices = Math.Clamp(tuning.MostSites / Estimate, 1, tuning.MostLattices);
        for (var tried = 0; tried < lattices; tried++)
        {
            var lattice = instance.Metric.Lattice(arena.Region.Boundary, random);
            var sites = lattice.IsAffordable(outerRadius)
                ? lattice.Touching(outerRadius * tuning.LatticeWidening, Touching)
                : [];
            if (sites.Count > fullest.Count)
                fullest = sites;
        }

        return fullest.Count > 0 ? [.. fullest] : [arena.RandomPoint(random)];
    }

    public int FirstCount(Verified? best)
    {
        var fitted = Fitted(best);
        var count = fitted > 0 && tuning.LatticesAreTight ? fitted + 1 : Math.Max(fitted + 1, Estimate);
        return Math.Min(count, Most);
    }

    /// <summary>The state after a step, moved on to the next count if this one is settled.</summary>
    public RunState Next(RunState state, Verified? found)
    {
        var search = state.Search!;
        if (search.Stage != Stage.Done)
            return state;

        var fitted = Fitted(state.Best);
        var tooMany = Math.Min(fitted >= search.Count ? state.TooMany : search.Count, Most + 1);
        if (fitted + 1 >= tooMany && (fitted > 0 || search.Count == 1))
            return state with { Done = true };

        // At equal density the count goes as the inverse square of the outer radius.
        var ratio = Math.Max(0, (found?.Radius ?? 0) + arena.Gap / 2) / outerRadius;
        var next = (int)Math.Clamp(search.Count * ratio * ratio, fitted + 1, Math.Max(fitted + 1, tooMany - 1));
        return state with { TooMany = tooMany, Search = new(next, search.RandomState) };
    }

    private int Fitted(Verified? best) =>
        best is not null && arena.Problem.IsMetBy(best.Radius) ? best.Centres.Length : 0;
}
