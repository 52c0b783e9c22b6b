namespace Agopec.Core.Search.Stages;

/// <summary>One step of a stage. It is a pure function of its arguments.</summary>
internal delegate TState StageStep<TState>(TState state, SeededRandom random, CancellationToken stop);

/// <summary>
/// A search that goes through stages: as a rule starts, hops at falling pressures, hardening and a polish. Packings,
/// coverings and lists of sizes differ in what each stage does.
/// </summary>
internal abstract class StagedSearch<TState>
    where TState : SearchState
{
    /// <summary>The state after one step. All randomness comes from the state, and goes back into it.</summary>
    public virtual TState Step(TState state, CancellationToken stop)
    {
        var random = new SeededRandom(state.RandomState);
        var next = StepOf(state.Stage)(state, random, stop);
        return next with { RandomState = random.State };
    }

    protected abstract StageStep<TState> StepOf(Stage stage);
}
