using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Agopec.Core.Problems;

namespace Agopec.Core.Search.Sites;

/// <summary>
/// Centres that keep a spacing at constant speed, with the fixed ones first, in a hash of cells from which any can be
/// removed.
/// </summary>
internal sealed class Occupancy
{
    /// <summary>The end of a bucket's list of slots.</summary>
    private const int None = -1;

    /// <summary>A cell's side, in spacings.</summary>
    private const double CellSpacings = 1.5;

    /// <summary>Cells are numbered only this far, so that a loop over them cannot overflow and never end.</summary>
    private const double LastCell = 1e18;

    private readonly Domain domain;
    private readonly double perCell;
    private readonly int[] firsts;
    private readonly List<Entry> entries = [];
    private readonly Stack<int> vacant = new();
    private readonly List<int> near = [];

    public Occupancy(Domain domain, double spacing, int expected)
    {
        this.domain = domain;
        Spacing = spacing;
        perCell = 1 / (CellSpacings * spacing * domain.TypicalSpeed);
        firsts = new int[BitOperations.RoundUpToPowerOf2((uint)(2 * (expected + domain.Fixed.Length) + 64))];
        Array.Fill(firsts, None);
        foreach (var centre in domain.Fixed)
            Add(centre);
        Count = 0;
    }

    public double Spacing { get; }

    /// <summary>The centres on it, less the fixed ones.</summary>
    public int Count { get; private set; }

    public Point[] Centres =>
        [.. entries.Skip(domain.Fixed.Length).Where(entry => entry.Slowness > 0).Select(entry => entry.Place)];

    public Point this[int slot] => entries[slot].Place;

    public bool IsFixed(int slot) => slot < domain.Fixed.Length;

    /// <summary>Returns the centre's slot.</summary>
    public int Add(Point place)
    {
        var (column, row) = (Cell(place.X), Cell(place.Y));
        ref var first = ref firsts[Bucket(column, row)];
        var entry = new Entry(place, domain.SlownessAt(place), column, row, first);
        if (vacant.TryPop(out first))
            entries[first] = entry;
        else
        {
            first = entries.Count;
            entries.Add(entry);
        }

        Count++;
        return first;
    }

    public void Remove(int slot)
    {
        var all = CollectionsMarshal.AsSpan(entries);
        ref var link = ref firsts[Bucket(all[slot].Column, all[slot].Row)];
        while (link != slot)
            link = ref all[link].Next;
        link = all[slot].Next;
        all[slot].Slowness = 0;
        vacant.Push(slot);
        Count--;
    }

    /// <summary>
    /// The sum of the squares of the shares by which a place is too close to centres; 0 if it is free.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public double Crowding(Point place)
    {
        var slowness = domain.SlownessAt(place);
        Near(place, Math.Min(domain.Fastest, 2 / slowness) * Spacing, near);
        var crowding = 0.0;
        foreach (var slot in near)
        {
            var time = (entries[slot].Place - place).Length * (slowness + entries[slot].Slowness) / 2;
            var overlap = Math.Max(0, 1 - time / Spacing);
            crowding += overlap * overlap;
        }

        return crowding;
    }

    /// <summary>Replaces <paramref name="found"/> with the slots within a length of a place.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Near(Point place, double reach, List<int> found)
    {
        found.Clear();
        var all = CollectionsMarshal.AsSpan(entries);
        for (var row = Cell(place.Y - reach); row <= Cell(place.Y + reach); row++)
        {
            for (var column = Cell(place.X - reach); column <= Cell(place.X + reach); column++)
            {
                for (var slot = firsts[Bucket(column, row)]; slot != None; slot = all[slot].Next)
                {
                    ref readonly var entry = ref all[slot];
                    if (
                        entry.Column == column
                        && entry.Row == row
                        && (entry.Place - place).LengthSquared <= reach * reach
                    )
                    {
                        found.Add(slot);
                    }
                }
            }
        }
    }

    private long Cell(double coordinate) => (long)Math.Clamp(Math.Floor(coordinate * perCell), -LastCell, LastCell);

    private int Bucket(long column, long row) => (int)((column + row * 0x9E3779B1) & (firsts.Length - 1));

    /// <summary>A centre, its cell, and the next in its bucket. A vacant slot has no slowness.</summary>
    private struct Entry(Point place, double slowness, long column, long row, int next)
    {
        public readonly Point Place = place;
        public readonly long Column = column;
        public readonly long Row = row;
        public double Slowness = slowness;
        public int Next = next;
    }
}
