using Agopec.Core.Problems;
using Agopec.Core.Search.Sites;

namespace Agopec.Core.Covering.Samples;

/// <summary>
/// A covering as a set cover: well spread sites, and for each of some well spread places of the land, a row of the
/// sites that reach it. Immutable and shared.
/// </summary>
internal sealed class CoverTable
{
    /// <summary>The samples across a greedy covering's radius, for a few circles and for many.</summary>
    private static readonly ValueRange SamplesPerRadius = new(7, 16);

    /// <summary>
    /// About how many travel times the table may hold. That sets how close the samples lie, within
    /// <see cref="SamplesPerRadius"/>.
    /// </summary>
    private const double WantedEntries = 1.5e6;

    /// <summary>
    /// A greedy covering's circles hold about this many rows for each sample across the radius, squared.
    /// </summary>
    private const double RowsPerSquare = 1.5;

    /// <summary>For each of the ground's places, its number as a site; −1 if it is none.</summary>
    private readonly int[] siteOfNode;
    private readonly float[] fromFixed;
    private readonly Dictionary<Point, int> siteAt = [];

    /// <param name="domain">The problem.</param>
    /// <param name="ground">Its samples.</param>
    /// <param name="count">About how many circles cover it.</param>
    /// <param name="radius">The largest radius that the table serves.</param>
    public CoverTable(Domain domain, SampledGround ground, int count, double radius)
    {
        var fineness = Math.Sqrt(Math.Sqrt(WantedEntries / (RowsPerSquare * Math.PI * count)));
        var spacing =
            Math.Min(radius, domain.TypicalRadius(1))
            / Math.Clamp(fineness, SamplesPerRadius.Low, SamplesPerRadius.High);
        Reach = radius + spacing;
        Spacing = spacing;

        // Fast ground makes the best sites. Given points are all kept.
        var spread = ground.NewSpreader();
        var fastestFirst = ground.Sites.OrderBy(site => domain.SlownessAt(ground.Places[site]));
        int[] sites = domain.Sites.Area is null ? ground.Sites : [.. Spaced(fastestFirst)];
        Sites = Array.ConvertAll(sites, site => ground.Places[site]);
        siteOfNode = Array.ConvertAll(ground.Places, _ => -1);
        foreach (var (number, node) in sites.Index())
        {
            siteOfNode[node] = number;
            siteAt[ground.Places[node]] = number;
        }

        fromFixed = Array.ConvertAll(ground.Places, _ => float.PositiveInfinity);
        foreach (var centre in domain.Fixed)
        {
            foreach (var (node, time) in spread(centre, Reach))
                fromFixed[node] = Math.Min(fromFixed[node], time);
        }

        // What is reached last tends to be in a corner, or on slow ground.
        var middle = domain.Region.Bounds.Centre;
        var edge = Spaced(ground.Edge.OrderByDescending(node => (ground.Places[node] - middle).LengthSquared));
        var inland = Spaced(ground.Inland.OrderByDescending(node => domain.SlownessAt(ground.Places[node])));
        Rows =
        [
            .. edge.Concat(inland)
                .Select(node => RowAt(ground.Places[node], spread))
                .Where(row => row.Sites.Length > 0),
        ];

        List<int> Spaced(IEnumerable<int> nodes)
        {
            List<int> kept = [];
            var isNear = new bool[ground.Places.Length];
            foreach (var node in nodes.Where(node => !isNear[node]))
            {
                kept.Add(node);
                foreach (var near in spread(ground.Places[node], spacing))
                    isNear[near.Node] = true;
            }
            return kept;
        }
    }

    /// <summary>The greatest time in a row.</summary>
    public double Reach { get; }

    /// <summary>About the time from a row's place to the next.</summary>
    public double Spacing { get; }

    public Point[] Sites { get; }

    public CoverRow[] Rows { get; }

    /// <summary>The row of any place of the land.</summary>
    public CoverRow RowAt(Point place, SampledGround.Spreader spread)
    {
        List<(float Time, int Site)> near = [];
        var fixedTime = float.PositiveInfinity;
        foreach (var (node, time) in spread(place, Reach))
        {
            fixedTime = Math.Min(fixedTime, time + fromFixed[node]);
            if (siteOfNode[node] >= 0)
                near.Add((time, siteOfNode[node]));
        }

        near.Sort();
        return new([.. near.Select(each => each.Site)], [.. near.Select(each => each.Time)], fixedTime);
    }

    /// <summary>For each centre the site that it stands at, or else the nearest one that is free.</summary>
    public int[] SitesNear(Point[] centres, SampledGround.Spreader spread)
    {
        HashSet<int> taken = [];
        return Array.ConvertAll(centres, centre =>
        {
            if (siteAt.TryGetValue(centre, out var own) && taken.Add(own))
                return own;
            return RowAt(centre, spread).Sites.Concat(Enumerable.Range(0, Sites.Length)).FirstOrDefault(taken.Add);
        });
    }
}

/// <summary>
/// The sites that reach a place, nearest first, with their times; and the time from the fixed centres.
/// </summary>
internal sealed record CoverRow(int[] Sites, float[] Times, float FixedTime)
{
    /// <summary>The sites that reach it in less than a time.</summary>
    public ReadOnlySpan<int> Within(float time)
    {
        var end = Array.BinarySearch(Times, time);
        for (end = end < 0 ? ~end : end; end > 0 && Times[end - 1] >= time; )
            end--;
        return Sites.AsSpan(0, end);
    }
}
