namespace Agopec.Core.Search.Stages;

/// <summary>One stage of a refined run. It takes steps until it hands the state on to another stage.</summary>
internal abstract class SearchStage
{
    /// <summary>The state after one step, which is a pure function of the arguments.</summary>
    public abstract PackingState Step(PackingState state, SeededRandom random, CancellationToken stop);
}
