using Agopec.Core.Geodesics;
using Agopec.Core.Problems;

namespace Agopec.Core.Surveys;

/// <summary>The survey under a varying speed: waves find the routes, and bending measures them.</summary>
/// <param name="arena">The problem.</param>
/// <param name="routes">Finds and bends the routes.</param>
/// <param name="contactTolerance">When a constraint counts as a contact.</param>
/// <param name="routeDoubt">The relative error of missing a better route close beside one that is found.</param>
internal sealed class WaveSurvey(Arena arena, RouteSurvey routes, ContactTolerance contactTolerance, double routeDoubt)
    : Survey(contactTolerance)
{
    /// <summary>
    /// The grid resolves features down to this many to a step. Each one more adds doubt, up to a most.
    /// </summary>
    private const double ResolvedFeatures = 2;
    private const double DoubtPerFeature = 0.01;
    private const double MostDoubt = 0.1;

    public override double Doubt
    {
        get
        {
            var contrast = Math.Log(arena.Fastest / arena.Slowest);
            var unresolved = Math.Max(0, routes.Grid.Step / arena.FeatureSize - ResolvedFeatures);
            return routeDoubt + Math.Min(DoubtPerFeature * unresolved, MostDoubt) * contrast;
        }
    }

    public override List<Constraint> Constraints(Point[] centres, double slack, CancellationToken stop) =>
        routes.Constraints(centres, slack, [], stop);

    /// <summary>On a map a constant speed varies on the chart, but its circles are still caps of the globe.</summary>
    public override double Density(Areas areas, int count, double radius) =>
        arena.Problem.Speed.IsConstant
            ? areas.OfDiscs(count, radius * arena.Problem.Speed.Value)
            : areas.OfFronts(routes.Cells, radius);
}
