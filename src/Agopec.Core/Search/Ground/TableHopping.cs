using System.Runtime.InteropServices;
using Agopec.Core.Search.Compression;

namespace Agopec.Core.Search.Ground;

/// <summary>
/// Basin hopping of soft circles on a table of sites. A hop moves a stressed circle to a vacancy, or shakes the circles
/// around one. Only the circles near the change in travel time relax; the others are frozen.
/// </summary>
internal sealed class TableHopping
{
    /// <summary>The share of hops that move a circle to a vacancy.</summary>
    private const double VacancyShare = 0.8;

    /// <summary>A vacancy is the least crowded of a random number of sites, up to this many for each circle.</summary>
    private const double MostSamplesPerCircle = 10;

    /// <summary>The upper limit on those sites.</summary>
    private const int MostSamples = 2_000;

    /// <summary>The circles that relax around each place that a hop disturbs.</summary>
    private const int PatchCircles = 12;

    /// <summary>In radii: a patch spreads from a circle to those that are at most this far from touching it.</summary>
    private const double NearGap = 0.15;

    /// <summary>How many of those are shaken.</summary>
    private static readonly ValueRange ShakenCircles = new(2, 12);

    /// <summary>In radii, how far they are shaken.</summary>
    private static readonly ValueRange ShakeSize = new(0.3, 1.1);

    /// <summary>A hop may raise the energy by up to this many times the mean energy of a circle.</summary>
    private const double Allowance = 2;

    /// <summary>The steps in which a whole layout relaxes.</summary>
    private const int SettlingSteps = 150;

    /// <summary>The steps in which it relaxes after a hop that is kept.</summary>
    private const int StepsAfterHop = 12;

    /// <summary>How a patch relaxes.</summary>
    private static readonly HopefulDescent Descent = new(
        StepsPerLook: 6,
        MostLooks: 12,
        MostLooksAhead: 8,
        RestingForce: 1e-4
    );

    private readonly TableReader reader;
    private readonly SiteGrid grid;
    private readonly TableSprings springs;
    private readonly Lbfgs<TableSprings> minimiser;
    private readonly OverlapField field;
    private readonly Occupants occupants;
    private readonly List<int> patch = [];
    private readonly List<int> near = [];
    private Point[] centres = [];

    private double[] stress = [];
    private int[] mostStressedFirst = [];
    private List<(int Other, double Overlap)>[] neighbours = [];
    private bool[] isInPatch = [];

    public TableHopping(TableReader reader, PackingTable table, Rooms rooms)
    {
        this.reader = reader;
        grid = table.Sites.Grid;
        springs = new(reader, rooms) { Pressure = 1 };
        minimiser = new(springs);
        field = new(reader, table.Radii);
        occupants = new(grid.Tiles);
    }

    public long Work => springs.Work;

    /// <summary>The layout as it stands, with the radius of the soft circles and their energy.</summary>
    public Layout Current { get; private set; } = new([], 0, 0);

    /// <summary>
    /// The radius that hard circles would reach from <see cref="Current"/>, if its springs were linear. It is the soft
    /// radius less the mean overlap, weighted by force.
    /// </summary>
    public double HardRadius { get; private set; }

    /// <summary>Begins from these centres, at rest as soft circles of this outer radius.</summary>
    public void Settle(Point[] start, double outerRadius, CancellationToken stop)
    {
        springs.Unit = outerRadius;
        field.Clear(outerRadius);
        occupants.Clear(start.Length);
        stress = new double[start.Length];
        isInPatch = new bool[start.Length];
        neighbours = [.. start.Select(_ => new List<(int, double)>())];
        Adopt([.. start], SettlingSteps, stop);
    }

    /// <summary>Tries one hop, and keeps it if the energy does not rise much.</summary>
    public void Hop(SeededRandom random, CancellationToken stop)
    {
        var stressed = mostStressedFirst[random.LowRank(centres.Length)];
        var samples = (int)
            Math.Min(MostSamples, 1 + MostSamplesPerCircle * centres.Length * random.Next() * random.Next());
        var vacancy = random.Chance(VacancyShare) ? field.Vacancy(samples, 1, random) : SiteGrid.None;
        var movable = Gather(stressed, vacancy);
        Point[] trial = [.. patch.Select(circle => centres[circle])];
        var cutoff = PatchEnergy(movable) + Allowance * Current.Enthalpy / centres.Length * random.Next();

        if (vacancy == SiteGrid.None)
            Shake(trial.AsSpan(0, Math.Min(movable, (int)random.Within(ShakenCircles))), random);
        else
            trial[0] = grid.Places[vacancy];
        minimiser.Load(trial, movable, springs.Unit);
        if (Descent.Relax(minimiser, cutoff, stop) >= cutoff)
            return;

        minimiser.Read(trial);
        Point[] next = [.. centres];
        for (var k = 0; k < movable; k++)
            next[patch[k]] = trial[k];
        Adopt(next, StepsAfterHop, stop);
    }

