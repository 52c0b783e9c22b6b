using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Measuring;

/// <summary>The measurement under a speed of constant curvature, where circles are round but differ in size.</summary>
internal sealed class ArcMeasurer(Domain domain, ArcField field) : Measurer(new(Slack: 1e-8))
{
    private readonly ArcRoutes routes = new(domain, field);

    public override List<Constraint> Constraints(Point[] centres, double slack, CancellationToken stop) =>
        routes.Constraints(centres, slack, [], stop);

    public override double Density(Areas areas, Point[] centres, double radius)
    {
        var chord = field.Chord(Math.Max(0, radius)).Length;
        return centres.Sum(centre => areas.OfDiscs(1, field.Circle(centre, chord)?.Radius ?? 0));
    }
}
