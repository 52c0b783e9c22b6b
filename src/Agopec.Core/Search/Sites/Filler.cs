using System.Runtime.InteropServices;
using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;

namespace Agopec.Core.Search.Sites;

/// <summary>
/// Adds centres to an <see cref="Occupancy"/>, making room for each with the springs: the centres around it relax,
/// inside a frozen ring. If no room can be made, another may give way, which moves the gaps about until they add up.
/// The occupancy is a packing at all times.
/// </summary>
internal sealed class Filler
{
    /// <summary>
    /// The springs' circles are this share too large, so that they come clear of each other before they are quite at
    /// rest. More fails on tight fits, and less takes longer.
    /// </summary>
    public const double Inflation = 5e-4;

    /// <summary>How far around a new centre the others move, in spacings.</summary>
    private static readonly ValueRange PatchReach = new(1.5, 3.5);

    /// <summary>The depth of the frozen ring beyond them, in spacings.</summary>
    private const double RingDepth = 1.4;

    /// <summary>A vacancy is the least crowded of up to this many sites.</summary>
    private const int MostSamples = 40;

    /// <summary>How a patch relaxes. It must lose nearly all of its energy for the new centre to fit.</summary>
    private static readonly HopefulDescent Descent = new(
        StepsPerLook: 6,
        MostLooks: 40,
        MostLooksAhead: 10,
        RestingForce: 0
    )
    {
        LowEnough = Inflation * Inflation / 4,
    };

    /// <summary>The work of setting a patch up, for each centre in it.</summary>
    private const int SetUpWork = 20;

    private readonly Domain domain;
    private readonly Lbfgs<Springs> minimiser;
    private readonly double outerRadius;
    private readonly double clearance;
    private readonly List<int> near = [];
    private readonly List<int> removed = [];
    private readonly List<Point> patch = [];
    private double[] stress = [];
    private int movable;
    private long ownWork;

    public Filler(Springs springs, double outerRadius, double leeway, int expected)
    {
        domain = springs.Domain;
        minimiser = new(springs);
        this.outerRadius = outerRadius * leeway;
        clearance = Math.Max(0, domain.Clearance(this.outerRadius));
        Occupancy = new(domain, 2 * this.outerRadius, expected);
        springs.Unit = outerRadius;
        springs.Pressure = 10 * Inflation;
        springs.HoldsRadius = true;
        springs.BoundaryPenalty.Inset = Inflation / 2;
        ownWork = -springs.Work;
    }

    public Occupancy Occupancy { get; }
    public long Work => minimiser.Energy.Work + ownWork;

    /// <summary>Takes a centre as it is, if it keeps its distances.</summary>
    public bool TryPlace(Point place)
    {
        if (
            Occupancy.Crowding(place) > 0
            || domain.Feasible.Confine(place, clearance) is not { } confined
            || (confined != place && Occupancy.Crowding(confined) > 0)
        )
        {
            return false;
        }

        Occupancy.Add(confined);
        return true;
    }

    /// <summary>Takes as many centres of a layout as can be made to fit, though it may be a little too tight.</summary>
    public void Absorb(Point[] layout, SeededRandom random, CancellationToken stop)
    {
        if (layout.Length == 0)
            return;

        var strains = new double[layout.Length];
        Point[] relaxed = [.. layout];
        minimiser.Load(layout, layout.Length, outerRadius * (1 + Inflation));
        minimiser.Descend(Descent.MostLooks * Descent.StepsPerLook, 0, stop);
        minimiser.Read(relaxed);
        minimiser.Stress(strains);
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
            var crowding = Occupancy.Crowding(place);
            best = crowding < best.Crowding ? (crowding, place) : best;
        }

        ownWork += SetUpWork * samples;
        Insert(best.Place, mayEvict: true, random, stop);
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
        minimiser.Stress(stress);
        var evicted = Enumerable.Range(1, movable - 1).MaxBy(k => stress[k] * random.Next());
        minimiser.Read(CollectionsMarshal.AsSpan(patch)[..movable]);
        patch.RemoveAt(evicted);
        movable--;
        if (Relaxes(stop))
            Commit();
    }

    private void Gather(Point place, double reach)
    {
        var spacing = Occupancy.Spacing / domain.SlownessAt(place);
        Occupancy.Near(place, (reach + RingDepth) * spacing, near);
        near.RemoveAll(Occupancy.IsFixed);
        removed.Clear();
        removed.AddRange(near.Where(IsFree));
        patch.Clear();
        patch.Add(place);
        patch.AddRange(removed.Concat(near.Where(slot => !IsFree(slot))).Select(slot => Occupancy[slot]));
        movable = 1 + removed.Count;
        ownWork += SetUpWork * patch.Count;

        bool IsFree(int slot) => (Occupancy[slot] - place).Length <= reach * spacing;
    }

    /// <summary>Whether the patch comes near enough to rest that it may be a packing.</summary>
    private bool Relaxes(CancellationToken stop)
    {
        minimiser.Load(CollectionsMarshal.AsSpan(patch), movable, outerRadius * (1 + Inflation));
        return Descent.Relax(minimiser, cutoff: 0, stop) < 4 * movable * Inflation * Inflation;
    }

    /// <summary>
    /// Puts the relaxed patch into the occupancy in place of the old one, if it keeps every distance.
    /// </summary>
    private bool Commit()
    {
        var moved = new Point[movable];
        minimiser.Read(moved);
        ownWork += 4 * SetUpWork * movable;
        var earlier = removed.ConvertAll(slot => Occupancy[slot]);
        removed.ForEach(Occupancy.Remove);
        List<int> added = [];
        foreach (var place in moved)
        {
            if (domain.Feasible.Confine(place, clearance) is not { } confined || Occupancy.Crowding(confined) > 0)
                break;

            added.Add(Occupancy.Add(confined));
        }

        if (added.Count == moved.Length)
            return true;

        added.ForEach(Occupancy.Remove);
        removed.Clear();
        removed.AddRange(earlier.Select(Occupancy.Add));
        return false;
    }
}
