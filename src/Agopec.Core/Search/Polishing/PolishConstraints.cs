using Agopec.Core.Geodesics;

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
    /// <summary>
    /// The centres at which all routes were last looked for, and how far in time they may move before that is due
    /// again.
    /// </summary>
    public Point[]? Surveyed { get; init; }

    public double Leeway { get; init; }

    public double Least { get; } = Constraints.Min(constraint => constraint.Radius);
}
