namespace Agopec.Oracle.Tests.Oracles;

/// <summary>Travel times in a plane with one speed below a level and another above it.</summary>
internal sealed record TwoLayers(double Level, double Below, double Above)
{
    /// <summary>The steps of the search for the crossing, each of which keeps two thirds of its range.</summary>
    private const int Trisections = 70;

    public double Time(Complex from, Complex to)
    {
        var speed = SpeedAt(from);
        if (speed != SpeedAt(to))
            return Refracted(from, to);

        // A path within the slow layer may be quicker along the edge of the fast one, which it meets at the critical
        // angle.
        var straight = (to - from).Magnitude / speed;
        var sine = speed / Math.Max(Below, Above);
        var cosine = Math.Sqrt(1 - sine * sine);
        var depths = Math.Abs(from.Imaginary - Level) + Math.Abs(to.Imaginary - Level);
        var along = Math.Abs(to.Real - from.Real);
        return along * cosine > depths * sine ? Math.Min(straight, (along * sine + depths * cosine) / speed) : straight;
    }

    private double SpeedAt(Complex place) => place.Imaginary < Level ? Below : Above;

    /// <summary>The time is convex in the place of the crossing.</summary>
    private double Refracted(Complex from, Complex to)
    {
        var (left, right) = (from.Real, to.Real);
        for (var step = 0; step < Trisections; step++)
        {
            var third = (right - left) / 3;
            (left, right) =
                Through(left + third) < Through(right - third) ? (left, right - third) : (left + third, right);
        }
        return Through(left);

        double Through(double x) =>
            (new Complex(x, Level) - from).Magnitude / SpeedAt(from)
            + (to - new Complex(x, Level)).Magnitude / SpeedAt(to);
    }
}
