using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Paper;
using Agopec.Core.Search.Polishing;

namespace Agopec.Core.Search.Runs;

/// <summary>
/// One run of the refined method: the best of some starts, hops at three falling pressures, and a polish. A high pressure
/// ranks layouts quickly and smoothly; the low ones tell apart what only hard circles feel, such as a pocket a little too small.
/// </summary>
internal sealed class RefinedSearch : FixedCountSearch
{
    private const long WorkPerStep = 1_500_000;
    private const int Levels = 3;

    /// <summary>Above this count the stages take long enough to show their packings on the way.</summary>
    private const int Large = 500;

    private readonly Arena arena;
    private readonly Springs springs;
    private readonly Hopper hopper;
    private readonly Starts starts;
    private readonly Polisher polisher;
    private readonly int count;
    private readonly double effort;
    private Sweep? sweep;

    public RefinedSearch(Arena arena, int count, double effort)
    {
        (this.arena, this.count, this.effort) = (arena, count, effort);
        springs = Springs.For(arena, count);
        (hopper, starts, polisher) = (new(new(springs), count), new(springs, count), new(arena, count));
    }

    /// <summary>The most work for the hops at the first pressure. The starts, and each lower pressure, get a share of it.</summary>
    private double Budget => 3e6 * effort * Math.Max(1, Math.Sqrt(count / 100.0));

    private bool Rough => arena.Texture == Texture.Rough;

    public override SearchState Step(SearchState state, CancellationToken stop)
    {
        var (dice, before) = (new Dice(state.Dice), hopper.Work);
        (springs.Unit, springs.Pressure) = (state.Unit, state.Pressure);
        hopper.Forget();
        var next = state.Stage switch
        {
            Stage.Start => Start(state, dice, stop),
            Stage.Hop => Hop(state, dice, stop),
            Stage.Tighten => Tighten(state, stop),
            _ => Polish(state, stop),
        };
        return next with
        {
            Dice = dice.State,
            Work = (next.Stage, next.Level) == (state.Stage, state.Level) ? state.Work + hopper.Work - before : 0,
        };
    }

    public override Point[] Salvage(SearchState state)
    {
        if (state.Polish is { } polish)
            return Hurried(polish, state.Unit);
        var dice = new Dice(state.Dice);
        if (state.Leader is not { } layout)
            return (
                count > 200 && arena.Field is null
                    ? starts.OnLattice(dice, arena.TypicalRadius(count), full: true)
                    : null
            ) ?? starts.Random(dice, 0, default);
        if (Rough)
            return Swept(layout.Centres, 3, default);
        (springs.Unit, springs.Pressure) = (state.Unit, state.Pressure);
        for (var (round, steps) = (0, Math.Min(Steps(2e6, 0), 600)); round < 3 && steps > 10; round++)
        {
            springs.Pressure /= 10;
            layout = hopper.Settle(layout.Centres, layout.Radius, steps, default);
        }

        return Hurried(new(hopper.IsInside(layout.Centres) ? layout.Centres : state.Leader.Centres), state.Unit);
    }

    /// <summary>The centres after the rest of the polish, where that takes a fraction of a second; else as they are.</summary>
    private Point[] Hurried(Polish polish, double unit) =>
        (arena.Field is null && count <= Large ? polisher.Improve(polish, unit, 24, default) : polish).Centres;

    /// <summary>How many steps of the whole layout this much work pays for, but at least <paramref name="least"/>.</summary>
    private int Steps(double work, int least) => (int)Math.Max(least, work / count / (arena.Field is null ? 1 : 6));

