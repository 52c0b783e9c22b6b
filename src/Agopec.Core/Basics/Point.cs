using System.Runtime.CompilerServices;

namespace Agopec;

/// <summary>
/// A point or a vector of the plane. With <see cref="Crs.Wgs84"/>, X is longitude and Y latitude, in degrees.
/// </summary>
/// <param name="X">The first coordinate.</param>
/// <param name="Y">The second coordinate.</param>
public readonly record struct Point(double X, double Y)
{
    internal double Length => Math.Sqrt(X * X + Y * Y);

    internal double LengthSquared => X * X + Y * Y;

    /// <summary>This vector turned a quarter anticlockwise.</summary>
    internal Point Left => new(-Y, X);

    /// <summary>The unit vector in this direction; the zero vector gives the x axis.</summary>
    internal Point Unit
    {
        [MethodImpl(Lanes.Inline)]
        get
        {
            var length = Length;
            return length > 0 ? new(X / length, Y / length) : new(1, 0);
        }
    }

    /// <summary>The mirror image in the x axis. Turning by it undoes a turn by this unit vector.</summary>
    internal Point Conjugate => new(X, -Y);

    internal bool IsFinite => double.IsFinite(X) && double.IsFinite(Y);

    /// <summary>The sum of two vectors.</summary>
    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

    /// <summary>The vector from <paramref name="b"/> to <paramref name="a"/>.</summary>
    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

    /// <summary>A vector scaled.</summary>
    public static Point operator *(double factor, Point a) => new(factor * a.X, factor * a.Y);

    /// <summary>The point as <c>(x, y)</c>, to ten digits, in any culture.</summary>
    public override string ToString() => Invariant($"({X:G10}, {Y:G10})");

    internal double Dot(Point other) => X * other.X + Y * other.Y;

    internal double Cross(Point other) => X * other.Y - Y * other.X;

    /// <summary>The complex product: turns by the angle of <paramref name="turn"/>, and scales by its length.</summary>
    internal Point Turned(Point turn) => new(X * turn.X - Y * turn.Y, X * turn.Y + Y * turn.X);

    /// <summary>
    /// The point of the unit circle at this share of a full turn. It is summed from the exponential series, since the
    /// sines of different maths libraries differ in their last bits.
    /// </summary>
    internal static Point AtTurn(double share)
    {
        const int terms = 18;
        var quarters = Math.Round(4 * share);
        var angle = Math.Tau * (share - quarters / 4);
        var sum = new Point(1, 0);
        for (var term = terms; term > 0; term--)
            sum = new Point(1, 0) + angle / term * sum.Left;
        for (var quarter = 0; quarter < ((long)quarters & 3); quarter++)
            sum = sum.Left;
        return sum;
    }
}
