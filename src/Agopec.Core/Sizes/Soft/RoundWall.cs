using System.Runtime.CompilerServices;
using Agopec.Core.Regions;

namespace Agopec.Core.Sizes.Soft;

/// <summary>A round container with no holes.</summary>
internal sealed class RoundWall(Disc disc) : ConvexWalls
{
    public override double Depth(Point place, double extent) => disc.Radius - (place - disc.Centre).Length;

    public override Point RandomPlace(double extent, SeededRandom random) =>
        disc.Centre + disc.Radius * random.InDisc();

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
        var room = disc.Radius - Margin - swelling;
        foreach (var circle in Near)
        {
            var outward = centres[circle] - disc.Centre;
            var distance = outward.Length;
            var overlap = double.MaxNative(0, distance + extent * sizes[circle] - room);
            energy += overlap * overlap;
            push += overlap * sizes[circle];
            gradient[circle] += 2 * Weight * overlap / (distance + LeastDistance) * outward;
        }
        return (Weight * energy, 2 * Weight * push);
    }
}
