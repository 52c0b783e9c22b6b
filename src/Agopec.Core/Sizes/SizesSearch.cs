using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Stages;
using Agopec.Core.Sizes.Soft;

namespace Agopec.Core.Sizes;

/// <summary>
/// The search for a list of sizes, in steps that are each a pure function of the state. It anneals the larger circles
/// (<see cref="Stage.Start"/>), puts the smallest into the vacancies, anneals all at a lower pressure
/// (<see cref="Stage.Hop"/>), and then hardens and polishes them.
/// </summary>
internal sealed class SizesSearch : StagedSearch<SizesState>
{
    /// <summary>The range of a run's first pressure, where the step between sizes is 1.</summary>
    private static readonly ValueRange Pressures = new(0.07, 0.14);

    /// <summary>The highest pressure. An overlap is about an eighth of the pressure, in radii.</summary>
    private const double MostPressure = 0.5;

    /// <summary>
    /// The range of the least first pressure among pockets, where large circles must get past each other.
    /// </summary>
    private static readonly ValueRange PocketPressures = new(0.2, 0.45);

    /// <summary>The steps between sizes that the pressure and the temperature follow.</summary>
    private static readonly ValueRange SizeSteps = new(0.01, 0.8);

    /// <summary>The range of a fresh run's first temperature, as a share of the pressure, at that step.</summary>
    private static readonly ValueRange Temperatures = new(0.1, 0.22);

    /// <summary>A run that builds on a parent begins at this share of such a temperature.</summary>
    private static readonly ValueRange Reheats = new(0.5, 1.1);

    /// <summary>
    /// Of the runs that build on a parent, the share that leave out the first annealing, and so stay close to their
    /// parent.
    /// </summary>
    private const double GentleShare = 0.4;

    /// <summary>
    /// The first annealing cools to this share of its first temperature, and the second begins there.
    /// </summary>
    private const double Cooling = 0.5;

    /// <summary>
    /// The share by which hard walls take the circles to be larger at first. It falls with the temperature.
    /// </summary>
    private const double FirstAmbition = 0.06;

    /// <summary>
    /// The share by which hard walls take the circles to be larger in the second annealing, and always larger than in
    /// the study's best answer.
    /// </summary>
    private const double LeastAmbition = 0.01;

    /// <summary>The share of a run's work for the first annealing.</summary>
    private const double FirstShare = 0.75;

    /// <summary>
    /// The factor by which the pressure is lowered, for the second annealing and in each step of the hardening.
    /// </summary>
    private const double Release = 3.5;

    /// <summary>Circles below a share in this range of the typical radius, by area, are left out at first.</summary>
    private static readonly ValueRange FillerSizes = new(0.3, 0.5);

    /// <summary>The small circles that are left out at first have at most this share of all circles' area.</summary>
    private const double MostFillerArea = 0.03;

    /// <summary>
    /// A run's work at an effort of 1 is this times the cube of the count, within <see cref="Budgets"/>.
    /// </summary>
    private const double WorkPerCube = 35;

    /// <summary>The least and the most work of a run at an effort of 1, in circles evaluated.</summary>
    private static readonly ValueRange Budgets = new(3e5, 6e7);

    /// <summary>An annealing has at least this many steps, each at one temperature.</summary>
    private const int LeastSteps = 20;

    /// <summary>The most work of one step.</summary>
    private const double MostStepWork = 1e7;

    /// <summary>A polish has this many steps divided by the count, within <see cref="PolishSteps"/>.</summary>
    private const double PolishWork = 40_000;

    /// <summary>The range of the number of steps in a polish.</summary>
    private static readonly ValueRange PolishSteps = new(4, 120);

    /// <summary>The steps of the polish between two checkpoints.</summary>
    private const int StepsPerCheckpoint = 4;

    /// <summary>In units, the trust region of the polish's first step.</summary>
    private const double FirstTrust = 0.02;