    /// <summary>Tries one more start. The first fixes the run's pressure, its unit of length, and whether it starts from lattices.</summary>
    private SearchState Start(SearchState state, Dice dice, CancellationToken stop)
    {
        var (first, before) = (state.Leader is null, hopper.Work);
        if (first)
        {
            (springs.Unit, springs.Pressure) = (FirstUnit(dice), 0.012 + 0.1 * dice.Next() * dice.Next());

            // Where one narrow place can set the radius, a high pressure favours layouts that fill it, and hard circles then lose.
            if (!arena.Region.IsConvex && !Rough && count <= Large && dice.Chance(0.35))
                (state, springs.Pressure) = (state with { Wary = true }, springs.Pressure * dice.Between(0.03, 0.15));
            state = state with
            {
                Lattices = state.Given is null && !Rough && dice.Chance(count > Large ? 1 : count / (count + 80.0)),
            };
            state = state with
            {
                Grains = state.Lattices && arena.Field is null && count <= Large && dice.Chance(0.35),
            };
        }

        var ordered =
            state.Given is { } given ? starts.Resized(given, springs.Unit, dice)
            : state.Grains ? starts.InGrains(dice, state.Leader?.Radius ?? springs.Unit)
            : state.Lattices ? starts.OnLattice(dice, springs.Unit, full: count > 10_000)
            : null;
        var layout = Compressed(ordered ?? starts.Random(dice, 3, stop), ordered is not null, state.Leader, dice, stop);
        var leader = first || layout.Enthalpy < state.Leader!.Enthalpy ? layout : state.Leader;
        state = state with
        {
            Unit = springs.Unit,
            Pressure = springs.Pressure,
            Leader = leader,
            Current = leader,
            Candidate = first && count > Large ? leader.Centres : null,
        };

        // The number of lattices is itself random: the one that looks best at first does not always end best.
        var more =
            state.Lattices
            && state.Work + hopper.Work - before < 0.3 * Budget
            && !dice.Chance(1 / (1 + effort * count / (count > Large ? 20.0 : 70.0)));
        return more ? state : state.Entering(Stage.Hop) with { Given = null };
    }

    /// <summary>The radius that the area suggests, unless the region is too thin for it.</summary>
    private double FirstUnit(Dice dice) =>
        Math.Min(
            arena.TypicalRadius(count),
            2
                * Enumerable
                    .Range(0, 64)
                    .Select(_ => arena.RandomPoint(dice))
                    .Max(place => springs.Boundary.Distance(place) * arena.SlownessAt(place))
                + arena.Gap / 2
        );

    /// <summary>A start at rest. One that is plainly worse than the <paramref name="rival"/> is not taken all the way.</summary>
    private Layout Compressed(Point[] centres, bool ordered, Layout? rival, Dice dice, CancellationToken stop)
    {
        var (pressure, steps) = (springs.Pressure, Math.Min(Steps(1e7, 100), 400));
        var layout = new Layout(starts.Loosened(centres, springs.Unit, dice), springs.Unit, 0);
        for (var round = 0; round < 12; round++)
        {
            springs.Pressure = ordered && round == 0 ? pressure : 5 * pressure;
            layout = hopper.Settle(layout.Centres, layout.Radius, ordered ? steps / 4 : steps, stop);

            // The first guess at the radius may be far off, and a crush can push circles through a wall.
            var rescale = rival is null && layout.Radius > 0 && Math.Abs(layout.Radius / springs.Unit - 1) > 0.25;
            if (!rescale && hopper.IsInside(layout.Centres))
                break;
            springs.Unit = rescale ? layout.Radius : springs.Unit;
            layout = layout with { Centres = starts.Resized(layout.Centres, springs.Unit, dice) };
        }

        springs.Pressure = pressure;
        if (rival is not null && ordered && layout.Enthalpy > rival.Enthalpy + 0.01 * pressure * count)
            return layout;
        return SettledInside(layout, steps, stop);
    }

    /// <summary>Hops until the leader has long stopped improving or the work is spent, and then lowers the pressure.</summary>
    private SearchState Hop(SearchState state, Dice dice, CancellationToken stop)
    {
        var (current, leader, idle, before) = (state.Current!, state.Leader!, state.Idle, hopper.Work);
        var share =
            state.Level == 0 ? 1
            : state.Wary ? 0.6
            : 0.3;
        var patience = 30 * share * effort * Math.Sqrt(count / 100.0);
        while (hopper.Work - before < WorkPerStep && idle < patience)
        {
            // A slightly worse layout is accepted too, which lets faults wander until they meet.
            current = hopper.Hop(current, (state.Level == 0 ? 0.2 : 0.032) * state.Pressure * dice.Next(), dice, stop);
            idle = Rank(current) < Rank(leader) - 1e-4 * state.Pressure * state.Pressure * count ? 0 : idle + 1;
            leader = Rank(current) < Rank(leader) ? current : leader;
        }

        state = state with { Current = current, Leader = leader, Idle = idle };
        if (idle < patience && state.Work + hopper.Work - before < share * Budget)
            return state;
        if (state.Level + 1 >= Levels || state.Pressure / 6 < springs.LeastPressure)
            return state.Entering(Stage.Tighten) with { Current = null };
        leader = Eased(leader, 6, Math.Min(Steps(1e7, 100), 1500), stop);
        return state.Entering(Stage.Hop) with
        {
            Level = state.Level + 1,
            Pressure = springs.Pressure,
            Current = leader,
            Leader = leader,
            Candidate = count > Large ? leader.Centres : null,
        };
    }

