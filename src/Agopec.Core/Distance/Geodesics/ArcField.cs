using System.Runtime.CompilerServices;
using Agopec.Core.Problems;
using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Geodesics;

/// <summary>
/// A speed f = a (x² + y²) + b·(x, y) + c. Travel time then has constant curvature, as on a sphere, a plane or a
/// hyperbolic plane: shortest paths are arcs, circles are round on the chart, and times have a closed form. That form
/// is a function of the chord, |p − q| / √(f(p) f(q)).
/// </summary>
internal sealed class ArcField
{
    /// <summary>The relative error of a sum of a few products.</summary>
    private const double Rounding = 1e-15;

    /// <summary>A formula that may differ from this form by a larger share is treated as any other.</summary>
    private const double LargestMisfit = 1e-10;

    private readonly Point origin;
    private readonly double bowl;
    private readonly Point tilt;
    private readonly double atOrigin;
    private readonly double rootCurvature;

    private ArcField(Point origin, Quadratic speed, double misfit)
    {
        this.origin = origin;
        bowl = speed.Xx;
        tilt = speed.Slope;
        atOrigin = speed.Constant;
        Curvature = 4 * bowl * atOrigin - tilt.LengthSquared;
        rootCurvature = Math.Sqrt(Math.Abs(Curvature));
        Misfit = misfit;
    }

    /// <summary>Gauss's curvature: positive for a sphere, negative for a hyperbolic plane.</summary>
    public double Curvature { get; }

    /// <summary>The most by which this may differ from the formula in the region, as a share of the speed.</summary>
    public double Misfit { get; }

    /// <summary>
    /// A problem's speed in this form; null if it has another, or if its gap is so wide that a path which leaves the
    /// region could matter.
    /// </summary>
    public static ArcField? Of(Domain domain)
    {
        var bounds = domain.Region.Bounds;
        if (domain.OuterMargin < 0 || Quadratic.Of(domain.Field, bounds.Centre) is not { } speed)
            return null;

        var reach = new Point(bounds.Width, bounds.Height).Length / 2;
        var unevenness = (Math.Abs(speed.Xx - speed.Yy) + Math.Abs(speed.Xy)) * reach * reach;
        var largestTerms = Math.Abs(speed.Xx) * reach * reach + speed.Slope.Length * reach + Math.Abs(speed.Constant);
        var misfit = (unevenness + Rounding * largestTerms) / domain.Slowest;
        return misfit <= LargestMisfit ? new(bounds.Centre, speed, misfit) : null;
    }

    [MethodImpl(Lanes.Inline)]
    public double SpeedAt(Point place)
    {
        var offset = place - origin;
        return bowl * offset.LengthSquared + tilt.Dot(offset) + atOrigin;
    }

    [MethodImpl(Lanes.Inline)]
    public Point SlopeAt(Point place) => 2 * bowl * (place - origin) + tilt;

    /// <summary>
    /// The chord of a travel time, and its derivative. On a sphere no chord is longer than the diameter.
    /// </summary>
    public (double Length, double Rate) Chord(double time)
    {
        var half = rootCurvature * time / 2;
        if (half == 0)
            return (time, 1);
        if (Curvature < 0)
            return (2 * Math.Sinh(half) / rootCurvature, Math.Cosh(half));

        var (sine, cosine) = Math.SinCos(Math.Min(half, Math.PI / 2));
        return (2 * sine / rootCurvature, cosine);
    }

    /// <summary>The shortest path between two places. It takes for ever where the speed is not positive.</summary>
    public Arc Between(Point from, Point to)
    {
        var fromSpeed = SpeedAt(from);
        var toSpeed = SpeedAt(to);
        if (!(fromSpeed > 0 && toSpeed > 0))
            return new(double.PositiveInfinity, default, default, 0);

        var slowness = 1 / Math.Sqrt(fromSpeed * toSpeed);
        var away = from - to;
        var chord = away.Length * slowness;
        var rate = 1 / Math.Sqrt(Math.Max(Rounding, 1 - Curvature * chord * chord / 4));
        var fromSlope = slowness * away.Unit - chord / (2 * fromSpeed) * SlopeAt(from);
        var toSlope = -slowness * away.Unit - chord / (2 * toSpeed) * SlopeAt(to);
        return new(Time(chord), rate * fromSlope, rate * toSlope, (Misfit + Rounding) * chord * rate);
    }

