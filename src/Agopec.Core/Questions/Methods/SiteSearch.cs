using Agopec.Core.Metrics;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions.Methods;

/// <summary>One run of the refined method that chooses its layout among sites, and polishes it.</summary>
internal sealed class SiteSearch(Metric metric, SiteStage sites, int count, double effort) : FixedCountSearch
{
    private readonly PolishStage polish = new(
        new(metric.Domain, metric.PolishConstraints(count), metric.Tuning.Polish),
        count,
        effort,
        metric.Tuning
    );

    public override bool FindsCount => sites.FindsCount;

    public override PackingState FromParent(PackingState first, double outerRadius) =>
        sites.FromParent(first, outerRadius);

    public override Point[] Conclude(PackingState state)
    {
        var random = new SeededRandom(state.RandomState);
        if (state.Leader is not { Centres.Length: > 0 } leader)
            return [.. Enumerable.Range(0, count).Select(_ => metric.Domain.RandomPoint(random))];

        return FindsCount ? leader.Centres : polish.Conclude(state.Polish ?? sites.ForPolish(state), state.LengthScale);
    }

    /// <summary>Until its first step has made a greedy layout, the search has only random places to offer.</summary>
    public override Point[]? FirstLayout(PackingState state, CancellationToken stop)
    {
        var greedy = state is { Stage: Stage.Start, Kept: null } ? Step(state, stop).Leader?.Centres : null;
        return greedy?.Length == count ? greedy : null;
    }

    protected override StageStep<PackingState> StepOf(Stage stage) => stage < Stage.Polish ? sites.Step : polish.Step;
}
