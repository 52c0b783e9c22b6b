using Agopec.Core.Distance.Integration;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Networks;

/// <summary>Where paths may go, and how long a straight piece of one takes.</summary>
internal sealed class PathSpace
{
    /// <summary>How far a path may stray over a wall, as a share of the region's size.</summary>
    private const double RoundingShare = 1e-10;

    /// <summary>The radius of the disc that closes a pinch, as a share of the region's size.</summary>
    private const double PinchShare = 1e-7;

    private readonly double rounding;

    public PathSpace(Domain domain, Integrator integrator)
    {
        Domain = domain;
        Integrator = integrator;
        Region = domain.Paths;
        rounding = RoundingShare * Region.Bounds.Size;

        // A path that leaves the region takes longer than the ways from its two ends to the boundary. Unless the gap
        // exceeds two margins, it cannot then be what limits the radius.
        // Points and fixed centres keep no such distance from it.
        var mayShortcut = domain.OuterMargin < 0 || domain.HasPoints || domain.Fixed.Length > 0;
        var isBox = Region.Outline.Parts().ToList() is [{ IsRectangle: true }];
        Barriers = mayShortcut && !isBox ? WithPinchesClosed(Region) : null;
    }

    public Domain Domain { get; }

    public Integrator Integrator { get; }

    public Region Region { get; }

    /// <summary>The walls that paths must not cross; null if none needs to be looked out for.</summary>
    public Boundary? Barriers { get; }

    /// <summary>The time along a segment; infinite if it crosses a barrier.</summary>
    public double Time(Point from, Point to) =>
        IsBarred(from, to) ? double.PositiveInfinity : Integrator.Time(from, to);

    public bool IsBarred(Point from, Point to) => Barriers?.IsCrossed(from, to, rounding) == true;

    /// <summary>
    /// The boundary, with a tiny round hole wherever two holes touch at a corner, so that no path slips between them.
    /// </summary>
    private static Boundary WithPinchesClosed(Region region)
    {
        var rings = region.Straight.Parts().SelectMany(part => part.Rings()).ToList();
        var pinches = rings.SelectMany(ring => ring).CountBy(corner => corner).Where(corner => corner.Value > 1);
        Disc[] specks = [.. pinches.Select(pinch => new Disc(pinch.Key, PinchShare * region.Bounds.Size))];
        return specks.Length == 0
            ? region.Boundary
            : new(rings, region.RoundContainer, [.. region.RoundHoles, .. specks]);
    }
}
