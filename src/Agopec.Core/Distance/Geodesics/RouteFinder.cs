namespace Agopec.Core.Distance.Geodesics;

/// <summary>
/// Finds the tight constraints of a packing under a speed that varies, and the shortest paths behind them.
/// </summary>
internal abstract class RouteFinder
{
    /// <summary>The routes behind the last answer, one for each of its constraints.</summary>
    public List<Route> Routes { get; protected set; } = [];

    /// <summary>Every constraint that allows a radius within <paramref name="slack"/> of the least.</summary>
    /// <param name="centres">The packing.</param>
    /// <param name="slack">In units of the radius.</param>
    /// <param name="known">Routes of a packing close to this one, which may be tried too.</param>
    /// <param name="stop">Abandons the measurement.</param>
    public abstract List<Constraint> Constraints(
        Point[] centres,
        double slack,
        IEnumerable<Route> known,
        CancellationToken stop
    );

    /// <summary>
    /// The tight constraints among the known routes alone, where that is cheaper than seeking all routes.
    /// </summary>
    public virtual List<Constraint> Among(
        Point[] centres,
        double slack,
        IEnumerable<Route> known,
        CancellationToken stop
    ) => Constraints(centres, slack, known, stop);
}
