using Agopec.Core.Geodesics;

namespace Agopec.Core.Search.Polishing;

/// <summary>The polish's constraints under a varying speed: the routes that the waves find.</summary>
internal sealed class RouteConstraints(Lazy<RouteFinder> survey) : PolishConstraints
{
    public override Listing List(Point[] centres, double slack, double unit, Listing? earlier, CancellationToken stop)
    {
        var constraints = survey.Value.Constraints(centres, slack, earlier?.Routes ?? [], stop);
        return new(centres, constraints, survey.Value.Routes);
    }

    /// <summary>A step often fails on a route that the waves had missed before it.</summary>
    public override Listing AfterFailure(
        Listing listing,
        List<Route> failed,
        double slack,
        double unit,
        CancellationToken stop
    ) => List(listing.Centres, slack, unit, listing with { Routes = [.. listing.Routes, .. failed] }, stop);
}
