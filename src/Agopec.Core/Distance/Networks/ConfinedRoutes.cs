using Agopec.Core.Distance.Geodesics;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// Keeps paths in the region where the gap exceeds twice the margin. The routes of a finder that knows no barriers
/// stand, with all their digits, unless one of the tightest leaves the region.
/// </summary>
internal sealed class ConfinedRoutes(RouteFinder free, PathSpace paths, Lazy<NetworkRoutes> confined) : RouteFinder
{
    /// <summary>As a share of the slack: the routes within this of the least are the tightest.</summary>
    private const double Tightest = 0.05;

    public override List<Constraint> Constraints(
        Point[] centres,
        double slack,
        IEnumerable<Route> known,
        CancellationToken stop
    )
    {
        var constraints = free.Constraints(centres, slack, known, stop);
        var cutoff = constraints.Min(constraint => constraint.Radius) + Tightest * slack;
        var strays = free
            .Routes.Where((route, k) => constraints[k].IsPair && constraints[k].Radius <= cutoff)
            .Any(Strays);
        var finder = strays ? confined.Value : free;
        constraints = strays ? finder.Constraints(centres, slack, [], stop) : constraints;
        Routes = finder.Routes;
        return constraints;
    }

    private bool Strays(Route route) => route.Points.Zip(route.Points.Skip(1), paths.IsBarred).Contains(true);
}
