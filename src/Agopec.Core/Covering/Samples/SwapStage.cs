using Agopec.Core.Search.Sites;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Covering.Samples;

/// <summary>
/// Chooses a covering's layout among a table's sites. Each step seeks a radius a little below the last one, and the
/// stride shrinks when it fails.
/// </summary>
internal sealed class SwapStage(CoverTable table, SampledGround ground, double effort)
{
    /// <summary>
    /// The shares by which the radius is lowered, after no failure, one, and two. A third ends the stage.
    /// </summary>
    private static readonly double[] Strides = [0.08, 0.02, 0];

    /// <summary>The base of the limit on the table's entries that one step looks at, at an effort of 1.</summary>
    private const long EntriesPerStep = 15_000_000;

    /// <summary>What each centre adds to <see cref="EntriesPerStep"/>.</summary>
    private const long EntriesPerCentre = 400_000;

    private readonly SampledGround.Spreader spread = ground.NewSpreader();

    public static bool HasEnded(CoverState state) => state.Idle >= Strides.Length;

    /// <summary>The stage's first state, from the sites nearest to some centres.</summary>
    public CoverState Begin(CoverState state, Point[] centres) =>
        WithSites(state.Entering(Stage.Iterate), table.SitesNear(centres, spread));

    public CoverState Step(CoverState state, SeededRandom random, CancellationToken stop)
    {
        var current = state.Current!;
        var time = (float)(Math.Min(current.Radius, table.Reach) * (1 - Strides[state.Idle]));
        var search = new SwapSearch(Rows(state), table.Sites.Length, table.SitesNear(current.Centres, spread), time);
        var found =
            time > 0
                ? search.Solve((long)(effort * (EntriesPerStep + EntriesPerCentre * state.Count)), random, stop)
                : null;
        return found is null ? state with { Idle = state.Idle + 1 } : WithSites(state, found);
    }

    /// <summary>The state with a row for each of some more places, to be lowered by the finest stride again.</summary>
    public CoverState WithWitnesses(CoverState state, IEnumerable<Point> places) =>
        WithSites(
            state with
            {
                Witnesses = [.. (state.Witnesses ?? []).Union(places)],
                Idle = Strides.Length - 1,
            },
            table.SitesNear(state.Current!.Centres, spread)
        );

    private IEnumerable<CoverRow> Rows(CoverState state) =>
        table.Rows.Concat((state.Witnesses ?? []).Select(place => table.RowAt(place, spread)));

    private CoverState WithSites(CoverState state, int[] sites)
    {
        var isChosen = new bool[table.Sites.Length];
        Array.ForEach(sites, site => isChosen[site] = true);
        var radius = Rows(state).Select(TimeOf).DefaultIfEmpty(0).Max();
        return state with { Current = new(Array.ConvertAll(sites, site => table.Sites[site]), radius, 0) };

        float TimeOf(CoverRow row) =>
            Math.Min(
                row.FixedTime,
                Array.FindIndex(row.Sites, site => isChosen[site]) is >= 0 and var first
                    ? row.Times[first]
                    : float.MaxValue
            );
    }
}
