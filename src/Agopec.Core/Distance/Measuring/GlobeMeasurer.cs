using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Measuring;

/// <summary>The measurement at constant speed on the globe, where circles are caps.</summary>
internal sealed class GlobeMeasurer(Domain domain, GlobeRoutes routes) : Measurer(new(Slack: 1e-8))
{
    public override List<Constraint> Constraints(Point[] centres, double slack, CancellationToken stop) =>
        routes.Constraints(centres, slack, [], stop);

    public override double Density(Areas areas, Point[] centres, double radius) =>
        areas.OfDiscs(centres.Length, radius * domain.Problem.Speed.Value);
}