    /// <summary>The circle on the chart of the places within a chord of one; null if they reach infinity.</summary>
    public (Point Centre, double Radius)? Circle(Point place, double chord)
    {
        var speed = SpeedAt(place);
        var spread = chord * chord * speed;
        var boundedness = 1 - spread * bowl;
        if (boundedness <= 0)
            return null;

        var shift = spread / (2 * boundedness) * SlopeAt(place);
        return (place + shift, Math.Sqrt(shift.LengthSquared + spread * speed / boundedness));
    }

    /// <summary>How far on the chart a chord can lead from a place; infinite if it has no limit.</summary>
    public double Reach(Point place, double chord) =>
        Circle(place, chord) is var (centre, radius) ? (centre - place).Length + radius : double.PositiveInfinity;

    /// <summary>The wall's point that is reached soonest from a place.</summary>
    public Point Foot(Wall wall, Point place) => wall.IsRound ? FootOnCircle(wall, place) : FootOnEdge(wall, place);

    private double Time(double chord)
    {
        var half = rootCurvature * chord / 2;
        if (half == 0)
            return chord;

        return 2 * (Curvature < 0 ? Math.Asinh(half) : Math.Asin(Math.Min(half, 1))) / rootCurvature;
    }

    /// <summary>
    /// Along a line the squared chord is a ratio of two quadratics, so its minimum is the root of a third.
    /// </summary>
    private Point FootOnEdge(Wall edge, Point place)
    {
        var plainShare = edge.Share(place);
        var plainFoot = edge.At(plainShare);
        var heightSquared = (place - plainFoot).LengthSquared;
        var rise = SlopeAt(plainFoot).Dot(edge.Along.Unit);
        var level = SpeedAt(plainFoot) - bowl * heightSquared;
        var root = Math.Sqrt(level * level + heightSquared * rise * rise);
        var shift = level > 0 ? heightSquared * rise / (root + level) : (root - level) / rise;
        var share = plainShare + shift / edge.Length;
        if (share is > 0 and < 1)
            return edge.At(share);

        var end = edge.At(1);
        return Closeness(edge.Start) >= Closeness(end) ? edge.Start : end;

        double Closeness(Point corner) => SpeedAt(corner) / (corner - place).LengthSquared;
    }

    /// <summary>
    /// Round a circle the squared distance and the speed are each linear in the direction from its centre. Their least
    /// ratio is the root of a quadratic.
    /// </summary>
    private Point FootOnCircle(Wall circle, Point place)
    {
        var radius = Math.Abs(circle.Radius);
        var offset = place - circle.Start;
        var meanSquare = offset.LengthSquared + radius * radius;
        var squareTilt = -2 * radius * offset;
        var meanSpeed = SpeedAt(circle.Start) + bowl * radius * radius;
        var speedTilt = radius * SlopeAt(circle.Start);

        var power = offset.LengthSquared - radius * radius;
        var leading = meanSpeed * meanSpeed - speedTilt.LengthSquared;
        var middle = meanSquare * meanSpeed - squareTilt.Dot(speedTilt);
        var discriminant = Math.Max(0, middle * middle - leading * power * power);
        var leastRatio = power * power / (middle + Math.Sqrt(discriminant));
        return circle.Start + radius * (leastRatio * speedTilt - squareTilt).Unit;
    }
}

/// <summary>A shortest path: its time, the gradients of that in its two ends, and the time's error.</summary>
internal readonly record struct Arc(double Time, Point FromSlope, Point ToSlope, double Error);
