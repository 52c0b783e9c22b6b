using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Search.Compression;

namespace Agopec.Core.Sizes.Soft;

/// <summary>
/// The walls of any region. As for equal circles, every edge pushes and every corner but one of each ring pulls, so
/// that a corner or a finely divided curve counts once.
/// </summary>
/// <param name="domain">The problem.</param>
/// <param name="boundary">Its boundary on the chart, less detail that is too fine to matter.</param>
/// <param name="unit">The chart's length of a unit.</param>
internal sealed class RegionWalls(Domain domain, Boundary boundary, double unit) : SoftWalls
{
    /// <summary>How many times stiffer a hard wall's spring is than a pair's.</summary>
    private const double HardWeight = 30;

    private readonly Wall[] walls = Array.ConvertAll(boundary.Walls, wall => new Wall(
        1 / unit * wall.Start,
        1 / unit * wall.Along,
        wall.Radius / unit,
        wall.Previous
    ));
    private readonly NearbyWalls nearby = new(boundary);
    private readonly List<Spring> springs = [];

    /// <summary>The circles whose centres are outside the region, or may get there.</summary>
    private readonly List<int> shallow = [];

    /// <summary>
    /// For each circle, a disc that is known to lie in the region. It spares most questions to the boundary.
    /// </summary>
    private Disc[] inland = [];

    public override bool HasPockets { get; } = !domain.Region.IsConvex;

    public override double Depth(Point place, double extent) => boundary.Depth(unit * place).Depth / unit;

    public override Point RandomPlace(double extent, SeededRandom random) => 1 / unit * domain.RandomPoint(random);

    public override void Clear()
    {
        springs.Clear();
        shallow.Clear();
    }

    [MethodImpl(Lanes.Kernel)]
    public override void List(int circle, Point centre, double clearance, double skin, double extent)
    {
        var (reach, nearest) = (Math.Max(0, clearance) + skin, double.MaxValue);
        foreach (var index in nearby.Of(circle, unit * centre, unit * reach))
        {
            var wall = walls[index];
            springs.Add(new(circle, wall.Start, wall.Along, wall.Radius, 1));
            if (wall.Previous < index && (centre - wall.Start).LengthSquared < reach * reach)
                springs.Add(new(circle, wall.Start, default, 0, -1));
            nearest = double.MinNative(nearest, (centre - wall.Foot(centre)).Length);
        }

        Lanes.Reserve(ref inland, circle + 1);
        var isInside =
            (centre - inland[circle].Centre).Length < inland[circle].Radius || boundary.Contains(unit * centre);
        inland[circle] = new(centre, isInside ? Math.Min(nearest, reach) : 0);
        if (nearest < skin || !isInside)
            shallow.Add(circle);
    }

    [MethodImpl(Lanes.Kernel)]
    public override (double Energy, double Push) Press(
        ReadOnlySpan<Point> centres,
        double[] sizes,
        double extent,
        double swelling,
        Span<Point> gradient
    )
    {
        var (weight, scale) = HasPockets && HardScale is { } hard ? (HardWeight, hard) : (Weight, extent);
        var (energy, push, growth) = (0.0, 0.0, Margin + swelling);
        foreach (ref readonly var spring in CollectionsMarshal.AsSpan(springs))
        {
            var offset = centres[spring.Circle] - spring.Start;
            var away = offset - double.MinNative(double.MaxNative(offset.Dot(spring.PerAlong), 0), 1) * spring.Along;
            var reach = scale * sizes[spring.Circle] + growth + spring.Radius;
            if (spring.Radius >= 0 && away.LengthSquared >= reach * Math.Abs(reach))
                continue;

            var distance = away.Length + LeastDistance;
            var side = spring.Radius < 0 ? -1 : 1;
            var overlap = double.MaxNative(0, reach - side * distance);
            energy += spring.Sign * overlap * overlap;
            push += spring.Sign * overlap * sizes[spring.Circle];
            gradient[spring.Circle] -= 2 * weight * spring.Sign * side * overlap / distance * away;
        }

        // An edge's spring feels only the distance. For a centre that has crossed the edge, its energy is replaced by
        // that of a spring which pulls the centre back inside.
        foreach (var circle in shallow)
        {
            var (foot, wall) = boundary.Nearest(unit * centres[circle]);
            if (boundary.Walls[wall].IsRound || boundary.Depth(wall, unit * centres[circle]) is not (< 0, var inward))
                continue;

            var beyond = (centres[circle] - 1 / unit * foot).Length;
            var signed = Math.Max(0, scale * sizes[circle] + growth + beyond);
            var unsigned = Math.Max(0, scale * sizes[circle] + growth - beyond);
            energy += signed * signed - unsigned * unsigned;
            push += (signed - unsigned) * sizes[circle];
            gradient[circle] -= 2 * weight * (signed + unsigned) * inward;
        }
        return (weight * energy, 2 * weight * push);
    }

    /// <summary>
    /// A wall that pushes a circle, or with a negative sign a corner that pulls it. Either may have no length.
    /// </summary>
    private readonly record struct Spring(int Circle, Point Start, Point Along, double Radius, double Sign)
    {
        public Point PerAlong { get; } = Along == default ? default : 1 / Along.LengthSquared * Along;
    }
}
