using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Measuring;

/// <summary>The measurement under a smooth speed: waves on a grid find the routes, and bending measures them.</summary>
/// <param name="domain">The problem.</param>
/// <param name="waves">Finds and bends the routes.</param>
/// <param name="routes">The same, kept in the region where that matters.</param>
internal sealed class SmoothMeasurer(Domain domain, WaveRoutes waves, RouteFinder routes)
    : WaveMeasurer(domain, routes, new(waves.Grid), new(Slack: 1e-8, Reach: 5e-4, Errors: 20))
{
    /// <summary>The relative error of missing a better route close beside a route that is found.</summary>
    private const double RouteDoubt = 2e-11;

    /// <summary>The grid resolves up to this many of the speed's features in one step.</summary>
    private const double ResolvedFeatures = 2;

    /// <summary>Each further feature in a step adds this much to the stated relative accuracy.</summary>
    private const double DoubtPerFeature = 0.01;

    /// <summary>The upper limit on what they add.</summary>
    private const double MostDoubt = 0.1;

    private readonly double contrast = Math.Log(domain.Fastest / domain.Slowest);
    private readonly double featuresPerStep = waves.Grid.Step / domain.FeatureSize;

    public override double Doubt =>
        RouteDoubt + Math.Clamp(DoubtPerFeature * (featuresPerStep - ResolvedFeatures), 0, MostDoubt) * contrast;
}
