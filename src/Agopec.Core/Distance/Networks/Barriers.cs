using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// The walls that paths must not cross. A path may touch them and run along them, but it may not slip through a pinch,
/// where two of them touch each other. Safe to share between threads.
/// </summary>
internal sealed class Barriers
{
    /// <summary>How far a path may stray over a wall, as a share of the region's size.</summary>
    private const double RoundingShare = 1e-10;

    /// <summary>The radius of the disc that closes a pinch, as a share of the region's size.</summary>
    private const double PinchShare = 1e-7;

    /// <summary>
    /// A path's end this close to a pinch, as a share of the region's size, lies on neither side of it.
    /// </summary>
    private const double AtPinchShare = 1e-13;

    /// <summary>
    /// A segment this close to a wall runs along it, as a share of the region's size. It is well above the rounding of
    /// paths and of integrators.
    /// </summary>
    private const double AsideShare = 5e-9;

    /// <summary>A segment that stays that close for under this many times as far only touches the wall.</summary>
    private const double LeastStretch = 200;

    /// <summary>
    /// A stretch that is this share of its segment counts however short it is. Otherwise a chain of tiny segments could
    /// creep along a wall at the speed behind it.
    /// </summary>
    private const double LeastStretchShare = 1e-4;

    /// <summary>
    /// A segment grazes a corner within this many roundings. A piece whose middle strays over a wall by one rounding
    /// may stray by twice as much at its end.
    /// </summary>
    private const double GrazingRoundings = 4;

    [ThreadStatic]
    private static List<int>? nearby;

    [ThreadStatic]
    private static List<int>? nearbyPinches;

    [ThreadStatic]
    private static List<double>? crossings;

    private readonly double size;
    private readonly Boundary outline;
    private readonly Boundary? roundHoles;
    private readonly Boundary? pinches;

    /// <param name="region">Where paths may go.</param>
    /// <param name="closesPinches">False lets paths through where two holes touch.</param>
    public Barriers(Region region, bool closesPinches)
    {
        Region = region;
        size = region.Bounds.Size;
        Rounding = RoundingShare * size;
        outline =
            region.RoundHoles.Length == 0
                ? region.Boundary
                : new(region.Straight.Parts().SelectMany(part => part.Rings()), region.RoundContainer, []);

        List<(Point Place, bool CanBeRounded)> found = closesPinches ? [.. CornerPinches(), .. RoundPinches()] : [];
        Discs =
        [
            .. region.RoundHoles.Where(hole => hole.Radius > Rounding),
            .. found.Where(pinch => pinch.CanBeRounded).Select(pinch => Closing(pinch.Place)),
        ];
        roundHoles = Index(region.RoundHoles);
        pinches = Index([.. found.Select(pinch => Closing(pinch.Place))]);
    }

    public Region Region { get; }

    /// <summary>How far a path may stray over a wall.</summary>
    public double Rounding { get; }

    /// <summary>The discs that a path can bend round.</summary>
    public Disc[] Discs { get; }

    /// <summary>The rings of straight walls, each corner marked if a path can bend round it.</summary>
    public IEnumerable<WallCorner[]> Rings()
    {
        var walls = outline.Walls;
        for (var first = 0; first < walls.Length && !walls[first].IsRound; first = walls[first].Previous + 1)
        {
            var edges = Enumerable.Range(first, walls[first].Previous + 1 - first);
            yield return [.. edges.Select(edge => new WallCorner(walls[edge].Start, Juts: !outline.IsConvexAt(edge)))];
        }
    }

    public bool IsCrossed(Point from, Point to) =>
        EntersRoundHole(from, to) || PassesPinch(from, to) || LeavesOutline(from, to, Rounding);

    /// <summary>
    /// Replaces <paramref name="found"/> with the stretches of a segment that run along a straight wall, in order. A
    /// segment runs along a wall if it keeps within rounding of it, or within <paramref name="reach"/>.
    /// </summary>
    public void StretchesAlongWalls(Point from, Point to, double reach, List<WallStretch> found)
    {
        found.Clear();
        var aside = Math.Max(AsideShare * size, reach);
        var walls = nearby ??= [];
        outline.Along(from, to, aside, walls);
        foreach (var index in walls)
        {
            var wall = outline.Walls[index];
            if (wall.IsRound)
                continue;

            var normal = wall.Along.Left.Unit;
            var (first, last) = (0.0, 1.0);
            Narrow(wall.Share(from), wall.Share(to), 0, 1);
            Narrow(normal.Dot(from - wall.Start), normal.Dot(to - wall.Start), -aside, aside);
            if (last - first > LeastStretchShare || (last - first) * (to - from).Length > LeastStretch * aside)
                found.Add(new(first, last, aside * outline.Inward(index, wall.At(0.5))));

            // Keeps the shares of the segment at which a linear function lies between two values.
            void Narrow(double atStart, double atEnd, double low, double high)
            {
                var rate = atEnd - atStart;
                if (rate == 0)
                {
                    last = atStart >= low && atStart <= high ? last : first;
                    return;
                }
                first = Math.Max(first, ((rate > 0 ? low : high) - atStart) / rate);
                last = Math.Min(last, ((rate > 0 ? high : low) - atStart) / rate);
            }
        }
        found.Sort((one, other) => one.First.CompareTo(other.First));
    }

