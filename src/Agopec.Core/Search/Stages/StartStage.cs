using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;

namespace Agopec.Core.Search.Stages;

/// <summary>Compresses one start in each step, and hands on the best of them.</summary>
internal sealed class StartStage(Compressor compressor, Starts starts, Inheritance inheritance) : SearchStage
{
    /// <summary>The random points that judge how thin the region is.</summary>
    private const int ThicknessSamples = 64;

    /// <summary>
    /// How often a start is compressed again, after its unit was wrong or a circle went through a wall.
    /// </summary>
    private const int MostAttempts = 12;

    private static readonly StepAllowance Allowance = new(Work: 1e7, Least: 100, Most: 400);

    private readonly Springs springs = compressor.Springs;
    private readonly Arena arena = compressor.Springs.Arena;
    private readonly StartTuning tuning = compressor.Tuning.Start;
    private readonly int count = compressor.Count;
    private readonly Offspring offspring = new(
        compressor.Springs.Arena,
        starts,
        compressor.Count,
        compressor.Tuning.Start
    );

    private bool IsSymmetric =>
        inheritance.Descent == Descent.Symmetric && count <= tuning.SymmetricUpTo && arena.Symmetries.All.Length > 0;

    private bool Splices => inheritance.Descent is Descent.Splice or Descent.Regrow;

    public override SearchState Step(SearchState state, SeededRandom random, CancellationToken stop)
    {
        var rival = state.Leader;
        if (rival is null)
            state = DrawCharacter(state, random);

        var ordered = OrderedStart(state, random);
        var orbits = IsSymmetric ? Orbits.Draw(arena, count, random) : null;
        var symmetric = orbits is null ? null : offspring.Symmetric(orbits, springs.Unit, random);
        var centres = symmetric
            ?? starts.Jittered(ordered ?? starts.Random(random, tuning.Sweeps, stop), springs.Unit, random);
        var layout = Compressed(centres, ordered is not null, rival, random, stop);
        var leader = rival is null || layout.Enthalpy < rival.Enthalpy ? layout : rival;
        state = state with
        {
            Unit = springs.Unit,
            Pressure = springs.Pressure,
            Leader = leader,
            Current = leader,
            Orbits = ReferenceEquals(leader, layout) ? orbits : state.Orbits,
            Candidate = rival is null && compressor.IsLarge ? leader.Centres : null,
        };
        return TriesAnother(state, random) ? state : state.Entering(Stage.Hop) with { Given = null };
    }

    /// <summary>Centres for a run that was stopped before its first start came to rest.</summary>
    public Point[] Conclude(SeededRandom random)
    {
        var lattice =
            count > tuning.LatticeFallbackAbove
                ? starts.OnLattice(random, arena.TypicalRadius(count), full: true)
                : null;
        return lattice ?? starts.Random(random, sweeps: 0, default);
    }

    /// <summary>Fixes the run's unit of length, its pressure, and the kind of its starts.</summary>
    private SearchState DrawCharacter(SearchState state, SeededRandom random)
    {
        springs.Unit = FirstUnit(random);
        springs.Pressure = random.Skewed(tuning.LeastPressure, tuning.PressureSpread);

        if (inheritance.Parents.Length > 0)
        {
            springs.Unit = inheritance.Bar > 0 ? inheritance.Bar + arena.Gap / 2 : springs.Unit;
            var lowered = springs.Pressure / (1 << random.Below(tuning.MostHalvings + 1));
            springs.Pressure = Math.Max(lowered, Math.Min(springs.Pressure, springs.LeastPressure));
            return state;
        }

        var mayHavePockets = tuning.GuardsPockets && !arena.Region.IsConvex && !compressor.IsLarge;
        var guardsPockets = mayHavePockets && random.Chance(tuning.PocketGuardShare);
        if (guardsPockets)
            springs.Pressure *= random.Within(tuning.PocketGuardFactor);

        var latticeChance = compressor.IsLarge ? 1 : count / (count + tuning.EvenLatticeCount);
        var lattices = state.Given is null && !IsSymmetric && tuning.TriesLattices && random.Chance(latticeChance);
        var grains = lattices && tuning.TriesGrains && !compressor.IsLarge && random.Chance(tuning.GrainShare);
        var hasCorners = tuning.TriesGrains && arena.Region.LongEdges.FillsItsBox && !arena.HasPoints;
        var cornered = lattices && hasCorners && !compressor.IsLarge && random.Chance(tuning.CornerShare);
        return state with { GuardsPockets = guardsPockets, Lattices = lattices, Grains = grains, Cornered = cornered };
    }

