using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// Springs at constant speed, four contacts to a vector. An overlap is taken as (D² − d²) / 2D, which agrees with D − d
/// where it is small and needs no root and no division.
/// </summary>
/// <remarks>
/// Each circle lists all its neighbours, so a pair is worked out twice; that costs less than scattering its force.
/// Every edge pushes and every corner between two edges pulls, so a corner or a finely divided curve counts once.
/// </remarks>
internal sealed unsafe class PlaneSprings(Domain domain, Boundary boundary) : Springs(domain, boundary)
{
    /// <summary>In radii: the distance that a soft circle's centre is taken to keep from the walls.</summary>
    private const double LeastClearance = 0.85;

    private readonly NeighbourLists neighbours = new();
    private readonly NearbyWalls nearby = new(boundary);
    private int[] touching = [];
    private WallBlock[] walls = [];
    private int wallCount;
    private double scale;
    private double wallSoftness;

    public override double SafeShake => Domain.OuterMargin >= 0 && !Domain.ConfinesOnlyCentres ? LeastClearance : 0;

    protected override double Length(int circle) => 1 / scale;

    protected override void ToCentres(Wide* z, Span<Point> centres)
    {
        var length = 1 / scale;
        for (var i = 0; i < centres.Length; i++)
            centres[i] = length * ((Point*)z)[i + 1];
    }

    protected override void AddStress(Wide* z, Span<double> stress)
    {
        var centres = (Point*)z + 1;
        var radius = Extent(z) / Unit;
        for (int k = 0, slot = 0; k < Vectors; k++)
        {
            for (var end = slot + 4 * neighbours.Depths[k]; slot < end; slot++)
            {
                var own = 4 * k + slot % 4 - 1;
                var other = neighbours.Slots[slot] - 1;
                if (own < 0 || own >= Count)
                    continue;
                var overlap = Math.Max(0, radius * radius - (centres[own] - centres[other]).LengthSquared / 4);
                stress[own] += overlap * overlap;
            }
        }

        for (var k = 0; k < wallCount && touching[k] >= 0; k++)
        {
            var (overlap, _, _) = walls[k / 4]
                .Overlap(
                    Gather((Vector128<double>*)centres, touching[k], touching[k], touching[k], touching[k]),
                    Vector512.Create(radius + OuterMargin)
                );
            stress[touching[k]] += 2 * (walls[k / 4].Weight * overlap * overlap)[2 * (k % 4)];
        }
    }

    protected override void ToVariables(ReadOnlySpan<Point> centres, Span<Point> variables)
    {
        scale = 1 / (Unit * Domain.Slowest);
        wallSoftness = Math.Max(1 + OuterMargin, 0.5);
        for (var i = 0; i < centres.Length; i++)
            variables[i] = scale * centres[i];
    }

    [MethodImpl(Lanes.Kernel)]
    protected override void ListNeighbours(ReadOnlySpan<Point> z, double radius)
    {
        neighbours.Build(z, Movable, Vectors, 2 * Math.Max(radius, 0) + Skin);
        double length = 1 / scale;
        double wallReach = (Math.Max(radius + OuterMargin, 0) + Skin / 2) * length;
        wallCount = 0;
        for (var i = 0; i < Movable && HasOwnWalls; i++)
        {
            foreach (var wall in nearby.Of(i, length * z[i], wallReach))
                AddWall(i, wall, length * z[i], wallReach, Skin / 2 * length);
        }

        while (wallCount % 4 != 0)
            AddEntry(-1, default, default, 0, 0);
        Work += 6 * Movable + 2 * wallCount;
    }

    [MethodImpl(Lanes.Kernel)]
    protected override (double Energy, double Push) Forces(Point* z, Point* gradient, double radius)
    {
        Vector128<double>* centres = (Vector128<double>*)z;
        Vector128<double>* forces = (Vector128<double>*)gradient;
        Vector128<double>* pairs = centres - 1;
        Wide energy = Wide.Zero;
        Wide overlaps = Wide.Zero;
        Wide touch = Vector512.Create(4 * radius * Math.Abs(radius));
        fixed (
            int* lists = neighbours.Slots,
                depth = neighbours.Depths
        )
        {
            var slot = lists;
            for (int k = 0, vectors = Vectors; k < vectors; k++)
            {
                Wide own = ((Wide*)pairs)[k];
                Wide force = Wide.Zero;
                for (var end = slot + 4 * depth[k]; slot < end; slot += 4)
                {
                    var towards = Gather(pairs, slot[0], slot[1], slot[2], slot[3]) - own;
                    var overlap = Vector512.MaxNative(touch - Lanes.PairSums(towards * towards), Wide.Zero);
                    energy += overlap * overlap;
                    overlaps += overlap;
                    force += overlap * towards;
                }

                ((Wide*)(forces - 1))[k] = force * 0.25;
            }
        }

        // So far an overlap was four times too large, and each pair was met twice.
        energy *= 1.0 / 32;
        Wide push = overlaps * (0.5 * Math.Abs(radius));
        Wide clearance = Vector512.Create(radius + OuterMargin);
        for (var k = 0; k < wallCount; k += 4)
        {
            ref readonly var block = ref walls[k / 4];
            int a = touching[k];
            int b = touching[k + 1];
            int c = touching[k + 2];
            int d = touching[k + 3];
            var (overlap, away, reach) = block.Overlap(Gather(centres, a, b, c, d), clearance);
            var weighted = block.Weight * overlap;
            energy += weighted * overlap;
            weighted *= block.Stiffness * 4;
            push += Vector512.Abs(block.Stiffness) * 4 * block.Weight * overlap * Vector512.Abs(reach);
            var force = weighted * away;
            Vector256<double> low = force.GetLower();
            Vector256<double> high = force.GetUpper();
            forces[a] -= low.GetLower();
            forces[b] -= low.GetUpper();
            forces[c] -= high.GetLower();
            forces[d] -= high.GetUpper();
        }

        // Each contact fills two lanes.
        Work += Count + wallCount / 2 + 12;
        return (Lanes.Sum(energy) / 2, Lanes.Sum(push) / 2);
    }

