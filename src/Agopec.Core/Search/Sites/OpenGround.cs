using System.Runtime.InteropServices;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Sites;

/// <summary>
/// Places at constant speed, where times follow from straight distances: in the plane, or through the globe.
/// </summary>
internal sealed class OpenGround : SampledGround
{
    private readonly double speed;
    private readonly Func<Point, (Point Level, double Height)> inSpace;
    private readonly double curvature;
    private readonly Point[] levels;
    private readonly double[] heights;

    /// <param name="domain">The problem.</param>
    /// <param name="wanted">About how many places the region gets.</param>
    /// <param name="inSpace">Where a place of the chart is, over a level plane.</param>
    /// <param name="curvature">1 / the radius of the globe; 0 in the plane.</param>
    public OpenGround(Domain domain, double wanted, Func<Point, (Point Level, double Height)> inSpace, double curvature)
    {
        this.inSpace = inSpace;
        this.curvature = curvature;
        speed = domain.Problem.Speed.Value;
        var region = domain.Region;
        Step = Math.Max(Math.Sqrt(region.Area / wanted), region.Outline.Length / wanted);
        var edge = domain.Feasible.EdgeSites(0, Step);
        var inland = Rows(region, Step);
        var own = OwnSites(domain, Step);
        Places = [.. edge, .. inland, .. own];
        Edge = [.. Enumerable.Range(0, edge.Count)];
        Inland = [.. Enumerable.Range(edge.Count, inland.Count)];
        Sites =
        [
            .. Enumerable.Range(Places.Length - own.Count, own.Count),
            .. InSiteArea(domain, [.. Inland, .. Edge]),
        ];
        levels = Array.ConvertAll(Places, place => inSpace(place).Level);
        heights = Array.ConvertAll(Places, place => inSpace(place).Height);
    }

    public override Spreader NewSpreader()
    {
        var grid = new CellGrid();
        grid.Build(levels, 4 * Step);
        List<(int, float)> found = [];
        return (from, limit) =>
        {
            found.Clear();
            var (level, height) = inSpace(from);
            foreach (var node in grid.Near(level, Math.Min(limit * speed, Limits.Magnitude)))
            {
                var time = Arc(new Point((levels[node] - level).Length, heights[node] - height).Length) / speed;
                if (time <= limit)
                    found.Add((node, (float)time));
            }
            return CollectionsMarshal.AsSpan(found);
        };
    }

    /// <summary>Staggered rows in each part of a region.</summary>
    private static List<Point> Rows(Region region, double step)
    {
        List<Point> places = [];
        foreach (var part in region.Outline.Parts())
        {
            foreach (var strip in Strips.Cut(part, (int)Math.Ceiling(part.Bounds().Height / step)))
            {
                var stagger = Math.Round((strip.Bottom - part.Bounds().Bottom) / strip.Height) % 2 / 2;
                for (
                    var column = Math.Ceiling(strip.Left / step - stagger);
                    (column + stagger) * step < strip.Right;
                    column++
                )
                    places.Add(new((column + stagger) * step, strip.Centre.Y));
            }
        }
        places.RemoveAll(place => !region.Boundary.Contains(place));
        return places;
    }

    private double Arc(double chord) =>
        curvature == 0 ? chord : 2 / curvature * Math.Asin(Math.Min(1, curvature * chord / 2));
}
