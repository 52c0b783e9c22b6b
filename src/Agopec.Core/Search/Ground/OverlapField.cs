using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Agopec.Core.Search.Ground;

/// <summary>
/// For each site, how much a circle there would overlap the circles that stand, and the boundary. Overlaps are whole
/// numbers of ticks, so that adding a circle and taking it away leaves no trace.
/// </summary>
internal sealed class OverlapField(TableReader reader, float[] radii)
{
    /// <summary>The vectors of whole numbers that hold one tile.</summary>
    private const int VectorsPerTile = 2;

    private readonly int[] overlaps = new int[radii.Length];
    private readonly float[] wallOverlaps = new float[radii.Length];

    /// <summary>The least time between two centres that do not overlap.</summary>
    public ushort SpacingTicks { get; private set; }

    public int Tiles => radii.Length / SiteGrid.SitesPerTile;

    /// <summary>Empties the field, and sets the circles' outer radius.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Clear(double outerRadius)
    {
        var perTime = reader.Table.TicksPerTime;
        SpacingTicks = (ushort)Math.Clamp(Math.Ceiling(2 * outerRadius * perTime), 1, SiteRow.Horizon);
        Array.Clear(overlaps);
        for (var site = 0; site < radii.Length; site++)
            wallOverlaps[site] = float.MaxNative(0, 2 * ((float)outerRadius - radii[site]) * perTime);
    }

    /// <summary>The weighted overlaps at a site with all circles.</summary>
    public int WithCircles(int site) => overlaps[site];

    /// <summary>
    /// The overlap at a site with the boundary and the fixed centres; infinite if the lane has no site.
    /// </summary>
    public float WithWalls(int site) => wallOverlaps[site];

    /// <summary>Adds the overlaps of a circle at a site, times a weight. A negative weight takes them away.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Add(int site, int weight)
    {
        var row = reader[site];
        var (tiles, ticks) = (row.Tiles, row.Ticks);
        var sums = MemoryMarshal.Cast<int, Vector256<int>>(overlaps.AsSpan());
        var (spacings, weights) = (Vector256.Create(SpacingTicks), Vector256.Create(weight));
        for (var slot = 0; slot < tiles.Length; slot++)
        {
            var (lower, upper) = Vector256.Widen(spacings - Vector256.Min(ticks[slot], spacings));
            sums[VectorsPerTile * tiles[slot]] += lower.AsInt32() * weights;
            sums[VectorsPerTile * tiles[slot] + 1] += upper.AsInt32() * weights;
        }
    }

    /// <summary>The site of least cost in a run of tiles, if it costs less than the best so far.</summary>
    /// <param name="firstTile">The first tile.</param>
    /// <param name="tiles">How many there are.</param>
    /// <param name="wallWeight">The weight of the overlap with the boundary.</param>
    /// <param name="best">The best site so far, and its cost.</param>
    [MethodImpl(Lanes.Kernel)]
    public void Cheapest(int firstTile, int tiles, float wallWeight, ref (int Site, float Cost) best)
    {
        var sums = MemoryMarshal.Cast<int, Vector256<int>>(overlaps.AsSpan());
        var walls = MemoryMarshal.Cast<float, Vector256<float>>(wallOverlaps.AsSpan());
        var least = Vector256.Create(best.Cost);
        for (var k = VectorsPerTile * firstTile; k < VectorsPerTile * (firstTile + tiles); k++)
        {
            var costs = Vector256.ConvertToSingle(sums[k]) + walls[k] * wallWeight;
            if (!Vector256.LessThanAny(costs, least))
                continue;
            for (var lane = 0; lane < Vector256<float>.Count; lane++)
                best = costs[lane] < best.Cost ? (k * Vector256<float>.Count + lane, costs[lane]) : best;
            least = Vector256.Create(best.Cost);
        }
    }

    /// <summary>The least crowded of some random sites.</summary>
    public int Vacancy(int samples, int circleWeight, SeededRandom random)
    {
        var sites = reader.Table.Grid.Sites;
        (int Site, float Cost) best = (sites[0], float.PositiveInfinity);
        for (var k = 0; k < samples; k++)
        {
            var site = sites[random.Below(sites.Length)];
            var cost = overlaps[site] + circleWeight * wallOverlaps[site];
            best = cost < best.Cost ? (site, cost) : best;
        }

        return best.Site;
    }
}
