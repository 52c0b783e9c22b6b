using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions;

/// <summary>A run for the least covering radius of a given count. It is one search.</summary>
internal sealed class LeastRadiusStrategy(Instance instance, RunPlan plan, int count) : CoverStrategy(instance, plan)
{
    protected override double Effort => Plan.Effort;

    /// <summary>The elite's radii are those of its scores, which are negative.</summary>
    protected override double Cutoff =>
        Plan.Inheritance.Cutoff < 0 ? -Plan.Inheritance.Cutoff : double.PositiveInfinity;

    public override RunState Begin(CancellationToken stop)
    {
        var random = SeededRandom.For(Plan.Seed, Plan.Index);

        // A start is a covering already, once it has the count, and the run must never end above it.
        var isStarted = Plan.Inheritance.Parents.Length == 0 && Given is not null;
        var given = isStarted ? Search(count).Completed(Given!, random, stop) : Given;
        var first =
            isStarted ? given
            : Plan.Index == 0 ? Search(count).Plain(random, stop)
            : null;
        return new(new(count, random.State) { Given = given }, first is null ? null : Verify(first, stop));
    }

    public override RunState Step(RunState state, CancellationToken stop)
    {
        var parents = Array.ConvertAll(Plan.Inheritance.Parents, parent =>
            Array.ConvertAll(parent, Domain.Chart.ToPlane)
        );
        var (search, found) = Advance(state.Search!, Plan.Inheritance with { Parents = parents }, stop);
        return KeepBetter(state with { Search = search, Done = search.Stage == Stage.Done }, found);
    }
}
