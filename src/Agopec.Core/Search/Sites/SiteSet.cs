using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Sites;

/// <summary>
/// Candidate sites for centres: the corners of the land, places along its edge, and a grid inside. They are in rows
/// from the bottom. Immutable and shared.
/// </summary>
internal sealed class SiteSet
{
    /// <summary>The sites in one spacing along the edge. More choose finer, and each move costs more.</summary>
    private const double AlongTheEdge = 12;

    /// <summary>The sites in one spacing along a row inside the region.</summary>
    private const double AlongARow = 6;

    /// <summary>Above about this many sites inside, all are thinned out.</summary>
    private const double MostSites = 1_000_000;

    public SiteSet(Domain domain, double outerRadius)
    {
        var spacing = 2 * outerRadius * domain.TypicalSpeed;
        var edge = domain.Region.Outline.Length;
        var thinning = Math.Max(
            1,
            Math.Max(Math.Sqrt(domain.Region.Area / MostSites) * AlongARow, edge / MostSites * AlongTheEdge) / spacing
        );
        var clearance = Math.Max(0, domain.Clearance(outerRadius));
        var step = thinning * spacing / AlongARow;
        var sites = domain.Feasible.EdgeSites(clearance, thinning * spacing / AlongTheEdge);
        foreach (var part in domain.Region.Outline.Parts())
        {
            foreach (var strip in Strips.Cut(part, (int)Math.Ceiling(part.Bounds().Height / step)))
            {
                var columns = (int)Math.Round(strip.Width / step);
                var row = Enumerable
                    .Range(0, columns)
                    .Select(k => new Point(strip.Left + (k + 0.5) * strip.Width / columns, strip.Centre.Y));
                sites.AddRange(row.Where(IsClear));
            }
        }

        Places = [.. sites.OrderBy(site => (Math.Floor(site.Y / step), site.X))];
        Speeds = Array.ConvertAll(Places, site => 1 / domain.SlownessAt(site));

        bool IsClear(Point site)
        {
            var needed = domain.Feasible.OnChart(clearance, site);
            return needed == 0 || domain.Region.Boundary.Distance(site, 2 * needed) >= needed;
        }
    }

    public Point[] Places { get; }

    /// <summary>The speed on the chart at each site.</summary>
    public double[] Speeds { get; }
}
