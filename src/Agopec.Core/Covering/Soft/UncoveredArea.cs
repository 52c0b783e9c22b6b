using System.Runtime.CompilerServices;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Search.Compression;

namespace Agopec.Core.Covering.Soft;

/// <summary>
/// Soft covering in the plane. The enthalpy is the area that is left uncovered, as in Birgin, Gardenghi and Laurain
/// (2024), plus p·n·(R − 1) for a pressure p that shrinks the circles. Each circle covers its part of its Voronoi cell.
/// A sharp corner has little area, so an uncovered corner costs its squared distance too, as does a centre outside
/// the site area.
/// </summary>
internal sealed unsafe class UncoveredArea : Energy
{
    /// <summary>The cost of a corner for its squared distance. A Voronoi vertex has about 5.</summary>
    private const double CornerWeight = 1.5;

    /// <summary>The cost of a centre for its squared distance from the site area.</summary>
    private const double SiteWeight = 10;

    /// <summary>How much further than they need the lists look.</summary>
    private const double Skin = 0.5;

    /// <summary>The circles never shrink below this, whatever the pressure.</summary>
    private const double LeastRadius = 0.05;

    private static readonly Point[] UnitSquare = [new(-1, -1), new(1, -1), new(1, 1), new(-1, 1)];

    private readonly Domain domain;
    private readonly LandPatches land;
    private readonly Boundary siteEdge;
    private readonly double length;
    private readonly CellGrid grid = new();
    private readonly ClippedRing ring = new();
    private readonly ClippedRing rim = new();
    private readonly List<int> lists = [];
    private readonly Point[] square = new Point[4];

    /// <summary>
    /// Where the list of each centre's neighbours begins, and then that of the centres near each corner.
    /// </summary>
    private int[] firsts = [];
    private bool[] isNearSiteEdge = [];
    private Point[] all = [];
    private Point[] anchors = [];
    private double listedRadius;
    private int movable;

    public UncoveredArea(Domain domain, double unit)
    {
        this.domain = domain;
        Unit = unit;
        length = unit * domain.Slowest;
        land = new(domain.Region, length);
        siteEdge = domain.Sites.Area!.Value.Region.Boundary;
    }

    public override void Load(ReadOnlySpan<Point> centres, int movable, double extent, AlignedVectors variables)
    {
        this.movable = movable;
        all = [.. centres, .. domain.Fixed];
        for (var k = 0; k < all.Length; k++)
            all[k] = 1 / length * all[k];
        anchors = [];
        Vectors = 2 * Lanes.For(movable + 2);
        ExtentStretch = Math.Sqrt(6.0 * movable);
        variables.Reserve(Vectors);
        variables.First(Vectors).Clear();
        variables.Points[0] = new(extent / Unit * ExtentStretch, 0);
        all.AsSpan(0, movable).CopyTo(new(variables.Points + 1, movable));
    }

    public override void Read(Wide* z, Span<Point> centres)
    {
        for (var k = 0; k < centres.Length; k++)
            centres[k] = length * ((Point*)z)[k + 1];
    }

    [MethodImpl(Lanes.Kernel)]
    public override double Evaluate(Wide* z, Wide* gradient)
    {
        var radius = *(double*)z / ExtentStretch;
        new Span<Wide>(gradient, Vectors).Clear();
        if (!(radius > LeastRadius))
            return double.MaxValue;

        Take(z, radius);
        var slopes = new Span<Point>((Point*)gradient + 1, movable);
        var enthalpy = domain.Region.Area / (length * length) + Pressure * movable * (radius - 1);
        var shrinking = Pressure * movable;
        for (var centre = 0; centre < all.Length; centre++)
        {
            var covered = Covered(centre, radius);
            enthalpy -= covered.Area;
            shrinking -= covered.ArcLength;
            if (centre < movable)
                slopes[centre] = -1 * covered.Slope;
        }

        var (cornerCost, cornerPull) = AddCorners(radius, slopes);
        *(double*)gradient = (shrinking - cornerPull) / ExtentStretch;
        Work += all.Length;
        return enthalpy + cornerCost + AddSiteEdge(slopes);
    }

    /// <summary>A circle's share is the area that it covers. That of a circle that is hardly needed is small.</summary>
    public override void Stress(Wide* z, Span<double> stress)
    {
        var radius = *(double*)z / ExtentStretch;
        Take(z, radius);
        for (var centre = 0; centre < movable; centre++)
            stress[centre] += Covered(centre, radius).Area;
    }

