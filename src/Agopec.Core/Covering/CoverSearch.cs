using Agopec.Core.Covering.Polishing;
using Agopec.Core.Covering.Samples;
using Agopec.Core.Covering.Soft;
using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Covering;

/// <summary>
/// A search for the least covering radius of a fixed number of circles, in steps that are each a pure function of the
/// state. It chooses a layout among sites, or with soft circles where there is a plane, or both; then it polishes it.
/// Centres are on the problem's chart, but for the layouts of the soft stages.
/// </summary>
internal sealed class CoverSearch : StagedSearch<CoverState>
{
    /// <summary>Each pass of thinning drops centres that are this many times as far apart as the last did.</summary>
    private const double ThinningGrowth = 1.1;

    /// <summary>
    /// The most steps of a polish; and of one in a large count, where a step costs as much as many hops.
    /// </summary>
    private static readonly ValueRange PolishSteps = new(6, 400);

    /// <summary>A polish has this many steps divided by its count, within <see cref="PolishSteps"/>.</summary>
    private const double PolishWork = 12_000;

    /// <summary>A polish ends after this many rounds in a row that find no better radius.</summary>
    private const int MostIdleRounds = 3;

    /// <summary>A polish ends if this many times the last round's gain would not bring it to the cutoff.</summary>
    private const double HopelessRounds = 12;

    /// <summary>With given sites, the base of the limit on the places that join the samples of the land.</summary>
    private const int MostWitnesses = 200;

    /// <summary>What each circle adds to <see cref="MostWitnesses"/>.</summary>
    private const int WitnessesPerCircle = 6;

    /// <summary>The table's times are single precision, so only a peak this share above them is news.</summary>
    private const double TableRounding = 1e-6;

    /// <summary>Under a varying speed, a layout of more centres than this is taken from the plane unpolished.</summary>
    private const int MostPolishedByPaths = 60;

    /// <summary>That holds only if the plane's distortion is under this share.</summary>
    private const double SlightDistortion = 3e-3;

    /// <summary>An unpolished layout is worth verifying after this many rounds of hops on the table.</summary>
    private const int FirstOfferedRound = 2;

    private readonly CoverModel model;
    private readonly Domain domain;
    private readonly int count;
    private readonly Lazy<SwapStage> swaps;
    private readonly Lazy<PeakFinder> peaks;

    /// <summary>
    /// The plane in which soft circles work; null if there is none, or if centres stand only at given points.
    /// </summary>
    private readonly SearchSpace? flat;
    private readonly SoftCovering? soft;

    /// <summary>The soft circles where the speed varies and there is no plane; else null.</summary>
    private readonly Lazy<TableCovering>? onTable;

    public CoverSearch(CoverModel model, int count, double effort)
    {
        this.model = model;
        this.count = count;
        domain = model.Domain;
        swaps = new(() => new(model.Table(count), model.Ground(count), effort));
        peaks = new(() => model.Peaks(count));
        flat = domain.Sites.Area is null ? null : model.Metric.FlatSpace;
        soft = flat is null ? null : new(flat.Domain, count, effort);
        var usesTable = flat is null && domain.Sites.Area is not null && model.Metric.Ground is not null;
        onTable = usesTable ? new(() => new(model.SoftTable(count), count, effort)) : null;
    }

