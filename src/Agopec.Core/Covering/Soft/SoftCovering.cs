using Agopec.Core.Covering.Samples;
using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Covering.Soft;

/// <summary>
/// The search with soft circles in the plane: starts, basin hopping at two pressures, and a slow release of the
/// pressure. Its layouts are on its own domain's chart. Each step is a pure function of the state.
/// </summary>
internal sealed class SoftCovering(Domain domain, int count, double effort)
{
    /// <summary>
    /// The range of a run's first pressure. That is the length of each circle that borders uncovered land; about a
    /// twentieth of it is how far the circles fall short.
    /// </summary>
    private static readonly ValueRange Pressures = new(0.05, 0.6);

    /// <summary>
    /// The factor by which the pressure is lowered, for the second hops and in each step of the release.
    /// </summary>
    private const double Release = 4;

    /// <summary>The release ends at this pressure.</summary>
    private const double LastPressure = 1e-3;

    /// <summary>The base of a run's budget of evaluations, at an effort of 1.</summary>
    private const double Evaluations = 4_000;

    /// <summary>What each circle adds to <see cref="Evaluations"/>.</summary>
    private const double EvaluationsPerCircle = 500;

    /// <summary>The most work of a run at an effort of 1, in circles evaluated.</summary>
    private const double MostWork = 2.5e6;

    /// <summary>The work of one step, in circles evaluated.</summary>
    private const long StepWork = 100_000;

    /// <summary>The shares of a run's work for its starts, its first hops and its second.</summary>
    private static readonly double[] Shares = [0.25, 0.5, 0.25];

    /// <summary>The share of small problems' runs that start from random centres.</summary>
    private const double RandomShare = 0.3;

    /// <summary>The most circles of a run that starts from random centres.</summary>
    private const int RandomUpTo = 60;

    /// <summary>A hop is taken if it raises the enthalpy by up to this share of the pressure, at random.</summary>
    private const double Temperature = 0.03;

    /// <summary>
    /// A layout is relaxed to the high force, and then, unless it is hopeless, to the low one. Both are shares of the
    /// pressure.
    /// </summary>
    private static readonly ValueRange Forces = new(1e-3, 0.03);

    /// <summary>
    /// A layout is hopeless if, half relaxed, its enthalpy exceeds its rival's by this share of the pressure, times √n.
    /// </summary>
    private const double HopelessExcess = 0.015;

    /// <summary>The most steps of one relaxation.</summary>
    private const int MostSteps = 400;

    private readonly Honeycombs honeycombs = new(domain);
    private Lbfgs<UncoveredArea>? minimiser;

    /// <summary>Whether it can start from lattices, with no layout given.</summary>
    public bool CanStartAlone => honeycombs.Suit(count) && domain.Fixed.Length == 0;

    private double Budget => effort * Math.Min(MostWork, count * (Evaluations + EvaluationsPerCircle * count));

    /// <summary>The regular lattice that suits the region best.</summary>
    public Point[] Plain(SeededRandom random) => honeycombs.Draw(count, random, regular: true);

    /// <summary>The first state of a run with starts of its own.</summary>
    public CoverState Fresh(CoverState state, bool isSymmetric, SeededRandom random)
    {
        var orbits = isSymmetric ? Orbits.Draw(domain, count, random) : null;
        var lattices = orbits is null && !(count <= RandomUpTo && random.Chance(RandomShare));
        var first = Under(state, honeycombs.Radius(count) / domain.Slowest, random);
        return first with { StartsOnLattices = lattices, Compression = first.Compression with { Orbits = orbits } };
    }

    /// <summary>The first state of a run that hops on from a layout of about this radius.</summary>
    public CoverState From(
        CoverState state,
        Point[] centres,
        double radius,
        SeededRandom random,
        CancellationToken stop
    )
    {
        state = Under(state, radius, random);
        var layout = Relaxed(state, Moves(state).Loosened(centres, random), null, stop);
        return state.Entering(Stage.Hop) with { Current = layout, Leader = layout };
    }

    /// <summary>The first state of a run that hops on from one layout joined to another, or to a new lattice.</summary>
    public CoverState Spliced(
        CoverState state,
        Point[] first,
        Point[]? second,
        double radius,
        SeededRandom random,
        CancellationToken stop
    )
    {
        var joined = Moves(Under(state, radius, random))
            .Spliced(first, second ?? honeycombs.Draw(count, random), random);
        return From(state, joined, radius, random, stop);
    }

