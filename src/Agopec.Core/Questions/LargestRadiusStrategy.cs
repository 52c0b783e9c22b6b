using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions;

/// <summary>A run for the largest radius of a given count. It is one search.</summary>
internal sealed class LargestRadiusStrategy(Instance instance, RunPlan plan, int count) : RunStrategy(instance, plan)
{
    protected override bool ChoosesSites =>
        Plan.Method == Method.Refined
        && Metric.ChoosesSitesForCount(count, Plan.Index)
        && Plan.Inheritance.Kind != InheritanceKind.Polish;

    public override RunState Begin(CancellationToken stop)
    {
        var first = new SearchState(count, SeededRandom.For(Plan.Seed, Plan.Index).State) { Given = Parent ?? Start };
        if (Parent is not null)
            return new(Search(count).FromParent(first, Domain.Outer(Plan.Inheritance.Cutoff)));

        // A start with enough centres is a packing already, and the run must never end below it.
        return KeepBetter(new(first), first.Given?.Length >= count ? Verify(first.Given[..count], stop) : null);
    }

    public override RunState Step(RunState state, CancellationToken stop)
    {
        var search = Search(count).Step(state.Search!, stop);
        var found = search.Candidate is null ? null : Verify(search.Candidate, stop);
        return KeepBetter(
            state with
            {
                Search = search with { Candidate = null },
                Done = search.Stage == Stage.Done,
            },
            found
        );
    }

    /// <summary>Only soft circles at their first pressure are far from the best that the run has shown.</summary>
    protected override bool MayGainMuch(SearchState search) =>
        !ChoosesSites && search.Compression.Level == 0 && search.Stage <= Stage.Hop;

    protected override SiteStage Sites(int count) => Metric.SitesForCount(count, Plan.Effort);

    protected override Inheritance SoftInheritance() =>
        Plan.Inheritance with
        {
            Parents = Array.ConvertAll(Plan.Inheritance.Parents, OnChart),
        };
}
