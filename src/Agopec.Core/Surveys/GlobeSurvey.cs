using Agopec.Core.Geodesics;
using Agopec.Core.Problems;

namespace Agopec.Core.Surveys;

/// <summary>The survey at constant speed on the globe, where circles are caps.</summary>
internal sealed class GlobeSurvey(Arena arena, GlobeRoutes routes) : Survey(new(Slack: 1e-8))
{
    public override List<Constraint> Constraints(Point[] centres, double slack, CancellationToken stop) =>
        routes.Constraints(centres, slack, [], stop);

    public override double Density(Areas areas, Point[] centres, double radius) =>
        areas.OfDiscs(centres.Length, radius * arena.Problem.Speed.Value);
}
