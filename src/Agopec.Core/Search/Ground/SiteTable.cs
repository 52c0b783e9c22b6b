namespace Agopec.Core.Search.Ground;

/// <summary>
/// The travel times among candidate sites, up to a horizon. A row is worked out when it is first needed, and is a pure
/// function of its site. So all threads share the rows, and no result depends on which were kept.
/// </summary>
internal sealed class SiteTable
{
    /// <summary>The most memory for rows. When it is full, all are dropped and worked out again as needed.</summary>
    private const long MostBytes = 160 << 20;

    private readonly SiteRow?[] rows;
    private long bytes;

    /// <param name="graph">The graph.</param>
    /// <param name="grid">The sites.</param>
    /// <param name="horizon">The longest time in a row.</param>
    public SiteTable(GroundGraph graph, SiteGrid grid, double horizon)
    {
        Graph = graph;
        Grid = grid;
        Horizon = (float)horizon;
        TicksPerTime = SiteRow.Horizon / Horizon;
        StepTime = grid.Step / graph.Paths.Domain.TypicalSpeed;
        rows = new SiteRow?[grid.Nodes.Length];

        var wave = new GroundWave(graph);
        foreach (var site in grid.Sites)
            wave.Offer(grid.Nodes[site], 0);
        wave.Run(horizon / 2);
        ToSites = wave.Times;
        Landmarks = new(graph, ToSites, Horizon);
    }

    public GroundGraph Graph { get; }

    public SiteGrid Grid { get; }

    public float Horizon { get; }

    public float TicksPerTime { get; }

    /// <summary>The time from a site to the next, on typical ground.</summary>
    public double StepTime { get; }

    /// <summary>For each node the time to the nearest site; infinite if no path within the horizon passes it.</summary>
    public float[] ToSites { get; }

    public Landmarks Landmarks { get; }

    /// <summary>A site's row, if it is kept.</summary>
    public SiteRow? Kept(int site) => rows[site];

    public SiteRow Keep(int site, SiteRow row)
    {
        if (Interlocked.Add(ref bytes, row.Bytes) > MostBytes)
        {
            Array.Clear(rows);
            Interlocked.Exchange(ref bytes, row.Bytes);
        }

        return rows[site] = row;
    }
}
