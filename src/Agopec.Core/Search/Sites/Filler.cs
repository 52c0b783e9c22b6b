using System.Runtime.InteropServices;
using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;

namespace Agopec.Core.Search.Sites;

/// <summary>
/// Adds centres to a <see cref="Board"/>, making room for each with the springs: the centres around it relax, inside a
/// frozen ring. If no room can be made, another may give way, which moves the gaps about until they add up. The board
/// is a packing at all times.
/// </summary>
internal sealed class Filler
{
    /// <summary>
    /// The springs' circles are this share too large, so that they come clear of each other before they are quite at
    /// rest. More fails on tight fits, and less takes longer.
    /// </summary>
    public const double Swelling = 5e-4;

    /// <summary>In spacings: how far around a newcomer centres move, and how deep the ring beyond them is.</summary>
    private static readonly ValueRange PatchReach = new(1.5, 3.5);
    private const double RingDepth = 1.4;

    /// <summary>A vacancy is the least crowded of up to this many sites.</summary>
    private const int MostSamples = 40;
    private const int StepsPerLook = 6;
    private const int MostLooks = 40;

    /// <summary>A relaxation is dropped if at its present rate it would need more looks than this.</summary>
    private const double MostLooksAhead = 10;

    /// <summary>The work of setting a patch up, for each centre in it.</summary>
    private const int SetUpWork = 20;

    private readonly Arena arena;
    private readonly Lbfgs descent;
    private readonly double outerRadius;
    private readonly double clearance;
    private readonly List<int> near = [];
    private readonly List<int> lifted = [];
    private readonly List<Point> patch = [];
    private double[] stress = [];
    private int movable;
    private long ownWork;

    public Filler(Springs springs, double outerRadius, int expected)
    {
        arena = springs.Arena;
        descent = new(springs);
        this.outerRadius = outerRadius * Leeway(arena, outerRadius);
        clearance = Math.Max(0, arena.Clearance(this.outerRadius));
        Board = new(arena, 2 * this.outerRadius, expected);
        springs.Unit = outerRadius;
        springs.Pressure = 10 * Swelling;
        springs.HoldsRadius = true;
        springs.Fence.Inset = Swelling / 2;
        ownWork = -springs.Work;
    }

    public Board Board { get; }
    public long Work => descent.Springs.Work + ownWork;

    /// <summary>Takes a centre as it is, if it keeps its distances.</summary>
    public bool TryPlace(Point place)
    {
        if (
            Board.Crowding(place) > 0
            || arena.Land.Confine(place, clearance) is not { } confined
            || (confined != place && Board.Crowding(confined) > 0)
        )
        {
            return false;
        }

        Board.Add(confined);
        return true;
    }

    /// <summary>Takes as many centres of a layout as can be made to fit, though it may be a little too tight.</summary>
    public void Absorb(Point[] layout, SeededRandom random, CancellationToken stop)
    {
        if (layout.Length == 0)
            return;

        var strains = new double[layout.Length];
        Point[] relaxed = [.. layout];
        descent.Load(layout, layout.Length, outerRadius * (1 + Swelling));
        descent.Descend(MostLooks * StepsPerLook, 0, stop);
        descent.Read(relaxed);
        descent.Stress(strains);
        var leftOver = Enumerable
            .Range(0, layout.Length)
            .OrderBy(k => strains[k])
            .Where(k => !TryPlace(relaxed[k]))
            .ToList();
        foreach (var k in leftOver)
            Insert(relaxed[k], mayEvict: false, random, stop);
    }

    /// <summary>Tries one vacancy.</summary>
    public void Move(SiteSet sites, SeededRandom random, CancellationToken stop)
    {
        var samples = 1 + random.Below(MostSamples);
        var best = (Crowding: double.MaxValue, Place: default(Point));
        for (var k = 0; k < samples; k++)
        {
            var place = sites.Places[random.Below(sites.Places.Length)];
            var crowding = Board.Crowding(place);
            best = crowding < best.Crowding ? (crowding, place) : best;
        }

        ownWork += SetUpWork * samples;
        Insert(best.Place, mayEvict: true, random, stop);
    }

