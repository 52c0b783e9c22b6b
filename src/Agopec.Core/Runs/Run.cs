using Agopec.Core.Problems;
using Agopec.Core.Questions;

namespace Agopec.Core.Runs;

/// <summary>
/// One run of a study. It has a deterministic budget, counted in work and never in seconds, and goes in short steps. A
/// run that is stopped and taken up again from <see cref="State"/> ends with the same bits as one that was not.
/// </summary>
internal sealed class Run(Instance instance, RunPlan plan, RunState? checkpoint = null)
{
    /// <summary>Raised by any change to what a run computes. Runs of different versions never mix in a study.</summary>
    public const int SolverVersion = 4;

    private readonly RunStrategy strategy = instance.Question.Strategy(instance, plan);

    public RunState State { get; private set; } = checkpoint ?? new();

    public static void RequireSuitable(Method method, Problem problem)
    {
        if (method == Method.Paper && (problem.Ask is not Ask.Pack || problem.Fixed.Count > 0))
        {
            throw new InputException(
                "the paper's method only packs equal circles into a given region, with no points and no fixed centres; use the refined one",
                "method"
            );
        }
    }

    /// <summary>Takes steps until the run is done, or until it is told to stop, even while it verifies.</summary>
    public void Continue(CancellationToken stop) => Continue(stop, stop);

    /// <summary>Takes steps until the run is done, or until it is told to stop.</summary>
    /// <param name="stop">Stops the search. A result that is being verified is still kept.</param>
    /// <param name="abandon">Stops that verification too. It must not be signalled without the other.</param>
    public void Continue(CancellationToken stop, CancellationToken abandon)
    {
        strategy.Abandon = abandon;
        try
        {
            // The first run's beginning gives the study its first answer, which is needed however soon it must end.
            while (!State.Done && !stop.IsCancellationRequested)
                Advance(plan.Index == 0 && State.Progress is null ? abandon : stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The state is that of the last whole step.
        }
    }

    /// <summary>
    /// Takes one step. If <paramref name="stop"/> cuts it short, the state stays as it was. The beginning is a step of
    /// its own, so that its packing is shown and kept while the search is under way.
    /// </summary>
    public void Advance(CancellationToken stop) =>
        State = State.Progress is null ? Begin(stop) : strategy.Step(State, stop);

    /// <summary>The best packing of a run that is done, or that must end now.</summary>
    /// <exception cref="InputException">
    /// No centres stay inside the region once they are rounded to its coordinates.
    /// </exception>
    public Verified Conclude(CancellationToken abandon = default)
    {
        strategy.Abandon = abandon;
        var state = State.Progress is null ? Begin(abandon) : State;
        return (state.Done ? state : strategy.Conclude(state, mustAnswer: true)).Best
            ?? throw new InputException(
                "the region is too thin for the precision of its coordinates; move it nearer to the origin",
                "container"
            );
    }

    /// <summary>
    /// The best answer of a run that must end now, when another run has answered already. Null if it has nothing that
    /// is worth waiting for.
    /// </summary>
    public Verified? ConcludeIfWorthwhile(CancellationToken abandon = default)
    {
        strategy.Abandon = abandon;
        return (State.Done || State.Progress is null ? State : strategy.Conclude(State, mustAnswer: false)).Best;
    }

    private RunState Begin(CancellationToken stop)
    {
        RequireSuitable(plan.Method, instance.Problem);
        return strategy.Begin(stop);
    }
}
