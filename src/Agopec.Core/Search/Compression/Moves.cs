using Agopec.Core.Problems;

namespace Agopec.Core.Search.Compression;

/// <summary>The ways to disturb a layout, guided by where its vacancies and its most stressed circles are.</summary>
internal sealed class Moves(Lbfgs<Springs> minimiser, int count, HopTuning tuning)
{
    /// <summary>In radii: the circles within this of a place are beside it.</summary>
    private const double Beside = 3;

    /// <summary>How many vacancies are listed, however few the circles.</summary>
    private const int LeastVacancies = 12;

    /// <summary>One more is listed for each of this many circles.</summary>
    private const int CirclesPerVacancy = 8;

    /// <summary>The work of finding vacancies and stresses, for each circle.</summary>
    private const long SurveyWork = 60;
    private readonly Domain domain = minimiser.Energy.Domain;
    private readonly Springs springs = minimiser.Energy;
    private readonly Vacancies vacancies = new(minimiser.Energy.Domain, minimiser.Energy.Boundary);
    private readonly double[] stress = new double[count];
    private readonly int[] byStress = new int[count];
    private readonly (double, int)[] keys = new (double, int)[count];
    private Layout? measured;

    /// <summary>Work besides the springs' own.</summary>
    public long Work { get; private set; }

    public void Forget() => measured = null;

    /// <summary>
    /// A large vacancy, and a circle for it: one beside it, which moves the vacancy along; one under stress; or any.
    /// </summary>
    public (int Circle, Point Place) IntoVacancy(Layout layout, SeededRandom random)
    {
        Measurer(layout, random);
        var place = vacancies[random.LowRank(vacancies.Count)];
        if (!random.Chance(tuning.FarFillChance))
            return (Nearest(layout, place + Beside * Length(place) * random.InDisc()), place);
        var circle = random.Chance(tuning.StressedFillChance) ? byStress[random.LowRank(count)] : random.Below(count);
        return (circle, place);
    }

    /// <summary>
    /// Slides a few rows beside a fault along themselves, by about half a circle: no move of one circle shifts a row.
    /// </summary>
    public void Slide(Layout layout, Span<Point> centres, SeededRandom random)
    {
        var place = Fault(layout, random);
        var length = Length(place);
        var own = Nearest(layout, place + Beside * length * random.InDisc());
        var origin = layout.Centres[own];
        var neighbour = Nearest(layout, origin + 2 * length * random.InDisc().Unit, except: own);
        var along = (layout.Centres[neighbour] - origin).Unit;
        var rows = random.Chance(tuning.HalfPlaneSlideChance) ? count : 1 + random.LowRank(tuning.MostSlidRows);
        var step = random.Within(tuning.SlideLength) * length;
        foreach (ref var centre in centres)
        {
            var row = (centre - origin).Dot(along.Left) / (Lattice.RowHeight * length) + 0.5;
            var moved = centre + step * along;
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
    public Point Fault(Layout layout, SeededRandom random)
    {
        Measurer(layout, random);
        return random.Chance(0.5)
            ? layout.Centres[byStress[random.LowRank(count)]]
            : vacancies[random.LowRank(vacancies.Count)];
    }

    /// <summary>
    /// Moves each circle within <paramref name="reach"/> radii of a place by up to <paramref name="size"/> radii.
    /// </summary>
    public void Shake(Span<Point> centres, Point around, double reach, double size, SeededRandom random)
    {
        reach *= Length(around);
        var staysInside = size < springs.SafeShake;
        foreach (ref var centre in centres)
        {
            if (!((centre - around).LengthSquared < reach * reach))
                continue;
            var moved = centre + size * Length(centre) * random.InDisc();
            if (staysInside || springs.Boundary.Contains(moved))
                centre = moved;
        }
    }

    /// <summary>A circle's plain radius at a place.</summary>
    public double Length(Point at) => springs.Unit / domain.SlownessAt(at);

    private static int Nearest(Layout layout, Point place, int except = -1)
    {
        var nearest = 0;
        var least = double.PositiveInfinity;
        for (var i = 0; i < layout.Centres.Length; i++)
        {
            var squared = (layout.Centres[i] - place).LengthSquared;
            if (squared < least && i != except)
            {
                nearest = i;
                least = squared;
            }
        }

        return nearest;
    }

    private void Measurer(Layout layout, SeededRandom random)
    {
        if (ReferenceEquals(measured, layout))
            return;
        measured = layout;
        vacancies.Find(layout.Centres, springs.Unit, LeastVacancies + count / CirclesPerVacancy, random);
        minimiser.Load(layout.Centres, count, layout.Radius);
        minimiser.Descend(0, 0, default);
        minimiser.Stress(stress);
        for (var i = 0; i < count; i++)
        {
            keys[i] = (-stress[i], i);
            byStress[i] = i;
        }
        Array.Sort(keys, byStress);
        Work += SurveyWork * count;
    }
}
