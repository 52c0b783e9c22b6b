using Agopec.Core.Search.Stages;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>
/// How one run answers its question: it drives a search, has what that finds verified, and keeps the best. Each method
/// is a pure function of its arguments.
/// </summary>
internal abstract class RunStrategy(Instance instance, RunPlan plan)
{
    /// <summary>
    /// Where verifying is slow, only this many first runs are worth finishing when they are cut short.
    /// </summary>
    protected const int FirstRuns = 2;

    /// <summary>
    /// Abandons the verification of a search's result. A run that must only conclude lets that end, since it would
    /// otherwise begin it again.
    /// </summary>
    public CancellationToken Abandon { get; set; }

    protected Instance Instance => instance;

    protected RunPlan Plan => plan;

    protected abstract Verifier Verifier { get; }

    /// <summary>The run's first parent, with the value that the verifier gave it; null if it has none.</summary>
    protected Verified? VerifiedParent =>
        plan.Inheritance is { Parents: [var parent, ..], Cutoff: > 0 } ? new(parent, plan.Inheritance.Cutoff) : null;

    /// <summary>The first state, with an answer to fall back on if one is to be had quickly.</summary>
    public abstract RunState Begin(CancellationToken stop);

    /// <summary>The state after one step of the search.</summary>
    public abstract RunState Step(RunState state, CancellationToken stop);

    /// <summary>
    /// The state of a run that is cut short, after what a fraction of a second can make of its search.
    /// </summary>
    /// <param name="state">Its state.</param>
    /// <param name="mustAnswer">False if its study has an answer already, and should not wait for a poor one.</param>
    public abstract RunState Conclude(RunState state, bool mustAnswer);

    /// <summary>The better answer or, where the land falls into separate parcels, the better in each.</summary>
    protected Verified? Better(Verified? best, Verified? found)
    {
        if (found is null)
            return best;

        found = found == best || found == VerifiedParent ? found : Completed(found, best);
        if (instance.MergeParcels(best, found, Verifier) is { } merged)
            return merged;
        return best is null || instance.Score(found) > instance.Score(best) ? found : best;
    }

    /// <summary>
    /// An answer with nothing left to gain at a glance, such as an empty place or a needless centre. Every answer
    /// passes through this before it is shown.
    /// </summary>
    /// <param name="found">The answer.</param>
    /// <param name="best">The run's best answer so far.</param>
    protected virtual Verified Completed(Verified found, Verified? best) => found;

    /// <summary>Measures centres in the problem's coordinates; null if they are no answer at all.</summary>
    protected Verified? Measure(Point[] centres, CancellationToken stop)
    {
        var measured = Verifier.Value(centres, stop);
        return double.IsFinite(measured) ? new(centres, measured) : null;
    }
}

/// <summary>A strategy whose state is of one type.</summary>
internal abstract class RunStrategy<TState>(Instance instance, RunPlan plan) : RunStrategy(instance, plan)
    where TState : StrategyState
{
    public sealed override RunState Step(RunState state, CancellationToken stop) =>
        Step((TState)state.Progress!, state.Best, stop);

    public sealed override RunState Conclude(RunState state, bool mustAnswer) =>
        state with
        {
            Best = Better(state.Best, Conclude((TState)state.Progress!, needsAnswer: mustAnswer && state.Best is null)),
        };

    protected abstract RunState Step(TState state, Verified? best, CancellationToken stop);

    /// <summary>
    /// What a fraction of a second makes of a search that is cut short; null if that is not worth the wait.
    /// </summary>
    /// <param name="state">The search.</param>
    /// <param name="needsAnswer">
    /// Whether there is no other answer, so that even a poor one is worth waiting for.
    /// </param>
    protected abstract Verified? Conclude(TState state, bool needsAnswer);
}
