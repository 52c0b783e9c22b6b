using Agopec.Core.Regions;
using Agopec.Formats.Outlines;

namespace Agopec.Formats.Drawings;

/// <summary>Gathers the curves of a drawing, and flattens them once its size is known.</summary>
internal sealed class Sketch
{
    /// <summary>
    /// A parabola's tangents meet at twice its height above the chord. Other short arcs need a little more.
    /// </summary>
    private const double ApexHeight = 2.1;

    /// <summary>The most times that a piece of a curve is halved.</summary>
    private const int DeepestSplit = 20;

    /// <summary>The sides of the polygon that stands for a disc where a coarse one will do.</summary>
    private const int CoarseSides = 64;

    /// <summary>
    /// A piece is even if its height is this many times the difference between its quarters' heights.
    /// </summary>
    private const double HeightOverTilt = 20;

    /// <summary>A piece is also even if the tolerance is this many times that difference.</summary>
    private const double ToleranceOverTilt = 1000;

    private readonly List<(Curve[] Curves, bool Closed, Affine Map, Disc? Circle, Look Look)> paths = [];
    private readonly List<Point> points = [];
    private long size;

    public bool IsEmpty => paths.Count + points.Count == 0;

    public void Add(IEnumerable<Curve> curves, bool closed, Affine map, Look look = default)
    {
        if (curves.ToArray() is not [_, ..] all)
            return;
        Count(all.Sum(curve => 1L + curve.Pieces));
        paths.Add((all, closed, map, null, look));
    }

    public void AddEllipse(Point centre, Point major, Point minor, Affine map, Look look = default)
    {
        if (major == default || minor == default)
            return;
        Count(1);
        var isRound = (map * new Affine(major, minor, default)).KeepsShape;
        var circle = new Disc(map.Of(centre), (map with { Origin = default }).Of(major).Length);
        paths.Add(([Curve.Arc(centre, major, minor, 0, Math.Tau)], true, map, isRound ? circle : null, look));
    }

    public void AddPoint(Point place)
    {
        Count(1);
        points.Add(place);
    }

    /// <summary>Counts vertices, or visits to blocks that may hold none, against the limit.</summary>
    public void Count(long more)
    {
        size += more;
        Limits.Require(size, 2 * Limits.Vertices, "or more vertices and references");
    }

    public Outline ToOutline()
    {
        Point[] rough =
        [
            .. paths.SelectMany(path =>
                path.Curves.SelectMany(curve => Shares(curve).Select(share => path.Map.Of(curve.At(share))))
            ),
        ];
        Array.ForEach(rough, point => Limits.RequireCoordinate(point.Length));
        var tolerance = rough.Length > 0 ? Tolerances.Flattening * Box.Around(rough).Size : 0;
        var traces = paths.Select(path =>
            Trace.Chain(
                Array.ConvertAll(path.Curves, curve => Flattened(curve, path.Map, ToleranceFor(path.Circle))),
                path.Closed
            ) with
            {
                Circle = path.Circle,
                Fill = path.Look.Fill,
            }
        );
        var shown = FilledLines
            .Closed([.. traces])
            .Zip(paths, (trace, path) => Clipping.Apply(trace, path.Look.Clip, tolerance));
        return new()
        {
            Traces = [.. shown.SelectMany(parts => parts)],
            Points = points,
            IsDrawing = true,
        };

        // Most circles stay true ones, so where there are very many their polygons need not be fine.
        double ToleranceFor(Disc? circle) =>
            paths.Count > Limits.Vertices / 1000 && circle is { } disc
                ? Math.Max(tolerance, disc.Radius * (1 - double.CosPi(1.0 / CoarseSides)))
                : tolerance;
    }

    private static IEnumerable<double> Shares(Curve curve) =>
        Enumerable.Range(0, Math.Max(1, curve.Pieces) + 1).Select(k => (double)k / Math.Max(1, curve.Pieces));

    private Trace Flattened(Curve curve, Affine map, double tolerance)
    {
        if (curve.Pieces == 0)
            return new([At(0), At(1)]);
        List<Point> onCurve = [At(0)];
        List<Point> apexes = [];
        for (var piece = 0; piece < curve.Pieces; piece++)
            Split((double)piece / curve.Pieces, (piece + 1.0) / curve.Pieces, 0);
        return new([.. onCurve], [.. apexes]);

        Point At(double share) => map.Of(curve.At(share));

        void Split(double from, double to, int depth)
        {
            var start = onCurve[^1];
            var end = At(to);
            var across = (end - start).Left.Unit;
            double Height(double share) => across.Dot(At(from + share * (to - from)) - start);
            var height = Height(0.5);

            // A piece that is lopsided, or bends both ways, does not lie in the triangle.
            var tilt = Math.Abs(Height(0.25) - Height(0.75));
            var lopsided = tilt > Math.Max(Math.Abs(height) / HeightOverTilt, tolerance / ToleranceOverTilt);
            if ((ApexHeight / 2 * Math.Abs(height) > tolerance || lopsided) && depth < DeepestSplit)
            {
                Split(from, (from + to) / 2, depth + 1);
                Split((from + to) / 2, to, depth + 1);
                return;
            }
            Count(1);
            apexes.Add(0.5 * (start + end) + ApexHeight * height * across);
            onCurve.Add(end);
        }
    }
}
