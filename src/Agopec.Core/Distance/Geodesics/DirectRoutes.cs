using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Geodesics;

/// <summary>
/// The tight constraints of a metric whose shortest paths follow from their ends. It needs no waves, and keeps no
/// routes.
/// </summary>
internal abstract class DirectRoutes(Domain domain) : RouteFinder
{
    /// <summary>Centres on one spot would make every pair tight; this many of each centre's pairs say enough.</summary>
    protected const int PairsInAPile = 20;

    /// <summary>In typical radii: the outer radius that the first look allows for.</summary>
    private const double FirstGuess = 1.2;

    /// <summary>
    /// The number of a centre's nearest walls that are listed, besides the nearest in each of 64 directions.
    /// </summary>
    private const int NearestWalls = 8;

    private readonly List<Constraint> found = [];

    protected Domain Domain => domain;

    /// <summary>
    /// The largest radius that a constraint may allow and still be listed. It falls as they are found.
    /// </summary>
    protected double Ceiling { get; private set; }

    protected double Slack { get; private set; }

    /// <summary>A time that no two places are further apart than.</summary>
    protected virtual double Farthest => double.MaxValue;

    /// <summary>The time between the two closest centres so far, unless a wall is tighter.</summary>
    protected double LeastPairTime => 2 * (Ceiling - Slack) + domain.Gap;

    public override List<Constraint> Constraints(
        Point[] centres,
        double slack,
        IEnumerable<Route> known,
        CancellationToken stop
    )
    {
        Slack = slack;
        for (var outer = FirstGuess * domain.TypicalRadius(centres.Length) + slack; ; outer *= 2)
        {
            var cutoff = domain.Inner(outer);
            Ceiling = cutoff;
            found.Clear();
            AddAll(centres, stop);
            if (Ceiling < cutoff || cutoff > Farthest)
                return found.FindAll(constraint => constraint.Radius <= Ceiling);
        }
    }

    /// <summary>Adds every constraint that may lie under the ceiling.</summary>
    protected abstract void AddAll(Point[] centres, CancellationToken stop);

    protected void Add(Constraint constraint)
    {
        Ceiling = Math.Min(Ceiling, constraint.Radius + Slack);
        if (constraint.Radius <= Ceiling)
            found.Add(constraint);
    }

    /// <summary>Adds enough of one centre's constraints with walls to hold it as all of them would.</summary>
    protected void AddWalls(IEnumerable<Constraint> walls)
    {
        var nearestFirst = walls.OrderBy(wall => wall.Radius).Distinct().ToList();
        var onePerDirection = nearestFirst.DistinctBy(wall =>
            (Math.Floor(8 * wall.FromSlope.Unit.X), Math.Floor(8 * wall.FromSlope.Unit.Y))
        );
        foreach (var wall in onePerDirection.Union(nearestFirst.Take(NearestWalls)))
            Add(wall);
    }
}
