using Agopec.Core.Problems;
using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Compression;

/// <summary>A lattice under a varying speed, carried out from one point along geodesics.</summary>
internal sealed class GeodesicLattice : Lattice
{
    /// <summary>
    /// Geodesics bend, so the frame reaches this many times as far as straight lines to the hull would need.
    /// </summary>
    private const double Overreach = 1.2;

    /// <summary>The places at which the slowness is sampled along a line to the hull.</summary>
    private const int SlownessSamples = 4;

    /// <summary>The integration steps of the geodesic from the anchor to each site.</summary>
    private const int RaySteps = 6;

    public GeodesicLattice(Domain domain, Boundary boundary, SeededRandom random)
        : base(domain, boundary, random)
    {
        var straight = HullExtent(MeanSlowness);
        var farthest = new[] { straight.Left, straight.Bottom, straight.Right, straight.Top }.Max(Math.Abs);
        Extent = default(Box).Grown(farthest * Overreach);
    }

    protected override List<Point> Place(List<Point> offsets) =>
        [.. Rays.Shoot(Domain.Field, Anchor, [.. offsets], RaySteps)];

    private double MeanSlowness(Point towards) =>
        Enumerable
            .Range(0, SlownessSamples)
            .Select(k => Anchor + (k + 0.5) / SlownessSamples * (towards - Anchor))
            .Average(place => Math.Min(Domain.SlownessAt(place), 1 / Domain.Slowest));
}
