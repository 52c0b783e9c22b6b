using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Problems;

namespace Agopec.Core.Search.Polishing;

/// <summary>
/// The polish's constraints under a varying speed: the routes that the waves find. Where a field has no second ways
/// round, the waves list more routes than are asked for, and those are only bent again until a centre has moved far.
/// </summary>
/// <param name="domain">The problem.</param>
/// <param name="measurer">Finds the routes.</param>
/// <param name="spare">
/// In radii: the extra slack that the waves list. If it is 0, the waves are sent at every step.
/// </param>
internal sealed class RouteConstraints(Domain domain, Lazy<RouteFinder> measurer, double spare = 0) : PolishConstraints
{
    private Point[] measured = [];
    private List<Route> candidates = [];
    private double listedSlack;

    public override Listing List(Point[] centres, double slack, double unit, Listing? earlier, CancellationToken stop)
    {
        if (earlier is not null && spare > 0 && slack + FarthestMove(centres) <= listedSlack)
            return new(
                centres,
                measurer.Value.Among(centres, slack, [.. earlier.Routes, .. candidates], stop),
                measurer.Value.Routes
            );

        listedSlack = slack + spare * unit;
        var all = measurer.Value.Constraints(centres, listedSlack, earlier?.Routes ?? [], stop);
        measured = centres;
        candidates = measurer.Value.Routes;
        var ceiling = all.Select(constraint => constraint.Radius).DefaultIfEmpty().Min() + slack;
        return new(
            centres,
            all.FindAll(constraint => constraint.Radius <= ceiling),
            [.. candidates.Where((_, k) => all[k].Radius <= ceiling)]
        );
    }

    /// <summary>A step often fails on a route that the waves had missed before it.</summary>
    public override Listing AfterFailure(
        Listing listing,
        List<Route> failed,
        double slack,
        double unit,
        CancellationToken stop
    ) => List(listing.Centres, slack, unit, listing with { Routes = [.. listing.Routes, .. failed] }, stop);

    private double FarthestMove(Point[] centres) =>
        centres.Zip(measured, (now, then) => (now - then).Length * domain.SlownessAt(now)).Max();
}
