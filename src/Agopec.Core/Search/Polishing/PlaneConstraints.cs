using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Search.Polishing;

/// <summary>
/// The polish's constraints at constant speed: straight lines to near centres and to the true boundary.
/// </summary>
internal sealed class PlaneConstraints(Domain domain) : PolishConstraints
{
    /// <summary>In units: the outer radius that the first look allows for.</summary>
    private const double FirstGuess = 1.05;

    /// <summary>
    /// Near more walls than this, only the nearest ones and the nearest in each of 64 directions are listed.
    /// </summary>
    private const int ManyWalls = 16;

    /// <summary>How many of the nearest are then listed.</summary>
    private const int NearestWalls = 8;

    private readonly Boundary boundary = domain.Region.Boundary;
    private readonly double speed = domain.Slowest;
    private readonly CellGrid grid = new();
    private readonly List<int> walls = [];

    public override Listing List(Point[] centres, double slack, double unit, Listing? earlier, CancellationToken stop)
    {
        for (var ceiling = domain.Inner(FirstGuess * unit) + slack; ; ceiling += ceiling + domain.Gap)
        {
            stop.ThrowIfCancellationRequested();
            var constraints = Below(ceiling, centres, slack);
            var least =
                constraints.Count > 0 ? constraints.Min(constraint => constraint.Radius) : double.PositiveInfinity;
            if (least + slack <= ceiling)
                return new(centres, constraints.FindAll(constraint => constraint.Radius <= least + slack), []);
        }
    }

    private List<Constraint> Below(double ceiling, Point[] centres, double slack)
    {
        var constraints = new List<Constraint>();
        var pairReach = (2 * ceiling + domain.Gap) * speed;
        var wallReach = Math.Max(0, ceiling + domain.Margin) * speed;
        grid.Build([.. centres, .. domain.Fixed], pairReach);
        for (var circle = 0; circle < centres.Length; circle++)
        {
            var centre = centres[circle];
            foreach (var other in grid.Near(centre, pairReach, circle))
            {
                var to = other < centres.Length ? other : Constraint.ToFixed(other - centres.Length);
                var away = centre - domain.End(centres, to);
                constraints.Add(
                    domain.PairConstraint(
                        circle,
                        to,
                        away.Length / speed,
                        1 / speed * away.Unit,
                        -1 / speed * away.Unit
                    )
                );
            }

            if (domain.ConfinesOnlyCentres)
                continue;

            foreach (var away in FromWalls(centre, Math.Min(wallReach, boundary.Distance(centre) + slack * speed)))
                constraints.Add(domain.WallConstraint(circle, away.Length / speed, 1 / speed * away.Unit));
        }

        return constraints;
    }

    /// <summary>The vectors to a centre from the walls within reach.</summary>
    private IEnumerable<Point> FromWalls(Point centre, double reach)
    {
        boundary.Near(centre, reach, walls);
        var ways = walls.Select(wall => centre - boundary.Walls[wall].Foot(centre)).Distinct();
        if (walls.Count <= ManyWalls)
            return ways;
        var nearestFirst = ways.OrderBy(away => away.LengthSquared).ToList();
        var onePerDirection = nearestFirst.DistinctBy(away =>
            (Math.Floor(8 * away.Unit.X), Math.Floor(8 * away.Unit.Y))
        );
        return onePerDirection.Union(nearestFirst.Take(NearestWalls));
    }
}
