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

    /// <summary>The steps in which each start is compressed.</summary>
    private static readonly StepAllowance Allowance = new(Work: 1e7, Least: 100, Most: 400);

    private readonly Springs springs = compressor.Springs;
    private readonly Domain domain = compressor.Springs.Domain;
    private readonly StartTuning tuning = compressor.Tuning.Start;
    private readonly int count = compressor.Count;
    private readonly Offspring offspring = new(
        compressor.Springs.Domain,
        starts,
        compressor.Count,
        compressor.Tuning.Start
    );

    private bool IsSymmetric =>
        inheritance.Kind == InheritanceKind.Symmetric
        && count <= tuning.SymmetricUpTo
        && domain.Symmetries.All.Length > 0;

    private bool Splices => inheritance.Kind is InheritanceKind.Splice or InheritanceKind.Regrow;

    public override PackingState Step(PackingState state, SeededRandom random, CancellationToken stop)
    {
        var rival = state.Leader;
        if (rival is null)
            state = DrawSettings(state, random);

        var ordered = OrderedStart(state, random);
        var orbits = IsSymmetric ? Orbits.Draw(domain, count, random) : null;
        var symmetric = orbits is null ? null : offspring.Symmetric(orbits, springs.Unit, random);
        var centres = symmetric
            ?? starts.Jittered(ordered ?? starts.Random(random, tuning.Iterations, stop), springs.Unit, random);
        var layout = Compressed(centres, ordered is not null, rival, random, stop);
        var leader = rival is null || layout.Enthalpy < rival.Enthalpy ? layout : rival;
        var leadingOrbits = ReferenceEquals(leader, layout) ? orbits : state.Compression.Orbits;
        state = state with
        {
            LengthScale = springs.Unit,
            Compression = state.Compression with { Pressure = springs.Pressure, Orbits = leadingOrbits },
            Leader = leader,
            Current = leader,
            Candidate = rival is null && compressor.IsLarge ? leader.Centres : null,
        };
        return TriesAnother(state, random) ? state : state.Entering(Stage.Hop) with { Given = null };
    }

    /// <summary>Centres for a run that was stopped before its first start came to rest.</summary>
    public Point[] Conclude(SeededRandom random)
    {
        var lattice =
            count > tuning.LatticeFallbackAbove
                ? starts.OnLattice(random, domain.TypicalRadius(count), full: true)
                : null;
        return lattice ?? starts.Random(random, iterations: 0, default);
    }

    /// <summary>Fixes the run's unit of length, its pressure, and the kind of its starts.</summary>
    private PackingState DrawSettings(PackingState state, SeededRandom random)
    {
        springs.Unit = FirstUnit(random);
        springs.Pressure = random.Skewed(tuning.LeastPressure, tuning.PressureSpread);

        if (inheritance.Parents.Length > 0)
        {
            springs.Unit = inheritance.Cutoff > 0 ? domain.Outer(inheritance.Cutoff) : springs.Unit;
            var lowered = springs.Pressure / (1 << random.Below(tuning.MostHalvings + 1));
            springs.Pressure = Math.Max(lowered, Math.Min(springs.Pressure, springs.LeastPressure));
            return state;
        }

        var mayHavePockets = tuning.GuardsPockets && !domain.Region.IsConvex && !compressor.IsLarge;
        var guardsPockets = mayHavePockets && random.Chance(tuning.PocketGuardShare);
        if (guardsPockets)
            springs.Pressure *= random.Within(tuning.PocketGuardFactor);

        var latticeChance = compressor.IsLarge ? 1 : count / (count + tuning.EvenLatticeCount);
        var lattices = state.Given is null && !IsSymmetric && tuning.TriesLattices && random.Chance(latticeChance);
        var grains = lattices && tuning.TriesGrains && !compressor.IsLarge && random.Chance(tuning.GrainShare);
        var hasCorners = tuning.TriesGrains && domain.Region.LongEdges.FillsItsBox && !domain.ConfinesOnlyCentres;
        var cornered = lattices && hasCorners && !compressor.IsLarge && random.Chance(tuning.CornerShare);
        return state with
        {
            Compression = state.Compression with { GuardsPockets = guardsPockets },
            Starts = new(lattices, grains, cornered),
        };
    }

    /// <summary>The radius that the area suggests, unless the region is too thin for it.</summary>
    private double FirstUnit(SeededRandom random)
    {
        if (domain.ConfinesOnlyCentres)
            return domain.TypicalRadius(count);

        var deepest = Enumerable
            .Range(0, ThicknessSamples)
            .Select(_ => domain.RandomPoint(random))
            .Max(place => springs.Boundary.Distance(place) * domain.SlownessAt(place));
        return Math.Min(domain.TypicalRadius(count), domain.Outer(2 * deepest));
    }

    /// <summary>A start that has order in it already; null if this one is to be random.</summary>
    private Point[]? OrderedStart(PackingState state, SeededRandom random) =>
        state switch
        {
            { Given: { } given } when Splices => offspring.Spliced(given, Mate(random), springs.Unit, random),
            { Given: { } given } => starts.Resized(given, springs.Unit, random),
            { Starts.Lattices: true }
                when tuning.TriesGrains
                    && domain.Region.RoundContainer is not null
                    && random.Chance(tuning.RingShare) => starts.InRings(random, state.Leader?.Radius ?? springs.Unit),
            { Starts.Cornered: true } => starts.FromCorner(random, state.Leader?.Radius ?? springs.Unit),
            { Starts.Grains: true } => starts.InGrains(random, state.Leader?.Radius ?? springs.Unit),
            { Starts.Lattices: true } => starts.OnLattice(random, springs.Unit, full: count > tuning.FullLatticesAbove),
            _ => null,
        };

    /// <summary>What the first parent is spliced with: a new lattice, or the last parent.</summary>
    private Point[] Mate(SeededRandom random)
    {
        var regrows = inheritance.Kind == InheritanceKind.Regrow && tuning.TriesLattices;
        return (regrows ? starts.OnLattice(random, springs.Unit, full: true) : null) ?? inheritance.Parents[^1];
    }

    /// <summary>
    /// The number of lattices is itself random: the one that looks best at first does not always end best.
    /// </summary>
    private bool TriesAnother(PackingState state, SeededRandom random)
    {
        var withinBudget = state.Work + compressor.WorkInStep < tuning.BudgetShare * compressor.Budget;
        var circlesPerStart = compressor.IsLarge ? tuning.CirclesPerExtraLargeStart : tuning.CirclesPerExtraStart;
        var expectedStarts = 1 + compressor.Effort * count / circlesPerStart;
        return withinBudget
            && (
                IsSymmetric
                || state.Starts.Cornered
                || ((state.Starts.Lattices || Splices) && !random.Chance(1 / expectedStarts))
            );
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
            springs.Pressure = ordered && attempt == 0 ? pressure : tuning.FirstPressureFactor * pressure;
            layout = compressor.Hopping.Settle(layout.Centres, layout.Radius, ordered ? steps / 4 : steps, stop);

            // The first guess at the radius may be far off, and the first pressure can push circles through a wall.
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
