using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Measuring;
using Agopec.Core.Problems;
using Agopec.Core.Search.Compression;
using Agopec.Core.Search.Polishing;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Metrics;

/// <summary>
/// A speed of constant curvature, such as one that is linear, or the sphere's. Times have a closed form, so neither the
/// search nor the verifier sends waves.
/// </summary>
internal sealed class ArcMetric(Domain domain, Integrator integrator, ArcField field)
    : TravelTimeMetric(domain, integrator)
{
    /// <summary>
    /// The curvature times the typical radius squared. Beyond this, chords are too far from times to serve as springs.
    /// </summary>
    private const double MostBulge = 0.3;

    public override SearchTuning Tuning { get; } =
        FieldTuning with
        {
            Start = FieldTuning.Start with { Iterations = 0 },
            Effort = new()
            {
                StepCost = 2,
                PolishesCheaplyUpTo = 60,
                ConcludesWithPolishUpTo = 300,
            },
            Polish = new() { LeastGain = 1e-12 },
        };

    public override bool HasSmoothRays => true;

    public override Springs Springs(int count)
    {
        var radius = Domain.TypicalRadius(count);
        var bulge = Math.Abs(field.Curvature) * radius * radius;
        return bulge < MostBulge ? new ChordSprings(Domain, SpringBoundary(count), field) : base.Springs(count);
    }

    public override PolishConstraints PolishConstraints(int count) =>
        new RouteConstraints(Domain, new(() => new ArcRoutes(Domain, field)));

    public override Measurer Measurer(int count) => new ArcMeasurer(Domain, field);
}
