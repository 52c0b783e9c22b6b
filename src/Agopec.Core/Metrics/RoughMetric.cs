using Agopec.Core.Problems;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Stages;
using Agopec.Core.Surveys;
using Agopec.Core.Waves;

namespace Agopec.Core.Metrics;

/// <summary>
/// A raster, or a formula with jumps or thin features. Its paths are sought in a network, and lattices mean nothing.
/// </summary>
internal sealed class RoughMetric(Arena arena) : FieldMetric(arena)
{
    public override SearchTuning Tuning { get; } =
        FieldTuning with
        {
            Start = FieldTuning.Start with { TriesLattices = false, GuardsPockets = false },
            Polish = PolishTuning.Bumpy,
        };

    protected override GridResolution QuickSweepGrid => base.QuickSweepGrid with { FeaturesPerStep = 4 };

    protected override GridResolution SweepGrid => base.SweepGrid with { FeaturesPerStep = 2 };

    protected override int SampleCost => 3;

    public override HardeningStage Hardening(Compressor compressor) =>
        new SweepApartStage(new(() => Sweep(compressor.Count, quick: false)));

    public override PolishConstraints PolishConstraints(int count) =>
        new NetworkConstraints(Arena, new(() => new(Network(count), isCoarse: true)));

    public override Survey Survey(int count) => NetworkSurvey(count);
}
