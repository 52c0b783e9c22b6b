using Agopec.Core.Distance.Arrivals;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Sites;

/// <summary>
/// Finds every place where one more circle fits at constant speed, however small, by branch and bound over boxes. A
/// distance from a centre or a wall is nearly linear in a small box, so the bound closes in with the square of its
/// size.
/// </summary>
internal sealed class Pockets
{
    /// <summary>In spacings: a box that reaches further than this from its middle is only divided.</summary>
    private const double LinearReach = 0.1;

    /// <summary>In spacings: a box that reaches less far than this is not divided.</summary>
    private const double LeastReach = 1e-6;

    /// <summary>The most walls that bound a box. The nearest are taken.</summary>
    private const int MostWalls = 8;

    /// <summary>
    /// The most small boxes within one box of <see cref="LinearReach"/>. Only a line of exact fits needs so many.
    /// </summary>
    private const int MostSmallBoxes = 400;

    private readonly Domain domain;
    private readonly Boundary boundary;
    private readonly Occupancy occupancy;
    private readonly double clearance;
    private readonly List<Point> found = [];
    private readonly List<int> near = [];
    private readonly List<int> walls = [];
    private int smallBoxesLeft;

    /// <param name="domain">The problem.</param>
    /// <param name="centres">The circles that are there, on the chart.</param>
    /// <param name="outerRadius">The outer radius.</param>
    public Pockets(Domain domain, Point[] centres, double outerRadius)
    {
        this.domain = domain;
        boundary = domain.Region.Boundary;
        clearance = Math.Max(0, domain.Clearance(outerRadius));
        occupancy = new(domain, 2 * outerRadius, centres.Length);
        foreach (var centre in centres)
            occupancy.Add(centre);
    }

    /// <summary>More centres, after which there is room for none.</summary>
    public Point[] Fill(CancellationToken stop)
    {
        var bounds = domain.Region.Bounds;
        Search(
            Box.Around(bounds.Centre, bounds.Centre).Grown(bounds.Size / 2),
            isInSmallBox: false,
            isInland: false,
            stop
        );
        return [.. found];
    }

    /// <param name="box">The box.</param>
    /// <param name="isInSmallBox">Whether it is part of a box of <see cref="LinearReach"/>.</param>
    /// <param name="isInland">Whether all of it is known to be clear of the boundary.</param>
    /// <param name="stop">Abandons the search.</param>
    private void Search(Box box, bool isInSmallBox, bool isInland, CancellationToken stop)
    {
        var middle = box.Centre;
        var reach = new Point(box.Width, box.Height).Length / 2;
        var slowness = domain.SlownessAt(middle);
        var spacing = occupancy.Spacing / slowness;
        if (reach < spacing && IsCovered(middle, reach, spacing))
            return;

        if (!isInland)
        {
            var depth = (boundary.Contains(middle) ? 1 : -1) * boundary.Distance(middle);
            var (least, most) = (clearance * domain.Slowest, clearance * domain.Fastest);
            if (depth + reach < (reach < spacing ? clearance / slowness * (1 - domain.Chart.ScaleChange(box)) : least))
                return;

            isInland = depth - reach > most;
        }

        var isSmall = reach <= LinearReach * spacing;
        smallBoxesLeft = isSmall && !isInSmallBox ? MostSmallBoxes : smallBoxesLeft;
        if (
            isSmall
            && (--smallBoxesLeft < 0 || !MayHoldMore(box, reach, spacing, isInland) || reach < LeastReach * spacing)
        )
            return;

        stop.ThrowIfCancellationRequested();
        foreach (var quarter in box.Quarters())
            Search(quarter, isSmall, isInland, stop);
    }

    private bool IsCovered(Point middle, double reach, double spacing)
    {
        occupancy.Near(
            middle,
            (spacing - reach) * (1 - domain.Chart.ScaleChange(Box.Around(middle, middle).Grown(spacing))),
            near
        );
        return near.Count > 0;
    }

    /// <summary>
    /// Puts a centre at a small box's roomiest place if it fits there. False if the box holds no more.
    /// </summary>
    private bool MayHoldMore(Box box, double reach, double spacing, bool isInland)
    {
        var middle = box.Centre;
        occupancy.Near(middle, 2 * spacing, near);
        var rooms = near.Select(slot => occupancy[slot])
            .Select(centre =>
                Room(centre, 2 * occupancy.Spacing / (domain.SlownessAt(centre) + domain.SlownessAt(middle)))
            )
            .Where(room => room.Time < 2 * reach)
            .ToList();
        var needed = domain.Feasible.OnChart(clearance, middle);
        if (!isInland && needed > 2 * reach)
        {
            boundary.Near(middle, needed + 2 * reach, walls);
            rooms.AddRange(
                walls
                    .Select(wall => Room(boundary.Walls[wall].Foot(middle), needed))
                    .OrderBy(room => room.Time)
                    .Take(MostWalls)
            );
        }

        var (roomiest, room) = rooms.Count == 0 ? (middle, 0) : Incline.Summit(Tile.Of(box), rooms);
        if (room < 0)
            return false;

        if (domain.Feasible.Confine(roomiest, clearance) is not { } place || occupancy.Crowding(place) > 0)
            return true;

        occupancy.Add(place);
        found.Add(place);
        return true;

        // The distance from a point, less what is needed, with the most that it can bend upwards within the box.
        Incline Room(Point from, double wanted)
        {
            var distance = (middle - from).Length;
            var bend = distance > 2 * reach ? reach * reach / (2 * (distance - reach)) : 2 * reach;
            return new(middle, distance - wanted + bend, (middle - from).Unit);
        }
    }
}
