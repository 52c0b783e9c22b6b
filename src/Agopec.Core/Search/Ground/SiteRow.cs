using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Agopec.Core.Search.Ground;

/// <summary>The times from one place to the sites within a table's horizon, in ticks. Immutable.</summary>
internal sealed class SiteRow
{
    /// <summary>The ticks in a table's horizon. A site that is further off has this time too.</summary>
    public const ushort Horizon = (1 << 15) - 1;

    private readonly int firstTile;

    /// <summary>
    /// For each tile from the first to the last, its index in <see cref="Tiles"/>, counted from 1; else 0.
    /// </summary>
    private readonly ushort[] slots;

    /// <param name="tiles">The tiles that hold a site within the horizon, in rising order.</param>
    /// <param name="ticks">For each of those tiles, the time to each of its sites.</param>
    public SiteRow(int[] tiles, Vector256<ushort>[] ticks)
    {
        (Tiles, Ticks) = (tiles, ticks);
        firstTile = tiles.FirstOrDefault();
        slots = new ushort[tiles.LastOrDefault() - firstTile + 1];
        for (var slot = 0; slot < tiles.Length; slot++)
            slots[tiles[slot] - firstTile] = (ushort)(slot + 1);
    }

    public int[] Tiles { get; }

    public Vector256<ushort>[] Ticks { get; }

    public long Bytes =>
        Tiles.Length * (sizeof(int) + SiteGrid.SitesPerTile * sizeof(ushort)) + slots.Length * sizeof(ushort);

    public bool Holds(int tile) => SlotOf(tile) > 0;

    /// <summary>The times to the sites of one tile.</summary>
    [MethodImpl(Lanes.Inline)]
    public Vector256<ushort> TicksIn(int tile) =>
        SlotOf(tile) is > 0 and var slot ? Ticks[slot - 1] : Vector256.Create(Horizon);

    [MethodImpl(Lanes.Inline)]
    public ushort TicksTo(int site)
    {
        var (tile, lane) = Math.DivRem((uint)site, SiteGrid.SitesPerTile);
        var slot = SlotOf((int)tile);
        return slot == 0 ? Horizon : Unsafe.Add(ref Unsafe.As<Vector256<ushort>, ushort>(ref Ticks[slot - 1]), lane);
    }

    [MethodImpl(Lanes.Inline)]
    private int SlotOf(int tile) => (uint)(tile - firstTile) < (uint)slots.Length ? slots[tile - firstTile] : 0;
}
