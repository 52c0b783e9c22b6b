using System.Runtime.CompilerServices;

namespace Agopec.Core.Problems.Speeds;

/// <summary>
/// Points at which to evaluate a <see cref="SpeedField"/>, and the answers: an array per quantity, reused from call to
/// call.
/// </summary>
internal sealed class Probe
{
    public Wide[] X { get; private set; } = [];

    public Wide[] Y { get; private set; } = [];

    public Wide[] Slowness { get; private set; } = [];

    public Wide[] SlopeX { get; private set; } = [];

    public Wide[] SlopeY { get; private set; } = [];

    /// <summary>Makes room for this many points. Growing loses the contents.</summary>
    public void Reserve(int points)
    {
        if (X.Length >= Lanes.For(points))
            return;
        var size = Lanes.For(points + points / 4);
        X = new Wide[size];
        Y = new Wide[size];
        Slowness = new Wide[size];
        SlopeX = new Wide[size];
        SlopeY = new Wide[size];
    }

    /// <summary>Evaluates <paramref name="field"/> at <paramref name="points"/>.</summary>
    [MethodImpl(Lanes.Kernel)]
    public Probe Read(SpeedField field, ReadOnlySpan<Point> points, bool slopes = true)
    {
        Reserve(points.Length);
        Span<double> x = X.Numbers();
        Span<double> y = Y.Numbers();
        for (var k = 0; k < points.Length; k++)
            (x[k], y[k]) = points[k];

        // A vector's exp and sin take another way for all lanes if one is extreme, so no lane may keep an earlier
        // point.
        for (var k = points.Length; k % Lanes.Count != 0; k++)
            (x[k], y[k]) = points[^1];

        field.Evaluate(this, points.Length, slopes);
        return this;
    }

    [MethodImpl(Lanes.Inline)]
    public double SlownessAt(int k) => Slowness.Numbers()[k];

    [MethodImpl(Lanes.Inline)]
    public Point SlopeAt(int k) => new(SlopeX.Numbers()[k], SlopeY.Numbers()[k]);
}
