using System.Runtime.CompilerServices;

namespace Agopec.Core.Search.Ground;

/// <summary>The sites at which circles stand, listed by tile, so that a row tells which circles it reaches.</summary>
internal sealed class Occupants(int tiles)
{
    /// <summary>
    /// Up to this many circles for each tile of a row, it is quicker to look each circle up in the row.
    /// </summary>
    private const double FewPerTile = 0.5;

    /// <summary>
    /// For each tile its first circle, and for each circle the next in its tile. They are counted from 1.
    /// </summary>
    private readonly int[] firsts = new int[tiles];
    private int[] nexts = [];
    private int[] sites = [];
    private int count;

    public int this[int circle] => sites[circle];

    /// <summary>Forgets all circles, and makes room for this many, which stand nowhere.</summary>
    public void Clear(int circles)
    {
        foreach (var site in sites.AsSpan(0, count))
        {
            if (site != SiteGrid.None)
                firsts[site / SiteGrid.SitesPerTile] = 0;
        }

        count = circles;
        Lanes.Reserve(ref nexts, count);
        Lanes.Reserve(ref sites, count);
        sites.AsSpan(0, count).Fill(SiteGrid.None);
    }

    [MethodImpl(Lanes.Kernel)]
    public void Put(int circle, int site)
    {
        if (sites[circle] != SiteGrid.None)
        {
            ref var link = ref firsts[sites[circle] / SiteGrid.SitesPerTile];
            while (link != circle + 1)
                link = ref nexts[link - 1];
            link = nexts[circle];
        }

        sites[circle] = site;
        nexts[circle] = firsts[site / SiteGrid.SitesPerTile];
        firsts[site / SiteGrid.SitesPerTile] = circle + 1;
    }

    /// <summary>Replaces a list's content with the circles that a row reaches in less than a time.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Within(SiteRow row, int ticks, List<int> found)
    {
        found.Clear();
        if (count <= FewPerTile * row.Tiles.Length)
        {
            for (var circle = 0; circle < count; circle++)
            {
                if (row.TicksTo(sites[circle]) < ticks)
                    found.Add(circle);
            }

            return;
        }

        foreach (var tile in row.Tiles)
        {
            for (var link = firsts[tile]; link > 0; link = nexts[link - 1])
            {
                if (row.TicksTo(sites[link - 1]) < ticks)
                    found.Add(link - 1);
            }
        }
    }
}
