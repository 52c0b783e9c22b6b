using Agopec.Core.Distance.Geodesics;
using Agopec.Core.Distance.Networks;

namespace Agopec.Core.Distance.Arrivals;

/// <summary>
/// Turns a path into the shortest one near it: a smooth geodesic if there is one, and else a polyline.
/// </summary>
/// <param name="paths">Where paths may go.</param>
/// <param name="care">How closely it is sought.</param>
/// <param name="isSmooth">Whether the speed is smooth.</param>
internal sealed class PathTightener(PathSpace paths, ArrivalCare care, bool isSmooth)
{
    /// <summary>How far a geodesic may stray beyond the ground, as a share of its size.</summary>
    private const double Rounding = 1e-10;

    /// <summary>The share of a doubt that shortening may leave.</summary>
    private const double ToleranceShare = 0.02;

    /// <summary>The upper limit on the tolerance of shortening.</summary>
    private const double GreatestTolerance = 1.5e-3;

    /// <summary>A path is shortened anew once the tolerance is this many times finer than it was.</summary>
    private const double FinerFactor = 4;

    private readonly Shortener shortener = new(paths);
    private readonly RouteBender? bender = isSmooth ? new(paths.Domain, care.Geodesics) : null;
    private readonly Box ground = paths.Region.Bounds.Grown(Rounding * paths.Region.Bounds.Size);
    private readonly double leastTolerance = Math.Max(paths.Integrator.Tuning.Tolerance, care.LeastTolerance);
    private double tolerance;

    /// <summary>
    /// Sets how closely the next paths are shortened: to a small part of the share by which their times are in doubt
    /// anyway. A path that is left too long is still a real one.
    /// </summary>
    public void AllowFor(double doubt) =>
        tolerance = Math.Max(leastTolerance, Math.Min(ToleranceShare * doubt, GreatestTolerance));

    /// <summary>The way along a path whose points may have to move by about a step.</summary>
    public Arrival Tightened(int centre, Point[] path, double step) =>
        Geodesic(centre, path) ?? Shortened(centre, Outlined(path, step), step);

    /// <summary>The way along a path that has been shortened to the last tolerance.</summary>
    public Arrival AsItIs(int centre, Point[] path) =>
        Polygonal(centre, shortener.Refit(path, path[0], path[^1], toWall: false, tolerance));

    /// <inheritdoc cref="ArrivalFinder.Moved"/>
    public Arrival Moved(Arrival arrival, Point centre, Point place)
    {
        var path = arrival.Path;
        var move = Math.Max((centre - path[0]).Length, (place - path[^1]).Length);
        if (arrival.Tolerance > FinerFactor * tolerance || (move == 0 && arrival.Tolerance > tolerance))
            return Shortened(
                arrival.Centre,
                Polyline.WithoutRepeats([centre, .. path, place]),
                Math.Max(move, Math.Sqrt(arrival.Tolerance) * Polyline.Length(path) / path.Length)
            );
        if (move == 0)
            return arrival;
        if (arrival.IsSmooth && Geodesic(arrival.Centre, Dragged(path, centre, place)) is { } geodesic)
            return geodesic;

        if (!arrival.IsSmooth && move < care.RefitShare * Polyline.Length(path))
        {
            var refitted = Polygonal(arrival.Centre, shortener.Refit(path, centre, place, toWall: false, tolerance));
            if (double.IsFinite(refitted.Time))
                return refitted with { Tolerance = Math.Max(tolerance, arrival.Tolerance) };
        }

        Point[] replaced = [centre, .. path[1..^1], place];
        var isOpen = !paths.IsBarred(replaced[0], replaced[1]) && !paths.IsBarred(replaced[^2], replaced[^1]);
        return Tightened(arrival.Centre, isOpen && path.Length < 8 ? replaced : [centre, .. path, place], move);
    }

    private Point[] Outlined(Point[] path, double step)
    {
        if (!Shortener.IsLong(path, step))
            return path;

        shortener.Outline(path, toWall: false);
        return shortener.Path;
    }

    private static Point[] Dragged(Point[] path, Point start, Point end)
    {
        var dragged = new Point[path.Length];
        for (var k = 0; k < path.Length; k++)
        {
            var share = k / (path.Length - 1.0);
            dragged[k] = path[k] + (1 - share) * (start - path[0]) + share * (end - path[^1]);
        }
        dragged[0] = start;
        dragged[^1] = end;
        return dragged;
    }

    /// <summary>Null if the speed is not smooth, or if the geodesic goes where no path may.</summary>
    private Arrival? Geodesic(int centre, Point[] path)
    {
        if (bender is null || path[0] == path[^1])
            return null;

        var (route, pair) = bender.Bend(new(0, 1, Wall: -1, path), double.PositiveInfinity);
        var points = route.Points;
        var strays = Array.Exists(points, point => !(ground.DistanceSquared(point) == 0)) || IsBarred(points);
        if (strays || !(pair.Radius > 0 && double.IsFinite(pair.Radius + pair.Error)))
            return null;

        // A pair's constraint has half the time between its ends.
        var error = 2 * pair.Error;
        return new(centre, points, 2 * pair.Radius + error, 2 * error, pair.ToSlope, pair.FromSlope, IsSmooth: true);
    }

    private bool IsBarred(Point[] path) =>
        paths.Barriers?.WallsIn(Box.Around(path), out _) > 0 && path.Zip(path.Skip(1), paths.IsBarred).Contains(true);

    private Arrival Shortened(int centre, Point[] path, double step)
    {
        var time = shortener.Shorten(path, toWall: false, step, tolerance, double.PositiveInfinity, (_, _) => false);
        return Polygonal(centre, time);
    }

    /// <summary>The way along the shortener's path.</summary>
    private Arrival Polygonal(int centre, double time)
    {
        var path = shortener.Path;
        if (!double.IsFinite(time))
            return new(centre, path, double.PositiveInfinity, 0, default, default, IsSmooth: false);

        var doubt = paths.Integrator.Doubt(path);
        var error = time * paths.Integrator.Tuning.PathError + shortener.Unsettled + 2 * doubt;
        return new(
            centre,
            path,
            time + doubt,
            error,
            shortener.Slope(atStart: false),
            shortener.Slope(atStart: true),
            IsSmooth: false
        )
        {
            Tolerance = tolerance,
        };
    }
}
