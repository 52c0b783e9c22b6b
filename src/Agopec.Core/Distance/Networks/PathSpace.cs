using Agopec.Core.Distance.Integration;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Networks;

/// <summary>Where paths may go, and how long a straight piece of one takes.</summary>
internal sealed class PathSpace
{
    [ThreadStatic]
    private static List<WallStretch>? stretches;

    private readonly Lazy<BendPlaces> bends;

    public PathSpace(Domain domain, Integrator integrator)
    {
        Domain = domain;
        Integrator = integrator;
        Region = domain.Paths;

        // A path that leaves the region takes longer than the ways from its two ends to the boundary. Unless the gap
        // exceeds two margins, it cannot then be what limits the radius.
        // Points and fixed centres keep no such distance from it.
        var mayShortcut = domain.OuterMargin < 0 || domain.ConfinesOnlyCentres || domain.Fixed.Length > 0;
        var isBox =
            Region.Outline.Parts().ToList() is [{ IsRectangle: true }] && !integrator.JumpsAtEdgeOf(Region.Bounds);
        Barriers = mayShortcut && !isBox ? new(Region, closesPinches: !domain.Problem.Speed.HasOpenCorners) : null;
        bends = new(() => new(Barriers, integrator));
    }

    public Domain Domain { get; }

    public Integrator Integrator { get; }

    public Region Region { get; }

    /// <summary>The walls that paths must not cross; null if none needs to be looked out for.</summary>
    public Barriers? Barriers { get; }

    /// <summary>Whether a shortest path may be held back by something that it only touches.</summary>
    public bool HasCorners => Barriers is not null || Integrator.HasJumps;

    public BendPlaces Bends => bends.Value;

    /// <summary>The time along a segment; infinite if it crosses a barrier.</summary>
    public double Time(Point from, Point to) => IsBarred(from, to) ? double.PositiveInfinity : OpenTime(from, to);

    /// <summary>
    /// The time along a segment that crosses no barrier. An integrator gives a segment on a jump the faster side's
    /// speed, but where the jump is a wall, only the open side may be used.
    /// </summary>
    public double OpenTime(Point from, Point to)
    {
        if (Barriers is null || !Integrator.MayRunAlongJump(from, to))
            return Integrator.Time(from, to);

        var alongWalls = stretches ??= [];
        Barriers.StretchesAlongWalls(from, to, Integrator.JumpWidth, alongWalls);
        var time = 0.0;
        var reached = 0.0;
        foreach (var (first, last, aside) in alongWalls)
        {
            if (first > reached)
                time += Integrator.Time(At(reached), At(first));
            if (last > reached)
                time += Integrator.Time(At(Math.Max(first, reached)) + aside, At(last) + aside);
            reached = Math.Max(reached, last);
        }
        return reached < 1 ? time + Integrator.Time(At(reached), to) : time;

        Point At(double share) => from + share * (to - from);
    }

    public bool IsBarred(Point from, Point to) => Barriers?.IsCrossed(from, to) == true;
}
