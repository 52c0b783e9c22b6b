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
        || Score(problem.Radius, Centres.Length, Radius)
            .CompareTo(Score(problem.Radius, other.Centres.Length, other.Radius)) > 0;
}

/// <summary>What a run is a pure function of, besides its problem.</summary>
/// <param name="Method">The search.</param>
/// <param name="Seed">The study's seed.</param>
/// <param name="Index">The run's number in its study.</param>
/// <param name="Start">Centres to begin from, in the problem's coordinates.</param>
internal sealed record RunPlan(Method Method, long Seed, long Index, Point[]? Start = null);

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
    private readonly Counting? counting = instance.Problem.Radius is { } radius ? new(instance, radius) : null;
    private (int Count, FixedCountSearch Search)? current;

    public RunState State { get; private set; } = checkpoint ?? new();

    /// <summary>
    /// Later runs work harder, in proportion to their index, so the longest is always a small share of the study. Every
    /// other run is short.
    /// </summary>
    public static double Effort(long index) => 1 + Math.Min(index, 1_000_000) * (index % 2 == 0 ? 1 : 0.25);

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
        var state = State.Search is null ? Begin(stop) : State;
        var search = Search(state.Search!.Count).Step(state.Search, stop);
        var found = search.Candidate is null ? null : Verify(search.Candidate, stop);
        state = Offer(state with { Search = search with { Candidate = null } }, found);
        State = counting?.Next(state, found) ?? state with { Done = search.Stage == Stage.Done };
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
        var littleToGain = state.Best is not null && (search.Level > 0 || search.Stage > Stage.Hop);
        if (!state.Done && !(slowToVerify && littleToGain))
            state = Offer(state, Verify(Search(search.Count).Conclude(search), default));
        return state.Best
            ?? throw new InputException(
                "the region is too thin for the precision of its coordinates; move it nearer to the origin",
                "container"
            );
    }

    private RunState Begin(CancellationToken stop)
    {
        var random = SeededRandom.For(plan.Seed, plan.Index);
        var given = plan.Start?.Select(arena.Chart.ToPlane).ToArray();

        // A start with enough centres is a packing already, and the run must never end below it.
        var needed = arena.Problem.Count ?? given?.Length ?? 0;
        var state = Offer(new(), given?.Length >= needed && needed > 0 ? Verify(given[..needed], stop) : null);
        if (arena.Problem.Count is { } count)
            return state with { Search = new(count, random.State) { Given = given } };
        state = Offer(state, Verify(counting!.FirstFit(random), stop));
        return state with { Search = new(counting.FirstCount(state.Best), random.State) { Given = given } };
    }

    private RunState Offer(RunState state, Verified? found) =>
        found?.Beats(state.Best, arena.Problem) == true ? state with { Best = found } : state;

    private Verified? Verify(Point[] charted, CancellationToken stop)
    {
        var centres = Array.ConvertAll(charted, arena.Chart.ToWorld);
        var radius = verifier.Radius(centres, stop);
        return double.IsFinite(radius) ? new(centres, radius) : null;
    }

    /// <summary>
    /// One circle at constant speed needs no search: the paper's step finds the largest inscribed circle exactly.
    /// </summary>
    private FixedCountSearch Search(int count)
    {
        if (current?.Count != count)
        {
            var metric = instance.Metric;
            var paper = plan.Method == Method.Paper || (count == 1 && metric.RoundSpeed is not null);
            FixedCountSearch search = paper
                ? new AgopecMcd(arena, metric.Sweep(count, quick: false), count)
                : new RefinedSearch(metric, count, Effort(plan.Index));
            current = (count, search);
        }

        return current!.Value.Search;
    }
}