    /// <summary>The radius that a layout must get below to be of use; infinite if any is.</summary>
    public double Cutoff { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Whether layouts from the table are put forward before their polish too, since that takes longer than the hops
    /// and gains only about a percent.
    /// </summary>
    public bool OffersUnpolished { get; init; }

    /// <summary>
    /// Whether lattices are a fair start: there is a plane, and centres may stand anywhere in a wide region.
    /// </summary>
    private bool LatticesSuit =>
        soft is { CanStartAlone: true }
        && domain.Sites.Area is var (area, _)
        && (area == domain.Region || area.Outline.Covers(domain.Region.Outline));

    /// <summary>A layout that is quick to make.</summary>
    public Point[] Plain(SeededRandom random, CancellationToken stop) =>
        LatticesSuit && domain.Region.Outline.NumGeometries == 1
            ? FromFlat(soft!.Plain(random))
            : Completed([], random, stop);

    /// <summary>
    /// Some centres made up to the count: the last go if there are too many, and the greedy rule adds the rest.
    /// </summary>
    public Point[] Completed(Point[] centres, SeededRandom random, CancellationToken stop)
    {
        if (centres.Length >= count)
            return Thinned(centres);

        var greedy = model.Greedy(count, random);
        Array.ForEach(centres, greedy.Add);
        greedy.Grow(count, 0, stop);
        greedy.Fill(count);
        return [.. greedy.Centres];
    }

    /// <summary>The first step.</summary>
    /// <param name="state">
    /// A state with only its count and its random numbers, and perhaps centres to begin from.
    /// </param>
    /// <param name="inheritance">
    /// What it takes from earlier runs. Its first parent is the state's given centres.
    /// </param>
    /// <param name="stop">Abandons the step.</param>
    public CoverState Begin(CoverState state, Inheritance inheritance, CancellationToken stop)
    {
        var random = new SeededRandom(state.RandomState);
        var given = state.Given is null ? null : Completed(state.Given, random, stop);
        var isScattered = domain.Region.Outline.NumGeometries > 1;
        if (given is null && LatticesSuit && !(isScattered && random.Chance(0.5)))
            state = soft!.Fresh(state, inheritance.Kind == InheritanceKind.Symmetric, random);
        else if (given is not null && domain.Sites.Area is not null && inheritance.Kind == InheritanceKind.Polish)
            state = Polishing(state, given, domain.TypicalRadius(count));
        else if (onTable is not null)
            state = TableCovering.From(
                state,
                TableStart(given, inheritance, random, stop),
                domain.TypicalRadius(count)
            );
        else if (given is not null && LatticesSuit)
            state = Hopping(state, given, inheritance, random, stop);
        else
            state = swaps.Value.Begin(state, given ?? Completed([], random, stop));
        return state with { RandomState = random.State, Given = null };
    }

    /// <summary>The best centres of a search that is cut short; null if it has none yet.</summary>
    public Point[]? Conclude(CoverState state) =>
        state.Stage switch
        {
            Stage.Iterate => state.Current!.Centres,
            Stage.Polish or Stage.Done => state.Polish?.Centres,
            _ when onTable is not null => state.Leader?.Centres,
            _ => state.Leader is { } leader ? FromFlat(leader.Centres) : null,
        };

    protected override StageStep<CoverState> StepOf(Stage stage) =>
        stage switch
        {
            Stage.Iterate => Swapped,
            Stage.Hop when onTable is not null => HoppedOnTable,
            Stage.Start or Stage.Hop => soft!.Explored,
            Stage.Harden => Hardened,
            _ => Polished,
        };

    private static CoverState Polishing(CoverState state, Point[] centres, double radius) =>
        state.Entering(Stage.Polish) with
        {
            Polish = new(centres, Damping: CoverPolisher.FirstDamping),
            LengthScale = radius,
            Current = null,
            Leader = null,
            Witnesses = null,
        };

    /// <summary>Drops the centres that stand closest to others, until there are no more than the count.</summary>
    private Point[] Thinned(Point[] centres)
    {
        List<Point> kept = [.. centres];
        var grid = new CellGrid();
        for (var time = domain.TypicalRadius(centres.Length) / 4; kept.Count > count; time *= ThinningGrowth)
        {
            Point[] all = [.. kept];
            var isDropped = new bool[all.Length];
            var surplus = all.Length - count;
            grid.Build(all, time * domain.TypicalSpeed);
            for (var k = 0; k < all.Length && surplus > 0; k++)
            {
                var reach = time / Math.Clamp(domain.SlownessAt(all[k]), 1 / domain.Fastest, 1 / domain.Slowest);
                isDropped[k] = grid.Near(all[k], reach).ToArray().Any(other => other != k && !isDropped[other]);
                surplus -= isDropped[k] ? 1 : 0;
            }
            kept = [.. all.Where((_, k) => !isDropped[k])];
        }
        return [.. kept];
    }

    private CoverState Hopping(
        CoverState state,
        Point[] centres,
        Inheritance inheritance,
        SeededRandom random,
        CancellationToken stop
    )
    {
        var radius = new Honeycombs(flat!.Domain).Radius(count) / flat.Domain.Slowest;
        var other =
            inheritance.Parents.ElementAtOrDefault(1) is { } second && second.Length == count ? ToFlat(second) : null;
        return inheritance.Kind is InheritanceKind.Splice or InheritanceKind.Regrow
            ? soft!.Spliced(state, ToFlat(centres), other, radius, random, stop)
            : soft!.From(state, ToFlat(centres), radius, random, stop);
    }

    /// <summary>
    /// With given sites the true peaks join the samples, until the samples' radius is the true one. Centres that may
    /// move go on to the soft circles or the polish.
    /// </summary>
    private CoverState AfterSwaps(CoverState state, SeededRandom random, CancellationToken stop)
    {
        var (centres, sampled, _) = state.Current!;
        var radius = Math.Clamp(sampled, model.Ground(count).Step / domain.Fastest, model.Table(count).Reach);
        if (soft is not null)
            return soft.From(state, ToFlat(centres), radius, random, stop) with { Candidate = centres };
        if (domain.Sites.Area is not null)
            return Polishing(state, centres, radius);

        var found = peaks.Value.Find(centres, radius, [], stop);
        var missed = found.Where(peak => peak.Time > sampled * (1 + TableRounding)).Select(peak => peak.Place);
        var next = swaps.Value.WithWitnesses(state, missed);
        var isSettled =
            next.Current!.Radius <= sampled || next.Witnesses!.Length > MostWitnesses + WitnessesPerCircle * count;
        var time = found.Select(peak => peak.Time).DefaultIfEmpty(double.MaxValue).Max();
        if (!(time >= state.Leader?.Radius))
            next = next with { Leader = new(centres, time, 0), Candidate = centres };
        return isSettled ? next.Entering(Stage.Done) : next;
    }

    /// <summary>
    /// A parent, perhaps with a part replaced by another parent's or by a new start. A new start is a honeycomb laid
    /// along geodesics where the ground is smooth, and else greedy.
    /// </summary>
    private Point[] TableStart(Point[]? given, Inheritance inheritance, SeededRandom random, CancellationToken stop)
    {
        if (given is not null && inheritance.Kind is not (InheritanceKind.Splice or InheritanceKind.Regrow))
            return given;

        var radius = domain.TypicalRadius(count);
        var lattice = model.Metric.Lattice(domain.Region.Boundary, random);
        var isSmooth = domain.SmoothLength >= radius * domain.TypicalSpeed && domain.Fixed.Length == 0;
        var other = inheritance.Parents.ElementAtOrDefault(1)
            ?? (
                isSmooth && lattice.IsAffordable(radius)
                    ? [.. lattice.About(count, radius, random).Select(domain.Sites.Nearest)]
                    : []
            );
        return Completed(given is null ? other : Splices.AlongLine(given, other, random), random, stop);
    }

    private CoverState HoppedOnTable(CoverState state, SeededRandom random, CancellationToken stop)
    {
        state = onTable!.Value.Hopped(state, random, stop);
        var centres = state.Leader!.Centres;
        if (OffersUnpolished && state.Compression.Level >= FirstOfferedRound)
            state = state with { Candidate = centres };
        return TableCovering.HasEnded(state) ? Polishing(state, centres, state.LengthScale) : state;
    }

    private CoverState Swapped(CoverState state, SeededRandom random, CancellationToken stop) =>
        SwapStage.HasEnded(state) ? AfterSwaps(state, random, stop) : swaps.Value.Step(state, random, stop);

    private CoverState Hardened(CoverState state, SeededRandom random, CancellationToken stop)
    {
        state = soft!.Released(state, stop);
        if (!SoftCovering.IsHard(state))
            return state;

        // Where paths must be sought, polishing many centres costs far more than the little that it can gain.
        var polishing = Polishing(state, FromFlat(state.Current!.Centres), state.Current.Radius);
        var isCloseEnough =
            model.Metric.Ground is not null && count > MostPolishedByPaths && flat!.Distortion < SlightDistortion;
        return isCloseEnough
            ? polishing.Entering(Stage.Done) with
            {
                Candidate = polishing.Polish!.Centres,
            }
            : polishing;
    }

    /// <summary>A round of the polish. The leader is the best layout whose peaks were all sought.</summary>
    private CoverState Polished(CoverState state, SeededRandom random, CancellationToken stop)
    {
        var before = state.Polish!;
        var stepsLeft =
            Math.Min(peaks.Value.MostSteps, (int)Math.Clamp(PolishWork / count, PolishSteps.Low, PolishSteps.High))
            - before.Steps;
        var steps = Math.Min(stepsLeft, (int)Math.Ceiling(PolishWork / 4 / count));
        var round = new CoverPolisher(domain, peaks.Value).Improve(
            before with
            {
                Done = false,
            },
            state.LengthScale,
            state.Witnesses ?? [],
            steps,
            stop
        );
        var leads = !(round.RadiusBefore >= state.Leader?.Radius * (1 - peaks.Value.LeastGain));
        var gain = round.RadiusBefore - round.RadiusAfter;
        var isHopeless = gain > 0 && before.Steps > 0 && round.RadiusAfter - HopelessRounds * gain > Cutoff;
        var isConfirmed = before.Done && round.RadiusBefore <= state.LengthScale * (1 + peaks.Value.LeastGain);
        state = state with
        {
            Polish = round.Polish,
            LengthScale = round.RadiusAfter,
            Witnesses = round.Witnesses,
            Leader = leads ? new(before.Centres, round.RadiusBefore, 0) : state.Leader,
            Idle = leads ? 0 : state.Idle + 1,
        };
        if (stepsLeft > 0 && state.Idle < MostIdleRounds && !isConfirmed && !isHopeless)
            return state;

        var isAhead = round.RadiusBefore <= state.Leader!.Radius * (1 + peaks.Value.LeastGain);
        return state.Entering(Stage.Done) with { Candidate = isAhead ? round.Polish.Centres : state.Leader.Centres };
    }

    private Point[] ToFlat(Point[] centres) => flat!.OnChart(Array.ConvertAll(centres, domain.Chart.ToWorld));

    private Point[] FromFlat(Point[] centres) =>
        Array.ConvertAll(centres, centre => domain.Sites.Nearest(domain.Chart.ToPlane(flat!.ToWorld(centre))));
}
