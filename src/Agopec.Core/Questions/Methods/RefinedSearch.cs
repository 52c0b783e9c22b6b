using Agopec.Core.Metrics;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Questions.Methods;

/// <summary>
/// One run of the refined method: the best of some starts, hops at falling pressures, hardening, and a polish.
/// </summary>
internal sealed class RefinedSearch : FixedCountSearch
{
    private readonly Compressor compressor;
    private readonly StartStage start;
    private readonly HopStage hop;
    private readonly HardeningStage harden;
    private readonly PolishStage polish;

    private readonly InheritanceKind kind;

    public RefinedSearch(Metric metric, int count, double effort, Inheritance inheritance)
    {
        kind = inheritance.Kind;
        var tuning = metric.Tuning;
        compressor = new(metric.Springs(count), count, effort, tuning)
        {
            Cutoff = inheritance.Cutoff,
            BestRadius = inheritance.BestRadius,
        };
        start = new(compressor, metric.Starts(compressor.Springs, count), inheritance);
        hop = new(compressor);
        harden = metric.Hardening(compressor);
        polish = new(new(metric.Domain, metric.PolishConstraints(count), tuning.Polish), count, effort, tuning);
    }

    public override SearchState FromParent(SearchState first, double outerRadius) =>
        kind != InheritanceKind.Polish
            ? first
            : first.Entering(Stage.Polish) with
            {
                Given = null,
                LengthScale = outerRadius,
                Leader = new(first.Given!, outerRadius, 0),
                Polish = compressor.Tuning.Polish.Resumed(first.Given!),
            };

    public override SearchState Step(SearchState state, CancellationToken stop)
    {
        SearchStage stage = state.Stage switch
        {
            Stage.Start => start,
            Stage.Hop => hop,
            Stage.Harden => harden,
            _ => polish,
        };
        var random = new SeededRandom(state.RandomState);
        compressor.Begin(state);
        var next = stage.Step(state, random, stop);
        var sameStage = next.Stage == state.Stage && next.Compression.Level == state.Compression.Level;
        return next with { RandomState = random.State, Work = sameStage ? state.Work + compressor.WorkInStep : 0 };
    }

    public override Point[] Conclude(SearchState state)
    {
        if (state.Leader is null)
            return start.Conclude(new(state.RandomState));
        return polish.Conclude(state.Polish ?? new(harden.Conclude(state)), state.LengthScale);
    }
}
