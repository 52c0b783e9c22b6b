using Agopec.Core.Problems;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// Basin hopping: disturb a layout, relax it, and keep the result if its enthalpy is low enough. A hop that is
/// plainly not getting there is dropped early. In a large layout most hops relax only a patch around the change.
/// </summary>
internal sealed class Hopper(Lbfgs descent, int count)
{
    private static readonly double Tolerance = Knob.Get("TOL", 3e-3), Hope = Knob.Get("HOPE", 12), VacancyShare = Knob.Get("VAC", 0.75), PatchReach = Knob.Get("PATCH", 8), Warm = Knob.Get("WARM", 0.02);
    private static readonly int Stretch = (int)Knob.Get("STRETCH", 15);
    private readonly Arena arena = descent.Springs.Arena;
    private readonly Springs springs = descent.Springs;
    private readonly Vacancies vacancies = new(descent.Springs.Arena, descent.Springs.Boundary);
    private readonly Point[] trial = new Point[count];
    private readonly double[] stress = new double[count];
    private readonly int[] byStress = new int[count], members = new int[count];
    private Layout? surveyed;

    /// <summary>Work besides the springs' own.</summary>
    public long Work { get; private set; }

    /// <summary>Relaxes these centres at the present pressure.</summary>
    public Layout Settle(Point[] centres, double radius, int steps, CancellationToken stop)
    {
        descent.Load(centres, count, radius);
        for (var taken = 0; taken < steps && !descent.Descend(Math.Min(steps, 2 * Stretch), Tolerance, stop);)
            taken += 2 * Stretch;
        var settled = new Point[count];
        descent.Read(settled);
        return new(settled, descent.Radius, descent.Enthalpy);
    }

    /// <summary>Forgets what was found out about the last layout, so that what follows depends on the arguments alone.</summary>
    public void Forget() => surveyed = null;

    /// <summary>One hop of the whole layout. Returns the new layout if its enthalpy is below <paramref name="bar"/>.</summary>
    public Layout? Hop(Layout layout, double bar, Dice dice, CancellationToken stop)
    {
        layout.Centres.CopyTo(trial, 0);
        var pressure = springs.Pressure;
        var gentle = false;
        if (dice.Chance(VacancyShare))
        {
            var (circle, place) = VacancyMove(layout, dice);
            trial[circle] = place;
        }
        else if (dice.Chance(Knob.Local))
        {
            Survey(layout, dice);
            var focus = dice.Chance(0.5) ? trial[byStress[dice.Leading(count)]] : vacancies[dice.Leading(vacancies.Count)];
            var reach = dice.Between(3, 8) * springs.Unit / arena.SlownessAt(focus);
            var size = dice.Between(0.5, 1.3);
            for (var i = 0; i < count; i++)
                trial[i] = (trial[i] - focus).LengthSquared < reach * reach ? Shaken(trial[i], size, dice) : trial[i];
        }
        else
        {
            var size = dice.Between(Knob.Lo, Knob.Hi);
            gentle = dice.Chance(0.5);
            for (var i = 0; i < count; i++)
                trial[i] = Shaken(trial[i], size, dice);
        }

        descent.Load(trial, count, layout.Radius);
        if (pressure < Warm / 2 && !gentle)
        {
            // At a low pressure a disturbance would only blow the packing up; let a higher one press it home first.
            springs.Pressure = Warm;
            descent.Descend(40, Tolerance, stop);
            springs.Pressure = pressure;
        }

        if (!Reaches(bar, stop))
            return null;
        descent.Read(trial);
        return Array.TrueForAll(trial, springs.Boundary.Contains) ? new([.. trial], descent.Radius, descent.Enthalpy) : null;
    }

    /// <summary>This many hops of patches, at a fixed radius and with all else frozen; then the whole is relaxed.</summary>
    public Layout HopInPatches(Layout layout, int hops, double allowance, Dice dice, CancellationToken stop)
    {
        Point[] centres = [.. layout.Centres];
        for (var hop = 0; hop < hops; hop++)
        {
            var moving = dice.Chance(0.6);
            var (circle, place) = VacancyMove(layout, dice);
            var origin = moving ? centres[circle] : place = dice.Chance(0.5) ? place : centres[circle];
            var (movable, total) = Patch(centres, origin, place);
            if (movable == total || movable == 0)
                continue;
            descent.Load(trial.AsSpan(0, total), movable, layout.Radius);
            descent.Descend(3, Tolerance, stop);
            var bar = descent.Enthalpy + allowance * dice.Next();
            var (reach, size) = (dice.Between(2.5, 5) * springs.Unit / arena.SlownessAt(place), dice.Between(0.6, 1.4));
            for (var k = 0; k < movable; k++)
                trial[k] = moving ? members[k] == circle ? place : trial[k] : (trial[k] - place).LengthSquared < reach * reach ? Shaken(trial[k], size, dice) : trial[k];
            descent.Load(trial.AsSpan(0, total), movable, layout.Radius);
            if (!Reaches(bar, stop))
                continue;
            descent.Read(trial.AsSpan(0, movable));
            if (!trial.Take(movable).All(springs.Boundary.Contains))
                continue;
            for (var k = 0; k < movable; k++)
                centres[members[k]] = trial[k];
        }

        return Settle(centres, layout.Radius, 300, stop);
    }

