using Agopec.Core.Distance.Geodesics;

namespace Agopec.Core.Search.Polishing;

/// <summary>Lists the constraints that a step of the polish could close, under one metric.</summary>
internal abstract class PolishConstraints
{
    /// <summary>The constraints that allow a radius within <paramref name="slack"/> of the least.</summary>
    /// <param name="centres">The packing.</param>
    /// <param name="slack">In travel time.</param>
    /// <param name="unit">Roughly the outer radius.</param>
    /// <param name="earlier">The listing of a packing close to this one, if there is one.</param>
    /// <param name="stop">Abandons the listing.</param>
    public abstract Listing List(Point[] centres, double slack, double unit, Listing? earlier, CancellationToken stop);

    /// <summary>The listing with whatever was missed since the last whole one.</summary>
    /// <param name="listing">The listing.</param>
    /// <param name="unit">Roughly the outer radius.</param>
    /// <param name="isAtRest">Whether the centres have come to rest, so that only the last digits are left.</param>
    /// <param name="stop">Abandons the listing.</param>
    public virtual Listing Renewed(Listing listing, double unit, bool isAtRest, CancellationToken stop) => listing;

    /// <summary>
    /// Whether these centres are so far from those of the last whole listing that it must be renewed.
    /// </summary>
    public virtual bool IsOutrunBy(Point[] centres) => false;

    /// <summary>A listing after a step from it has failed, with whatever that step brought to light.</summary>
    public virtual Listing AfterFailure(
        Listing listing,
        List<Route> failed,
        double slack,
        double unit,
        CancellationToken stop
    ) => listing;
}

/// <summary>Centres, their tight constraints, and the routes behind those if the metric has any.</summary>
internal sealed record Listing(Point[] Centres, List<Constraint> Constraints, List<Route> Routes)
{
    public double Least { get; } =
        Constraints.Select(constraint => constraint.Radius).DefaultIfEmpty(double.NegativeInfinity).Min();
}
