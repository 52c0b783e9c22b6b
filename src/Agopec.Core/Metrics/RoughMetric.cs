using Agopec.Core.Geodesics;
using Agopec.Core.Problems;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Stages;
using Agopec.Core.Surveys;
using Agopec.Core.Waves;

namespace Agopec.Core.Metrics;

/// <summary>A raster, whose detail is all there is: every grid follows its cells, and lattices mean nothing.</summary>
internal sealed class RoughMetric(Arena arena) : FieldMetric(arena)
{
    private static readonly RouteTuning ForVerifier = new()
    {
        WaveError = 0.1,
        ExtrapolationGain = 1,
        FirstPieceLength = 1.5,
        Refinement = 4,
        LeastFinalPieces = 0,
        Tolerance = 1e-6,
    };

    private static readonly RouteTuning ForPolish = PolishRoutes with
    {
        WaveError = 0.1,
        ExtrapolationGain = 1,
        FirstPieceLength = 3,
        Refinement = 2,
        LeastFinalPieces = 0,
        Tolerance = 1e-4,
        Steps = 20,
    };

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

    public override PolishConstraints PolishConstraints(int count) => RouteConstraints(count, ForPolish);

    public override Survey Survey(int count) =>
        new WaveSurvey(
            Arena,
            Routes(count, ForVerifier),
            new(Slack: 5e-3),
            routeDoubt: 1e-3 * Math.Log(Arena.Fastest / Arena.Slowest)
        );
}
