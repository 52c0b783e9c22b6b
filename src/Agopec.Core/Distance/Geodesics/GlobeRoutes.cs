using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Geodesics;

/// <summary>The tight constraints at constant speed on the globe, from the ellipsoid's own geodesics.</summary>
internal sealed class GlobeRoutes(Domain domain, Lazy<GlobePlace[]> corners) : DirectRoutes(domain)
{
    /// <summary>No two places on the globe are further apart than this, in metres.</summary>
    private const double FarthestLength = 2.1e7;

    /// <summary>Two places that are closer than this, in metres, are the same place.</summary>
    private const double OneSpot = 1e-6;

    /// <summary>The most steps of the secant method that seeks a wall's nearest point.</summary>
    private const int MostSecantSteps = 12;

    private readonly double speed = domain.Problem.Speed.Value;
    private readonly Boundary boundary = domain.Region.Boundary;
    private readonly GlobePlace[] fixedPlaces = Array.ConvertAll(domain.Fixed, centre => GlobePlace.Of(domain, centre));
    private readonly GlobePlace middle = GlobePlace.Of(domain, domain.Region.Bounds.Centre);
    private readonly CellGrid grid = new();
    private readonly List<int> walls = [];
    protected override double Farthest => FarthestLength / speed;

    protected override void AddAll(Point[] centres, CancellationToken stop)
    {
        GlobePlace[] places = [.. centres.Select(centre => GlobePlace.Of(Domain, centre)), .. fixedPlaces];
        AddPairs(centres, places, stop);
        for (var circle = 0; circle < centres.Length && !Domain.HasPoints; circle++)
        {
            stop.ThrowIfCancellationRequested();
            AddWalls(circle, centres[circle], places[circle]);
        }
    }

    /// <summary>
    /// Places are no closer on the globe than as seen from far above the region, so that view finds every close pair.
    /// </summary>
    private void AddPairs(Point[] centres, GlobePlace[] places, CancellationToken stop)
    {
        var seen = Array.ConvertAll(places, place => place.SeenAbove(middle));
        grid.Build(seen, Domain.TimeFor(Ceiling, 0) * speed);
        for (var circle = 0; circle < centres.Length; circle++)
        {
            stop.ThrowIfCancellationRequested();
            var others = grid.Near(seen[circle], Domain.TimeFor(Ceiling, 0) * speed + OneSpot, circle);
            for (var k = 0; k < others.Length && (k < PairsInAPile || LeastPairTime * speed > OneSpot); k++)
            {
                var to = others[k] < centres.Length ? others[k] : Constraint.ToFixed(others[k] - centres.Length);
                var way = Ellipsoid.Between(places[circle].World, places[others[k]].World);
                var fromSlope = -Domain.SlownessAt(centres[circle]) * way.Leaving;
                var toSlope = to >= 0 ? Domain.SlownessAt(centres[to]) * way.Arriving : default;
                Add(Domain.PairConstraint(circle, to, way.Length / speed, fromSlope, toSlope, way.Error / speed));
            }
        }
    }

    private void AddWalls(int circle, Point centre, GlobePlace place)
    {
        var time = Math.Max(0, Ceiling + Domain.Margin);
        boundary.Near(centre, 1.01 * time * Domain.Fastest, walls);
        List<GroundWay> ways = [];
        var reach = time * speed;
        foreach (var (wall, atLeast) in walls.Select(wall => (wall, AtLeast(wall, place))).OrderBy(each => each.Item2))
        {
            if (atLeast > reach)
                break;

            ways.Add(ToWall(wall, place.World));
            reach = Math.Min(reach, ways[^1].Length + Slack * speed);
        }

        var slowness = Domain.SlownessAt(centre);
        AddWalls(
            ways.Select(way =>
                Domain.WallConstraint(circle, way.Length / speed, -slowness * way.Leaving, way.Error / speed)
            )
        );
    }

    /// <summary>A lower bound on the distance to a wall, from the chords to its ends.</summary>
    private double AtLeast(int wall, GlobePlace place)
    {
        var longest = 1.01 * boundary.Walls[wall].Length / Domain.Slowest * speed;
        return (place.Chord(corners.Value[wall]) + place.Chord(corners.Value[boundary.Following(wall)]) - longest) / 2;
    }

    /// <summary>
    /// The way to an end of the wall, or the one that meets it at a right angle. The chart keeps angles.
    /// </summary>
    private GroundWay ToWall(int index, Point from)
    {
        var wall = boundary.Walls[index];
        var first = Ellipsoid.Between(from, corners.Value[index].World);
        var last = Ellipsoid.Between(from, corners.Value[boundary.Following(index)].World);
        var best = first.Length <= last.Length ? first : last;
        var before = (Share: 0.0, Lean: Lean(first));
        var after = (Share: 1.0, Lean: Lean(last));
        for (var step = 0; step < MostSecantSteps && before.Lean < 0 && after.Lean > 0; step++)
        {
            var share = before.Share + (after.Share - before.Share) * before.Lean / (before.Lean - after.Lean);
            var way = Ellipsoid.Between(from, Domain.Chart.ToWorld(wall.At(share)));
            best = way.Length <= best.Length ? way : best;
            if (Math.Abs(Lean(way)) <= 1e-7 * way.Length)
                break;

            if (Lean(way) < 0)
                before = (share, Lean(way));
            else
                after = (share, Lean(way));
        }

        return best;

        // About how far the way's end lies past the foot.
        double Lean(GroundWay way) => way.Length * way.Arriving.Dot(wall.Along.Unit);
    }
}
