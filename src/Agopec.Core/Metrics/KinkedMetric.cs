using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Measuring;
using Agopec.Core.Problems;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Metrics;

/// <summary>A formula with kinks, across which extrapolation gains little.</summary>
internal sealed class KinkedMetric(Domain domain, Integrator integrator) : TravelTimeMetric(domain, integrator)
{
    private static readonly RouteTuning ForPolish = PolishRoutes with
    {
        WaveError = 0.03,
        ExtrapolationGain = 1,
        Refinement = 4,
        LeastFinalPieces = 64,
        Tolerance = 1e-12,
    };

    public override SearchTuning Tuning { get; } =
        FieldTuning with
        {
            Polish = new() { LeastGain = 1e-7 },
            Effort = FieldTuning.Effort with { VerifiesQuicklyUpTo = 0 },
        };

    public override PolishConstraints PolishConstraints(int count) => RouteConstraints(count, ForPolish);

    protected override bool IsSmooth => false;

    public override Measurer Measurer(int count) => NetworkMeasurer(count);
}