    /// <summary>A run that is cut short hardens down to this pressure.</summary>
    private const double ConcludingPressure = 1e-4;

    /// <summary>A run that is cut short is polished if it has up to this many circles.</summary>
    private const int ConcludesWithPolishUpTo = 150;

    private readonly SizesModel model;
    private readonly SoftWalls walls;
    private readonly SwapAnnealer annealer;
    private readonly Polisher? polisher;
    private readonly double budget;

    public SizesSearch(SizesModel model, double effort)
    {
        this.model = model;
        walls = model.NewWalls();
        annealer = new(walls, model.Sizes);
        polisher = model.NewPolisher();
        budget = effort * Math.Clamp(WorkPerCube * Count * Count * Count, Budgets.Low, Budgets.High);
    }

    /// <summary>The extent of the best answer of earlier runs; 0 if there is none.</summary>
    public double RivalExtent { get; init; }

    private int Count => model.Sizes.Length;

    /// <summary>The first state, from a parent's layout or from random places.</summary>
    public SizesState Begin(Layout? parent, SeededRandom random, CancellationToken stop)
    {
        // The more the sizes differ, the more a swap changes, and the lower the pressure and the higher the heat that
        // pay.
        var coarseness = Math.Sqrt(Math.Clamp(annealer.SizeStep, SizeSteps.Low, SizeSteps.High));
        var pressure = Math.Min(MostPressure, random.Within(Pressures) / coarseness);
        var temperature =
            coarseness
            * Math.Sqrt(coarseness)
            * random.Within(Temperatures)
            * (parent is null ? 1 : random.Within(Reheats));
        if (walls.HasPockets)
        {
            var raised = Math.Max(pressure, random.Within(PocketPressures));
            (pressure, temperature) = (raised, temperature * pressure / raised);
        }

        var isGentle = parent is not null && random.Chance(GentleShare);
        pressure /= isGentle ? Release : 1;
        var larger = isGentle ? Count : LargerCount(random.Within(FillerSizes));
        var extent = parent?.Extent ?? walls.FirstExtent;
        var centres = parent?.Centres[..larger]
            ?? VacancyFiller.Filled(walls, model.Sizes.AsSpan(0, larger), [], extent, random);
        var layout = Relaxed(new(centres, extent, 0), pressure, stop);
        return new SizesState(Count, random.State)
        {
            Stage = isGentle ? Stage.Hop : Stage.Start,
            Current = layout,
            Leader = layout,
            FirstTemperature = temperature,
        }.AtPressure(pressure);
    }

    /// <summary>The answer of a search that is cut short, or has only begun.</summary>
    public Point[] Conclude(SizesState state, CancellationToken stop)
    {
        if (state.Polish is { } polish)
            return model.ToAnswer(InUnits(polish.Centres));

        var layout = Completed(state.Leader!, new(state.RandomState));
        for (
            var pressure = state.Compression.Pressure / Release;
            pressure > ConcludingPressure;
            pressure /= Release * Release
        )
            layout = Relaxed(layout, pressure, stop, isHardening: true);
        if (polisher is null || Count > ConcludesWithPolishUpTo)
            return model.ToAnswer(layout.Centres);
        return model.ToAnswer(
            InUnits(polisher.Improve(FirstPolish(layout), model.Unit, 6 * StepsPerCheckpoint, stop).Centres)
        );
    }

    /// <summary>A step's candidate is in the problem's order and coordinates.</summary>
    protected override StageStep<SizesState> StepOf(Stage stage) =>
        stage switch
        {
            Stage.Start or Stage.Hop => Annealed,
            Stage.Harden => Hardened,
            _ => Polished,
        };

