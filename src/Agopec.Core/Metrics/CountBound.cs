using Agopec.Core.Problems;
using Agopec.Core.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace Agopec.Core.Metrics;

/// <summary>
/// How many circles or points of a radius can fit at most. Two centres that a straight line joins at a slowness of at
/// most s lie at least their travel time divided by s apart, so <see cref="PackingTheorems"/> apply: to the whole
/// region at its greatest slowness, or box by box. Under a varying speed <see cref="FractionalCoverBound"/> is often
/// closer.
/// </summary>
internal sealed class CountBound
{
    /// <summary>An outline with more vertices than this is simplified.</summary>
    private const int FewVertices = 200;

    /// <summary>The tolerance of that simplification, as a share of the inset.</summary>
    private const double Simplification = 0.01;

    /// <summary>Round a concave corner a buffer draws chords, so only this share of the inset is certain.</summary>
    private const double ConcaveInsetShare = 0.985;

    /// <summary>The polygon that stands for a round hole reaches up to this share of its radius beyond it.</summary>
    private const double RoundHoleExcess = 5e-3;

    /// <summary>A box that holds no more than this many is not divided, unless walls make them more.</summary>
    private const int FewInBox = 4;

    /// <summary>
    /// A box is not divided if its quarters' greatest slownesses are all within this factor of its own.
    /// </summary>
    private const double EvenFactor = 1.05;

    /// <summary>
    /// The most times that a box is divided. One that is not then has a bound that is true but loose.
    /// </summary>
    private const int MostDepth = 13;

    private readonly Domain domain;
    private readonly TravelBounds travel;
    private readonly Region region;

    private readonly RoomForOne room;
    private readonly List<int> walls = [];

    public CountBound(Domain domain, TravelBounds travel, double radius)
    {
        this.domain = domain;
        this.travel = travel;
        region = domain.Region;
        room = new(domain, travel, radius);
    }

    /// <summary>
    /// Whether a straight line between two centres can be too short for their spacing, and yet no way between them. If
    /// the clearances make up the spacing, a line that meets a wall is long enough anyway.
    /// </summary>
    private bool PathsDetour =>
        travel.Barriers is not null && (room.MarginIsLength || room.Spacing > 2 * room.Clearance);

    /// <summary>The bound. It is 0 only if it is proved that not even one circle fits.</summary>
    public int Most()
    {
        if (room.IsProvedNone())
            return 0;

        var whole = PathsDetour ? double.PositiveInfinity : AtGreatestSlowness();
        var byBoxes = domain.PathsAreStraight ? double.PositiveInfinity : Quadtree.Bound(region.Bounds, InBox);
        var byCover = domain.PathsAreStraight
            ? double.PositiveInfinity
            : new FractionalCoverBound(domain, travel, room, box => InBox(box, MostDepth).Bound).Most();
        return (int)Math.Clamp(Math.Min(Math.Min(whole, byBoxes), byCover), 1, int.MaxValue);
    }

    private double AtGreatestSlowness()
    {
        var slowness = travel.SlownessAtMost(region.Bounds);
        var apart = room.Spacing / slowness;
        var inset = room.Inset(region.Bounds, slowness);
        var parts = PlacesInside(inset).ToList();
        var byParts = parts.Sum(part => Math.Min(InHull(part), InShell(Polygons.Factory.CreatePolygon(part.Shell))));
        var byArea = PackingTheorems.DiscsInArea(region.Area, Math.Min(inset, apart / 2));
        return Math.Min(Math.Min(byParts, InHull(Polygons.Collect(parts))), byArea);

        double InShell(Polygon shell) => PackingTheorems.InConnectedSet(shell.Area, shell.Length, apart);

        double InHull(Geometry shape)
        {
            var hull = shape.ConvexHull();
            return PackingTheorems.InConvexSet(hull.Area, hull.Length, apart);
        }
    }

    /// <summary>
    /// Polygons that hold every place so far inside the region. They are simplified for speed, and the inset made
    /// smaller by as much.
    /// </summary>
    private IEnumerable<Polygon> PlacesInside(double inset)
    {
        var tolerance = region.Outline.NumPoints > FewVertices ? Simplification * inset : 0;
        var roundness = region
            .RoundHoles.Select(hole => RoundHoleExcess * hole.Radius)
            .Append(1e-6 * (region.RoundContainer?.Radius ?? 0))
            .Max();
        var safeInset = inset * (region.IsConvex ? 1 - 1e-6 : ConcaveInsetShare) - tolerance - roundness;
        return region
            .Outline.Parts()
            .Select(part => tolerance > 0 ? TopologyPreservingSimplifier.Simplify(part, tolerance) : part)
            .SelectMany(part => (safeInset == 0 ? part : part.Buffer(-safeInset)).Parts());
    }

    private BoxBound InBox(Box box, int depth)
    {
        var slowness = travel.SlownessAtMost(box);
        if (room.HoldsNone(box, slowness))
            return new(0, Divides: false);

        var inConvexPiece = PackingTheorems.InConvexSet(
            box.Width * box.Height,
            2 * (box.Width + box.Height),
            room.Spacing / slowness
        );
        var own = PathsDetour ? AmongWalls(box, slowness, inConvexPiece) : inConvexPiece;
        var isSettled = double.IsFinite(own) && (own <= FewInBox || inConvexPiece == 1);
        var isLeaf = isSettled || depth == MostDepth || (own == inConvexPiece && IsEvenLand(box, slowness));
        return new(own, Divides: !isLeaf);
    }

    private bool IsEvenLand(Box box, double slowness)
    {
        region.Boundary.Within(box.Grown(-1e-9 * box.Size), walls);
        return walls.Count == 0
            && box.Quarters().All(quarter => slowness <= EvenFactor * travel.SlownessAtMost(quarter));
    }

    /// <summary>
    /// Cuts from the corners of m straight walls leave at most m + 1 convex pieces. With r round walls, each taken as
    /// four quarters, upright cuts from all ends and all k ≤ 2rm crossings leave at most 3 (m + 3r + k) + 1 pieces.
    /// Within one of those, any two places are joined by a path no longer than the box's width and three times its
    /// height.
    /// </summary>
    private double AmongWalls(Box box, double slowness, double inConvexPiece)
    {
        double all = travel.Barriers!.WallsIn(box, out var round);
        if (round == 0)
            return (all + 1) * inConvexPiece;

        var pieces = 3 * (all + 3 * round + 2 * round * (all - 1)) + 1;
        return (box.Width + 3 * box.Height) * slowness < room.Spacing ? pieces : double.PositiveInfinity;
    }
}
