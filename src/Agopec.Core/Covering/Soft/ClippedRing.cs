using System.Runtime.CompilerServices;

namespace Agopec.Core.Covering.Soft;

/// <summary>
/// A ring of points that half-planes cut down, by Sutherland and Hodgman's method. A ring that is not convex may be
/// left with sides that run there and back, which add nothing to an area. It allocates only when it grows.
/// </summary>
internal sealed class ClippedRing
{
    /// <summary>The terms of the arc tangent's series, after the angle is quartered.</summary>
    private const int Terms = 11;

    /// <summary>A product of turns is scaled back once its squared length passes this, or its reciprocal.</summary>
    private const double LargestProduct = 1e60;

    private Point[] points = new Point[16];
    private Point[] spare = new Point[16];
    private int count;

    public ReadOnlySpan<Point> Points => points.AsSpan(0, count);

    /// <summary>Takes on a ring, with its points measured from an origin.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Load(ReadOnlySpan<Point> ring, Point origin)
    {
        count = ring.Length;
        Lanes.Reserve(ref points, count);
        for (var k = 0; k < ring.Length; k++)
            points[k] = ring[k] - origin;
    }

    /// <summary>Keeps the part whose product with a normal is at most an offset.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Clip(Point normal, double offset)
    {
        if (count == 0)
            return;

        Lanes.Reserve(ref spare, 2 * count);
        var kept = spare;
        var written = 0;
        var from = points[count - 1];
        var fromBeyond = normal.Dot(from) - offset;
        foreach (var to in Points)
        {
            var toBeyond = normal.Dot(to) - offset;
            if (fromBeyond <= 0 != toBeyond <= 0)
                kept[written++] = from + fromBeyond / (fromBeyond - toBeyond) * (to - from);
            kept[written] = to;
            written += toBeyond <= 0 ? 1 : 0;
            (from, fromBeyond) = (to, toBeyond);
        }
        (points, spare, count) = (kept, points, written);
    }

    /// <summary>
    /// The part of the ring in a disc about the origin. Its area is that of the triangles on the sides within the disc,
    /// and of the sectors under the sides beyond it.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public DiscPart InDisc(double radius)
    {
        if (count == 0)
            return default;

        var squared = radius * radius;
        var triangles = 0.0;
        var arcs = new Turning();
        Point ends = default;
        var from = points[count - 1];
        var fromPower = from.LengthSquared - squared;
        foreach (var to in Points)
        {
            var toPower = to.LengthSquared - squared;
            var along = to - from;
            var length = along.LengthSquared;
            var nearing = -from.Dot(along);
            var discriminant = nearing * nearing - length * fromPower;
            if (fromPower <= 0 && toPower <= 0)
            {
                triangles += from.Cross(to);
            }
            else if (fromPower > 0 && toPower > 0 && !(discriminant > 0 && nearing > 0 && nearing < length))
            {
                arcs.Add(from, to);
            }
            else
            {
                var root = Math.Sqrt(double.MaxNative(discriminant, 0));
                var perLength = 1 / length;
                var entry = fromPower > 0 ? from + (nearing - root) * perLength * along : from;
                var exit = toPower > 0 ? from + (nearing + root) * perLength * along : to;
                triangles += entry.Cross(exit);
                if (fromPower > 0)
                {
                    arcs.Add(from, entry);
                    ends += entry;
                }
                if (toPower > 0)
                {
                    arcs.Add(exit, to);
                    ends -= exit;
                }
            }
            (from, fromPower) = (to, toPower);
        }

        var angle = arcs.Angle();
        return new((triangles + squared * angle) / 2, -1 * ends.Left, radius * angle);
    }

    /// <summary>
    /// A sum of angles, kept as a product of complex numbers, so that it takes one arc tangent in all.
    /// </summary>
    private struct Turning()
    {
        private Point product = new(1, 0);
        private int turns;

        [MethodImpl(Lanes.Inline)]
        public void Add(Point from, Point to)
        {
            var turn = to.Turned(from.Conjugate);
            var next = product.Turned(turn);
            if (product.Y < 0 != next.Y < 0 && product.Y < 0 == turn.Y < 0 && (product.X < 0 || next.X < 0))
                turns += turn.Y < 0 ? -1 : 1;
            product = next.LengthSquared is > LargestProduct or < 1 / LargestProduct ? next.Unit : next;
        }

        /// <summary>
        /// The arc tangent is summed from its series, since maths libraries differ in their last bits.
        /// </summary>
        [MethodImpl(Lanes.Inline)]
        public readonly double Angle()
        {
            var (x, y) = (Math.Abs(product.X), Math.Abs(product.Y));
            var halved = new Point(Math.Max(x, y) + product.Length, Math.Min(x, y));
            var tangent = halved.Y / (halved.X + halved.Length);
            var sum = 0.0;
            for (var term = Terms; term > 0; term--)
                sum = Reciprocals[term - 1] - tangent * tangent * sum;

            var inOctant = 4 * tangent * sum;
            var inQuadrant = y > x ? Math.PI / 2 - inOctant : inOctant;
            var inHalf = product.X < 0 ? Math.PI - inQuadrant : inQuadrant;
            return (product.Y < 0 ? -inHalf : inHalf) + Math.Tau * turns;
        }

        private static ReadOnlySpan<double> Reciprocals =>
            [1, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19, 1.0 / 21];
    }
}

/// <summary>An area within a disc, and its derivatives in the disc's centre and in its radius.</summary>
internal readonly record struct DiscPart(double Area, Point Slope, double ArcLength)
{
    public static DiscPart operator +(DiscPart one, DiscPart other) =>
        new(one.Area + other.Area, one.Slope + other.Slope, one.ArcLength + other.ArcLength);
}
