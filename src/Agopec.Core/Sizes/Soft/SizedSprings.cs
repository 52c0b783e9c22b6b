using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Agopec.Core.Search.Compression;

namespace Agopec.Core.Sizes.Soft;

/// <summary>
/// The springs of <see cref="PlaneSprings"/>, with a size for each circle and no limit on its neighbours. An overlap is
/// taken as (D² − d²) / 2D. The first variable is the walls' extent, and lengths are in units already.
/// </summary>
internal sealed unsafe class SizedSprings : Energy
{
    /// <summary>How much further than touching the lists look.</summary>
    private const double Skin = 0.5;

    /// <summary>
    /// Up to this many circles, every pair is tried, which is quicker than a grid. Each has one of 128 bits.
    /// </summary>
    private const int AllPairsUpTo = 120;

    /// <summary>The work of listing, in evaluations.</summary>
    private const int ListingWork = 5;

    private readonly SoftWalls walls;
    private readonly CellGrid grid = new();
    private Pair[] pairs = [];
    private Point[] anchors = [];
    private int pairCount;
    private int count;
    private int movable;
    private double largest;
    private double listedExtent;

    public SizedSprings(SoftWalls walls)
    {
        this.walls = walls;
        Unit = 1;
    }

    /// <summary>The radii, at the scale 1, of the circles that are loaded next.</summary>
    public double[] Sizes { get; set; } = [];

    /// <summary>Whether the extent stays as it was loaded.</summary>
    public bool HoldsExtent { get; set; }

    /// <summary>What is added to each radius, so that the true circles do not overlap where the soft ones do.</summary>
    public double Swelling { get; set; }

    [MethodImpl(Lanes.Kernel)]
    public override void Load(ReadOnlySpan<Point> centres, int movable, double extent, AlignedVectors variables)
    {
        count = centres.Length;
        this.movable = movable;
        Vectors = 2 * Lanes.For(count + 2);
        ExtentStretch = walls.Stretch(count);
        variables.Reserve(Vectors);
        variables.First(Vectors).Clear();
        variables.Points[0] = new(extent * ExtentStretch, 0);
        centres.CopyTo(new(variables.Points + 1, count));
        largest = walls.ScalesCircles ? Sizes[0] : 1;
        List(centres, extent);
    }

    public override void Read(Wide* z, Span<Point> centres) =>
        new Span<Point>((Point*)z + 1, centres.Length).CopyTo(centres);

    [MethodImpl(Lanes.Kernel)]
    public override double Evaluate(Wide* z, Wide* gradient)
    {
        var extent = *(double*)z / ExtentStretch;
        Point* centres = (Point*)z + 1;
        Point* slopes = (Point*)gradient + 1;
        ListIfStale(new(centres, count), extent);
        for (var k = 0; k < Vectors; k++)
            gradient[k] = Wide.Zero;

        var (energy, growth) = PressPairs((Vector128<double>*)centres, (Vector128<double>*)slopes, walls.Scale(extent));
        var (wallEnergy, wallPush) = walls.Press(new(centres, count), Sizes, extent, Swelling, new(slopes, count));
        new Span<Point>(slopes + movable, count - movable).Clear();
        Work += count;
        if (HoldsExtent)
            return energy + wallEnergy;

        var load = Pressure * walls.Load(count);
        *(double*)gradient = (wallPush + (walls.ScalesCircles ? 4 * growth : 0) + load) / ExtentStretch;
        return energy + wallEnergy + load * (extent - walls.FirstExtent);
    }

    /// <summary>
    /// A circle's stress is the sum of its squared overlaps with other circles, over its squared size.
    /// </summary>
    public override void Stress(Wide* z, Span<double> stress)
    {
        Point* centres = (Point*)z + 1;
        var scale = walls.Scale(Extent(z));
        foreach (var pair in pairs.AsSpan(0, pairCount))
        {
            var overlap = Math.Max(
                0,
                scale * pair.Sizes + 2 * walls.HalfGap - (centres[pair.One] - centres[pair.Other]).Length
            );
            stress[pair.One] += overlap * overlap / (Sizes[pair.One] * Sizes[pair.One]);
            stress[pair.Other] += overlap * overlap / (Sizes[pair.Other] * Sizes[pair.Other]);
        }
    }

