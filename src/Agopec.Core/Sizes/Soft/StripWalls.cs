using System.Runtime.CompilerServices;

namespace Agopec.Core.Sizes.Soft;

/// <summary>A strip about the origin. The extent is half its height, and the circles keep their size.</summary>
internal sealed class StripWalls(double halfWidth) : ConvexWalls
{
    /// <summary>
    /// The force on a unit of wall, at the pressure that gives the same overlaps as 1 does on a scale.
    /// </summary>
    private const double ForcePerLength = 0.134;

    public override bool ScalesCircles => false;

    public override double Load(int count) => ForcePerLength * 4 * halfWidth;

    public override double Stretch(int count) => Math.Sqrt(Math.Min(halfWidth, count) + 1);

    public override double Depth(Point place, double extent) =>
        Math.Min(halfWidth - Math.Abs(place.X), extent - Math.Abs(place.Y));

    public override Point RandomPlace(double extent, SeededRandom random) =>
        new(halfWidth * random.Between(-1, 1), extent * random.Between(-1, 1));

    [MethodImpl(Lanes.Kernel)]
    public override (double Energy, double Push) Press(
        ReadOnlySpan<Point> centres,
        double[] sizes,
        double extent,
        double swelling,
        Span<Point> gradient
    )
    {
        var (energy, push) = (0.0, 0.0);
        foreach (var circle in Near)
        {
            var (x, y) = centres[circle];
            var radius = sizes[circle] + swelling;
            var (right, left) = (
                double.MaxNative(0, x + radius - halfWidth),
                double.MaxNative(0, radius - x - halfWidth)
            );
            var (top, bottom) = (double.MaxNative(0, y + radius - extent), double.MaxNative(0, radius - y - extent));
            energy += right * right + left * left + top * top + bottom * bottom;
            push -= top + bottom;
            gradient[circle] += 2 * Weight * new Point(right - left, top - bottom);
        }
        return (Weight * energy, 2 * Weight * push);
    }
}
