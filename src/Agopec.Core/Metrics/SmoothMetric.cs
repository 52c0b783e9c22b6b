using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Measuring;
using Agopec.Core.Distance.Networks;
using Agopec.Core.Problems;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Metrics;

/// <summary>A smooth formula. Times can be extrapolated to nine digits and more.</summary>
internal sealed class SmoothMetric(Domain domain, Integrator integrator) : TravelTimeMetric(domain, integrator)
{
    /// <summary>
    /// Beyond this ratio of speeds the grid is so fine, for the slow ground's sake, that waves cost more than bending.
    /// </summary>
    private const double WaveContrast = 20;

    /// <summary>In radii: how much more than it needs the polish then lists, to send waves less often.</summary>
    private const double SpareSlack = 0.4;

    /// <summary>Each checkpoint costs a wave, so the polish then takes this many steps between two.</summary>
    private const int StepsPerCostlyWave = 40;

    public override SearchTuning Tuning { get; } =
        FieldTuning with
        {
            Polish = HasCostlyWaves(domain) ? Polish with { StepsPerCheckpoint = StepsPerCostlyWave } : Polish,
        };

    private static PolishTuning Polish => new() { LeastGain = 3e-11 };

    public override bool HasSmoothRays => true;

    public override PolishConstraints PolishConstraints(int count) =>
        RouteConstraints(count, PolishRoutes, HasCostlyWaves(Domain) ? SpareSlack : 0);

    public override Measurer Measurer(int count)
    {
        var waves = Routes(count, new());
        return new SmoothMeasurer(Domain, waves, Confined(waves, count, RouteCare.Full));
    }

    private static bool HasCostlyWaves(Domain domain) => domain.Slowest * WaveContrast < domain.Fastest;
}