    [MethodImpl(Lanes.Inline)]
    private static Wide Gather(Vector128<double>* from, int a, int b, int c, int d) =>
        Vector512.Create(Vector256.Create(from[a], from[b]), Vector256.Create(from[c], from[d]));

    /// <summary>
    /// Lists an edge and the corner it starts at. While a circle stays off the end of an edge, that edge's push and the
    /// corner's pull cancel, and both are left out. One corner of each ring never pulls, or an islet smaller than a
    /// circle would have no effect.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private void AddWall(int circle, int index, Point place, double reach, double drift)
    {
        var all = Boundary.Walls;
        ref readonly var wall = ref all[index];
        var next = Boundary.Following(index);
        var cornerPulls = wall.Previous < index;
        var fromStart = place - wall.Start;
        if (cornerPulls && Outside(fromStart, -1 * wall.Along, drift))
            return;

        var fromEnd = place - all[next].Start;
        var cancelsWithNextCorner =
            next > index && Outside(fromEnd, wall.Along, drift) && !Outside(fromEnd, -1 * all[next].Along, drift);
        if (!cancelsWithNextCorner)
            AddEntry(circle, scale * wall.Start, scale * wall.Along, scale * wall.Radius, WallWeight);

        var cornerIsNear = fromStart.LengthSquared <= reach * reach;
        if (cornerPulls && cornerIsNear && !Outside(fromStart, all[wall.Previous].Along, drift))
            AddEntry(circle, scale * wall.Start, default, 0, -WallWeight);
    }

    /// <summary>
    /// Whether an offset from an edge's end is more than <paramref name="drift"/> past it, in the direction
    /// <paramref name="outward"/>.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static bool Outside(Point offset, Point outward, double drift)
    {
        var past = offset.Dot(outward);
        return past > 0 && past * past > drift * drift * outward.LengthSquared;
    }

    [MethodImpl(Lanes.Kernel)]
    private void AddEntry(int circle, Point start, Point along, double radius, double weight)
    {
        Lanes.Reserve(ref touching, wallCount + 1);
        Lanes.Reserve(ref walls, wallCount / 4 + 1);
        ref var block = ref walls[wallCount / 4];
        var slot = wallCount % 4;
        var stiffness = radius < 0 ? 0.5 / radius : 0.5 / (radius + wallSoftness);
        Set(ref block.Start, slot, start);
        Set(ref block.Along, slot, along);
        Set(ref block.PerAlong, slot, along == default ? default : 1 / along.LengthSquared * along);
        Set(ref block.Radius, slot, new(radius, radius));
        Set(ref block.Stiffness, slot, new(stiffness, stiffness));
        Set(ref block.Weight, slot, new(weight, weight));
        touching[wallCount++] = circle;
    }

    [MethodImpl(Lanes.Inline)]
    private static void Set(ref Wide vector, int slot, Point value) =>
        Unsafe.Add(ref Unsafe.As<Wide, Point>(ref vector), slot) = value;

    /// <summary>
    /// Four walls. A corner or a circle is an edge of no length; a round container has a negative radius and stiffness.
    /// </summary>
    private struct WallBlock
    {
        public Wide Start;
        public Wide Along;
        public Wide PerAlong;
        public Wide Radius;
        public Wide Stiffness;
        public Wide Weight;

        [MethodImpl(Lanes.Inline)]
        public readonly (Wide Overlap, Wide Away, Wide Reach) Overlap(Wide centres, Wide clearance)
        {
            var offset = centres - Start;
            var away =
                offset
                - Along
                    * Vector512.MinNative(Vector512.MaxNative(Lanes.PairSums(offset * PerAlong), Wide.Zero), Wide.One);
            var reach = Radius + clearance;
            var depth =
                Vector512.Abs(Stiffness) * reach * Vector512.Abs(reach) - Stiffness * Lanes.PairSums(away * away);
            return (Vector512.MaxNative(depth, Wide.Zero), away, reach);
        }
    }
}
