using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// The springs that tie centres to what does not move: to fixed centres and, where centres stand on or close by the
/// boundary, to that. A metric's own wall springs feel only the distance to a wall, so they could be pushed through
/// one; these know which side is which. Lengths are in each circle's own radii.
/// </summary>
internal sealed class BoundaryPenalty
{
    /// <summary>Fixed centres are listed this many skins beyond touching.</summary>
    private const double FixedSkins = 1.5;

    /// <summary>For a centre in the region, walls are listed this many skins beyond touching.</summary>
    private const double InsideSkins = 0.75;

    private readonly Domain domain;
    private readonly Boundary boundary;
    private readonly NearbyWalls nearby;
    private readonly CellGrid fixedGrid = new();
    private readonly List<int> walls = [];

    /// <summary>
    /// The circles that have walls near them: where each one's walls end in the list, and the margin that a point
    /// keeps.
    /// </summary>
    private readonly List<(int Circle, int End, double Margin)> nearWalls = [];

    /// <summary>
    /// The fixed centres near each circle, with the mean slowness on the way as a multiple of the circle's own.
    /// </summary>
    private readonly List<(int Circle, Point Place, double Slowness)> nearFixed = [];
    private double[] lengths = [];
    private double[] depths = [];
    private double unit;

    public BoundaryPenalty(Domain domain, Boundary boundary)
    {
        this.domain = domain;
        this.boundary = boundary;
        nearby = new(boundary);
        if (domain.Fixed.Length > 0)
            fixedGrid.Build(domain.Fixed, Math.Sqrt(domain.Region.Area / domain.Fixed.Length));
    }

    /// <summary>Whether the walls are this penalty's, and not the metric's.</summary>
    public bool HasWalls { get; private set; }

    /// <summary>How much further than their margin points keep from the boundary.</summary>
    public double Inset { get; set; }

    /// <summary>For each circle, the chart's length of its radius.</summary>
    public Span<double> Begin(int count, double timeUnit, bool hasWalls)
    {
        unit = timeUnit;
        HasWalls = hasWalls;
        Lanes.Reserve(ref lengths, count);
        Lanes.Reserve(ref depths, count);
        Array.Clear(depths, 0, count);
        nearWalls.Clear();
        nearFixed.Clear();
        return lengths.AsSpan(0, count);
    }

    /// <summary>Lists what these circles may meet before any has moved by half the skin.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void List(ReadOnlySpan<Point> z, double radius, double skin)
    {
        walls.Clear();
        nearWalls.Clear();
        nearFixed.Clear();
        for (var circle = 0; circle < z.Length; circle++)
        {
            var place = lengths[circle] * z[circle];
            if (HasWalls)
                ListWalls(circle, place, radius, skin);
            if (domain.Fixed.Length == 0)
                continue;

            foreach (
                var index in fixedGrid.Near(place, (2 * Math.Max(radius, 0) + FixedSkins * skin) * lengths[circle])
            )
            {
                var ratio = Math.Clamp(domain.SlownessAt(domain.Fixed[index]) * lengths[circle] / unit, 0.5, 2);
                nearFixed.Add((circle, domain.Fixed[index], (1 + ratio) / 2));
            }
        }
    }

