using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;

namespace Agopec.Core.Search.Ground;

/// <summary>
/// Soft circles of a fixed radius on a table of sites. The time between two centres is their distance times a mean
/// slowness, which is bilinear in both ends between the sites around them. With times in radii, the energy is
/// Σ overlap² + 2 Σ (overlap with a wall)². The radius is <see cref="Energy.Unit"/>.
/// </summary>
internal sealed unsafe class TableSprings(TableReader reader, Rooms rooms) : Energy
{
    /// <summary>How many times stiffer than a pair's spring is the one that keeps a centre on the land.</summary>
    private const double LandWeight = 10;

    /// <summary>
    /// A circle on fast ground moves as if that were at most this many times as fast as typical ground.
    /// </summary>
    private const double MostMobility = 3;

    /// <summary>
    /// In times across a cell: a pair is listed if its nearest sites are no more than this further apart than touching.
    /// </summary>
    public const double Skin = 1.1;

    private readonly Domain domain = reader.Table.Graph.Paths.Domain;

    private readonly SiteGrid grid = reader.Table.Grid;
    private readonly CellPairs cellPairs = new(reader);
    private readonly Occupants occupants = new(reader.Table.Grid.Tiles);
    private readonly List<Pair> pairs = [];
    private readonly List<int> movers = [];
    private readonly List<int> near = [];
    private Circle[] circles = [];
    private int listedTicks;
    private int count;
    private int movable;

    /// <summary>Half the energy's derivative in the radius, at the last evaluation.</summary>
    public double Push { get; private set; }

    /// <summary>
    /// The pairs that were near each other at the last evaluation, with their overlaps, which may be negative.
    /// </summary>
    public IEnumerable<(int One, int Other, double Overlap)> NearPairs =>
        pairs.Select(pair => (pair.One, pair.Other, pair.Overlap));

    public override void Load(ReadOnlySpan<Point> centres, int movable, double extent, AlignedVectors variables)
    {
        pairs.Clear();
        count = centres.Length;
        occupants.Clear(count);
        listedTicks = (int)
            Math.Min(SiteRow.Horizon, (2 * Unit + Skin * reader.Table.StepTime) * reader.Table.TicksPerTime);
        this.movable = movable;
        Lanes.Reserve(ref circles, count);

        Vectors = 2 * Lanes.For(movable + 2);
        ExtentStretch = 1;
        variables.Reserve(Vectors);
        variables.First(Vectors).Clear();
        variables.Points[0] = new(1, 0);
        for (var circle = 0; circle < count; circle++)
        {
            var slowness = circle < movable ? domain.SlownessAt(centres[circle]) : 0;
            slowness = Math.Clamp(
                slowness,
                1 / (MostMobility * domain.TypicalSpeed),
                1 / Math.Min(domain.Slowest, domain.TypicalSpeed)
            );
            circles[circle] = new() { Origin = centres[circle], Length = Unit / slowness };
            if (circle >= movable)
                occupants.Put(circle, Locate(ref circles[circle], centres[circle]));
        }
    }

    public override void Read(Wide* z, Span<Point> centres)
    {
        for (var circle = 0; circle < Math.Min(movable, centres.Length); circle++)
            centres[circle] = PlaceOf(circle, z);
    }

    [MethodImpl(Lanes.Kernel)]
    public override double Evaluate(Wide* z, Wide* gradient)
    {
        new Span<Wide>(gradient, Vectors).Clear();
        var energy = Overlaps(z, []);
        for (var circle = 0; circle < movable; circle++)
            ((Point*)gradient)[circle + 1] = circles[circle].Length * circles[circle].Gradient;
        return energy;
    }

    public override void Stress(Wide* z, Span<double> stress) => Overlaps(z, stress);

    [MethodImpl(Lanes.Inline)]
    private Point PlaceOf(int circle, Wide* z) =>
        circles[circle].Origin + circles[circle].Length * ((Point*)z)[circle + 1];