    /// <summary>
    /// The enthalpy with the overlaps' energy counted nearly twice. Were the pressure taken off linear springs, they would give up
    /// that much, so this foretells the hard circles' radius better than the enthalpy does.
    /// </summary>
    private double Rank(Layout layout) =>
        layout.Enthalpy + 0.8 * (layout.Enthalpy + springs.Pressure * count * (layout.Radius / springs.Unit - 1));

    /// <summary>Lowers the pressure tenfold, until the circles are hard enough for the polish, or, where n is too large for one, simply hard.</summary>
    private SearchState Tighten(SearchState state, CancellationToken stop)
    {
        if (Rough && Swept(state.Leader!.Centres, 40, stop) is var swept)
            return state.Entering(Stage.Polish) with { Polish = new(swept, Damping: 1, Gain: 0.01), Candidate = swept };
        var layout = Eased(state.Leader!, 10, Math.Min(Steps(3e7, 200), 5 * count + 300), stop);
        state = state with
        {
            Pressure = springs.Pressure,
            Leader = layout,
            Candidate = count > Large ? layout.Centres : null,
        };
        return springs.Pressure > Math.Max(count > Polisher.MostCircles ? 1e-8 : 1e-4, springs.LeastPressure) ? state
            : count > Polisher.MostCircles ? state.Entering(Stage.Done)
            : state.Entering(Stage.Polish) with { Polish = new(layout.Centres, Gain: springs.Pressure) };
    }

    private SearchState Polish(SearchState state, CancellationToken stop)
    {
        var polish = polisher.Improve(state.Polish!, state.Unit, count > 2000 ? 4 : 8, stop);
        var done =
            polish.Done
            || polish.Steps
                >= (
                    Rough ? 24 + Math.Min(effort, 40)
                    : count > Large ? 16 + Math.Min(4 * effort, 100)
                    : 160
                );
        return state with
        {
            Stage = done ? Stage.Done : Stage.Polish,
            Polish = polish,
            Candidate = done || count > Large || Rough ? polish.Centres : null,
        };
    }

    private Layout Eased(Layout layout, double factor, int steps, CancellationToken stop)
    {
        springs.Pressure /= factor;
        return SettledInside(layout, steps, stop);
    }

    /// <summary>The layout at rest. If that pushes a circle through a wall, the layout as it was, ranked below any other.</summary>
    private Layout SettledInside(Layout layout, int steps, CancellationToken stop)
    {
        var settled = hopper.Settle(layout.Centres, layout.Radius, steps, stop);
        return hopper.IsInside(settled.Centres) ? settled : layout with { Enthalpy = 1e100 };
    }

    /// <summary>
    /// On a raster the springs miss the roads that wind, and leave some circles far too close. The paper's sweeps see every road,
    /// and part those circles at a fraction of a polishing step's cost.
    /// </summary>
    private Point[] Swept(Point[] from, int sweeps, CancellationToken stop)
    {
        sweep ??= Sweep.For(arena, count, quick: false);
        Point[] centres = [.. from];
        var best = (Centres: from, Radius: double.MinValue);
        for (var idle = 0; sweeps-- > 0 && idle < 5; idle++)
        {
            if (sweep.Apply(centres, stop) is var radius && radius > best.Radius + 0.002 * Math.Abs(radius))
                (best, idle) = (([.. centres], radius), -1);
        }

        return best.Centres;
    }
}