    /// <summary>The radius that the area suggests, unless the region is too thin for it.</summary>
    private double FirstUnit(SeededRandom random)
    {
        if (arena.HasPoints)
            return arena.TypicalRadius(count);

        var deepest = Enumerable
            .Range(0, ThicknessSamples)
            .Select(_ => arena.RandomPoint(random))
            .Max(place => springs.Boundary.Distance(place) * arena.SlownessAt(place));
        return Math.Min(arena.TypicalRadius(count), 2 * deepest + arena.Gap / 2);
    }

    /// <summary>A start that has order in it already; null if this one is to be random.</summary>
    private Point[]? OrderedStart(SearchState state, SeededRandom random) =>
        state switch
        {
            { Given: { } given } when Splices => offspring.Spliced(given, Mate(random), springs.Unit, random),
            { Given: { } given } => starts.Resized(given, springs.Unit, random),
            { Lattices: true }
                when tuning.TriesGrains && arena.Region.RoundContainer is not null && random.Chance(tuning.RingShare) =>
                starts.InRings(random, state.Leader?.Radius ?? springs.Unit),
            { Cornered: true } => starts.FromCorner(random, state.Leader?.Radius ?? springs.Unit),
            { Grains: true } => starts.InGrains(random, state.Leader?.Radius ?? springs.Unit),
            { Lattices: true } => starts.OnLattice(random, springs.Unit, full: count > tuning.FullLatticesAbove),
            _ => null,
        };

    /// <summary>What the first parent is spliced with: a new lattice, or the last parent.</summary>
    private Point[] Mate(SeededRandom random)
    {
        var regrows = inheritance.Descent == Descent.Regrow && tuning.TriesLattices;
        return (regrows ? starts.OnLattice(random, springs.Unit, full: true) : null) ?? inheritance.Parents[^1];
    }

    /// <summary>
    /// The number of lattices is itself random: the one that looks best at first does not always end best.
    /// </summary>
    private bool TriesAnother(SearchState state, SeededRandom random)
    {
        var withinBudget = state.Work + compressor.WorkInStep < tuning.BudgetShare * compressor.Budget;
        var circlesPerStart = compressor.IsLarge ? tuning.CirclesPerExtraLargeStart : tuning.CirclesPerExtraStart;
        var expectedStarts = 1 + compressor.Effort * count / circlesPerStart;
        return withinBudget
            && (IsSymmetric || state.Cornered || ((state.Lattices || Splices) && !random.Chance(1 / expectedStarts)));
    }

    /// <summary>
    /// A start at rest. One that is plainly worse than the <paramref name="rival"/> is not taken all the way.
    /// </summary>
    private Layout Compressed(Point[] centres, bool ordered, Layout? rival, SeededRandom random, CancellationToken stop)
    {
        var pressure = springs.Pressure;
        var steps = compressor.Steps(Allowance);
        var layout = new Layout(centres, springs.Unit, 0);
        for (var attempt = 0; attempt < MostAttempts; attempt++)
        {
            springs.Pressure = ordered && attempt == 0 ? pressure : tuning.CrushFactor * pressure;
            layout = compressor.Hopping.Settle(layout.Centres, layout.Radius, ordered ? steps / 4 : steps, stop);

            // The first guess at the radius may be far off, and a crush can push circles through a wall.
            var unitIsOff = layout.Radius > 0 && Math.Abs(layout.Radius / springs.Unit - 1) > tuning.RescaleBeyond;
            if (rival is null && unitIsOff)
                springs.Unit = layout.Radius;
            else if (compressor.Hopping.IsInside(layout.Centres))
                break;
            layout = layout with { Centres = starts.Resized(layout.Centres, springs.Unit, random) };
        }

        springs.Pressure = pressure;
        var hopeless = ordered && layout.Enthalpy > rival?.Enthalpy + tuning.HopelessLag * pressure * count;
        return hopeless ? layout : compressor.SettledInside(layout, steps, stop);
    }
}
