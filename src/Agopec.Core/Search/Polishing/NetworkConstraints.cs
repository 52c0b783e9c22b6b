using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Networks;

namespace Agopec.Core.Search.Polishing;

/// <summary>
/// The polish's constraints on rough ground. A whole measurement is costly, so it lists more than is asked for, and its routes
/// are then only refitted until the centres have moved so far that another could be tight.
/// </summary>
internal sealed class NetworkConstraints(
    Integrator integrator,
    Lazy<NetworkRoutes> routes,
    Lazy<NetworkRoutes> lastRoutes
) : PolishConstraints
{
    /// <summary>
    /// In radii: the slack that a whole measurement lists, and how far a centre may then move. More takes longer to list.
    /// </summary>
    private const double ListedSlack = 0.05;

    /// <summary>The same for the last measurement, which is as fine as the verifier's.</summary>
    private const double LastSlack = 0.008;

    private Point[] measured = [];
    private double leeway;

    public override Listing List(
        Point[] centres,
        double slack,
        double unit,
        Listing? earlier,
        CancellationToken stop
    ) =>
        earlier is null
            ? Measured(routes.Value, centres, ListedSlack * unit, stop)
            : new(centres, routes.Value.Refitted(centres, earlier.Routes, stop), routes.Value.Routes);

    /// <summary>
    /// The routes that are known stay, since a measurement lists only some of those that differ by little.
    /// </summary>
    public override Listing? Renewed(Listing listing, double unit, bool isLast, CancellationToken stop)
    {
        var fresh = Measured(
            (isLast ? lastRoutes : routes).Value,
            listing.Centres,
            (isLast ? LastSlack : ListedSlack) * unit,
            stop
        );
        return new(
            listing.Centres,
            [.. fresh.Constraints, .. listing.Constraints],
            [.. fresh.Routes, .. listing.Routes]
        );
    }

    public override bool IsOutrunBy(Point[] centres) => measured.Zip(centres, integrator.Time).Max() > leeway;

    private Listing Measured(NetworkRoutes by, Point[] centres, double slack, CancellationToken stop)
    {
        measured = centres;
        leeway = 1.2 * slack;
        return new(centres, by.Constraints(centres, slack, [], stop), by.Routes);
    }
}
