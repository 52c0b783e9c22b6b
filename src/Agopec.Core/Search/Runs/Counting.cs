using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;
using Agopec.Core.Verification;

namespace Agopec.Core.Search.Runs;

/// <summary>
/// How many circles of a given radius fit. A run closes in on the count from both sides: it packs a count as well as it can,
/// and the radius that this reaches says which count to try next.
/// </summary>
internal static class Counting
{
    /// <summary>A packing to fall back on: the fullest of some lattices at the wanted radius, or else one circle.</summary>
    public static Point[] FirstFit(Arena arena, Dice dice)
    {
        var outer = arena.Problem.Radius!.Value + arena.Gap / 2;
        List<Point> best = [];
        for (var tries = 0; tries < Math.Clamp(100_000 / Estimate(arena), 1, arena.Field is null ? 40 : 1); tries++)
        {
            // Under a varying speed a lattice is only roughly even, so it is laid wider.
            var lattice = new Lattice(arena, arena.Region.Boundary, dice);
            if (
                lattice.IsAffordable(outer)
                && lattice.Touching(outer * (arena.Field is null ? 1 : 1.05), 1 - 1e-12) is var sites
                && sites.Count > best.Count
            )
                best = sites;
        }

        return best.Count > 0 ? [.. best] : [arena.RandomPoint(dice)];
    }

    public static int FirstCount(Arena arena, Verified? best) =>
        Fitted(arena, best) is var fitted && fitted > 0 && arena.Field is null
            ? Math.Min(fitted + 1, Most(arena))
            : Math.Clamp(Math.Max(fitted + 1, Estimate(arena)), 1, Most(arena));

    /// <summary>The state after a step, moved on to the next count if this one is settled.</summary>
    public static RunState Next(Arena arena, RunState state, Verified? found)
    {
        var search = state.Search!;
        if (search.Stage != Stage.Done)
            return state;
        var fitted = Fitted(arena, state.Best);
        var tooMany = Math.Min(fitted >= search.Count ? state.TooMany : search.Count, Most(arena) + 1);
        if (fitted + 1 >= tooMany && (fitted > 0 || search.Count == 1))
            return state with { Done = true };

        // At equal density the count goes as the inverse square of the outer radius.
        var ratio = Math.Max(0, (found?.Radius ?? 0) + arena.Gap / 2) / (arena.Problem.Radius!.Value + arena.Gap / 2);
        var next = (int)Math.Clamp(search.Count * ratio * ratio, fitted + 1, Math.Max(fitted + 1, tooMany - 1));
        return state with { TooMany = tooMany, Search = new(next, search.Dice) };
    }

    public static int Bound(Arena arena) =>
        arena.Shared(0, () => Tuple.Create(CountBound.For(arena, arena.Problem.Radius!.Value))).Item1;

    private static int Most(Arena arena) => Math.Clamp(Bound(arena), 1, Limits.Circles);

    private static int Fitted(Arena arena, Verified? best) =>
        best is not null && arena.Problem.IsMetBy(best.Radius) ? best.Centres.Length : 0;

    private static int Estimate(Arena arena)
    {
        var ratio = arena.TypicalRadius(1) / (arena.Problem.Radius!.Value + arena.Gap / 2);
        return (int)Math.Clamp(0.85 * ratio * ratio, 1, Limits.Circles);
    }
}
