using Agopec.Core.Covering.Polishing;
using Agopec.Core.Covering.Samples;
using Agopec.Core.Search.Sites;

namespace Agopec.Core.Covering;

/// <summary>
/// The fewest sites of a table that cover at one radius: a greedy choice, and then swaps with one site fewer each time.
/// Land that the table's rows miss joins them as witnesses. Centres are on the chart. One thread at a time.
/// </summary>
internal sealed class SetCover
{
    /// <summary>The table's entries that the swaps look at for one count, at an effort of 1.</summary>
    private const double EntriesPerCount = 60_000_000;

    /// <summary>The effort with which the first covering seeks fewer sites.</summary>
    private const double FirstEffort = 0.1;

    /// <summary>The most counts that the first covering tries.</summary>
    private const int MostFirstCounts = 40;

    /// <summary>The most times that the land which a choice misses is sought.</summary>
    private const int MostWitnessRounds = 40;

    /// <summary>
    /// Where centres may stand anywhere, the rows are reached with this share of their spacing to spare.
    /// </summary>
    private const double SpareSpacing = 0.6;

    /// <summary>The table's times are single precision, so they may be too long by this share.</summary>
    private const double TableRounding = 1e-6;

    private readonly CoverTable table;
    private readonly SampledGround.Spreader spread;
    private readonly double radius;
    private readonly float time;
    private readonly List<CoverRow> rows;
    private readonly List<Point> witnesses = [];

    /// <summary>
    /// Null where centres may move and paths must be sought. Peaks then cost more than they are worth.
    /// </summary>
    private readonly PeakFinder? peaks;

    /// <param name="model">The problem.</param>
    /// <param name="radius">The radius.</param>
    /// <param name="count">About how many circles cover.</param>
    /// <param name="known">The witnesses of earlier steps.</param>
    public SetCover(CoverModel model, double radius, int count, Point[] known)
    {
        this.radius = radius;
        table = model.Table(count, radius);
        spread = model.Ground(count).NewSpreader();
        peaks = model.Domain.PathsAreStraight || model.Domain.Sites.Area is null ? model.Peaks(count) : null;
        var spare = model.Domain.Sites.Area is null
            ? -TableRounding * radius
            : SpareSpacing * table.Spacing + (peaks is null ? model.TimeBetweenSamples(count) : 0);
        time = (float)Math.Max(radius / 2, radius - spare);
        rows = [.. table.Rows.Select(Reachable)];
        Array.ForEach(known, place => Witness(place, []));
    }

    public Point[] Witnesses => [.. witnesses];

    /// <summary>A good covering that is quick to find.</summary>
    public Point[] First(SeededRandom random, CancellationToken stop)
    {
        var sites = Search([]).CompletedGreedily(stop);
        for (var counts = 0; counts < MostFirstCounts && sites.Length > 1; counts++)
        {
            if (Swapped(Search(sites).WithoutLeastNeeded(), FirstEffort, random, stop) is not { } fewer)
                break;

            sites = fewer;
        }

        for (var round = 0; round < MostWitnessRounds && MissesLand(sites, stop); round++)
            sites = Swapped(sites, FirstEffort / 4, random, stop) ?? Search(sites).CompletedGreedily(stop);

        return PlacesOf(sites);
    }

    /// <summary>A covering by one site fewer than these centres have; null if none is found.</summary>
    public Point[]? OneFewer(Point[] centres, double effort, SeededRandom random, CancellationToken stop)
    {
        var sites = Search(table.SitesNear(centres, spread)).WithoutLeastNeeded();
        for (var round = 0; round < MostWitnessRounds; round++)
        {
            sites = Swapped(sites, effort, random, stop);
            if (sites is null || !MissesLand(sites, stop))
                return sites is null ? null : PlacesOf(sites);
        }

        return null;
    }

    private SwapSearch Search(int[] sites) => new(rows, table.Sites.Length, sites, time);

    private int[]? Swapped(int[] sites, double effort, SeededRandom random, CancellationToken stop) =>
        sites.Length == 0 ? null : Search(sites).Solve((long)(effort * EntriesPerCount), random, stop);

    private Point[] PlacesOf(int[] sites) => Array.ConvertAll(sites, site => table.Sites[site]);

    /// <summary>Whether some sites leave land out. That land is then among the rows.</summary>
    private bool MissesLand(int[] sites, CancellationToken stop)
    {
        if (peaks is null || sites.Length == 0)
            return false;

        var before = witnesses.Count;
        HashSet<int> chosen = [.. sites];
        foreach (var peak in peaks.Find(PlacesOf(sites), radius, [], stop).Where(peak => peak.Time > radius))
            Witness(peak.Place, chosen);

        return witnesses.Count > before;
    }

    /// <summary>
    /// Adds a place to the rows. Sites that are known not to reach it are left out, whatever the table says.
    /// </summary>
    private void Witness(Point place, HashSet<int> tooFar)
    {
        var (sites, times, _) = table.RowAt(place, spread);
        var kept = sites.Zip(times).Where(each => !tooFar.Contains(each.First)).ToList();
        if (kept.Count == 0)
            return;

        witnesses.Add(place);
        rows.Add(
            Reachable(
                new(
                    [.. kept.Select(each => each.First)],
                    [.. kept.Select(each => (float)(each.Second * Math.Min(1, time / radius)))],
                    float.PositiveInfinity
                )
            )
        );
    }

    /// <summary>The table's times are rough, so a row that no site seems to reach is given to its nearest.</summary>
    private CoverRow Reachable(CoverRow row)
    {
        if (row.Times[0] < time)
            return row;

        return row.FixedTime < row.Times[0] ? row with { FixedTime = 0 } : row with { Times = [0, .. row.Times[1..]] };
    }
}
