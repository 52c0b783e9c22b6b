using Agopec.Core.Problems;
using Agopec.Core.Regions;
using Agopec.Core.Verification;
using Agopec.Core.Verification.Reach;
using NetTopologySuite.Geometries;

namespace Agopec.Core.Reaching;

/// <summary>The land that each centre reaches first and within the limit.</summary>
internal static class CatchmentAreas
{
    /// <summary>The sides of a round catchment.</summary>
    private const int Sides = 96;

    /// <summary>Under a varying speed, the samples along the region's longer side.</summary>
    private const int Samples = 1000;

    /// <summary>For each of these centres, and then each fixed one, its area on the chart.</summary>
    public static Geometry[] Of(Metrics.Metric metric, IReadOnlyList<Point> movable)
    {
        var domain = metric.Domain;
        var within = domain.Demand!.Within;
        Point[] centres = [.. movable.Select(domain.StartOf), .. domain.Fixed];
        if (!domain.PathsAreStraight)
            return
            [
                .. new SampledTimes(TimeMap.Of(metric, movable), domain.Region.Bounds, Samples)
                    .Catchments(centres.Length, within)
                    .Select(Polygons.EvenOdd),
            ];
        if (centres.Length == 0)
            return [];

        Geometry[] circles =
        [
            .. centres.Select(centre => Polygons.From([Circle(domain, centre, within * domain.Problem.Speed.Value)])),
        ];
        var cells = new VoronoiCells(centres, Polygons.Factory.CreateGeometryCollection(circles).Bounds());
        return [.. circles.Select((circle, centre) => circle.Overlap(Polygons.EvenOdd([cells.Cell(centre)])))];
    }

    private static Point[] Circle(Domain domain, Point centre, double radius)
    {
        var ways = Enumerable.Range(0, Sides).Select(side => radius * Point.AtTurn((double)side / Sides));
        return
        [
            .. ways.Select(way =>
                domain.Problem.Crs == Crs.Plane
                    ? centre + way
                    : domain.Chart.ToPlane(Ellipsoid.Travel(domain.Chart.ToWorld(centre), way))
            ),
        ];
    }
}
