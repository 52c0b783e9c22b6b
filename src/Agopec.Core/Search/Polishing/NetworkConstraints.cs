using Agopec.Core.Distance.Integration;
using Agopec.Core.Distance.Networks;

namespace Agopec.Core.Search.Polishing;

/// <summary>
/// The polish's constraints on rough ground. A whole measurement is costly, so it lists more than is asked for, and its
/// routes are then only refitted until the centres have moved so far that another could be tight.
/// </summary>
internal sealed class NetworkConstraints(
    Integrator integrator,
    Lazy<NetworkRoutes> routes,
    Lazy<NetworkRoutes> closeRoutes
) : PolishConstraints
{
    /// <summary>
    /// In radii: the slack that a whole measurement lists, and how far a centre may then move. More takes longer to
    /// list.
    /// </summary>
    private const double RoughSlack = 0.12;

    /// <summary>
    /// In radii: the slack that is listed on bumpy ground, where each route has many rivals within it.
    /// </summary>
    private const double BumpySlack = 0.05;

    /// <summary>In radii: the slack that is listed once the centres have come to rest.</summary>
    private const double NarrowSlack = 0.01;

    /// <summary>Two routes between the same ends are one if their slopes differ by less than this share.</summary>
    private const double SameSlope = 0.02;

    private readonly double wideSlack = integrator.Tuning.HasManyValleys ? BumpySlack : RoughSlack;
    private Point[] measured = [];
    private NetworkRoutes? refitter;
    private double leeway;

    public override Listing List(
        Point[] centres,
        double slack,
        double unit,
        Listing? earlier,
        CancellationToken stop
    ) =>
        earlier is not null && refitter!.Refitted(centres, earlier.Routes, stop) is { } refitted
            ? new(centres, refitted, refitter.Routes)
            : Measured(routes.Value, centres, wideSlack * unit, stop);

    /// <summary>
    /// The routes that are known stay, since a measurement lists only some of those that differ by little.
    /// </summary>
    public override Listing Renewed(Listing listing, double unit, bool isClose, bool isWide, CancellationToken stop)
    {
        var fresh = Measured(
            (isClose ? closeRoutes : routes).Value,
            listing.Centres,
            (isWide ? wideSlack : NarrowSlack) * unit,
            stop
        );
        var byEnds = fresh.Constraints.ToLookup(constraint => (constraint.From, constraint.To));
        var kept = listing.Constraints.Zip(listing.Routes).Where(known => IsWorthKeeping(known.First)).ToList();
        return new(
            listing.Centres,
            [.. fresh.Constraints, .. kept.Select(known => known.First)],
            [.. fresh.Routes, .. kept.Select(known => known.Second)]
        );

        bool IsWorthKeeping(Constraint known) =>
            known.Radius < listing.Least + wideSlack * unit
            && !byEnds[(known.From, known.To)].Any(other => IsSameWay(known, other));
    }

    public override bool IsOutrunBy(Point[] centres) => measured.Zip(centres, integrator.Time).Max() > leeway;

    private static bool IsSameWay(Constraint one, Constraint other) =>
        (one.FromSlope - other.FromSlope).Length <= SameSlope * one.FromSlope.Length
        && (one.ToSlope - other.ToSlope).Length <= SameSlope * one.ToSlope.Length;

    private Listing Measured(NetworkRoutes by, Point[] centres, double slack, CancellationToken stop)
    {
        measured = centres;
        refitter = by;
        leeway = slack;
        return new(centres, by.Constraints(centres, slack, [], stop), by.Routes);
    }
}