    /// <summary>
    /// Adds the pairs' forces, and returns their energy and a quarter of its derivative in the scale. It takes two
    /// pairs at a time and has no branch, since which of them overlap is hard to predict.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private (double Energy, double Growth) PressPairs(
        Vector128<double>* centres,
        Vector128<double>* slopes,
        double scale
    )
    {
        var gap = Vector128.Create(2 * (walls.HalfGap + Swelling));
        var (energy, growth) = (Vector128<double>.Zero, Vector128<double>.Zero);
        fixed (Pair* list = pairs)
        {
            var half = (pairCount + 1) / 2;
            for (Pair* first = list, second = list + half; first < list + half; first++, second++)
            {
                var firstAway = centres[first->One] - centres[first->Other];
                var secondAway = centres[second->One] - centres[second->Other];
                var squared = Vector128.Create(
                    Vector128.Sum(firstAway * firstAway),
                    Vector128.Sum(secondAway * secondAway)
                );
                var sizes = Vector128.Create(first->Sizes, second->Sizes);
                var touch = sizes * scale + gap;
                var excess = Vector128.MaxNative(touch * Vector128.Abs(touch) - squared, Vector128<double>.Zero);
                var weighted = Vector128.Create(first->Weight, second->Weight) * excess;
                energy += weighted * excess;
                growth += weighted * touch * sizes;

                var stiffness = weighted * 4;
                var firstForce = firstAway * stiffness[0];
                var secondForce = secondAway * stiffness[1];
                slopes[first->One] -= firstForce;
                slopes[first->Other] += firstForce;
                slopes[second->One] -= secondForce;
                slopes[second->Other] += secondForce;
            }
        }
        return (Vector128.Sum(energy), Vector128.Sum(growth));
    }

    [MethodImpl(Lanes.Inline)]
    private void ListIfStale(ReadOnlySpan<Point> centres, double extent)
    {
        var drift = 0.0;
        for (var k = 0; k < movable; k++)
            drift = double.MaxNative(drift, (centres[k] - anchors[k]).LengthSquared);
        if (2 * (Math.Sqrt(drift) + largest * Math.Abs(extent - listedExtent)) > Skin)
            List(centres, extent);
    }

    [MethodImpl(Lanes.Kernel)]
    private void List(ReadOnlySpan<Point> centres, double extent)
    {
        Lanes.Reserve(ref anchors, count);
        centres.CopyTo(anchors);
        listedExtent = extent;
        var scale = Math.Max(0, walls.Scale(extent));
        var spare = 2 * (walls.HalfGap + Swelling) + Skin;
        pairCount = 0;
        if (count <= AllPairsUpTo)
            ListEveryPair(centres, scale, spare);
        else
            ListByGrid(centres, scale, spare);

        foreach (ref var pair in pairs.AsSpan(0, pairCount))
        {
            pair.Sizes = Sizes[pair.One] + Sizes[pair.Other];
            var touch = walls.Scale(walls.FirstExtent) * pair.Sizes + 2 * walls.HalfGap;
            pair.Weight = 1 / (4 * touch * touch);
        }

        // An odd list ends with a pair that has no weight.
        Lanes.Reserve(ref pairs, pairCount + 1);
        pairs[pairCount] = default;
        walls.Clear();
        for (var circle = 0; circle < movable; circle++)
            walls.List(circle, centres[circle], scale * Sizes[circle] + walls.Margin + Swelling, Skin / 2, extent);
        Work += ListingWork * count;
    }

    /// <summary>
    /// Tries four pairs at a time. The circles are followed by padding, which lies far from every circle.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private void ListEveryPair(ReadOnlySpan<Point> centres, double scale, double spare)
    {
        const int width = 4;
        Lanes.Reserve(ref pairs, count * count / 2 + 1);
        double* xs = stackalloc double[AllPairsUpTo + width];
        double* ys = stackalloc double[AllPairsUpTo + width];
        double* radii = stackalloc double[AllPairsUpTo + width];
        for (var circle = 0; circle < count; circle++)
            (xs[circle], ys[circle], radii[circle]) = (centres[circle].X, centres[circle].Y, scale * Sizes[circle]);
        Vector256.Create(double.NaN).Store(xs + count);

        var listed = 0;
        for (var one = 0; one < movable; one++)
        {
            var (x, y, own) = (
                Vector256.Create(xs[one]),
                Vector256.Create(ys[one]),
                Vector256.Create(radii[one] + spare)
            );
            UInt128 near = 0;
            for (var other = one + 1; other < count; other += width)
            {
                var (across, up, reach) = (
                    Vector256.Load(xs + other) - x,
                    Vector256.Load(ys + other) - y,
                    Vector256.Load(radii + other) + own
                );
                near |=
                    (UInt128)Vector256.LessThan(across * across + up * up, reach * reach).ExtractMostSignificantBits()
                    << other;
            }
            for (; near != 0; near &= near - 1)
                pairs[listed++] = new() { One = one, Other = (int)UInt128.TrailingZeroCount(near) };
        }
        pairCount = listed;
    }

    /// <summary>Each pair is found from its larger circle.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void ListByGrid(ReadOnlySpan<Point> centres, double scale, double spare)
    {
        grid.Build(centres, 2 * scale * Sizes[movable / 2] + spare);
        for (var one = 0; one < count; one++)
        {
            foreach (var other in grid.Near(centres[one], 2 * scale * Sizes[one] + spare))
            {
                var isSmaller = Sizes[other] < Sizes[one] || (Sizes[other] == Sizes[one] && other > one);
                var reach = scale * (Sizes[one] + Sizes[other]) + spare;
                if (
                    !isSmaller
                    || Math.Min(one, other) >= movable
                    || (centres[other] - centres[one]).LengthSquared >= reach * reach
                )
                    continue;
                Lanes.Reserve(ref pairs, pairCount + 1);
                pairs[pairCount++] = new() { One = one, Other = other };
            }
        }
    }

    /// <summary>
    /// Two circles, the sum of their sizes, and the factor that turns their D² − d², squared, into an energy.
    /// </summary>
    private struct Pair
    {
        public int One;
        public int Other;
        public double Sizes;
        public double Weight;
    }
}
