using System.Runtime.CompilerServices;

namespace Agopec.Core.Basics;

/// <summary>
/// The largest circle inside a set of half-planes: the point where straight fronts, moving inward, last meet.
/// It maximises r subject to clearanceₖ + normalₖ·shift ≥ r, by the dual simplex method on three fronts at a time.
/// Where the last front is a ridge, the answer is its middle.
/// </summary>
internal sealed class LargestCircle
{
    /// <summary>The sine of 60°.</summary>
    private const double Sine = 0.8660254037844386;
    private (Point Normal, double Clearance)[] fronts = new (Point, double)[32];
    private int count;

    /// <summary>Starts afresh, with a triangle of this inradius about the origin to keep the answer finite.</summary>
    public void Reset(double bound)
    {
        count = 0;
        Add(new(0, 1), bound);
        Add(new(-Sine, -0.5), bound);
        Add(new(Sine, -0.5), bound);
    }

    /// <summary>
    /// Adds a front that is <paramref name="clearance"/> from the origin and moves along the unit
    /// <paramref name="normal"/>.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public void Add(Point normal, double clearance)
    {
        if (count == fronts.Length)
            Array.Resize(ref fronts, 2 * count);
        fronts[count++] = (normal, clearance);
    }

    [MethodImpl(Lanes.Kernel)]
    public (Point Shift, double Radius) Solve()
    {
        var all = fronts.AsSpan(0, count);
        (Point Normal, double Clearance) a = all[0];
        (Point Normal, double Clearance) b = all[1];
        (Point Normal, double Clearance) c = all[2];
        for (var pivots = 0; ; pivots++)
        {
            Point u = b.Normal - a.Normal;
            Point v = c.Normal - a.Normal;
            double perArea = 1 / u.Cross(v);
            double du = a.Clearance - b.Clearance;
            double dv = a.Clearance - c.Clearance;
            var shift = perArea * new Point(du * v.Y - dv * u.Y, dv * u.X - du * v.X);
            double radius = a.Clearance + a.Normal.Dot(shift);
            double least = double.MaxValue;
            var entering = 0;
            for (var k = 0; k < all.Length; k++)
            {
                var clearance = all[k].Clearance + all[k].Normal.Dot(shift);
                if (clearance < least)
                {
                    least = clearance;
                    entering = k;
                }
            }

            // The weights with which the three normals balance.
            double wb = v.Cross(a.Normal) * perArea;
            double wc = a.Normal.Cross(u) * perArea;
            double wa = 1 - wb - wc;
            if (
                least >= radius - 1e-14 * (Math.Abs(radius) + Math.Abs(shift.X) + Math.Abs(shift.Y))
                || pivots > 30 + all.Length
            )
            {
                var onRidge = Math.Min(wa, Math.Min(wb, wc)) < 1e-13;
                return !shift.IsFinite
                    ? (default, double.MinValue)
                    : (onRidge ? Middle(shift, least, (wa > 0.25 ? a : b).Normal.Left) : shift, least);
            }

            var w = all[entering].Normal - a.Normal;
            double eb = w.Cross(v) * perArea;
            double ec = u.Cross(w) * perArea;
            double ra = Ratio(wa, 1 - eb - ec);
            double rb = Ratio(wb, eb);
            double rc = Ratio(wc, ec);
            if (ra <= rb && ra <= rc)
                a = all[entering];
            else if (rb <= rc)
                b = all[entering];
            else
                c = all[entering];
        }
    }

    private static double Ratio(double weight, double share) => share > 1e-11 ? weight / share : double.MaxValue;

    private Point Middle(Point onRidge, double radius, Point along)
    {
        double back = double.MinValue;
        double ahead = double.MaxValue;
        foreach (var (normal, clearance) in fronts.AsSpan(0, count))
        {
            double rate = normal.Dot(along);
            double spare = clearance + normal.Dot(onRidge) - radius;
            if (rate > 1e-9)
                back = Math.Max(back, -spare / rate);
            else if (rate < -1e-9)
                ahead = Math.Min(ahead, -spare / rate);
        }

        return onRidge + (back + ahead) / 2 * along;
    }
}
