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
    private const int SpringsAbove = 150;

    public override SearchTuning Tuning { get; } =
        FieldTuning with
        {
            Start = FieldTuning.Start with { TriesLattices = false, GuardsPockets = false },
            Polish = PolishTuning.Bumpy,
            Counting = FieldTuning.Counting with { LatticesSuit = false, EstimateShare = 0 },
            Effort = FieldTuning.Effort with { VerifiesQuicklyUpTo = 0 },
        };

    protected override GridResolution QuickSweepGrid =>
        base.QuickSweepGrid with
        {
            FeaturesPerStep = 4,
            MostNodes = 20_000,
        };

    protected override GridResolution SweepGrid => base.SweepGrid with { FeaturesPerStep = 2, MostNodes = 60_000 };

    protected override int SampleCost => 3;

    /// <summary>Springs see no winding road and no barrier, but they order many circles on open ground.</summary>
    public override bool ChoosesSites(long run) =>
        Arena.IsScattered || Arena.HasPoints || !(Arena.Problem.Count > SpringsAbove) || run % 2 == 0;

    public override HardeningStage Hardening(Compressor compressor) =>
        new SweepApartStage(new(() => Sweep(compressor.Count, quick: false)), Tuning.Polish);

    public override PolishConstraints PolishConstraints(int count) =>
        new NetworkConstraints(
            Arena,
            new(() => new(CoarseNetwork(count), isCoarse: true)),
            new(() => new(Network(count), isCoarse: true))
        );

    public override Survey Survey(int count) => NetworkSurvey(count);
}