    /// <summary>How many circles are annealed first.</summary>
    private int LargerCount(double fillerShare)
    {
        var sizes = model.Sizes;
        var typical = sizes.Sum(size => size * size * size) / Count;
        var (larger, area) = (Count, 0.0);
        while (
            sizes[larger - 1] < fillerShare * typical
            && (area += sizes[larger - 1] * sizes[larger - 1]) <= MostFillerArea * Count
        )
            larger--;
        return larger;
    }

    private SizesState Annealed(SizesState state, SeededRandom random, CancellationToken stop)
    {
        var isFirst = state.Stage == Stage.Start;
        var pressure = state.Compression.Pressure;
        var allowed = budget * (isFirst ? FirstShare : 1 - FirstShare);
        var (hottest, coolest) = isFirst ? (1.0, Cooling) : (Cooling, 0.0);
        var heat = hottest + (coolest - hottest) * state.Work / allowed;
        var temperature = pressure * state.FirstTemperature * heat;
        annealer.HardScale = Math.Max(
            state.Current!.Extent * (1 + (isFirst ? FirstAmbition * heat : LeastAmbition)),
            RivalExtent * (1 + LeastAmbition)
        );
        annealer.IsSteady = !isFirst;
        var work = (long)Math.Min(MostStepWork, allowed / LeastSteps) + 1;
        (annealer.Springs.Pressure, annealer.Springs.Swelling) = (pressure, 0);

        var (current, leader) = annealer.Hopped(state.Current!, temperature, work, random, stop);
        leader = state.Work > 0 && leader?.Enthalpy > state.Leader!.Enthalpy ? state.Leader : leader ?? current;
        state = state with { Current = current, Leader = leader, Work = state.Work + work };
        if (state.Work < allowed)
            return state;

        return state
            .Entering(isFirst ? Stage.Hop : Stage.Harden)
            .Decompressed(Release, lowered =>
                Relaxed(Completed(lowered.Leader!, random), lowered.Compression.Pressure, stop)
            );
    }

    private SizesState Hardened(SizesState state, SeededRandom random, CancellationToken stop)
    {
        state = state.Decompressed(Release, lowered =>
            Relaxed(lowered.Leader!, lowered.Compression.Pressure, stop, isHardening: true)
        );
        var layout = state.Leader!;
        var pressure = state.Compression.Pressure;
        if (polisher is null)
            return state with
            {
                Candidate = model.ToAnswer(layout.Centres),
                Stage = pressure > model.LastPressure ? Stage.Harden : Stage.Done,
            };
        return pressure > model.LastPressure
            ? state
            : state.Entering(Stage.Polish) with
            {
                Polish = FirstPolish(layout),
            };
    }

    private SizesState Polished(SizesState state, SeededRandom random, CancellationToken stop)
    {
        var polish = polisher!.Improve(state.Polish!, model.Unit, StepsPerCheckpoint, stop);
        var isDone = polish.Done || polish.Steps >= Math.Clamp(PolishWork / Count, PolishSteps.Low, PolishSteps.High);
        return isDone
            ? state.Entering(Stage.Done) with
            {
                Polish = polish,
                Candidate = model.ToAnswer(InUnits(polish.Centres)),
            }
            : state with
            {
                Polish = polish,
            };
    }

    private Polish FirstPolish(Layout layout) =>
        new(Array.ConvertAll(layout.Centres, centre => model.Unit * centre), FirstTrust);

    private Point[] InUnits(Point[] charted) => Array.ConvertAll(charted, centre => 1 / model.Unit * centre);

    private Layout Completed(Layout layout, SeededRandom random) =>
        layout with
        {
            Centres = VacancyFiller.Filled(walls, model.Sizes, layout.Centres, layout.Extent, random),
        };

    private Layout Relaxed(Layout layout, double pressure, CancellationToken stop, bool isHardening = false)
    {
        annealer.Springs.Pressure = pressure;
        annealer.Springs.Swelling = isHardening ? model.SwellingPerPressure * pressure : 0;
        return annealer.Relaxed(layout.Centres, layout.Extent, stop);
    }
}
