using Agopec.Core.Problems;
using Agopec.Core.Regions;

namespace Agopec.Core.Metrics;

/// <summary>
/// A small or narrow region of the globe as a problem in the plane, so that the plane's search can be used. No distance
/// is longer there than on the ground, and no wall is further off, so a packing of the one is a packing of the other.
/// </summary>
internal static class FlatGlobe
{
    /// <summary>A region that would be distorted by more than this share has no plane.</summary>
    private const double MostDistortion = 0.05;

    /// <summary>
    /// A region that spans more than this share of a parallel has no plane, since its middle may mean little.
    /// </summary>
    private const double WidestShare = 0.25;

    /// <summary>In radii: how far the walls are simplified. The margin grows by as much.</summary>
    private const double Simplification = 0.005;

    /// <summary>A geodesic may leave the region, so the plane is shrunk by this share of its distortion more.</summary>
    private const double ScaleLeeway = 0.05;

    /// <summary>
    /// And by this share, since degrees are rounded to about a nanometre, which counts in a small field.
    /// </summary>
    private const double RoundingLeeway = 1e-7;

    /// <summary>The places along each edge of the hull at which the scale is tried.</summary>
    private const int ScaleSamples = 8;

    /// <summary>Null if the region is too large.</summary>
    public static SearchSpace? Of(Domain globe)
    {
        if (globe.Region.Bounds.Size > WidestShare * globe.Chart.Offset)
            return null;
        var corners = globe.Region.Hull.Corners;
        Point[] rim =
        [
            .. corners
                .Zip(corners.Skip(1))
                .SelectMany(edge =>
                    Enumerable
                        .Range(0, ScaleSamples)
                        .Select(k => edge.First + (double)k / ScaleSamples * (edge.Second - edge.First))
                )
                .Select(globe.Chart.ToUnwrappedWorld),
        ];
        var map = AlongTheLength(globe, rim);
        var (least, greatest) = (Math.Min(1, rim.Min(map.Scale)), rim.Max(map.Scale));
        var shrink = 1 / (greatest + ScaleLeeway * (greatest - least) + RoundingLeeway);
        var distortion = 1 - shrink * least;
        if (!(distortion <= MostDistortion))
            return null;

        var metric = Metric.For(Flattened(globe, world => shrink * map.ToPlane(world)));
        var chart = metric.Domain.Chart;
        return new(
            metric,
            world => chart.ToPlane(shrink * map.ToPlane(world)),
            charted => globe.Chart.ToWorld(globe.Chart.ToPlane(map.ToWorld(1 / shrink * chart.ToWorld(charted)))),
            distortion
        );
    }

    /// <summary>The map whose true line runs through the middle of the region, along its length.</summary>
    private static ObliqueMercator AlongTheLength(Domain globe, Point[] rim)
    {
        var centre = globe.Chart.ToUnwrappedWorld(globe.Region.Bounds.Centre);
        var upright = new ObliqueMercator(centre, new(1, 0));
        var (from, to) = Hull.MiddleLine(Array.ConvertAll(rim, upright.ToPlane));
        var middle = upright.ToWorld(0.5 * (from + to));
        return new(middle, Ellipsoid.Between(middle, upright.ToWorld(to)).Leaving);
    }

    private static Problem Flattened(Domain globe, Func<Point, Point> toPlane)
    {
        var problem = globe.Problem;
        var tolerance = Simplification * FlatRegions.Detail(globe);
        return FlatRegions.Of(
            globe,
            charted => toPlane(globe.Chart.ToUnwrappedWorld(charted)),
            tolerance * problem.Speed.Value
        ) with
        {
            Fixed = [.. problem.Fixed.Select(toPlane)],
            Margin = globe.Ask is Ask.Cover ? 0 : problem.Margin + (1 + ScaleLeeway) * tolerance,
        };
    }
}