    private void Shake(Span<Point> shaken, SeededRandom random)
    {
        var domain = reader.Table.Graph.Paths.Domain;
        var size = random.Within(ShakeSize) * springs.Unit;
        foreach (ref var centre in shaken)
            centre += size / Math.Max(domain.SlownessAt(centre), 0.5 / domain.TypicalSpeed) * random.InDisc();
    }

    /// <summary>Relaxes all circles from these centres, and makes them the current layout.</summary>
    private void Adopt(Point[] next, int steps, CancellationToken stop)
    {
        minimiser.Load(next, next.Length, springs.Unit);
        minimiser.Descend(steps, Descent.RestingForce, stop);
        minimiser.Read(next);
        minimiser.Stress(stress);
        centres = next;
        Current = new(next, springs.Unit, minimiser.Enthalpy);
        HardRadius = springs.Unit * (springs.Push > 0 ? 1 - minimiser.Enthalpy / springs.Push : 1);
        mostStressedFirst = [.. Enumerable.Range(0, next.Length).OrderByDescending(circle => stress[circle])];
        Array.ForEach(neighbours, list => list.Clear());
        foreach (var (one, other, overlap) in springs.NearPairs)
        {
            neighbours[one].Add((other, overlap));
            neighbours[other].Add((one, overlap));
        }

        for (var circle = 0; circle < next.Length; circle++)
        {
            var site = grid.Nearest(next[circle]);
            if (site == occupants[circle])
                continue;
            if (occupants[circle] != SiteGrid.None)
                field.Add(occupants[circle], -1);
            field.Add(site, 1);
            occupants.Put(circle, site);
        }
    }

    /// <summary>
    /// Lists the circles near a stressed one and near a vacancy, and after them the circles that hold those in. Returns
    /// the number of the former.
    /// </summary>
    private int Gather(int stressed, int vacancy)
    {
        patch.ForEach(circle => isInPatch[circle] = false);
        patch.Clear();
        Take(stressed);
        Grow(0, PatchCircles);
        if (vacancy != SiteGrid.None)
        {
            var before = patch.Count;
            occupants.Within(reader[vacancy], field.SpacingTicks, near);
            near.ForEach(Take);
            Grow(before, before + PatchCircles);
        }

        var movable = patch.Count;
        for (var k = 0; k < movable; k++)
        {
            foreach (var (other, _) in neighbours[patch[k]])
                Take(other);
        }

        if (vacancy != SiteGrid.None)
        {
            occupants.Within(reader[vacancy], SiteRow.Horizon, near);
            near.ForEach(Take);
        }

        return movable;
    }

    /// <summary>
    /// The energy of all springs that act on the first circles of the patch, which are those that move.
    /// </summary>
    private double PatchEnergy(int movable)
    {
        var moving = CollectionsMarshal.AsSpan(patch)[..movable];
        var energy = 0.0;
        foreach (var circle in moving)
        {
            // A circle's stress holds half of each of its pairs' energy.
            energy += stress[circle];
            foreach (var (other, overlap) in neighbours[circle])
                energy += overlap > 0 && !moving.Contains(other) ? overlap * overlap / 2 : 0;
        }

        return energy;
    }

    /// <summary>A breadth-first search from the patch's circles from one on, until it has this many.</summary>
    private void Grow(int first, int most)
    {
        for (var k = first; k < patch.Count && patch.Count < most; k++)
        {
            foreach (var (other, overlap) in neighbours[patch[k]])
            {
                if (overlap > -NearGap && patch.Count < most)
                    Take(other);
            }
        }
    }

    private void Take(int circle)
    {
        if (!isInPatch[circle])
            patch.Add(circle);
        isInPatch[circle] = true;
    }
}
