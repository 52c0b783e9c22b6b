namespace Agopec.Core.Search.Compression;

/// <summary>
/// Basin hopping: disturb a layout, relax it, and keep the result if its enthalpy is low enough. A hop that is
/// plainly not getting there is dropped early. In a large layout many hops relax only a patch around the change.
/// </summary>
internal sealed class Hopper(Lbfgs descent, int count)
{
    private const double Tolerance = 3e-3;

    /// <summary>The steps between two looks at how a relaxation is going.</summary>
    private const int Stretch = 15;

    /// <summary>Below this pressure a disturbance would only blow the packing up, so a higher one presses it home first.</summary>
    private const double Firm = 0.01;

    /// <summary>In radii: how far the circles of a patch are free, and how far the frozen ring around them goes.</summary>
    private const double PatchReach = 8,
        RingReach = 11.5;

    private readonly Springs springs = descent.Springs;
    private readonly Moves moves = new(descent, count);
    private readonly Annealer annealer = new(descent.Springs);
    private readonly Point[] trial = new Point[count];
    private readonly int[] members = new int[count];
    private long gathering;

    public long Work => springs.Work + moves.Work + gathering;

    /// <summary>Forgets what was found out about the last layout, so that what follows depends on the arguments alone.</summary>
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
        descent.Load(centres, count, radius);
        for (var taken = 0; taken < steps && !descent.Descend(Math.Min(steps, 2 * Stretch), Tolerance, stop); )
            taken += 2 * Stretch;
        return Reached();
    }

    /// <summary>The layout after a hop that raises the enthalpy by less than <paramref name="allowance"/>; else the same one.</summary>
    public Layout Hop(Layout layout, double allowance, Dice dice, CancellationToken stop)
    {
        var inPatches = count > 5000 || (count >= 400 && springs.Pressure >= Firm && dice.Chance(0.4));
        var next = inPatches ? HopInPatches(layout, allowance, dice, stop) : HopWhole(layout, allowance, dice, stop);
        return next?.Enthalpy < layout.Enthalpy + allowance * (inPatches ? count / 200.0 : 1) && IsInside(next.Centres)
            ? next
            : layout;
    }

    private Layout? HopWhole(Layout layout, double allowance, Dice dice, CancellationToken stop)
    {
        var (pressure, kind) = (springs.Pressure, dice.Next());
        layout.Centres.CopyTo(trial, 0);
        if (kind < 0.17 && count >= 30 && pressure >= Firm)
        {
            // Hard discs melt at a temperature of about 0.055 times the pressure, in these units.
            var hottest = dice.Between(0.025, 0.052);
            springs.Pressure = dice.Between(0.06, 0.2);
            var ticks = (int)Math.Min(150 + 2400 * dice.Next() * dice.Next(), 3e6 / count);
            annealer.Anneal(trial, layout.Radius, ticks, hottest, 0.4 * hottest, dice, stop);
        }
        else if (kind < 0.5)
        {
            var (circle, place) = moves.IntoVacancy(layout, dice);
            trial[circle] = place;
        }
        else if (kind < 0.8)
        {
            moves.Slide(layout, trial, dice);
        }
        else if (kind < 0.88)
        {
            moves.Shake(trial, moves.Fault(layout, dice), dice.Between(3, 8), dice.Between(0.5, 1.3), dice);
        }
        else
        {
            moves.Shake(trial, trial[0], double.PositiveInfinity, dice.Between(0.15, 0.9), dice);
        }

        springs.Pressure = pressure;
        descent.Load(trial, count, layout.Radius);
        if (pressure < Firm && kind < 0.94)
        {
            springs.Pressure = 2 * Firm;
            descent.Descend(40, Tolerance, stop);
            springs.Pressure = pressure;
        }

        return Reaches(layout.Enthalpy + allowance, stop) ? Reached() : null;
    }

    /// <summary>Many hops of patches, each at a fixed radius and with all else frozen; then the whole is relaxed.</summary>
    private Layout HopInPatches(Layout layout, double allowance, Dice dice, CancellationToken stop)
    {
        Point[] centres = [.. layout.Centres];
        for (var hop = 0; hop < Math.Min(count / 20, 400); hop++)
        {
            var (circle, place) = dice.Chance(0.6) ? moves.IntoVacancy(layout, dice) : (-1, moves.Fault(layout, dice));
            var (movable, total) = Patch(centres, circle < 0 ? place : centres[circle], place);
            if (movable == total || movable == 0)
                continue;
            descent.Load(trial.AsSpan(0, total), movable, layout.Radius);
            descent.Descend(3, Tolerance, stop);
            var bar = descent.Enthalpy + allowance * dice.Next();
            if (circle < 0)
                moves.Shake(trial.AsSpan(0, movable), place, dice.Between(2.5, 5), dice.Between(0.6, 1.4), dice);
            else
                trial[members.AsSpan(0, movable).IndexOf(circle)] = place;
            descent.Load(trial.AsSpan(0, total), movable, layout.Radius);
            if (!Reaches(bar, stop))
                continue;
            descent.Read(trial.AsSpan(0, movable));
            for (var k = IsInside(trial.AsSpan(0, movable)) ? 0 : movable; k < movable; k++)
                centres[members[k]] = trial[k];
        }

        return Settle(centres, layout.Radius, (int)Math.Clamp(5e6 / count, 60, 300), stop);
    }

    /// <summary>Relaxes until the layout is at rest, or until the rate at which it still falls could not bring it under the bar.</summary>
    private bool Reaches(double bar, CancellationToken stop)
    {
        var before = double.MaxValue;
        for (
            var steps = 0;
            steps < Math.Clamp(1e7 / springs.Count, 150, 3000) && !descent.Descend(Stretch, Tolerance, stop);
            steps += Stretch
        )
        {
            var fall = before - descent.Enthalpy;
            if (
                descent.Enthalpy > bar
                    ? descent.Enthalpy - bar > 12 * fall
                    : fall < 1e-5 * springs.Pressure * springs.Pressure * count
            )
                break;
            before = descent.Enthalpy;
        }

        return descent.Enthalpy < bar;
    }

    private Layout Reached()
    {
        var centres = new Point[count];
        descent.Read(centres);
        return new(centres, descent.Radius, descent.Enthalpy);
    }

    /// <summary>Copies into <see cref="trial"/> the circles near either place, and after them the ring that holds them in.</summary>
    private (int Movable, int Total) Patch(Point[] centres, Point first, Point second)
    {
        double firstScale = 1 / moves.Length(first),
            secondScale = 1 / moves.Length(second);
        int movable = 0,
            total = 0;
        for (var i = 0; i < count; i++)
        {
            var squared = double.MinNative(
                (firstScale * (centres[i] - first)).LengthSquared,
                (secondScale * (centres[i] - second)).LengthSquared
            );
            if (squared > RingReach * RingReach)
                continue;
            members[total++] = i;
            if (squared < PatchReach * PatchReach)
                (members[total - 1], members[movable++]) = (members[movable], i);
        }

        for (var k = 0; k < total; k++)
            trial[k] = centres[members[k]];
        gathering += count / 8;
        return (movable, total);
    }
}
