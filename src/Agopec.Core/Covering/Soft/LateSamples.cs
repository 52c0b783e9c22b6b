using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Ground;

namespace Agopec.Core.Covering.Soft;

/// <summary>
/// Soft covering on a table of sites, at a fixed radius. The energy is the sum, over the samples of the land, of the
/// squared share by which each is reached too late. The time from a centre is bilinear between the rows of the four
/// sites around it. The radius is <see cref="Energy.Unit"/>.
/// </summary>
internal sealed unsafe class LateSamples(CoveringTable table) : Energy
{
    /// <summary>The cost of a centre for its squared distance, in radii, from the area where it may stand.</summary>
    private const double AreaWeight = 50;

    /// <summary>
    /// A centre on fast ground moves as if that were at most this many times as fast as typical ground.
    /// </summary>
    private const double MostMobility = 3;

    /// <summary>The most cells whose rows are remembered.</summary>
    private const int RememberedCells = 1_000;

    /// <summary>The vectors of floats that hold one tile.</summary>
    private const int VectorsPerTile = 2;

    private readonly SiteGrid grid = table.Sites.Grid;
    private readonly Dictionary<int, CellRows> rowsByCell = [];

    /// <summary>For each sample, its time from the centres that do not move.</summary>
    private readonly float[] frozen = new float[table.FixedTicks.Length];
    private readonly bool[] isTouched = new bool[table.Sites.Grid.Tiles];
    private readonly bool[] isLate = new bool[table.Sites.Grid.Tiles];
    private readonly List<int> touched = [];
    private (Point Origin, double Length, CellPlace In, CellRows Rows)[] movers = [];
    private double frozenEnergy;
    private float perRadius;
    private int count;

    public TableReader Reader { get; } = new(table.Sites);

    /// <summary>For each sample, its time in ticks at the last evaluation.</summary>
    public float[] Ticks { get; } = new float[table.FixedTicks.Length];

    private Span<Vector256<float>> TickVectors => MemoryMarshal.Cast<float, Vector256<float>>(Ticks.AsSpan());

    private Span<Vector256<float>> FrozenVectors => MemoryMarshal.Cast<float, Vector256<float>>(frozen.AsSpan());

    public override void Load(ReadOnlySpan<Point> centres, int movable, double extent, AlignedVectors variables)
    {
        Vectors = 2 * Lanes.For(movable + 2);
        ExtentStretch = 1;
        variables.Reserve(Vectors);
        variables.First(Vectors).Clear();
        variables.Points[0] = new(1, 0);
        count = centres.Length;
        perRadius = (float)(1 / (Unit * table.Sites.TicksPerTime));

        table.FixedTicks.CopyTo(Ticks, 0);
        foreach (var centre in centres[movable..])
        {
            var place = grid.Locate(centre);
            Lower(RowsOf(place.Cell), place.Weights);
        }

        Ticks.CopyTo(frozen, 0);
        frozenEnergy = 0;
        for (var tile = 0; tile < grid.Tiles; tile++)
            frozenEnergy += TileEnergy(FrozenVectors, tile);
        Work += grid.Tiles;

        var domain = table.Domain;
        movers = new (Point, double, CellPlace, CellRows)[movable];
        for (var centre = 0; centre < movable; centre++)
        {
            var slowness = Math.Clamp(
                domain.SlownessAt(centres[centre]),
                1 / (MostMobility * domain.TypicalSpeed),
                1 / Math.Min(domain.Slowest, domain.TypicalSpeed)
            );
            (movers[centre].Origin, movers[centre].Length) = (centres[centre], Unit / slowness);
        }
    }

    public override void Read(Wide* z, Span<Point> centres)
    {
        for (var centre = 0; centre < movers.Length; centre++)
            centres[centre] = PlaceOf(centre, z);
    }

    [MethodImpl(Lanes.Kernel)]
    public override double Evaluate(Wide* z, Wide* gradient)
    {
        var energy = Spread(z);
        new Span<Wide>(gradient, Vectors).Clear();
        for (var centre = 0; centre < movers.Length; centre++)
        {
            var (_, length, place, rows) = movers[centre];
            var (pulls, _) = Pulls(rows, place.Weights);
            var slope =
                2
                * perRadius
                * new Point(Vector128.Dot(pulls, place.WeightsPerX), Vector128.Dot(pulls, place.WeightsPerY));
            var (depth, inward) = table.Sites.Graph.Nodes.DepthAt(table.AreaDepths, PlaceOf(centre, z));
            var beyond = Math.Max(0, -depth / length);
            energy += AreaWeight * beyond * beyond;
            ((Point*)gradient)[centre + 1] = length * slope - 2 * AreaWeight * beyond * inward;
        }

        return energy;
    }

