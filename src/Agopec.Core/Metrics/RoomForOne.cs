using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Metrics;

/// <summary>
/// Where even one centre of a given radius could stand, by branch and bound. A box is ruled out if real paths show that
/// all of it is too near the boundary or a fixed centre.
/// </summary>
internal sealed class RoomForOne
{
    /// <summary>The most boxes that are tried.</summary>
    private const int MostBoxes = 100_000;

    /// <summary>Under a varying speed, the boundary is tried in this many directions besides the nearest.</summary>
    private const int Directions = 8;

    /// <summary>The share of the radius by which an exact fit may fall short, as the verifier allows.</summary>
    private const double FitLeeway = 1e-9;

    private readonly Domain domain;
    private readonly TravelBounds travel;
    private readonly Boundary boundary;

    public RoomForOne(Domain domain, TravelBounds travel, double radius)
    {
        this.domain = domain;
        this.travel = travel;
        boundary = domain.Region.Boundary;
        var outerRadius = domain.Outer(radius * (1 - FitLeeway));
        Spacing = 2 * outerRadius;
        Clearance = domain.Clearance(outerRadius);
    }

    /// <summary>The least time between two centres.</summary>
    public double Spacing { get; }

    /// <summary>
    /// The least time from a centre to the boundary, or the least length on the ground if the margin is one.
    /// </summary>
    public double Clearance { get; }

    public bool MarginIsLength => domain.ConfinesOnlyCentres && !domain.PathsAreStraight;

    /// <summary>The clearance as a length on the chart, anywhere in a box of this greatest slowness.</summary>
    public double Inset(Box box, double slowness) =>
        MarginIsLength ? Clearance * domain.Chart.LeastScale(box) : Clearance / slowness;

    /// <summary>Whether every box is ruled out.</summary>
    public bool IsProvedNone()
    {
        var bounds = domain.Region.Bounds;
        var isTooNarrow = 2 * Inset(bounds, travel.SlownessAtMost(bounds)) > Math.Min(bounds.Width, bounds.Height);
        return isTooNarrow || !OpenBoxes().Where((box, tried) => tried == MostBoxes || MayHold(box.Centre)).Any();
    }

    /// <summary>Places that nothing rules out, however small the spot that they lie in. The verifier may yet.</summary>
    public IEnumerable<Point> Candidates() => OpenBoxes().Take(MostBoxes).Select(box => box.Centre).Where(MayHold);

    /// <summary>
    /// Whether every place in a box is outside the region, or too near the boundary or a fixed centre. A path by way of
    /// the box's middle shows that.
    /// </summary>
    public bool HoldsNone(Box box, double slowness) => HoldsNone(box, slowness, directions: 0);

    private bool MayHold(Point place) => boundary.Contains(place) && !IsRuledOut(Box.Around(place, place), slowness: 0);

    private bool IsRuledOut(Box box, double slowness) =>
        HoldsNone(box, slowness, domain.PathsAreStraight ? 0 : Directions);

    /// <summary>The boxes that cannot be ruled out, from the largest down.</summary>
    private IEnumerable<Box> OpenBoxes() =>
        Quadtree.LargestFirst(domain.Region.Bounds, box => !IsRuledOut(box, travel.SlownessAtMost(box)));

    private bool HoldsNone(Box box, double slowness, int directions)
    {
        var middle = box.Centre;
        var reach = new Point(box.Width, box.Height).Length / 2;
        var depth = (boundary.Contains(middle) ? 1 : -1) * boundary.Distance(middle);
        if (-depth > reach + domain.Feasible.Tolerance)
            return true;

        var toBoundary = MarginIsLength
            ? (Math.Max(0, depth) + reach) / domain.Chart.LeastScale(box.Grown(Math.Abs(depth)))
            : (depth > 0 && Clearance > 0 ? TimeToBoundary(middle, depth, directions) : 0) + reach * slowness;
        if (toBoundary < Clearance)
            return true;

        if (domain.Fixed.Length == 0 || travel.Barriers?.WallsIn(box, out _) > 0)
            return false;
        var nearest = domain.Fixed.MinBy(standing => (standing - middle).LengthSquared);
        return travel.TimeAtMost(middle, nearest) + reach * slowness < Spacing;
    }

    private double TimeToBoundary(Point place, double depth, int directions)
    {
        var beyond = Enumerable.Range(0, directions).Select(k => place + depth * Point.AtTurn((double)k / directions));
        return beyond.Append(place).Min(aim => travel.TimeAtMost(place, boundary.Nearest(aim).Foot));
    }
}
