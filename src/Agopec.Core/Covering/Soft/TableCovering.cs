using Agopec.Core.Covering.Samples;
using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Covering.Soft;

/// <summary>
/// Basin hopping of a soft covering on a table of sites, in rounds whose circles come ever nearer to covering. A hop
/// moves a centre that is little needed to land that is reached late, or shakes the centres around such land. Only the
/// centres nearby relax.
/// </summary>
/// <remarks>The state's level counts the rounds, and its leader has the radius that hard circles would need.</remarks>
internal sealed class TableCovering(CoveringTable table, int count, double effort)
{
    /// <summary>For each round, the share by which the soft circles are smaller than hard ones would be.</summary>
    private static readonly double[] Shortfalls = [0.16, 0.11, 0.07];

    /// <summary>The tiles that a round looks at, for each centre and each unit of effort.</summary>
    private const double WorkPerCentre = 250_000;

    /// <summary>More centres than this get the work of this many.</summary>
    private const int ManyCentres = 200;

    /// <summary>The share of hops that move a centre elsewhere.</summary>
    private const double RelocationShare = 0.6;

    /// <summary>The centres that relax around each place that a hop disturbs.</summary>
    private const int PatchCentres = 8;

    /// <summary>In radii, how far centres are shaken.</summary>
    private static readonly ValueRange ShakeSize = new(0.3, 1.1);

    /// <summary>A hop may raise the energy by up to this many times the mean energy of a centre.</summary>
    private const double Allowance = 0.7;

    /// <summary>The steps in which a whole layout relaxes.</summary>
    private const int SettlingSteps = 60;

    /// <summary>The steps in which it relaxes after a hop that is kept.</summary>
    private const int StepsAfterHop = 5;

    /// <summary>The most times that the soft circles are resized to a round's shortfall.</summary>
    private const int MostResizings = 5;

    /// <summary>How a patch relaxes.</summary>
    private static readonly HopefulDescent Descent = new(
        StepsPerLook: 5,
        MostLooks: 8,
        MostLooksAhead: 4,
        RestingForce: 1e-3
    );

    private readonly Domain domain = table.Domain;
    private readonly Lbfgs<LateSamples> minimiser = new(new(table) { Pressure = 1 });

    public static bool HasEnded(CoverState state) => state.Compression.Level == Shortfalls.Length;

    /// <summary>The first state, from centres that cover within about a radius.</summary>
    public static CoverState From(CoverState state, Point[] centres, double radius) =>
        state.Entering(Stage.Hop) with
        {
            Leader = new(centres, radius, 0),
            LengthScale = radius,
        };

    /// <summary>One round of hops.</summary>
    public CoverState Hopped(CoverState state, SeededRandom random, CancellationToken stop)
    {
        var energy = minimiser.Energy;
        energy.Reader.Stop = stop;
        var level = state.Compression.Level;
        var end = energy.Work + WorkPerCentre * effort * Math.Min(count, ManyCentres);
        var current = Resized(state.Leader!.Centres, state.LengthScale, Shortfalls[level], stop);
        var best = current;
        while (energy.Work < end && current.Late.Length > 0)
        {
            current = Hop(current, random, stop);
            if (current.Energy >= best.Energy)
                continue;
            if (current.HardRadius * (1 - Shortfalls[level] / 2) < energy.Unit)
                current = Resized(current.Centres, current.HardRadius, Shortfalls[level], stop);
            best = current;
        }

        return state with
        {
            Leader = new(Array.ConvertAll(best.Centres, domain.Sites.Nearest), best.HardRadius, 0),
            LengthScale = best.HardRadius,
            Compression = state.Compression with { Level = level + 1 },
        };
    }

    /// <summary>
    /// Brings soft circles to rest at a radius that is short of what hard ones would need by about a share.
    /// </summary>
    private SoftLayout Resized(Point[] centres, double hardRadius, double shortfall, CancellationToken stop)
    {
        for (var resizings = 1; ; resizings++)
        {
            minimiser.Energy.Unit = Math.Min(hardRadius, table.Sites.Horizon) * (1 - shortfall);
            var settled = Settled(centres, SettlingSteps, stop);
            if (resizings == MostResizings || Math.Abs(settled.HardRadius / hardRadius - 1) < shortfall / 5)
                return settled;
            (centres, hardRadius) = (settled.Centres, settled.HardRadius);
        }
    }