    /// <summary>Each centre's stress is the lateness of the samples that it reaches first.</summary>
    public override void Stress(Wide* z, Span<double> stress)
    {
        Spread(z);
        for (var centre = 0; centre < movers.Length; centre++)
            stress[centre] += Pulls(movers[centre].Rows, movers[centre].In.Weights).Lateness;
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector256<float> Blend(ReadOnlySpan<Vector256<float>> corners, Vector128<float> weights) =>
        corners[0] * weights[0] + corners[1] * weights[1] + (corners[2] * weights[2] + corners[3] * weights[3]);

    [MethodImpl(Lanes.Inline)]
    private static float Sum(Vector256<float> lanes)
    {
        var four = lanes.GetLower() + lanes.GetUpper();
        return four[0] + four[2] + (four[1] + four[3]);
    }

    private Point PlaceOf(int centre, Wide* z) =>
        movers[centre].Origin + movers[centre].Length * ((Point*)z)[centre + 1];

    [MethodImpl(Lanes.Inline)]
    private Vector256<float> Lateness(Vector256<float> ticks) =>
        Vector256.MaxNative(ticks * perRadius - Vector256<float>.One, Vector256<float>.Zero);

    [MethodImpl(Lanes.Inline)]
    private float TileEnergy(Span<Vector256<float>> ticks, int tile)
    {
        var (lower, upper) = (Lateness(ticks[VectorsPerTile * tile]), Lateness(ticks[VectorsPerTile * tile + 1]));
        return Sum(lower * lower + upper * upper);
    }

    /// <summary>Sets the samples' times for these variables, and returns their energy.</summary>
    [MethodImpl(Lanes.Kernel)]
    private double Spread(Wide* z)
    {
        var ticks = TickVectors;
        var before = FrozenVectors;
        foreach (var tile in touched)
        {
            ticks[VectorsPerTile * tile] = before[VectorsPerTile * tile];
            ticks[VectorsPerTile * tile + 1] = before[VectorsPerTile * tile + 1];
            isTouched[tile] = false;
        }

        touched.Clear();
        for (var centre = 0; centre < movers.Length; centre++)
        {
            ref var mover = ref movers[centre];
            var place = grid.Locate(PlaceOf(centre, z));
            mover.Rows = mover.Rows is not null && place.Cell == mover.In.Cell ? mover.Rows : RowsOf(place.Cell);
            mover.In = place;
            Lower(mover.Rows, place.Weights);
            foreach (var tile in mover.Rows.Tiles)
            {
                if (!isTouched[tile])
                    touched.Add(tile);
                isTouched[tile] = true;
            }
        }

        var energy = frozenEnergy;
        foreach (var tile in touched)
        {
            var own = TileEnergy(ticks, tile);
            isLate[tile] = own > 0;
            energy += (double)own - TileEnergy(before, tile);
        }

        return energy;
    }

    /// <summary>Lowers the samples' times to those from one centre.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void Lower(CellRows rows, Vector128<float> weights)
    {
        var ticks = TickVectors;
        for (var k = 0; k < VectorsPerTile * rows.Tiles.Length; k++)
        {
            ref var own = ref ticks[VectorsPerTile * rows.Tiles[k / VectorsPerTile] + k % VectorsPerTile];
            own = Vector256.MinNative(own, Blend(rows.Ticks.AsSpan(4 * k, 4), weights));
        }

        Work += rows.Tiles.Length;
    }

    /// <summary>
    /// Over the late samples that a centre reaches first: the sum of their lateness times their time from each corner,
    /// and the sum of their lateness.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private (Vector128<float> Pulls, float Lateness) Pulls(CellRows rows, Vector128<float> weights)
    {
        var ticks = TickVectors;
        Vector256<float> first = default,
            second = default,
            third = default,
            fourth = default,
            total = default;
        for (var k = 0; k < VectorsPerTile * rows.Tiles.Length; k++)
        {
            var tile = rows.Tiles[k / VectorsPerTile];
            if (!isLate[tile])
                continue;
            var corners = rows.Ticks.AsSpan(4 * k, 4);
            var own = Blend(corners, weights);
            var lateness = Lateness(own) & Vector256.Equals(own, ticks[VectorsPerTile * tile + k % VectorsPerTile]);

            // The weights' derivatives add up to 0, so the blend can be taken off. That keeps the sums' digits.
            first += lateness * (corners[0] - own);
            second += lateness * (corners[1] - own);
            third += lateness * (corners[2] - own);
            fourth += lateness * (corners[3] - own);
            total += lateness;
        }

        return (Vector128.Create(Sum(first), Sum(second), Sum(third), Sum(fourth)), Sum(total));
    }

    [MethodImpl(Lanes.Kernel)]
    private CellRows RowsOf(int cell)
    {
        if (rowsByCell.TryGetValue(cell, out var known))
            return known;
        if (rowsByCell.Count >= RememberedCells + count)
            rowsByCell.Clear();

        SiteRow[] corners =
        [
            Reader[grid.Corner(cell, 0)],
            Reader[grid.Corner(cell, 1)],
            Reader[grid.Corner(cell, 2)],
            Reader[grid.Corner(cell, 3)],
        ];
        List<int> tiles = [.. corners[0].Tiles];
        for (var corner = 1; corner < corners.Length; corner++)
        {
            foreach (var tile in corners[corner].Tiles)
            {
                if (
                    !corners[0].Holds(tile)
                    && !CollectionsMarshal.AsSpan(tiles)[corners[0].Tiles.Length..].Contains(tile)
                )
                    tiles.Add(tile);
            }
        }

        var ticks = GC.AllocateUninitializedArray<Vector256<float>>(4 * VectorsPerTile * tiles.Count);
        for (var k = 0; k < tiles.Count; k++)
        {
            for (var corner = 0; corner < corners.Length; corner++)
            {
                var (lower, upper) = Vector256.Widen(corners[corner].TicksIn(tiles[k]));
                ticks[4 * VectorsPerTile * k + corner] = Vector256.ConvertToSingle(lower.AsInt32());
                ticks[4 * (VectorsPerTile * k + 1) + corner] = Vector256.ConvertToSingle(upper.AsInt32());
            }
        }

        return rowsByCell[cell] = new([.. tiles], ticks);
    }

    /// <summary>
    /// The tiles that a cell's corners reach and, for each half of each, the times from the four corners.
    /// </summary>
    private sealed record CellRows(int[] Tiles, Vector256<float>[] Ticks);
}
