using Agopec.Core.Metrics;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Runs;

/// <summary>One run of the refined method that chooses its layout among sites, and polishes it.</summary>
internal sealed class SiteSearch(Metric metric, int count, double effort) : FixedCountSearch
{
    private const double LeastRise = 2e-5;

    private readonly SiteStage sites = metric.SiteStage(count, effort);
    private readonly PolishStage polish = new(
        new(metric.Arena, metric.PolishConstraints(count), metric.Tuning.Polish),
        count,
        effort,
        metric.Tuning
    );

    public override bool FindsCount => sites.FindsCount;

    /// <summary>Where the stage fills a packing up, the parent is the one to beat.</summary>
    public override SearchState FromParent(SearchState first, double outerRadius) =>
        FindsCount && outerRadius > 0
            ? first with
            {
                Leader = new(first.Given!, outerRadius, 0),
                Unit = outerRadius * (1 + LeastRise),
            }
            : first;

    public override SearchState Step(SearchState state, CancellationToken stop)
    {
        var random = new SeededRandom(state.RandomState);
        SearchStage stage = state.Stage == Stage.Start ? sites : polish;
        return stage.Step(state, random, stop) with { RandomState = random.State };
    }

    public override Point[] Conclude(SearchState state)
    {
        var random = new SeededRandom(state.RandomState);
        if (state.Leader is not { Centres.Length: > 0 } leader)
            return [.. Enumerable.Range(0, count).Select(_ => metric.Arena.RandomPoint(random))];

        return FindsCount && metric.Arena.Problem.Count is null
            ? leader.Centres
            : polish.Conclude(state.Polish ?? new(leader.Centres), state.Unit);
    }
}
