using Agopec.Core.Metrics;
using Agopec.Core.Problems;
using Agopec.Core.Search.Stages;
using Agopec.Core.Verification;

namespace Agopec.Core.Runs;

/// <summary>Centres in the problem's coordinates, with the radius that the verifier measured.</summary>
internal sealed record Verified(Point[] Centres, double Radius)
{
    /// <summary>
    /// Packings are ranked by this: first by how many circles of a wanted radius they hold, then by their radius.
    /// </summary>
    public static (int Fitted, double Radius) Score(double? wantedRadius, int count, double radius) =>
        (wantedRadius is not { } wanted || Problem.Meets(radius, wanted) ? count : -count, radius);

    public bool Beats(Verified? other, Problem problem) =>
        other is null
        || Score(problem.WantedRadius, Centres.Length, Radius)
            .CompareTo(Score(problem.WantedRadius, other.Centres.Length, other.Radius)) > 0;
}

/// <summary>What a run is a pure function of, besides its problem.</summary>
/// <param name="Method">The search.</param>
/// <param name="Seed">The study's seed.</param>
/// <param name="Index">The run's number in its study.</param>
/// <param name="Start">Centres to begin from, in the problem's coordinates.</param>
internal sealed record RunPlan(Method Method, long Seed, long Index, Point[]? Start = null)
{
    /// <summary>
    /// What it takes from earlier runs, in the problem's coordinates. A parent takes the place of the start.
    /// </summary>
    public Inheritance Inheritance { get; init; } = Inheritance.None;

    /// <summary>
    /// Fresh runs work harder and harder through each cycle of indices, and every other one is short, so a short study
    /// gets quick runs. Runs that build on others are alike, since a long one would hold up all that wait for it.
    /// </summary>
    public double Effort => Growth * (Inheritance.Lead == 0 ? FreshEffort : BredEffort);

    private double FreshEffort => 1 + Index % EffortCycle * (Index % 2 == 0 ? 1 : OddRunShare);

    /// <summary>
    /// Short runs pass their finds on sooner, which pays early in a study. Longer ones search as well after that, and
    /// lose less of their time to being leased and stored. The bound keeps a study's time linear in its runs.
    /// </summary>
    private double Growth => Math.Min(1 + Index / RunsPerGrowth, MostGrowth);

    private const int EffortCycle = 8;
    private const double OddRunShare = 0.25;
    private const double BredEffort = 1.5;
    private const int RunsPerGrowth = 32;
    private const int MostGrowth = 4;
}

/// <summary>A run between two steps: all that a checkpoint needs.</summary>
/// <param name="Search">The search under way; null before the first step.</param>
/// <param name="Best">The best packing so far.</param>
/// <param name="TooMany">When counting circles, the least count that the search failed to fit.</param>
/// <param name="Done">Whether the run has ended.</param>
internal sealed record RunState(
    SearchState? Search = null,
    Verified? Best = null,
    int TooMany = int.MaxValue,
    bool Done = false
);

/// <summary>
/// One run of a study. Its effort is counted in work, never in seconds, and it goes in short steps; a run that is
/// stopped and taken up again from <see cref="State"/> ends with the same bits as one that was not.
/// </summary>
internal sealed class Run(Instance instance, RunPlan plan, RunState? checkpoint = null)
{
    /// <summary>Raised by any change to what a run computes. Runs of different versions never mix in a study.</summary>
    public const int SolverVersion = 2;

    private readonly Arena arena = instance.Arena;
    private readonly Verifier verifier = new(instance);
    private readonly Counting? counting = instance.Problem.WantedRadius is { } radius ? new(instance, radius) : null;
    private readonly bool choosesSites =
        plan.Method == Method.Refined
        && instance.Metric.ChoosesSites(plan.Index)
        && (plan.Inheritance.Descent != Descent.Polish || instance.Problem.Count is null);
    private (int Count, FixedCountSearch Search)? current;

    public RunState State { get; private set; } = checkpoint ?? new();

    public static void RequireSuitable(Method method, Problem problem)
    {
        if (method == Method.Paper && (problem.HasPoints || problem.Fixed.Count > 0))
        {
            throw new InputException(
                "the paper's method knows neither points nor fixed centres; use the refined one",
                "method"
            );
        }
    }

