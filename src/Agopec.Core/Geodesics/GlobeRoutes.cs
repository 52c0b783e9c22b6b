using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Geodesics;

/// <summary>
/// The tight constraints at constant speed on the globe, from the ellipsoid's own geodesics. It needs no waves, and
/// keeps no routes.
/// </summary>
internal sealed class GlobeRoutes(Arena arena, Lazy<GlobePlace[]> corners) : RouteFinder
{
    /// <summary>In metres: no two places are further apart.</summary>
    private const double Farthest = 2.1e7;

    /// <summary>Centres on one spot would make every pair tight; this many of each centre's pairs say enough.</summary>
    private const int PairsInAPile = 20;

    /// <summary>
    /// Of a centre's walls, so many nearest ones are listed, and the nearest in each of 64 directions.
    /// </summary>
    private const int NearestWalls = 8;
    private const int MostSecantSteps = 12;

    private readonly double speed = arena.Problem.Speed.Value;
    private readonly Boundary boundary = arena.Region.Boundary;
    private readonly GlobePlace[] fixedPlaces = Array.ConvertAll(arena.Fixed, centre => GlobePlace.Of(arena, centre));
    private readonly GlobePlace middle = GlobePlace.Of(arena, arena.Region.Bounds.Centre);
    private readonly CellGrid grid = new();
    private readonly List<int> walls = [];
    private readonly List<Constraint> found = [];
    private double ceiling;
    private double slack;

    public override List<Constraint> Constraints(
        Point[] centres,
        double slack,
        IEnumerable<Route> known,
        CancellationToken stop
    )
    {
        this.slack = slack;
        GlobePlace[] places = [.. centres.Select(centre => GlobePlace.Of(arena, centre)), .. fixedPlaces];
        for (var outer = 1.2 * arena.TypicalRadius(centres.Length) + slack; ; outer *= 2)
        {
            var bar = outer - arena.Gap / 2;
            ceiling = bar;
            found.Clear();
            AddPairs(centres, places, stop);
            for (var circle = 0; circle < centres.Length && !arena.HasPoints; circle++)
            {
                stop.ThrowIfCancellationRequested();
                AddWalls(circle, centres[circle], places[circle]);
            }

            if (ceiling < bar || bar * speed > Farthest)
                return found.FindAll(constraint => constraint.Radius <= ceiling);
        }
    }

    private void Add(Constraint constraint)
    {
        ceiling = Math.Min(ceiling, constraint.Radius + slack);
        if (constraint.Radius <= ceiling)
            found.Add(constraint);
    }

    /// <summary>
    /// Places are no closer on the globe than as seen from far above the region, so that view finds every close pair.
    /// </summary>
    private void AddPairs(Point[] centres, GlobePlace[] places, CancellationToken stop)
    {
        var seen = Array.ConvertAll(places, place => place.SeenAbove(middle));
        grid.Build(seen, arena.TimeFor(ceiling, 0) * speed);
        for (var circle = 0; circle < centres.Length; circle++)
        {
            stop.ThrowIfCancellationRequested();
            var others = grid.Near(seen[circle], arena.TimeFor(ceiling, 0) * speed + 1e-6, circle);
            for (
                var k = 0;
                k < others.Length && (k < PairsInAPile || ceiling - slack > -arena.Gap / 2 + 1e-6 / speed);
                k++
            )
            {
                var to = others[k] < centres.Length ? others[k] : Constraint.ToFixed(others[k] - centres.Length);
                var way = Ellipsoid.Between(places[circle].World, places[others[k]].World);
                var fromSlope = -arena.SlownessAt(centres[circle]) * way.Leaving;
                var toSlope = to >= 0 ? arena.SlownessAt(centres[to]) * way.Arriving : default;
                Add(arena.PairConstraint(circle, to, way.Length / speed, fromSlope, toSlope, way.Error / speed));
            }
        }
    }

    private void AddWalls(int circle, Point centre, GlobePlace place)
    {
        var time = Math.Max(0, ceiling + arena.Margin);
        boundary.Near(centre, 1.01 * time * arena.Fastest, walls);
        List<GroundWay> ways = [];
        var reach = time * speed;
        foreach (var (wall, atLeast) in walls.Select(wall => (wall, AtLeast(wall, place))).OrderBy(each => each.Item2))
        {
            if (atLeast > reach)
                break;

            ways.Add(ToWall(wall, place.World));
            reach = Math.Min(reach, ways[^1].Length + slack * speed);
        }

        var nearestFirst = ways.OrderBy(way => way.Length).Distinct().ToList();
        var onePerDirection = nearestFirst.DistinctBy(way =>
            (Math.Floor(8 * way.Leaving.X), Math.Floor(8 * way.Leaving.Y))
        );
        foreach (var way in onePerDirection.Union(nearestFirst.Take(NearestWalls)))
        {
            Add(
                arena.WallConstraint(
                    circle,
                    way.Length / speed,
                    -arena.SlownessAt(centre) * way.Leaving,
                    way.Error / speed
                )
            );
        }
    }

    /// <summary>A lower bound on the distance to a wall, from the chords to its ends.</summary>
    private double AtLeast(int wall, GlobePlace place)
    {
        var longest = 1.01 * boundary.Walls[wall].Length / arena.Slowest * speed;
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
            var way = Ellipsoid.Between(from, arena.Chart.ToWorld(wall.At(share)));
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
