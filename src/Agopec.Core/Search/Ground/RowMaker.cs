using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Agopec.Core.Search.Ground;

/// <summary>Works out a table's rows for the sites, or for one tier of its landmarks. One thread at a time.</summary>
internal sealed class RowMaker
{
    /// <summary>
    /// The share of the horizon by which a path by way of a landmark may be longer than the true one.
    /// </summary>
    private const float LandmarkDetour = 0.004f;

    private static readonly Vector256<ushort> Unreached = Vector256.Create(SiteRow.Horizon);

    private readonly SiteTable table;
    private readonly Landmarks landmarks;
    private readonly int tier;
    private readonly Lazy<RowMaker>? tierBefore;
    private readonly GroundWave wave;
    private readonly Vector256<ushort>[] ticks;
    private readonly bool[] isListed;
    private readonly List<int> tiles = [];

    /// <summary>The rows of the landmarks that the wave has stopped at, and when it reached them.</summary>
    private readonly List<(SiteRow Row, float Time)> passed = [];

    /// <summary>The least time to each landmark by way of those.</summary>
    private readonly float[] toLandmarks;

    public RowMaker(SiteTable table, int tier)
    {
        this.table = table;
        this.tier = tier;
        landmarks = table.Landmarks;
        tierBefore = tier == 0 ? null : new(() => new(table, tier - 1));
        wave = new(table.Graph);
        ticks = [.. Enumerable.Repeat(Unreached, table.Grid.Tiles)];
        isListed = new bool[table.Grid.Tiles];
        toLandmarks = new float[landmarks.Nodes.Length];
    }

    /// <summary>
    /// The row of a node. It holds only the times that could be part of a way from a site within the horizon.
    /// </summary>
    public SiteRow From(int node)
    {
        wave.Reset();
        wave.Offer(node, 0);
        passed.Clear();
        Array.Fill(toLandmarks, float.PositiveInfinity);
        var towardsSites = new TowardsGoals(table.ToSites, table.Horizon - table.ToSites[node]);
        var upToLandmarks = new UpToLandmarks(this, towardsSites);
        if (landmarks.Before(tier) == 0)
            wave.Run(towardsSites.Limit, ref towardsSites);
        else
            wave.Run(towardsSites.Limit, ref upToLandmarks);

        WriteWave();
        foreach (var (row, time) in passed)
            Write(row, time);
        return Collected();
    }

    private LandmarkRow RowOfLandmark(int landmark)
    {
        if (Landmarks.TierOf(landmark) < tier)
            return tierBefore!.Value.RowOfLandmark(landmark);
        var sites = From(landmarks.Nodes[landmark]);
        float[] toOthers = [.. landmarks.Nodes.Select((node, other) => Math.Min(wave.Times[node], toLandmarks[other]))];
        return landmarks.Rows[landmark] = new(sites, toOthers);
    }

    /// <summary>Notes that the wave has reached a landmark, and so can reach all others by way of it.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void Pass(int landmark, float time)
    {
        var (sites, onwards) = landmarks.Rows[landmark] ?? RowOfLandmark(landmark);
        passed.Add((sites, time));
        var whole = onwards.Length - onwards.Length % Vector256<float>.Count;
        for (var other = 0; other < whole; other += Vector256<float>.Count)
        {
            var through = Vector256.Create(onwards, other) + Vector256.Create(time);
            Vector256.MinNative(Vector256.Create(toLandmarks, other), through).CopyTo(toLandmarks, other);
        }

        for (var other = whole; other < onwards.Length; other++)
            toLandmarks[other] = float.MinNative(toLandmarks[other], onwards[other] + time);
    }

    [MethodImpl(Lanes.Kernel)]
    private void WriteWave()
    {
        var (siteOfNode, times, perTime) = (table.Grid.SiteOfNode, wave.Times, table.TicksPerTime);
        var lanes = MemoryMarshal.Cast<Vector256<ushort>, ushort>(ticks.AsSpan());
        foreach (var node in wave.Reached)
        {
            if (siteOfNode[node] is not SiteGrid.None and var site)
            {
                lanes[site] = (ushort)
                    float.ConvertToIntegerNative<int>(float.MinNative(times[node] * perTime + 0.5f, SiteRow.Horizon));
                List(site / SiteGrid.SitesPerTile);
            }
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Write(SiteRow row, float after)
    {
        var delay = Vector256.Create((ushort)(after * table.TicksPerTime));
        var (theirTiles, theirTicks) = (row.Tiles, row.Ticks);
        for (var slot = 0; slot < theirTiles.Length; slot++)
        {
            var later = theirTicks[slot] + delay;
            ticks[theirTiles[slot]] = Vector256.Min(ticks[theirTiles[slot]], later);
            if (Vector256.LessThanAny(later, Unreached))
                List(theirTiles[slot]);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void List(int tile)
    {
        if (!isListed[tile])
            tiles.Add(tile);
        isListed[tile] = true;
    }

    /// <summary>The row that has been written. It leaves the buffers empty.</summary>
    [MethodImpl(Lanes.Kernel)]
    private SiteRow Collected()
    {
        tiles.Sort();
        var written = GC.AllocateUninitializedArray<Vector256<ushort>>(tiles.Count);
        for (var slot = 0; slot < tiles.Count; slot++)
        {
            written[slot] = ticks[tiles[slot]];
            ticks[tiles[slot]] = Unreached;
            isListed[tiles[slot]] = false;
        }

        var row = new SiteRow([.. tiles], written);
        tiles.Clear();
        return row;
    }

    /// <summary>A wave goes on only where no landmark that it has passed leads as quickly.</summary>
    private readonly struct UpToLandmarks(RowMaker maker, TowardsGoals towardsSites) : IWaveRule
    {
        private readonly ushort[] nearest = maker.landmarks.Nearest;
        private readonly float[] fromNearest = maker.landmarks.Times;
        private readonly float[] toLandmarks = maker.toLandmarks;
        private readonly float detour = LandmarkDetour * maker.table.Horizon;
        private readonly int usable = maker.landmarks.Before(maker.tier);

        [MethodImpl(Lanes.Inline)]
        public bool Passes(int node, float time)
        {
            if (!towardsSites.Passes(node, time) || toLandmarks[nearest[node]] + fromNearest[node] <= time + detour)
                return false;
            if (fromNearest[node] > 0 || nearest[node] >= usable)
                return true;
            maker.Pass(nearest[node], time);
            return false;
        }
    }
}