    /// <summary>
    /// The energy. It leaves each circle's gradient in <see cref="circles"/>, and its share in the span, if any.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private double Overlaps(Wide* z, Span<double> stress)
    {
        Follow(z);
        var (energy, push) = (0.0, 0.0);
        for (var circle = 0; circle < movable; circle++)
        {
            var (own, ownPush) = WallEnergy(ref circles[circle]);
            (energy, push) = (energy + own, push + ownPush);
            if (!stress.IsEmpty)
                stress[circle] += own;
        }

        var perUnit = 1 / Unit;
        foreach (ref var pair in CollectionsMarshal.AsSpan(pairs))
        {
            ref var one = ref circles[pair.One];
            ref var other = ref circles[pair.Other];
            if (pair.OneCell != one.In.Cell || pair.OtherCell != other.In.Cell)
            {
                (pair.OneCell, pair.OtherCell) = (one.In.Cell, other.In.Cell);
                pair.Slownesses = cellPairs.Between(one.In.Cell, other.In.Cell);
            }

            var fromOne = Blend(pair.Slownesses, one.In.Weights);
            var slowness = Vector128.Dot(fromOne, other.In.Weights) * perUnit;
            var offset = one.Place - other.Place;
            var distance = offset.Length;
            var overlap = 2 - distance * slowness;
            pair.Overlap = overlap;
            if (overlap <= 0)
                continue;

            var along = distance > 0 ? slowness / distance * offset : new(slowness, 0);
            var oneSlope = new Point(
                Vector128.Dot(Blend(pair.Slownesses, one.In.WeightsPerX), other.In.Weights),
                Vector128.Dot(Blend(pair.Slownesses, one.In.WeightsPerY), other.In.Weights)
            );
            var otherSlope = new Point(
                Vector128.Dot(fromOne, other.In.WeightsPerX),
                Vector128.Dot(fromOne, other.In.WeightsPerY)
            );
            one.Gradient -= 2 * overlap * (distance * perUnit * oneSlope + along);
            other.Gradient -= 2 * overlap * (distance * perUnit * otherSlope - along);
            energy += overlap * overlap;
            push += 2 * overlap;
            if (stress.IsEmpty)
                continue;
            stress[pair.One] += overlap * overlap / 2;
            stress[pair.Other] += overlap * overlap / 2;
        }

        Work += movable;
        Push = push;
        return energy;
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector128<float> Blend(in CornerSlownesses rows, Vector128<float> weights) =>
        rows[0] * weights[0] + rows[1] * weights[1] + (rows[2] * weights[2] + rows[3] * weights[3]);

    /// <summary>The energy of a circle against the boundary, the fixed centres and the edge of the land.</summary>
    [MethodImpl(Lanes.Kernel)]
    private (double Energy, double Push) WallEnergy(ref Circle circle)
    {
        var (room, slope) = rooms.RadiusAt(circle.Place);
        var overlap = Math.Max(0, 1 - room / Unit);
        circle.Gradient = -2 * Springs.WallWeight * overlap / Unit * slope;
        var energy = Springs.WallWeight * overlap * overlap;

        var (depth, inward) = rooms.DepthAt(circle.Place);
        var beyond = Math.Max(0, -depth / circle.Length);
        circle.Gradient -= 2 * LandWeight * beyond / circle.Length * inward;
        return (energy + LandWeight * beyond * beyond, Springs.WallWeight * overlap);
    }

    /// <summary>
    /// Moves the circles to these variables, and lists new pairs for those whose nearest site has changed.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private void Follow(Wide* z)
    {
        movers.Clear();
        for (var circle = 0; circle < movable; circle++)
        {
            var site = Locate(ref circles[circle], PlaceOf(circle, z));
            if (site == occupants[circle])
                continue;
            occupants.Put(circle, site);
            circles[circle].HasMoved = true;
            movers.Add(circle);
        }

        if (movers.Count == 0)
            return;
        var all = CollectionsMarshal.AsSpan(pairs);
        var kept = 0;
        foreach (ref var pair in all)
        {
            if (!circles[pair.One].HasMoved && !circles[pair.Other].HasMoved)
                all[kept++] = pair;
        }

        CollectionsMarshal.SetCount(pairs, kept);
        foreach (var circle in movers)
            ListPairs(circle);
        foreach (var circle in movers)
            circles[circle].HasMoved = false;
    }

    [MethodImpl(Lanes.Kernel)]
    private void ListPairs(int circle)
    {
        occupants.Within(reader[occupants[circle]], listedTicks, near);
        foreach (var other in near)
        {
            if (other > circle || (other < circle && !circles[other].HasMoved))
                pairs.Add(new(Math.Min(circle, other), Math.Max(circle, other)));
        }
    }

    /// <summary>Sets a circle's place, and returns its nearest site.</summary>
    [MethodImpl(Lanes.Inline)]
    private int Locate(ref Circle circle, Point place)
    {
        circle.Place = place;
        circle.In = grid.Locate(place);
        return circle.In.NearestSite;
    }

    private struct Circle
    {
        /// <summary>The place at which its variables are 0.</summary>
        public Point Origin;

        /// <summary>The chart's length of a unit of its variables.</summary>
        public double Length;
        public Point Place;
        public Point Gradient;
        public CellPlace In;
        public bool HasMoved;
    }

    /// <summary>
    /// Two circles, the slownesses between the cells in which they last were, and their last overlap.
    /// </summary>
    private struct Pair(int one, int other)
    {
        public readonly int One = one;
        public readonly int Other = other;
        public int OneCell = SiteGrid.None;
        public int OtherCell;
        public CornerSlownesses Slownesses;
        public double Overlap;
    }
}
