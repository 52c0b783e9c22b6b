using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Polishing;

namespace Agopec.Core.Search.Runs;

/// <summary>One run of the refined method: the best of some starts, hops at falling pressures, and a polish.</summary>
internal sealed class RefinedSearch : FixedCountSearch
{
    private const long WorkPerStep = 1_500_000;
    private static readonly double P0 = Knob.Get("P0", 0.008), PSpread = Knob.Get("PS", 12), Drop = Knob.Get("DROP", 6), Levels = Knob.Get("LEVELS", 3), Heat = Knob.Get("HEAT", 3), Patience = Knob.Get("PAT", 30),
        LatticeShare = Knob.Get("LAT", 80), PatchFrom = Knob.Get("PFROM", 400), Budget = Knob.Get("BUDGET", 3e6), StartShare = Knob.Get("STARTS", 0.3), LowShare = Knob.Get("LOW", 0.4), PatchShare = Knob.Get("PSHARE", 0.5), Trace = Knob.Get("TRACE", 0);
    private readonly Arena arena;
    private readonly Springs springs;
    private readonly Hopper hopper;
    private readonly Starts starts;
    private readonly Polisher polisher;
    private readonly int count;
    private readonly double effort;
    private Paper.Sweep? sweep;

    public RefinedSearch(Arena arena, int count, double effort)
    {
        (this.arena, this.count, this.effort) = (arena, count, effort);
        springs = Springs.For(arena, count);
        (hopper, starts, polisher) = (new(new(springs), count), new(springs, count), new(arena, count));
    }

    private long Work => springs.Work + hopper.Work;

    private double Allowance => effort * Budget * Math.Max(1, Math.Sqrt(count / 100.0));

    public override SearchState Step(SearchState state, CancellationToken stop)
    {
        var (dice, before) = (new Dice(state.Dice), Work);
        (springs.Unit, springs.Pressure) = (state.Unit, state.Pressure);
        hopper.Forget();
        var began = System.Diagnostics.Stopwatch.GetTimestamp();
        var next = state.Stage switch
        {
            Stage.Start => Start(state, dice, stop),
            Stage.Hop => Hop(state, dice, stop),
            Stage.Tighten => Tighten(state, stop),
            _ => Polish(state, stop),
        };
        if (Trace > 1 || Trace > 0 && (next.Stage != state.Stage || next.Level != state.Level))
            Console.WriteLine($"{state.Stage} L{state.Level} p={state.Pressure:G2} tries {state.Tries} work {state.Work + Work - before:G3} R={next.Leader?.Radius:G9} H={next.Leader?.Enthalpy:G6} {next.Polish?.Steps} {next.Polish?.Gain} {next.Polish?.Trust} {next.Polish?.Damping} {System.Diagnostics.Stopwatch.GetElapsedTime(began).TotalMilliseconds}ms");
        return next with { Dice = dice.State, Work = next.Stage == state.Stage && next.Level == state.Level ? state.Work + Work - before : 0 };
    }

    public override Point[] Salvage(SearchState state)
    {
        if (state.Polish is { } polish)
            return polish.Centres;
        var dice = new Dice(state.Dice);
        if (state.Leader is not { } layout)
            return (count > 200 && arena.Field is null ? starts.OnLattice(dice, arena.TypicalRadius(count)) : null) ?? starts.Random(dice, 0, default);
        if (arena.Texture == Texture.Rough)
            return Swept(layout.Centres, 3, default);
        (springs.Unit, springs.Pressure) = (state.Unit, state.Pressure);
        for (var (round, steps) = (0, Math.Min(Steps(1.5e6, 0), 600)); round < 3 && steps > 10; round++)
        {
            springs.Pressure /= 10;
            layout = hopper.Settle(layout.Centres, layout.Radius, steps, default);
        }

        return Inside(layout) ? layout.Centres : state.Leader.Centres;
    }

    /// <summary>How many steps of the whole layout this much work pays for, but at least <paramref name="least"/>.</summary>
    private int Steps(double work, int least) => (int)Math.Max(least, work / count / (arena.Field is null ? 1 : 6));

    /// <summary>
    /// On a raster the springs miss the roads that wind, and leave some circles far too close. The paper's sweeps see every road,
    /// and part those circles at a fraction of a polishing step's cost.
    /// </summary>
    private Point[] Swept(Point[] from, int sweeps, CancellationToken stop)
    {
        Point[] centres = [.. from];
        var best = (Centres: from, Radius: double.MinValue);
        for (var idle = 0; sweeps-- > 0 && idle < 5;)
            (best, idle) = (sweep ??= Paper.Sweep.For(arena, count, quick: false)).Apply(centres, stop) is var radius && radius > 1.002 * best.Radius ? (([.. centres], radius), 0) : (best, idle + 1);
        return best.Centres;
    }

    private bool Inside(Layout layout) => Array.TrueForAll(layout.Centres, arena.Region.Boundary.Contains);