    /// <summary>Relaxes until the layout is at rest, or until the rate at which it still falls could not bring it under the bar.</summary>
    private bool Reaches(double bar, CancellationToken stop)
    {
        var before = double.MaxValue;
        for (var steps = 0; steps < Math.Clamp(1e7 / springs.Count, 150, 3000) && !descent.Descend(Stretch, Tolerance, stop); steps += Stretch)
        {
            if (descent.Enthalpy - bar > Hope * (before - descent.Enthalpy))
                return false;
            if (descent.Enthalpy < bar && before - descent.Enthalpy < Knob.Still * springs.Pressure * springs.Pressure * count)
                break;
            before = descent.Enthalpy;
        }

        return descent.Enthalpy < bar;
    }

    /// <summary>A large vacancy, and a circle for it: one under stress, one beside it, or any.</summary>
    private (int Circle, Point Place) VacancyMove(Layout layout, Dice dice)
    {
        Survey(layout, dice);
        var (place, kind) = (vacancies[dice.Leading(vacancies.Count)], dice.Next());
        if (kind > Knob.Near)
            return (dice.Chance(Knob.Stressed) ? byStress[dice.Leading(count)] : dice.Below(count), place);
        var (beside, nearest) = (place + 3 * springs.Unit / arena.SlownessAt(place) * dice.InDisc(), 0);
        for (var i = 1; i < count; i++)
            nearest = (layout.Centres[i] - beside).LengthSquared < (layout.Centres[nearest] - beside).LengthSquared ? i : nearest;
        return (nearest, place);
    }

    private void Survey(Layout layout, Dice dice)
    {
        if (surveyed is not null && Math.Abs(surveyed.Enthalpy - layout.Enthalpy) < 1e-3 * springs.Pressure * springs.Pressure * count && surveyed.Centres == layout.Centres)
            return;
        surveyed = layout;
        vacancies.Find(layout.Centres, springs.Unit, 12 + count / 8, dice);
        descent.Load(layout.Centres, count, layout.Radius);
        descent.Descend(0, Tolerance, default);
        descent.Stress(stress);
        var keys = new (double, int)[count];
        for (var i = 0; i < count; i++)
            (keys[i], byStress[i]) = ((-stress[i], i), i);
        Array.Sort(keys, byStress);
        Work += 60L * count;
    }

    private Point Shaken(Point centre, double size, Dice dice)
    {
        var moved = centre + size * springs.Unit / arena.SlownessAt(centre) * dice.InDisc();
        return size < 0.85 && arena.Lip >= 0 && arena.Field is null || springs.Boundary.Contains(moved) ? moved : centre;
    }

    /// <summary>Copies into <see cref="trial"/> the circles near either place, and after them the ring that holds them in.</summary>
    private (int Movable, int Total) Patch(Point[] centres, Point first, Point second)
    {
        double firstScale = Square(arena.SlownessAt(first) / springs.Unit), secondScale = Square(arena.SlownessAt(second) / springs.Unit);
        int movable = 0, total = 0;
        for (var i = 0; i < count; i++)
        {
            var distance = double.MinNative((centres[i] - first).LengthSquared * firstScale, (centres[i] - second).LengthSquared * secondScale);
            if (distance > Square(PatchReach + 3.5))
                continue;
            members[total++] = i;
            if (distance < Square(PatchReach))
                (members[total - 1], members[movable++]) = (members[movable], i);
        }

        for (var k = 0; k < total; k++)
            trial[k] = centres[members[k]];
        Work += count / 8;
        return (movable, total);
    }

    private static double Square(double value) => value * value;
}

internal static class Knob
{
    public static readonly double Local = Get("LOCAL", 0.4), Lo = Get("LO", 0.15), Hi = Get("HI", 0.9), Near = Get("NEAR", 0.2), Stressed = Get("STRESSED", 0.7), Still = Get("STILL", 1e-5);

    public static double Get(string name, double otherwise) => Environment.GetEnvironmentVariable("K_" + name) is { } v ? double.Parse(v, System.Globalization.CultureInfo.InvariantCulture) : otherwise;
}