    /// <summary>Takes steps until the run is done, or until <paramref name="stop"/> is signalled.</summary>
    public void Continue(CancellationToken stop)
    {
        try
        {
            while (!State.Done && !stop.IsCancellationRequested)
                Advance(stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The state is that of the last whole step.
        }
    }

    /// <summary>Takes one step. If <paramref name="stop"/> cuts it short, the state stays as it was.</summary>
    public void Advance(CancellationToken stop)
    {
        // The beginning is a step of its own, so that its packing is shown and kept while the search is under way.
        if (State.Search is null)
        {
            State = Begin(stop);
            return;
        }

        var state = State;
        var method = Search(state.Search.Count);
        var search = method.Step(state.Search, stop);

        var found = search.Candidate is null ? null : Verify(search.Candidate, method.FindsCount, stop);
        state = Offer(state with { Search = search with { Candidate = null } }, found);
        State =
            counting is null || method.FindsCount
                ? state with
                {
                    Done = search.Stage == Stage.Done,
                }
                : counting.Next(state, found, choosesSites);
    }

    /// <summary>The best packing of a run that is done, or that must end now.</summary>
    /// <exception cref="InputException">
    /// No centres stay inside the region once they are rounded to its coordinates.
    /// </exception>
    public Verified Conclude()
    {
        var state = State.Search is null ? Begin(default) : State;

        var search = state.Search!;
        var slowToVerify = search.Count > instance.Metric.Tuning.Effort.VerifiesQuicklyUpTo;
        var littleToGain =
            state.Best is not null
            && (choosesSites || counting is not null || search.Level > 0 || search.Stage > Stage.Hop);
        if (!state.Done && !(slowToVerify && littleToGain))
            state = Offer(state, Verify(Search(search.Count).Conclude(search), thins: false, default));
        return state.Best
            ?? throw new InputException(
                "the region is too thin for the precision of its coordinates; move it nearer to the origin",
                "container"
            );
    }

    private RunState Begin(CancellationToken stop)
    {
        RequireSuitable(plan.Method, arena.Problem);
        var random = SeededRandom.For(plan.Seed, plan.Index);
        var parent = plan.Inheritance.Parents.FirstOrDefault();
        var given = (parent ?? plan.Start)?.Select(arena.Chart.ToPlane).ToArray();
        if (parent is not null && arena.Problem.Count is { } asked)
            return new(
                Search(asked)
                    .FromParent(new(asked, random.State) { Given = given }, plan.Inheritance.Bar + arena.Gap / 2)
            );

        // A start with enough centres is a packing already, and the run must never end below it.
        var needed = arena.Problem.Count ?? given?.Length ?? 0;
        var state = Offer(
            new(),
            given?.Length >= needed && needed > 0 ? Verify(given[..needed], thins: false, stop) : null
        );
        if (arena.Problem.Count is { } count)
            return state with { Search = new(count, random.State) { Given = given } };
        var firstFit = parent is null ? counting!.FirstFit(random) : given!;
        state = Offer(state, Verify(firstFit, thins: true, stop));
        var firstCount = counting!.FirstCount(state.Best);
        var buildsOnIt = choosesSites && !Search(firstCount).FindsCount;
        return state with
        {
            Search = new(firstCount, random.State) { Given = given ?? (buildsOnIt ? firstFit : null) },
        };
    }

    /// <summary>Keeps the better packing or, where the land falls into separate parcels, the better in each.</summary>
    private RunState Offer(RunState state, Verified? found)
    {
        if (found is not null && arena.Problem.IsMetBy(found.Radius) && instance.Parcels is { } parcels)
        {
            var kept = state.Best is { } best && arena.Problem.IsMetBy(best.Radius) ? best.Centres : [];
            var combined = parcels.Combine(kept, found.Centres);
            if (combined.SequenceEqual(kept))
                return state;

            var radius = verifier.Radius(combined);
            if (arena.Problem.IsMetBy(radius))
                return state with { Best = new(combined, radius) };
        }

        return found?.Beats(state.Best, arena.Problem) == true ? state with { Best = found } : state;
    }

    /// <summary>
    /// Measures centres. If it <paramref name="thins"/> them, those that fall short of a wanted radius are dropped.
    /// </summary>
    private Verified? Verify(Point[] charted, bool thins, CancellationToken stop)
    {
        var centres = Array.ConvertAll(charted, centre => arena.Chart.ToWorld(OnLand(centre)));
        if (thins && counting is not null)
            centres = counting.Thinned(centres, verifier, stop);

        var radius = verifier.Radius(centres, stop);
        return double.IsFinite(radius) ? new(centres, radius) : null;
    }

    /// <summary>When counting, the elite has another count than the search, and its radii are no bar.</summary>
    private Inheritance InheritanceOnChart(int count)
    {
        if (count != arena.Problem.Count)
            return Inheritance.None;
        return plan.Inheritance with
        {
            Parents = Array.ConvertAll(plan.Inheritance.Parents, parent =>
                Array.ConvertAll(parent, arena.Chart.ToPlane)
            ),
        };
    }

    private Point OnLand(Point centre) =>
        arena.HasPoints ? arena.Land.Confine(centre, arena.Margin) ?? arena.Land.SomePlace ?? centre : centre;

    /// <summary>
    /// One circle at constant speed needs no search: the paper's step finds the largest inscribed circle exactly.
    /// </summary>
    private FixedCountSearch Search(int count)
    {
        if (current?.Count != count)
        {
            var metric = instance.Metric;
            var paper =
                plan.Method == Method.Paper || (count == 1 && metric.RoundSpeed is not null && arena.Fixed.Length == 0);
            FixedCountSearch search =
                paper ? new AgopecMcd(arena, metric.Sweep(count, quick: false), count)
                : choosesSites ? new SiteSearch(metric, count, plan.Effort)
                : new RefinedSearch(metric, count, plan.Effort, InheritanceOnChart(count));
            current = (count, search);
        }

        return current!.Value.Search;
    }
}