    /// <summary>The walls that may run through a box, and how many of them are round.</summary>
    public int WallsIn(Box box, out int round)
    {
        var walls = nearby ??= [];
        Region.Boundary.Within(box.Grown(Rounding), walls);
        round = walls.Count(wall => Region.Boundary.Walls[wall].IsRound);
        return walls.Count;
    }

    private static Boundary? Index(Disc[] discs) => discs.Length == 0 ? null : new([], null, discs);

    private static Point NearestOnSegment(Point from, Point to, Point place) =>
        from == to ? from : new Wall(from, to - from, 0, 0).Foot(place);

    private Disc Closing(Point pinch) => new(pinch, PinchShare * size);

    private bool EntersRoundHole(Point from, Point to)
    {
        if (roundHoles is null)
            return false;

        var walls = nearby ??= [];
        roundHoles.Along(from, to, 0, walls);
        foreach (var index in walls)
        {
            var hole = roundHoles.Walls[index];
            if ((NearestOnSegment(from, to, hole.Start) - hole.Start).Length < hole.Radius - Rounding)
                return true;
        }
        return false;
    }

    /// <summary>
    /// A point may stand in the very corner beside a pinch, so a segment may lead away from one. It must then keep to
    /// its own side more exactly than the usual rounding, which would let it slip past.
    /// </summary>
    private bool PassesPinch(Point from, Point to)
    {
        if (pinches is null)
            return false;

        var walls = nearbyPinches ??= [];
        pinches.Along(from, to, 0, walls);
        foreach (var index in walls)
        {
            var pinch = pinches.Walls[index];
            var miss = (NearestOnSegment(from, to, pinch.Start) - pinch.Start).Length;
            if (miss >= pinch.Radius)
                continue;

            var (near, far) = (from - pinch.Start).Length < (to - pinch.Start).Length ? (from, to) : (to, from);
            var clearance = (near - pinch.Start).Length;
            var leaving = near + Math.Min(pinch.Radius, (far - near).Length) * (far - near).Unit;
            if (
                miss < clearance / 2
                || clearance < AtPinchShare * size
                || LeavesOutline(near, leaving, clearance / 100)
            )
                return true;
        }
        return false;
    }

    /// <summary>
    /// The segment is cut wherever it meets a wall or grazes a corner, and the middle of each piece is tested.
    /// </summary>
    private bool LeavesOutline(Point from, Point to, double rounding)
    {
        var walls = nearby ??= [];
        var shares = crossings ??= [];
        outline.Along(from, to, rounding, walls);
        shares.Clear();
        shares.AddRange(0, 1);
        foreach (var wall in walls)
        {
            if (outline.Walls[wall].IsPlainlyCrossed(from, to, rounding))
                return true;
            outline.Walls[wall].AddCrossings(from, to, shares);
            outline.Walls[wall].AddGrazedEnds(from, to, GrazingRoundings * rounding, shares);
        }

        shares.Sort();
        for (var k = 1; k < shares.Count; k++)
        {
            var middle = from + (shares[k - 1] + shares[k]) / 2 * (to - from);
            if (!outline.Contains(middle) && outline.Distance(middle, 2 * rounding) > rounding)
                return true;
        }
        return false;
    }

    /// <summary>
    /// The corners that several walls start at. A path can go round one if its walls all lie to one side.
    /// </summary>
    private IEnumerable<(Point Place, bool CanBeRounded)> CornerPinches()
    {
        var walls = outline.Walls;
        foreach (
            var meeting in walls
                .Where(wall => !wall.IsRound)
                .GroupBy(wall => wall.Start)
                .Where(each => each.Count() > 1)
        )
        {
            Point[] spokes = [.. meeting.SelectMany(wall => new[] { wall.Along, -1 * walls[wall.Previous].Along })];
            var lieToOneSide = spokes.Any(edge =>
                spokes.All(spoke => edge.Cross(spoke) > 0 || (edge.Cross(spoke) == 0 && edge.Dot(spoke) > 0))
            );
            yield return (meeting.Key, lieToOneSide);
        }
    }

    /// <summary>The places where a round hole just touches another wall.</summary>
    private IEnumerable<(Point Place, bool CanBeRounded)> RoundPinches()
    {
        List<int> walls = [];
        foreach (var hole in Region.RoundHoles.Where(hole => hole.Radius > Rounding))
        {
            Region.Boundary.Near(hole.Centre, hole.Radius + 2 * Rounding, walls);
            foreach (
                var wall in walls
                    .Select(wall => Region.Boundary.Walls[wall])
                    .Where(wall => !wall.IsRound || wall.Start != hole.Centre)
            )
            {
                var foot = wall.Foot(hole.Centre);
                if ((foot - hole.Centre).Length >= hole.Radius - 2 * Rounding)
                    yield return (foot, false);
            }
        }
    }
}

/// <summary>A part of a segment that runs along a wall.</summary>
/// <param name="First">The share of the segment at which it begins.</param>
/// <param name="Last">The share at which it ends.</param>
/// <param name="Aside">A tiny shift that takes it plainly to the wall's open side.</param>
internal readonly record struct WallStretch(double First, double Last, Point Aside);

/// <summary>A corner of a ring of walls.</summary>
/// <param name="Place">Where it is.</param>
/// <param name="Juts">Whether it juts into the region, so that a path can bend round it.</param>
internal readonly record struct WallCorner(Point Place, bool Juts);
