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
    private readonly DecompressionStage harden;
    private readonly PolishStage polish;

    private readonly InheritanceKind kind;

    public RefinedSearch(Metric metric, int count, double effort, Inheritance inheritance)
    {
        kind = inheritance.Kind;
        var tuning = metric.Tuning;
        compressor = new(metric.Springs(count), count, effort, tuning)
        {
            Cutoff = inheritance.Cutoff,
            BestRadius = inheritance.Best,
        };
        start = new(compressor, metric.Starts(compressor.Springs, count), inheritance);
        hop = new(compressor);
        harden = new(compressor);
        polish = new(new(metric.Domain, metric.PolishConstraints(count), tuning.Polish), count, effort, tuning);
    }

    public override PackingState FromParent(PackingState first, double outerRadius) =>
        kind != InheritanceKind.Polish
            ? first
            : first.Entering(Stage.Polish) with
            {
                Given = null,
                LengthScale = outerRadius,
                Leader = new(first.Given!, outerRadius, 0),
                Polish = compressor.Tuning.Polish.Resumed(first.Given!),
            };

    public override PackingState Step(PackingState state, CancellationToken stop)
    {
        compressor.Begin(state);
        var next = base.Step(state, stop);
        var sameStage = next.Stage == state.Stage && next.Compression.Level == state.Compression.Level;
        return next with { Work = sameStage ? state.Work + compressor.WorkInStep : 0 };
    }

    public override Point[] Conclude(PackingState state)
    {
        if (state.Leader is null)
            return start.Conclude(new(state.RandomState));
        return polish.Conclude(state.Polish ?? new(harden.Conclude(state)), state.LengthScale);
    }

    protected override StageStep<PackingState> StepOf(Stage stage) =>
        stage switch
        {
            Stage.Start => start.Step,
            Stage.Hop => hop.Step,
            Stage.Harden => harden.Step,
            _ => polish.Step,
        };
}
