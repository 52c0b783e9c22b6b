using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Distance.Integration;

/// <summary>Gauss's rule of four points on [0, 1].</summary>
internal static class Gauss
{
    /// <summary>The points of the Gauss-Legendre rule.</summary>
    public const int Points = 4;

    public static ReadOnlySpan<double> Places =>
        [0.06943184420297371, 0.33000947820757187, 0.6699905217924281, 0.9305681557970263];

    public static ReadOnlySpan<double> Weights =>
        [0.17392742256872692, 0.32607257743127305, 0.32607257743127305, 0.17392742256872692];

    /// <summary>
    /// The share by which the rule's mean slowness along a segment changes when the segment is halved.
    /// </summary>
    public static double Error(SpeedField field, Probe probe, Point from, Point to)
    {
        Span<Point> places = stackalloc Point[3 * Points];
        for (var point = 0; point < Points; point++)
        {
            places[point] = from + Places[point] * (to - from);
            places[Points + point] = from + Places[point] / 2 * (to - from);
            places[2 * Points + point] = from + (1 + Places[point]) / 2 * (to - from);
        }
        probe.Read(field, places, slopes: false);
        var whole = 0.0;
        var halves = 0.0;
        for (var point = 0; point < Points; point++)
        {
            whole += Weights[point] * probe.SlownessAt(point);
            halves += Weights[point] * (probe.SlownessAt(Points + point) + probe.SlownessAt(2 * Points + point)) / 2;
        }
        return Math.Abs(whole / halves - 1);
    }
}
