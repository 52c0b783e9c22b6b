using Agopec.Core.Problems;

namespace Agopec.Core.Metrics;

/// <summary>
/// Smooth ground of little curvature as a problem in the plane, so that the plane's whole search can be used. Times
/// there are only near the true ones, so what the search finds is polished under the problem's own speed.
/// </summary>
internal static class FlatGround
{
    /// <summary>Ground whose times would be off by more than this share has no plane.</summary>
    private const double MostDistortion = 0.05;

    /// <summary>The places at which the map is fitted.</summary>
    private const int Samples = 3_000;

    /// <summary>In radii: how far the walls are simplified.</summary>
    private const double Simplification = 0.002;

    /// <summary>
    /// A map that changes the area by more than this share, besides its distortion, folds the region over itself.
    /// </summary>
    private const double AreaError = 0.01;

    /// <summary>
    /// Paths that may leave the region are straight in the plane only if it fills this share of its hull there.
    /// </summary>
    private const double NearlyConvex = 0.98;

    /// <summary>Between its samples the map may be off by this many times as much as at them.</summary>
    private const double SafetyFactor = 1.5;

    /// <summary>The share by which it may be off in any case, for the error of integrating it.</summary>
    private const double LeastSafety = 1e-7;

    /// <summary>Null if the ground is rough or curved, or if paths go where the map does not hold.</summary>
    public static SearchSpace? Of(Domain ground)
    {
        var detail = FlatRegions.Detail(ground);
        var hasOtherGround =
            ground.Problem.Sites is not null || !Array.TrueForAll(ground.Fixed, ground.Region.Boundary.Contains);
        var hasGroundMargin = ground.ConfinesOnlyCentres && ground.Margin > 0;
        if (hasOtherGround || hasGroundMargin || ground.SmoothLength < detail * ground.TypicalSpeed)
            return null;

        var random = new SeededRandom(0);
        Point[] places =
        [
            .. Enumerable
                .Range(0, Samples)
                .Select(k => k % 2 == 0 ? ground.RandomPoint(random) : ground.Region.RandomPoint(random)),
        ];
        var map = new ConformalMap(places, Array.ConvertAll(places, ground.SlownessAt));
        if (!(map.Misfit <= MostDistortion))
            return null;

        // Circles of a given size must still fit on the ground, so for them the plane errs on the safe side.
        var isSizeGiven = ground.Ask is not Ask.Cover && ground.Ask.Wanted is not null;
        var tolerance = Simplification * detail;
        var problem = FlatRegions.Of(ground, map.ToPlane, tolerance) with
        {
            Speed = Speed.Constant(isSizeGiven ? 1 + SafetyFactor * map.Misfit + LeastSafety : 1),
            Margin = ground.Margin + (isSizeGiven && !ground.ConfinesOnlyCentres ? tolerance : 0),
            Fixed = Array.ConvertAll(ground.Fixed, map.ToPlane),
        };
        var outline = problem.Container.Polygons!;
        var isFolded = Math.Abs(outline.Area / ground.TimeArea - 1) > AreaError + 2 * map.Misfit;
        var mayShortcut = ground.ConfinesOnlyCentres || ground.OuterMargin < 0;
        if (isFolded || (mayShortcut && outline.Area < NearlyConvex * outline.ConvexHull().Area))
            return null;

        var metric = Metric.For(problem);
        var chart = metric.Domain.Chart;
        return new(
            metric,
            world => chart.ToPlane(map.ToPlane(ground.Chart.ToPlane(world))),
            charted => ground.Chart.ToWorld(OnLand(map.ToChart(chart.ToWorld(charted)))),
            map.Misfit
        );

        // A point on a simplified wall may lie just beyond the true one.
        Point OnLand(Point place) => ground.ConfinesOnlyCentres ? ground.Feasible.Confine(place, 0) ?? place : place;
    }
}