    private SoftLayout Settled(Point[] start, int steps, CancellationToken stop)
    {
        var (centres, stress) = (new Point[count], new double[count]);
        var energy = minimiser.Energy;
        minimiser.Load(start, count, energy.Unit);
        minimiser.Descend(steps, Descent.RestingForce, stop);
        minimiser.Read(centres);
        minimiser.Stress(stress);

        var radiusTicks = energy.Unit * table.Sites.TicksPerTime;
        List<int> late = [];
        var (sum, squares, latest) = (0.0, 0.0, 0.0);
        for (var site = 0; site < energy.Ticks.Length; site++)
        {
            latest = double.MaxNative(latest, energy.Ticks[site]);
            if (energy.Ticks[site] / radiusTicks - 1 is not (> 0 and var lateness))
                continue;
            late.Add(site);
            (sum, squares) = (sum + lateness, squares + lateness * lateness);
        }

        // Over a peak that is a cone, the mean lateness weighted by itself is half of the peak's.
        latest /= table.Sites.TicksPerTime;
        var hardRadius = sum > 0 ? Math.Min(latest, energy.Unit * (1 + 2 * squares / sum)) : latest;
        int[] leastNeededFirst = [.. Enumerable.Range(0, count).OrderBy(centre => stress[centre])];
        return new(centres, minimiser.Enthalpy, hardRadius, latest, [.. late], leastNeededFirst);
    }

    private SoftLayout Hop(SoftLayout current, SeededRandom random, CancellationToken stop)
    {
        var target = table.Sites.Grid.Places[current.Late[random.Below(current.Late.Length)]];
        var moved = current.LeastNeededFirst[random.LowRank(count)];
        var relocates = random.Chance(RelocationShare);
        int[] patch = relocates
            ? [.. Near(current.Centres, current.Centres[moved]).Prepend(moved).Union(Near(current.Centres, target))]
            : [.. Near(current.Centres, target)];
        Point[] trial = [.. patch.Union(Enumerable.Range(0, count)).Select(centre => current.Centres[centre])];
        if (relocates)
            trial[0] = domain.Sites.Nearest(target);
        else
            Shake(trial.AsSpan(0, 1 + random.Below(patch.Length)), random);

        var cutoff = current.Energy * (1 + Allowance * random.Next() / count);
        minimiser.Load(trial, patch.Length, minimiser.Energy.Unit);
        if (Descent.Relax(minimiser, cutoff, stop) >= cutoff)
            return current;

        // Land beyond the horizon pulls at no centre, and a small piece of it costs little, so none may be left there.
        minimiser.Read(trial);
        var next = Settled(trial, StepsAfterHop, stop);
        return next.Latest >= table.Sites.Horizon * (1 - 1e-3) && next.Latest > current.Latest ? current : next;
    }

    private IEnumerable<int> Near(Point[] centres, Point place) =>
        Enumerable.Range(0, count).OrderBy(centre => (centres[centre] - place).LengthSquared).Take(PatchCentres);

    private void Shake(Span<Point> shaken, SeededRandom random)
    {
        var size = random.Within(ShakeSize) * minimiser.Energy.Unit;
        foreach (ref var centre in shaken)
            centre += size / Math.Max(domain.SlownessAt(centre), 0.5 / domain.TypicalSpeed) * random.InDisc();
    }

    /// <summary>A soft covering at rest.</summary>
    /// <param name="Centres">Its centres.</param>
    /// <param name="Energy">Its energy.</param>
    /// <param name="HardRadius">About the radius that hard circles would need.</param>
    /// <param name="Latest">The time of the sample that is reached last.</param>
    /// <param name="Late">The samples that are reached too late.</param>
    /// <param name="LeastNeededFirst">The centres, in the order of their stress.</param>
    private sealed record SoftLayout(
        Point[] Centres,
        double Energy,
        double HardRadius,
        double Latest,
        int[] Late,
        int[] LeastNeededFirst
    );
}