    /// <summary>Whether the pressure is so low that the polish can take over.</summary>
    public static bool IsHard(CoverState state) => state.Compression.Pressure <= LastPressure;

    /// <summary>One step of the hardening: the leader at rest under the next lower pressure.</summary>
    public CoverState Released(CoverState state, CancellationToken stop) =>
        state.Decompressed(Release, lowered => Relaxed(lowered, lowered.Leader!.Centres, null, stop));

    /// <summary>
    /// One step of the starts or of the hops. After the last, the stage is <see cref="Stage.Harden"/>.
    /// </summary>
    public CoverState Explored(CoverState state, SeededRandom random, CancellationToken stop)
    {
        var energy = Minimiser(state).Energy;
        var phase = state.Stage == Stage.Start ? 0 : 1 + state.Compression.Level;
        var budget = Shares[phase] * Budget;
        var before = energy.Work;
        do
        {
            state = phase == 0 ? Started(state, random, stop) : Hopped(state, random, stop);
        } while (energy.Work - before < Math.Min(StepWork, budget - state.Work));

        state = state with { Work = state.Work + energy.Work - before };
        if (state.Work < budget)
            return state;
        if (phase == 0)
            return state.Entering(Stage.Hop) with { Current = state.Leader };

        var next = state.Entering(phase == 1 ? Stage.Hop : Stage.Harden);
        return Released(next with { Compression = state.Compression with { Level = 1, Orbits = null } }, stop);
    }

    /// <summary>Where the land is thin, circles border little of it, and the pressure must be as much lower.</summary>
    private CoverState Under(CoverState state, double radius, SeededRandom random)
    {
        var filled = Math.Min(1, domain.TimeArea / (2 * radius * radius * (count + domain.Fixed.Length)));
        var pressure = filled * random.Skewed(Pressures.Low, Pressures.High - Pressures.Low);
        return state with
        {
            LengthScale = radius,
            Compression = new(pressure, 0, false, null),
            Current = null,
            Leader = null,
        };
    }

    private CoverState Started(CoverState state, SeededRandom random, CancellationToken stop)
    {
        var centres = state.StartsOnLattices
            ? Moves(state).Loosened(honeycombs.Draw(count, random), random)
            : [.. Enumerable.Range(0, count).Select(_ => domain.RandomPoint(random))];
        state.Compression.Orbits?.Restore(domain, centres.ToArray(), centres);
        var layout = Relaxed(state, centres, state.Leader, stop);
        return layout.Enthalpy >= state.Leader?.Enthalpy ? state : state with { Leader = layout };
    }

    private CoverState Hopped(CoverState state, SeededRandom random, CancellationToken stop)
    {
        var current = state.Current!;
        var centres = Moves(state).Disturbed(current, random);
        state.Compression.Orbits?.Restore(domain, current.Centres, centres);
        var layout = Relaxed(state, centres, current, stop);
        var allowed = Temperature * state.Compression.Pressure * random.Next() * random.Next();
        if (layout.Enthalpy > current.Enthalpy + allowed)
            return state;
        return state with
        {
            Current = layout,
            Leader = layout.Enthalpy < state.Leader!.Enthalpy ? layout : state.Leader,
        };
    }

    private Layout Relaxed(CoverState state, Point[] centres, Layout? rival, CancellationToken stop)
    {
        var lbfgs = Minimiser(state);
        lbfgs.Load(centres, count, state.Leader?.Radius ?? state.LengthScale);
        lbfgs.Descend(MostSteps, Forces.High, stop);
        if (!(lbfgs.Enthalpy > rival?.Enthalpy + HopelessExcess * state.Compression.Pressure * Math.Sqrt(count)))
            lbfgs.Descend(MostSteps, Forces.Low, stop);

        var relaxed = new Point[count];
        lbfgs.Read(relaxed);
        return new(relaxed, lbfgs.Extent, lbfgs.Enthalpy);
    }

    private CoverMoves Moves(CoverState state) => new(domain, Minimiser(state));

    private Lbfgs<UncoveredArea> Minimiser(CoverState state)
    {
        if (minimiser?.Energy.Unit != state.LengthScale)
            minimiser = new(new(domain, state.LengthScale));
        minimiser!.Energy.Pressure = state.Compression.Pressure;
        return minimiser;
    }
}
