using Agopec.Core.Problems;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Stages;
using Agopec.Core.Surveys;

namespace Agopec.Core.Metrics;

/// <summary>A smooth formula. Times can be extrapolated to nine digits and more.</summary>
internal sealed class SmoothMetric(Arena arena) : FieldMetric(arena)
{
    /// <summary>
    /// Beyond this ratio of speeds the grid is so fine, for the slow ground's sake, that waves cost more than bending.
    /// </summary>
    private const double WaveContrast = 20;

    /// <summary>In radii: how much more than it needs the polish then lists, to send waves less often.</summary>
    private const double SpareSlack = 0.4;

    /// <summary>Each checkpoint costs a wave, so the polish then takes this many steps between two.</summary>
    private const int StepsPerDearWave = 40;

    public override SearchTuning Tuning { get; } =
        FieldTuning with
        {
            Polish = HasDearWaves(arena) ? Polish with { StepsPerCheckpoint = StepsPerDearWave } : Polish,
        };

    private static PolishTuning Polish => new() { LeastGain = 3e-11 };

    public override bool HasSmoothRays => true;

    public override PolishConstraints PolishConstraints(int count) =>
        RouteConstraints(count, PolishRoutes, HasDearWaves(Arena) ? SpareSlack : 0);

    public override Survey Survey(int count)
    {
        var waves = Routes(count, new());
        return new SmoothSurvey(Arena, waves, Confined(waves, count, isCoarse: false));
    }

    private static bool HasDearWaves(Arena arena) => arena.Slowest * WaveContrast < arena.Fastest;
}
