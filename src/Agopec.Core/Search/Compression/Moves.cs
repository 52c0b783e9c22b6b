using Agopec.Core.Problems;

namespace Agopec.Core.Search.Compression;

/// <summary>The ways to disturb a layout, guided by where its vacancies and its most stressed circles are.</summary>
internal sealed class Moves(Lbfgs descent, int count)
{
    private readonly Arena arena = descent.Springs.Arena;
    private readonly Springs springs = descent.Springs;
    private readonly Vacancies vacancies = new(descent.Springs.Arena, descent.Springs.Boundary);
    private readonly double[] stress = new double[count];
    private readonly int[] byStress = new int[count];
    private readonly (double, int)[] keys = new (double, int)[count];
    private Layout? surveyed;

    /// <summary>Work besides the springs' own.</summary>
    public long Work { get; private set; }

    public void Forget() => surveyed = null;

    /// <summary>A large vacancy, and a circle for it: one beside it, which moves the vacancy along; one under stress; or any.</summary>
    public (int Circle, Point Place) IntoVacancy(Layout layout, Dice dice)
    {
        Survey(layout, dice);
        var place = vacancies[dice.Leading(vacancies.Count)];
        if (dice.Chance(0.8))
            return (dice.Chance(0.7) ? byStress[dice.Leading(count)] : dice.Below(count), place);
        return (Nearest(layout, place + 3 * Length(place) * dice.InDisc()), place);
    }

    /// <summary>Slides a few rows beside a fault along themselves, by about half a circle: no move of one circle shifts a row.</summary>
    public void Slide(Layout layout, Span<Point> centres, Dice dice)
    {
        var place = Fault(layout, dice);
        var length = Length(place);
        var own = Nearest(layout, place + 3 * length * dice.InDisc());
        var origin = layout.Centres[own];
        var along = (
            layout.Centres[Nearest(layout, origin + 2 * length * dice.InDisc().Unit, except: own)] - origin
        ).Unit;
        var (rows, step) = (dice.Chance(0.1) ? count : 1 + dice.Leading(8), dice.Between(0.6, 1.6) * length);
        foreach (ref var centre in centres)
        {
            var (row, moved) = (
                (centre - origin).Dot(along.Left) / (Lattice.RowHeight * length) + 0.5,
                centre + step * along
            );
            if (
                row > 0
                && row < rows
                && springs.Boundary.Contains(moved)
                && springs.Boundary.Contains(moved + 0.5 * length * along)
            )
                centre = moved;
        }
    }

    /// <summary>A place where the layout is at fault: a stressed circle or a vacancy.</summary>
    public Point Fault(Layout layout, Dice dice)
    {
        Survey(layout, dice);
        return dice.Chance(0.5)
            ? layout.Centres[byStress[dice.Leading(count)]]
            : vacancies[dice.Leading(vacancies.Count)];
    }

    /// <summary>Moves each circle within <paramref name="reach"/> radii of a place by up to <paramref name="size"/> radii.</summary>
    public void Shake(Span<Point> centres, Point around, double reach, double size, Dice dice)
    {
        reach *= Length(around);
        var safe = size < 0.85 && arena is { Lip: >= 0, Field: null };
        foreach (ref var centre in centres)
        {
            if (
                (centre - around).LengthSquared < reach * reach
                && centre + size * Length(centre) * dice.InDisc() is var moved
                && (safe || springs.Boundary.Contains(moved))
            )
                centre = moved;
        }
    }

    /// <summary>A circle's plain radius at a place.</summary>
    public double Length(Point at) => springs.Unit / arena.SlownessAt(at);

    private static int Nearest(Layout layout, Point place, int except = -1)
    {
        var (nearest, least) = (0, double.PositiveInfinity);
        for (var i = 0; i < layout.Centres.Length; i++)
        {
            if ((layout.Centres[i] - place).LengthSquared is var squared && squared < least && i != except)
                (nearest, least) = (i, squared);
        }

        return nearest;
    }

    private void Survey(Layout layout, Dice dice)
    {
        if (ReferenceEquals(surveyed, layout))
            return;
        surveyed = layout;
        vacancies.Find(layout.Centres, springs.Unit, 12 + count / 8, dice);
        descent.Load(layout.Centres, count, layout.Radius);
        descent.Descend(0, 0, default);
        descent.Stress(stress);
        for (var i = 0; i < count; i++)
            (keys[i], byStress[i]) = ((-stress[i], i), i);
        Array.Sort(keys, byStress);
        Work += 60L * count;
    }
}
