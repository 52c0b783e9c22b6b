using Agopec.Core.Problems;

namespace Agopec.Core.Distance.Geodesics;

/// <summary>The tight constraints at constant speed on the globe, from the ellipsoid's own geodesics.</summary>
internal sealed class GlobeRoutes(Domain domain) : DirectRoutes(domain)
{
    /// <summary>No two places on the globe are further apart than this, in metres.</summary>
    private const double FarthestLength = 2.1e7;

    /// <summary>Two places that are closer than this, in metres, are the same place.</summary>
    private const double OneSpot = 1e-6;

    private readonly double speed = domain.Problem.Speed.Value;
    private readonly GlobePlace[] fixedPlaces = Array.ConvertAll(domain.Fixed, centre =>
        GlobePlace.Of(domain.Chart, centre)
    );
    private readonly GlobePlace middle = GlobePlace.Of(domain.Chart, domain.Region.Bounds.Centre);
    private readonly CellGrid grid = new();

    protected override double Farthest => FarthestLength / speed;

    protected override void AddAll(Point[] centres, CancellationToken stop)
    {
        GlobePlace[] places = [.. centres.Select(centre => GlobePlace.Of(Domain.Chart, centre)), .. fixedPlaces];
        AddPairs(centres, places, stop);
        for (var circle = 0; circle < centres.Length && !Domain.ConfinesOnlyCentres; circle++)
        {
            stop.ThrowIfCancellationRequested();
            AddWalls(circle, centres[circle]);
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

    private void AddWalls(int circle, Point centre)
    {
        var ways = Domain.GlobeWalls.Near(centre, Math.Max(0, Ceiling + Domain.Margin) * speed, Slack * speed);
        var slowness = Domain.SlownessAt(centre);
        AddWalls(
            ways.Select(way =>
                Domain.WallConstraint(circle, way.Length / speed, -slowness * way.Leaving, way.Error / speed)
            )
        );
    }
}