    /// <summary>Tries one more start. The first also fixes the run's pressure and its unit of length.</summary>
    private SearchState Start(SearchState state, Dice dice, CancellationToken stop)
    {
        var first = state.Leader is null;
        if (first)
            (springs.Unit, springs.Pressure) = (arena.TypicalRadius(count), P0 * (1 + (PSpread - 1) * dice.Next() * dice.Next()));
        var (pressure, radius, before) = (springs.Pressure, springs.Unit, Work);
        var ordered = state.Given is { } given ? starts.Resized(given, radius, dice)
            : (first ? dice.Chance(count / (count + LatticeShare)) || count > 5000 : state.Idle < 0) ? starts.OnLattice(dice, radius) : null;
        var layout = new Layout(starts.Loosened(ordered ?? starts.Random(dice, 3, stop), radius, dice), radius, 0);
        var steps = Math.Min(Steps(1e7, 100), 400);
        for (var round = 0; ; round++)
        {
            springs.Pressure = ordered is null || round > 0 ? 5 * pressure : pressure;
            layout = hopper.Settle(layout.Centres, layout.Radius, ordered is null ? steps : steps / 4, stop);
            var rescale = first && layout.Radius > 0 && Math.Abs(layout.Radius / springs.Unit - 1) > 0.25;
            if (round == 12 || (Inside(layout) && !rescale))
                break;
            springs.Unit = rescale ? layout.Radius : springs.Unit;
            layout = layout with { Centres = starts.Resized(layout.Centres, springs.Unit, dice) };
        }

        springs.Pressure = pressure;
        if (first || ordered is null || layout.Enthalpy < state.Leader!.Enthalpy + 0.01 * pressure * count)
            layout = hopper.Settle(layout.Centres, layout.Radius, steps, stop);
        if (!Inside(layout))
            layout = new(starts.Resized(layout.Centres, springs.Unit, dice), layout.Radius, 1e100);
        var leader = first || layout.Enthalpy < state.Leader!.Enthalpy ? layout : state.Leader;
        state = state with { Unit = springs.Unit, Pressure = pressure, Leader = leader, Current = leader, Tries = state.Tries + 1, Idle = first && ordered is not null ? -1 : state.Idle, Candidate = first && count > 500 ? leader.Centres : null };
        var more = state.Given is null && state.Idle < 0 && state.Work + Work - before < StartShare * Allowance && state.Tries < 4 * effort * count / 200;
        return more ? state : state.Entering(Stage.Hop) with { Given = null };
    }

    private SearchState Hop(SearchState state, Dice dice, CancellationToken stop)
    {
        var (current, leader, tries, idle, before) = (state.Current!, state.Leader!, state.Tries, state.Idle, Work);
        var share = state.Level == 0 ? 1 : LowShare;
        var patience = share * Patience * effort * Math.Sqrt(count / 100.0);
        var noise = 1e-4 * state.Pressure * state.Pressure * count;
        while (Work - before < WorkPerStep && idle < patience)
        {
            var allowance = Heat * state.Pressure * 0.01 * dice.Next() * (state.Level == 0 ? 1 : 0.1);
            var patches = count >= PatchFrom && (count > 5000 || (state.Level == 0 && dice.Chance(PatchShare)));
            if (!patches)
                current = hopper.Hop(current, current.Enthalpy + allowance, dice, stop) ?? current;
            else if (hopper.HopInPatches(current, Math.Min(count / 20, 400), allowance, dice, stop) is var patched && patched.Enthalpy < current.Enthalpy + allowance * count / 200 && Inside(patched))
                current = patched;
            (tries, idle) = (tries + 1, current.Enthalpy < leader.Enthalpy - noise ? 0 : idle + 1);
            leader = current.Enthalpy < leader.Enthalpy ? current : leader;
        }

        state = state with { Current = current, Leader = leader, Tries = tries, Idle = idle };
        if (idle < patience && state.Work + Work - before < share * Allowance)
            return state;
        if (state.Level + 1 >= Levels || state.Pressure / Drop < springs.LeastPressure)
            return state.Entering(Stage.Tighten);
        springs.Pressure = state.Pressure / Drop;
        leader = hopper.Settle(leader.Centres, leader.Radius, Math.Min(Steps(1e7, 100), 1500), stop);
        return state.Entering(Stage.Hop) with { Level = state.Level + 1, Pressure = springs.Pressure, Current = leader, Leader = leader, Candidate = count > 500 ? leader.Centres : null };
    }

    /// <summary>Lowers the pressure tenfold, so that the circles are nearly hard when the polish takes them.</summary>
    private SearchState Tighten(SearchState state, CancellationToken stop)
    {
        if (arena.Texture == Texture.Rough && Swept(state.Leader!.Centres, 40, stop) is var swept)
            return state.Entering(Stage.Polish) with { Polish = new(swept, Damping: 1, Gain: 0.01), Candidate = swept };
        springs.Pressure = state.Pressure / 10;
        var layout = hopper.Settle(state.Leader!.Centres, state.Leader.Radius, Math.Min(Steps(3e7, 200), 5 * count + 300), stop);
        layout = Inside(layout) ? layout : state.Leader;
        state = state with { Pressure = springs.Pressure, Leader = layout, Current = null, Candidate = count > 500 ? layout.Centres : null };
        return springs.Pressure > Math.Max(count > 8000 ? 1e-8 : Knob.Get("PEND", 1e-4), springs.LeastPressure) ? state
            : count > 20_000 ? state.Entering(Stage.Done) : state.Entering(Stage.Polish) with { Polish = new(layout.Centres, Gain: springs.Pressure) };
    }

    private SearchState Polish(SearchState state, CancellationToken stop)
    {
        var polish = polisher.Improve(state.Polish!, state.Unit, Trace > 2 ? 4 : 8, stop);
        var done = polish.Done || polish.Steps >= (count > 500 ? 24 : arena.Texture == Texture.Rough ? 24 + effort : 80);
        return state with { Stage = done ? Stage.Done : Stage.Polish, Polish = polish, Candidate = done || count > 500 || arena.Texture == Texture.Rough ? polish.Centres : null };
    }
}
