using Agopec.Core.Problems;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Stages;
using Agopec.Core.Surveys;

namespace Agopec.Core.Metrics;

/// <summary>A smooth formula. Times can be extrapolated to nine digits and more.</summary>
internal sealed class SmoothMetric(Arena arena) : FieldMetric(arena)
{
    public override SearchTuning Tuning { get; } = FieldTuning with { Polish = new() { LeastGain = 3e-11 } };

    public override bool HasSmoothRays => true;

    public override PolishConstraints PolishConstraints(int count) => RouteConstraints(count, PolishRoutes);

    public override Survey Survey(int count)
    {
        var waves = Routes(count, new());
        return new SmoothSurvey(Arena, waves, Confined(waves, count, isCoarse: false));
    }
}