    /// <summary>
    /// How many times too large the board takes a radius. On the globe its distances are off by the square of the angle
    /// that they span; in the plane an exact fit gets through.
    /// </summary>
    private static double Leeway(Arena arena, double outerRadius)
    {
        if (arena.Field is null)
            return 1 - 4e-10;

        var bounds = arena.Region.Bounds;
        var parallel =
            arena.Chart.Offset
            / Math.Tau
            / Math.Max(arena.Chart.Scale(new(0, bounds.Top)), arena.Chart.Scale(new(0, bounds.Bottom)));
        var angle = 2 * outerRadius * arena.Problem.Speed.Value / parallel;
        return 1 + Math.Min(angle * angle / 7, 0.2) + 1e-7;
    }

    private void Insert(Point place, bool mayEvict, SeededRandom random, CancellationToken stop)
    {
        if (TryPlace(place))
            return;

        Gather(place, random.Within(PatchReach));
        if (Relaxes(stop) && Commit())
            return;
        if (!mayEvict || movable == 1)
            return;

        // The newcomer is first, and stays. Of the others the most strained tends to go.
        Lanes.Reserve(ref stress, patch.Count);
        descent.Stress(stress);
        var evicted = Enumerable.Range(1, movable - 1).MaxBy(k => stress[k] * random.Next());
        descent.Read(CollectionsMarshal.AsSpan(patch)[..movable]);
        patch.RemoveAt(evicted);
        movable--;
        if (Relaxes(stop))
            Commit();
    }

    private void Gather(Point place, double reach)
    {
        var spacing = Board.Spacing / arena.SlownessAt(place);
        Board.Near(place, (reach + RingDepth) * spacing, near);
        near.RemoveAll(Board.IsFixed);
        lifted.Clear();
        lifted.AddRange(near.Where(IsFree));
        patch.Clear();
        patch.Add(place);
        patch.AddRange(lifted.Concat(near.Where(slot => !IsFree(slot))).Select(slot => Board[slot]));
        movable = 1 + lifted.Count;
        ownWork += SetUpWork * patch.Count;

        bool IsFree(int slot) => (Board[slot] - place).Length <= reach * spacing;
    }

    /// <summary>Whether the patch comes near enough to rest that it may be a packing.</summary>
    private bool Relaxes(CancellationToken stop)
    {
        descent.Load(CollectionsMarshal.AsSpan(patch), movable, outerRadius * (1 + Swelling));
        var before = double.MaxValue;
        for (var look = 0; look < MostLooks; look++)
        {
            var atRest = descent.Descend(StepsPerLook, 0, stop);
            var energy = descent.Enthalpy;
            if (atRest || energy < Swelling * Swelling / 4 || energy > MostLooksAhead * (before - energy))
                break;

            before = energy;
        }

        return descent.Enthalpy < 4 * movable * Swelling * Swelling;
    }

    /// <summary>Puts the relaxed patch on the board in place of the old one, if it keeps every distance.</summary>
    private bool Commit()
    {
        var moved = new Point[movable];
        descent.Read(moved);
        ownWork += 4 * SetUpWork * movable;
        var earlier = lifted.ConvertAll(slot => Board[slot]);
        lifted.ForEach(Board.Lift);
        List<int> added = [];
        foreach (var place in moved)
        {
            if (arena.Land.Confine(place, clearance) is not { } confined || Board.Crowding(confined) > 0)
                break;

            added.Add(Board.Add(confined));
        }

        if (added.Count == moved.Length)
            return true;

        added.ForEach(Board.Lift);
        lifted.Clear();
        lifted.AddRange(earlier.Select(Board.Add));
        return false;
    }
}
