namespace Agopec.Core.Search.Compression;

/// <summary>
/// Basin hopping: disturb a layout, relax it, and keep the result if its enthalpy is low enough. A hop that is plainly
/// not getting there is dropped early. In a large layout many hops relax only a patch around the change.
/// </summary>
internal sealed class BasinHopping(Lbfgs<Springs> minimiser, int count, HopTuning tuning)
{
    /// <summary>A layout is at rest when the typical force on a circle is this share of the pressure.</summary>
    private const double RestingForce = 3e-3;

    /// <summary>The steps between two looks at how a relaxation is going.</summary>
    private const int StepsPerLook = 15;

    /// <summary>
    /// A hop is dropped if, at its present rate, it would need more looks than this to get under the cutoff.
    /// </summary>
    private const double MostLooksAhead = 12;

    /// <summary>In units of pressure² × count: a fall between two looks that is too small to go on for.</summary>
    private const double LeastFall = 1e-5;

    /// <summary>The steps of relaxation that one hop may take.</summary>
    private static readonly StepAllowance HopSteps = new(Work: 1e7, Least: 150, Most: 3000);

    /// <summary>The steps in which the whole layout relaxes after its patches have.</summary>
    private static readonly StepAllowance StepsAfterPatches = new(Work: 5e6, Least: 60, Most: 300);

    private readonly Springs springs = minimiser.Energy;
    private readonly Moves moves = new(minimiser, count, tuning);
    private readonly Annealer annealer = new(minimiser.Energy);
    private readonly Point[] trial = new Point[count];
    private readonly int[] members = new int[count];
    private long patchWork;

    /// <summary>The symmetry that every hop keeps, if there is one. Annealing would lose it, and is left out.</summary>
    public Orbits? Orbits { get; set; }

    public long Work => springs.Work + moves.Work + patchWork;

    /// <summary>
    /// Forgets what was found out about the last layout, so that what follows depends on the arguments alone.
    /// </summary>
    public void Forget() => moves.Forget();

    public bool IsInside(ReadOnlySpan<Point> centres)
    {
        foreach (var centre in centres)
        {
            if (!springs.Boundary.Contains(centre))
                return false;
        }

        return true;
    }

    /// <summary>Relaxes these centres at the present pressure.</summary>
    public Layout Settle(Point[] centres, double radius, int steps, CancellationToken stop)
    {
        minimiser.Load(centres, count, radius);
        for (var taken = 0; taken < steps; taken += 2 * StepsPerLook)
        {
            if (minimiser.Descend(Math.Min(steps, 2 * StepsPerLook), RestingForce, stop))
                break;
        }

        return Reached();
    }

    /// <summary>
    /// The layout after a hop that raises the enthalpy by less than <paramref name="allowance"/>; else the same one.
    /// </summary>
    public Layout Hop(Layout layout, double allowance, SeededRandom random, CancellationToken stop)
    {
        var patchesSuit = count >= tuning.PatchesFrom && springs.Pressure >= tuning.FirmPressure;
        var inPatches = count > tuning.OnlyPatchesAbove || (patchesSuit && random.Chance(tuning.PatchShare));
        var next = inPatches
            ? HopInPatches(layout, allowance, random, stop)
            : HopWhole(layout, allowance, random, stop);
        var cutoff = layout.Enthalpy + allowance * (inPatches ? count / tuning.CirclesPerAllowance : 1);
        return next?.Enthalpy < cutoff && IsInside(next.Centres) ? next : layout;
    }

    private Layout? HopWhole(Layout layout, double allowance, SeededRandom random, CancellationToken stop)
    {
        var pressure = springs.Pressure;
        var draw = Orbits is null ? random.Next() : random.Between(tuning.AnnealBelow, 1);
        layout.Centres.CopyTo(trial, 0);
        Disturb(layout, draw, random, stop);
        Orbits?.Restore(springs.Domain, layout.Centres, trial);

        springs.Pressure = pressure;
        minimiser.Load(trial, count, layout.Radius);
        if (pressure < tuning.FirmPressure && draw < tuning.PrecompressBelow)
        {
            springs.Pressure = 2 * tuning.FirmPressure;
            minimiser.Descend(tuning.PrecompressSteps, RestingForce, stop);
            springs.Pressure = pressure;
        }

        return RelaxesBelow(layout.Enthalpy + allowance, stop) ? Reached() : null;
    }

