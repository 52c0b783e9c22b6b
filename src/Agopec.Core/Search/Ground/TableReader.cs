namespace Agopec.Core.Search.Ground;

/// <summary>One thread's access to a <see cref="SiteTable"/>. It works out the rows that are missing.</summary>
internal sealed class TableReader(SiteTable table)
{
    private readonly Lazy<RowMaker> maker = new(() => new(table, Landmarks.Tiers));

    public SiteTable Table => table;

    /// <summary>Abandons the working out of rows.</summary>
    public CancellationToken Stop { get; set; }

    public SiteRow this[int site] => table.Kept(site) ?? Made(site);

    private SiteRow Made(int site)
    {
        Stop.ThrowIfCancellationRequested();
        return table.Keep(site, maker.Value.From(table.Grid.Nodes[site]));
    }
}