    private void Take(Wide* z, double radius)
    {
        new Span<Point>((Point*)z + 1, movable).CopyTo(all);
        var drift = anchors.Length == 0 ? double.MaxValue : 0;
        for (var k = 0; k < anchors.Length; k++)
            drift = double.MaxNative(drift, (all[k] - anchors[k]).LengthSquared);
        if (2 * Math.Sqrt(drift) + 2 * Math.Max(0, radius - listedRadius) > Skin)
            List(radius);
    }

    [MethodImpl(Lanes.Kernel)]
    private void List(double radius)
    {
        anchors = all[..movable];
        listedRadius = radius;
        grid.Build(all, 2 * radius + Skin);
        lists.Clear();
        Lanes.Reserve(ref firsts, all.Length + land.Corners.Length + 1);
        for (var centre = 0; centre < all.Length; centre++)
        {
            lists.AddRange(grid.Near(all[centre], 2 * radius + Skin));
            firsts[centre + 1] = lists.Count;
        }

        for (var corner = 0; corner < land.Corners.Length; corner++)
        {
            var reach = radius;
            while (grid.Near(land.Corners[corner], reach).IsEmpty)
                reach *= 2;
            lists.AddRange(grid.Near(land.Corners[corner], reach + Skin));
            firsts[all.Length + corner + 1] = lists.Count;
        }

        Lanes.Reserve(ref isNearSiteEdge, movable);
        for (var centre = 0; centre < movable; centre++)
            isNearSiteEdge[centre] = siteEdge.Depth(length * all[centre]).Depth < length * Skin / 2;
    }

    [MethodImpl(Lanes.Kernel)]
    private DiscPart Covered(int centre, double radius)
    {
        if (land.Around(all[centre], radius) is not { } rings)
        {
            for (var k = 0; k < square.Length; k++)
                square[k] = 2 * radius * UnitSquare[k];
            ring.Load(square, default);
            return CoveredOfRing(centre, radius);
        }

        DiscPart covered = default;
        foreach (var points in rings)
        {
            ring.Load(points, all[centre]);
            covered += CoveredOfRing(centre, radius);
        }
        return covered;
    }

    [MethodImpl(Lanes.Kernel)]
    private DiscPart CoveredOfRing(int centre, double radius)
    {
        var origin = all[centre];
        for (var k = firsts[centre]; k < firsts[centre + 1]; k++)
        {
            var towards = all[lists[k]] - origin;
            var apart = towards.LengthSquared;
            if (apart == 0 && lists[k] < centre)
                return default;
            if (apart > 0 && apart < 4 * radius * radius)
                ring.Clip(towards, apart / 2);
        }
        if (land.Container is not { } disc || (origin - disc.Centre).Length + radius <= disc.Radius)
            return ring.InDisc(radius);

        // The radical axis parts the arcs of two circles that bound their overlap.
        var inward = disc.Centre - origin;
        var axis = (inward.LengthSquared - disc.Radius * disc.Radius + radius * radius) / 2;
        rim.Load(ring.Points, inward);
        rim.Clip(inward, axis - inward.LengthSquared);
        ring.Clip(-1 * inward, -axis);
        return ring.InDisc(radius) + new DiscPart(rim.InDisc(disc.Radius).Area, default, 0);
    }

    /// <summary>The cost of the corners that are left out, and how fast it falls as the circles grow.</summary>
    [MethodImpl(Lanes.Kernel)]
    private (double Cost, double Pull) AddCorners(double radius, Span<Point> slopes)
    {
        var (cost, pull) = (0.0, 0.0);
        for (var corner = 0; corner < land.Corners.Length; corner++)
        {
            var place = land.Corners[corner];
            var nearest = (Centre: 0, Squared: double.MaxValue);
            for (var k = firsts[all.Length + corner]; k < firsts[all.Length + corner + 1]; k++)
            {
                var squared = (all[lists[k]] - place).LengthSquared;
                nearest = squared < nearest.Squared ? (lists[k], squared) : nearest;
            }
            if (nearest.Squared <= radius * radius)
                continue;

            var beyond = Math.Sqrt(nearest.Squared) - radius;
            cost += CornerWeight * beyond * beyond;
            pull += 2 * CornerWeight * beyond;
            if (nearest.Centre < movable)
                slopes[nearest.Centre] += 2 * CornerWeight * beyond * (all[nearest.Centre] - place).Unit;
        }
        return (cost, pull);
    }

    private double AddSiteEdge(Span<Point> slopes)
    {
        var cost = 0.0;
        for (var centre = 0; centre < movable; centre++)
        {
            if (!isNearSiteEdge[centre] || siteEdge.Depth(length * all[centre]) is not (< 0 and var depth, var inward))
                continue;
            cost += SiteWeight * depth * depth / (length * length);
            slopes[centre] += 2 * SiteWeight * depth / length * inward;
        }
        return cost;
    }
}
