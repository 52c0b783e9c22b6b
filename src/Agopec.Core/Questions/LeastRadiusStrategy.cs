using Agopec.Core.Covering.Samples;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions;

/// <summary>A run for the least covering radius of a given count. It is one search.</summary>
internal sealed class LeastRadiusStrategy(Instance instance, RunPlan plan, int count)
    : CoverStrategy<CoverState>(instance, plan)
{
    protected override double Effort => Plan.Effort;

    protected override bool OffersUnpolished => Plan.Index < FirstRuns;

    protected override double Cutoff => Plan.Inheritance.Cutoff > 0 ? Plan.Inheritance.Cutoff : double.PositiveInfinity;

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
        return new(new CoverState(count, random.State) { Given = given }, first is null ? null : Verify(first, stop));
    }

    protected override RunState Step(CoverState state, Verified? best, CancellationToken stop)
    {
        var parents = Array.ConvertAll(Plan.Inheritance.Parents, parent =>
            Array.ConvertAll(parent, Domain.Chart.ToPlane)
        );
        var (search, found) = Advance(state, Plan.Inheritance with { Parents = parents }, stop);
        var isDone = search.Stage == Stage.Done;
        return new(search, Better(best, found) ?? (isDone ? VerifiedParent : null), isDone);
    }

    /// <summary>Where verifying is slow, a layout that cannot beat its parent leaves that standing.</summary>
    protected override bool IsHopeless(CoverState ended) =>
        Instance.Metric.Ground is not null
        && Domain.Sites.Area is not null
        && ended.LengthScale > VerifiedParent?.Measured * (1 - Instance.Metric.LeastGain);

    protected override Verified? Conclude(CoverState state, bool needsAnswer) => ConcludeSearch(state, needsAnswer);
}
