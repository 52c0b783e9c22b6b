using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Verification;
using NetTopologySuite.Geometries;

namespace Agopec.Core.Covering;

/// <summary>Refuses a covering in which some land is out of reach of every allowed site, and names that land.</summary>
internal sealed class Reachability(CoverModel model)
{
    /// <summary>
    /// The share by which a time between samples may exceed the true one, besides two of their steps.
    /// </summary>
    private const double SampleError = 0.05;

    private readonly Domain domain = model.Domain;

    /// <summary>
    /// Refuses land that walls cut off from all sites, and a count below that of the pieces that need a centre.
    /// </summary>
    public void RequireJoined(int count)
    {
        if (domain.PathsAreStraight || domain.Paths.Outline.NumGeometries == 1)
            return;

        var standing = Dots(domain.Fixed);
        var sites = domain.Sites.Area?.Region.Outline ?? Dots(domain.Sites.Points);
        List<Point> inNeed = [];
        foreach (var part in domain.JoinedGrounds().Where(part => !part.Intersects(standing)))
        {
            var land = part.Overlap(domain.Region.Outline);
            if (!PolygonRepair.HasArea(land))
                continue;

            inNeed.Add(domain.Chart.ToWorld(land.InteriorPoint.Coordinate.ToPoint()));
            var hasSite = domain.Sites.Area is null
                ? part.Intersects(sites)
                : PolygonRepair.HasArea(part.Overlap(sites));
            if (!hasSite)
                throw new InputException(
                    $"no path leads from any site to the land at {inNeed[^1]}; allow a site there, or make it a hole",
                    "sites"
                );
        }

        if (inNeed.Count > count)
        {
            throw new InputException(
                $"the land falls into {inNeed.Count} pieces that no path joins, such as the one at {inNeed[^1]}, and each needs a centre; ask for more, or make the small ones holes",
                "n"
            );
        }
    }

    /// <summary>
    /// Refuses a radius at which some land is beyond every site, or at which no new centre is needed.
    /// </summary>
    public void RequireWithin(WantedRadius wanted, int count)
    {
        var radius = wanted.Value;
        var verifier = new CoverVerifier(model.Metric, wanted);
        if (domain.Fixed.Length > 0 && verifier.Farthest([]).Time is var needed && wanted.IsMetByCovering(needed))
            throw new InputException(
                Invariant($"the fixed centres cover the region already, within {needed:G6}; no more are needed"),
                "fixed"
            );

        var beyond = domain.Sites.Area is null ? BeyondPoints(verifier, wanted) : BeyondArea(radius, count);
        if (beyond is { } place)
        {
            throw new InputException(
                Invariant(
                    $"no site is within {radius:G12} of the land at {domain.Chart.ToWorld(place)}; allow a site nearer to it, or a larger radius"
                ),
                "sites"
            );
        }
    }

    private static MultiPoint Dots(Point[] points) =>
        Polygons.Factory.CreateMultiPointFromCoords(Array.ConvertAll(points, Polygons.ToCoordinate));

    private Point? BeyondPoints(CoverVerifier verifier, WantedRadius wanted)
    {
        var farthest = verifier.Farthest(Array.ConvertAll(domain.Sites.Points, domain.Sites.InWorld));
        return wanted.IsMetByCovering(farthest.Time) ? null : farthest.Place;
    }

    /// <summary>
    /// The samples decide only the plain cases. In a close one the search finds no covering, and says so.
    /// </summary>
    private Point? BeyondArea(double radius, int count)
    {
        if (domain.Problem.Sites is null)
            return null;

        var ground = model.Ground(count);
        var greedy = model.Greedy(count, new(0));
        var reach = radius * (1 + SampleError) + 2 * ground.Step / domain.TypicalSpeed;
        greedy.Grow(int.MaxValue, reach, default);
        return greedy.OutOfReach is var (place, time) && time > reach ? place : null;
    }
}
