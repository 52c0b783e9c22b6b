namespace Agopec.Core.Search.Stages;

/// <summary>One stage of a refined run. It takes steps until it hands the state on to another stage.</summary>
internal abstract class SearchStage
{
    /// <summary>The state after one step, which is a pure function of the arguments.</summary>
    public abstract PackingState Step(PackingState state, SeededRandom random, CancellationToken stop);
}

/// <summary>
/// The stage that takes the best soft layout to nearly hard circles, from which the polish can begin.
/// </summary>
internal abstract class HardeningStage : SearchStage
{
    /// <summary>What a fraction of a second of it makes of the leader.</summary>
    public abstract Point[] Conclude(PackingState state);
}