    /// <summary>
    /// Adds to the gradient, and to each circle's stress if that is asked for. Returns the energy and its derivative in
    /// R.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public (double Energy, double Push) Add(
        ReadOnlySpan<Point> z,
        double radius,
        Span<Point> gradient,
        Span<double> stress
    )
    {
        var energy = 0.0;
        var push = 0.0;
        foreach (var (circle, place, slowness) in CollectionsMarshal.AsSpan(nearFixed))
        {
            var away = z[circle] - 1 / lengths[circle] * place;
            var overlap = Math.Max(0, 2 * radius - slowness * away.Length);
            energy += overlap * overlap;
            push += 4 * overlap;
            gradient[circle] -= 2 * overlap * slowness * away.Unit;
            if (!stress.IsEmpty)
                stress[circle] += overlap * overlap;
        }

        var first = 0;
        var wallPush = domain.ConfinesOnlyCentres ? 0 : 1;
        foreach (var (circle, end, margin) in CollectionsMarshal.AsSpan(nearWalls))
        {
            var (squares, sum, force) = Overlaps(
                circle,
                lengths[circle] * z[circle],
                Clearance(radius, margin),
                CollectionsMarshal.AsSpan(walls)[first..end]
            );
            first = end;
            energy += Springs.WallWeight * squares;
            push += 2 * Springs.WallWeight * sum * wallPush;
            gradient[circle] -= 2 * Springs.WallWeight * force;
            if (!stress.IsEmpty)
                stress[circle] += Springs.WallWeight * squares;
        }

        return (energy, push);
    }

    /// <summary>Puts back the centres that the pressure has pushed over the edge of the land.</summary>
    public void Confine(Span<Point> centres)
    {
        foreach (var (circle, _, _) in nearWalls)
        {
            if (circle < centres.Length)
            {
                centres[circle] = domain.Feasible.Confine(
                    centres[circle],
                    domain.ConfinesOnlyCentres ? domain.Margin : 0
                ) ?? centres[circle];
            }
        }
    }

    private double Clearance(double radius, double margin) =>
        domain.ConfinesOnlyCentres ? margin + Inset : Math.Max(0, radius + domain.OuterMargin / unit);

    /// <summary>
    /// A circle may have moved by a whole skin and a step since it was last listed, so walls are first looked for that
    /// far.
    /// </summary>
    private void ListWalls(int circle, Point place, double radius, double skin)
    {
        var length = lengths[circle];
        var margin = domain.ConfinesOnlyCentres ? domain.Feasible.OnChart(domain.Margin, place) / length : 0;
        var clearance = Clearance(radius, margin);
        var near = nearby.Of(circle, place, (Math.Max(clearance, -depths[circle]) + 2 * skin) * length);
        if (near.IsEmpty)
            return;

        var depth = boundary.Depth(Nearest(place, near), place).Depth / length;
        if (depth > clearance + skin)
            return;

        var reach = (Math.Max(clearance, -depth) + (depth < 0 ? skin : InsideSkins * skin)) * length;
        var listed = walls.Count;
        foreach (var wall in near)
        {
            if ((boundary.Walls[wall].Foot(place) - place).LengthSquared <= reach * reach)
                walls.Add(wall);
        }

        if (walls.Count > listed)
            nearWalls.Add((circle, walls.Count, margin));
    }

    [MethodImpl(Lanes.Inline)]
    private int Nearest(Point place, ReadOnlySpan<int> near)
    {
        var nearest = near[0];
        var least = double.MaxValue;
        foreach (var wall in near)
        {
            var squared = (boundary.Walls[wall].Foot(place) - place).LengthSquared;
            nearest = squared < least ? wall : nearest;
            least = double.MinNative(least, squared);
        }

        return nearest;
    }

    /// <summary>
    /// The nearest wall counts by its signed distance, and inside the region so does any other that the circle faces.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private (double Squares, double Sum, Point Force) Overlaps(
        int circle,
        Point place,
        double clearance,
        ReadOnlySpan<int> near
    )
    {
        var perLength = 1 / lengths[circle];
        var nearest = Nearest(place, near);
        var (depth, inward) = boundary.Depth(nearest, place);
        depths[circle] = depth * perLength;
        var overlap = clearance - depths[circle];
        if (overlap <= 0)
            return default;

        var (squares, sum, force) = (overlap * overlap, overlap, overlap * inward);
        var foot = place - depth * inward;
        foreach (var wall in clearance > 0 ? near : [])
        {
            var away = place - boundary.Walls[wall].Foot(place);
            var other = clearance - away.Length * perLength;
            var sharesFoot = (place - away - foot).LengthSquared * perLength * perLength < 1e-18;
            if (other <= 0 || sharesFoot || depth < 0 || !boundary.Faces(wall, place))
                continue;

            squares += other * other;
            sum += other;
            force += other * away.Unit;
        }

        return (squares, sum, force);
    }
}
