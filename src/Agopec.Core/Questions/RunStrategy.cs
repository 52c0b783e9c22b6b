using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>
/// How one run answers its question: it drives a search, has what that finds verified, and keeps the best. Each method
/// is a pure function of its arguments.
/// </summary>
internal abstract class RunStrategy(Instance instance, RunPlan plan)
{
    protected Instance Instance => instance;

    protected RunPlan Plan => plan;

    protected abstract Verifier Verifier { get; }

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

    /// <summary>Keeps the better answer or, where the land falls into separate parcels, the better in each.</summary>
    protected RunState KeepBetter(RunState state, Verified? found)
    {
        if (found is null)
            return state;
        if (instance.MergeParcels(state.Best, found, Verifier) is { } merged)
            return state with { Best = merged };

        var isBetter = state.Best is null || instance.Score(found) > instance.Score(state.Best);
        return isBetter ? state with { Best = found } : state;
    }

    /// <summary>Measures centres in the problem's coordinates; null if they are no answer at any radius.</summary>
    protected Verified? Measure(Point[] centres, CancellationToken stop)
    {
        var radius = Verifier.Radius(centres, stop);
        return double.IsFinite(radius) ? new(centres, radius) : null;
    }
}