    /// <summary>Makes the move that <paramref name="draw"/> picks, on <see cref="trial"/>.</summary>
    private void Disturb(Layout layout, double draw, SeededRandom random, CancellationToken stop)
    {
        if (draw < tuning.AnnealBelow && count >= tuning.AnnealFrom && springs.Pressure >= tuning.FirmPressure)
        {
            var hottest = random.Within(tuning.AnnealTemperature);
            springs.Pressure = random.Within(tuning.AnnealPressure);
            var ticks = (int)
                Math.Min(random.Skewed(tuning.LeastTicks, tuning.TickSpread), tuning.MostAnnealWork / count);
            annealer.Anneal(trial, layout.Radius, ticks, hottest, tuning.AnnealCooling * hottest, random, stop);
        }
        else if (draw < tuning.VacancyBelow)
        {
            var (circle, place) = moves.IntoVacancy(layout, random);
            trial[circle] = place;
        }
        else if (draw < tuning.SlideBelow)
        {
            moves.Slide(layout, trial, random);
        }
        else if (draw < tuning.LocalShakeBelow)
        {
            var fault = moves.Fault(layout, random);
            moves.Shake(
                trial,
                fault,
                random.Within(tuning.LocalShakeReach),
                random.Within(tuning.LocalShakeSize),
                random
            );
        }
        else
        {
            moves.Shake(trial, trial[0], double.PositiveInfinity, random.Within(tuning.WholeShakeSize), random);
        }
    }

    /// <summary>Many hops of patches; then the whole is relaxed.</summary>
    private Layout HopInPatches(Layout layout, double allowance, SeededRandom random, CancellationToken stop)
    {
        Point[] centres = [.. layout.Centres];
        var patches = Math.Min(count / tuning.CirclesPerPatch, tuning.MostPatches);
        for (var patch = 0; patch < patches; patch++)
            HopPatch(layout, centres, allowance, random, stop);
        return Settle(centres, layout.Radius, (int)StepsAfterPatches.For(count), stop);
    }

    /// <summary>
    /// One hop at a fixed radius and with all but a patch frozen. If it is kept, it changes <paramref name="centres"/>.
    /// </summary>
    private void HopPatch(Layout layout, Point[] centres, double allowance, SeededRandom random, CancellationToken stop)
    {
        var fillsVacancy = random.Chance(tuning.PatchVacancyChance);
        var (circle, place) = fillsVacancy ? moves.IntoVacancy(layout, random) : (-1, moves.Fault(layout, random));
        var (movable, total) = GatherPatch(centres, fillsVacancy ? centres[circle] : place, place);
        if (movable == total || movable == 0)
            return;

        var patch = trial.AsSpan(0, total);
        var free = trial.AsSpan(0, movable);
        minimiser.Load(patch, movable, layout.Radius);
        minimiser.Descend(3, RestingForce, stop);
        var cutoff = minimiser.Enthalpy + allowance * random.Next();
        if (fillsVacancy)
            free[members.AsSpan(0, movable).IndexOf(circle)] = place;
        else
        {
            moves.Shake(
                free,
                place,
                random.Within(tuning.PatchShakeReach),
                random.Within(tuning.PatchShakeSize),
                random
            );
        }

        minimiser.Load(patch, movable, layout.Radius);
        if (!RelaxesBelow(cutoff, stop))
            return;
        minimiser.Read(free);
        if (!IsInside(free))
            return;
        for (var k = 0; k < movable; k++)
            centres[members[k]] = free[k];
    }

    private bool RelaxesBelow(double cutoff, CancellationToken stop)
    {
        var looks = (int)Math.Ceiling(HopSteps.For(springs.Count) / StepsPerLook);
        var descent = new HopefulDescent(StepsPerLook, looks, MostLooksAhead, RestingForce)
        {
            LeastFall = LeastFall * springs.Pressure * springs.Pressure * count,
        };
        return descent.Relax(minimiser, cutoff, stop) < cutoff;
    }

    private Layout Reached()
    {
        var centres = new Point[count];
        minimiser.Read(centres);
        return new(centres, minimiser.Extent, minimiser.Enthalpy);
    }

    /// <summary>
    /// Copies into <see cref="trial"/> the circles near either place, and after them the ring that holds them in.
    /// </summary>
    private (int Movable, int Total) GatherPatch(Point[] centres, Point first, Point second)
    {
        var firstScale = 1 / moves.Length(first);
        var secondScale = 1 / moves.Length(second);
        var ringSquared = tuning.RingReach * tuning.RingReach;
        var patchSquared = tuning.PatchReach * tuning.PatchReach;
        var movable = 0;
        var total = 0;
        for (var circle = 0; circle < count; circle++)
        {
            var fromFirst = (firstScale * (centres[circle] - first)).LengthSquared;
            var fromSecond = (secondScale * (centres[circle] - second)).LengthSquared;
            var squared = double.MinNative(fromFirst, fromSecond);
            if (squared > ringSquared)
                continue;
            members[total] = circle;
            if (squared < patchSquared)
            {
                members[total] = members[movable];
                members[movable] = circle;
                movable++;
            }

            total++;
        }

        for (var k = 0; k < total; k++)
            trial[k] = centres[members[k]];
        patchWork += count / 8;
        return (movable, total);
    }
}
