using Agopec.Core.Problems;

namespace Agopec.Core.Search.Sites;

/// <summary>
/// Many places that stand for a covering's land and its sites, with rough times between them. Immutable and shared.
/// </summary>
internal abstract class SampledGround
{
    /// <summary>The places that are within a time of one, with their times. Good until the next call.</summary>
    public delegate ReadOnlySpan<(int Node, float Time)> Spreader(Point from, double limit);

    public Point[] Places { get; protected init; } = [];

    /// <summary>The places on the region's boundary.</summary>
    public int[] Edge { get; protected init; } = [];

    /// <summary>The other places of the region.</summary>
    public int[] Inland { get; protected init; } = [];

    /// <summary>The places where a centre may stand.</summary>
    public int[] Sites { get; protected init; } = [];

    /// <summary>About how far the places are apart, on the chart.</summary>
    public double Step { get; protected init; }

    /// <summary>One for each thread.</summary>
    public abstract Spreader NewSpreader();

    /// <summary>
    /// The given points, or places about a step apart along the edge of a site area other than the region.
    /// </summary>
    protected static List<Point> OwnSites(Domain domain, double step)
    {
        if (domain.Sites.Area is not var (area, feasible))
            return [.. domain.Sites.Points];
        if (area == domain.Region)
            return [];

        // A long edge far from the land gets no more places than the land has.
        var longest = area.Outline.Length * step / Math.Max(domain.Region.Area, step * domain.Region.Outline.Length);
        return feasible.EdgeSites(0, step * Math.Max(1, longest));
    }

    /// <summary>Of some places, those that lie in the site area.</summary>
    protected IEnumerable<int> InSiteArea(Domain domain, IEnumerable<int> nodes) =>
        domain.Sites.Area is var (area, _) ? nodes.Where(node => area.Boundary.Contains(Places[node])) : [];
}
