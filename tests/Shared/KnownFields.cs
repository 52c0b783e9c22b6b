namespace Agopec.Tests.Shared;

/// <summary>A speed field whose distances have a closed form, in the unit disc.</summary>
internal sealed record KnownField(string Polynomial, Func<Point, Point, double> Distance)
{
    public static Problem Square { get; } = new(Shape.Rectangle(0, 0, 1, 1));

    public static Dictionary<string, KnownField> All { get; } =
        new()
        {
            // The hyperbolic half-plane.
            ["linear"] = new("2 * (1 + 0.6 * y)", (a, b) =>
                Math.Asinh(0.3 * (a - b).Length / Math.Sqrt((1 + 0.6 * a.Y) * (1 + 0.6 * b.Y))) / 0.6
            ),

            // The unit sphere, seen from its pole.
            ["sphere"] = new("(1 + x^2 + y^2) / 2", (a, b) =>
                2 * Math.Asin((a - b).Length / Math.Sqrt((1 + a.LengthSquared) * (1 + b.LengthSquared)))
            ),

            // The flat unit disc, seen through a Möbius map of itself.
            ["warped"] = new("((1 - 0.4 * x)^2 + (0.4 * y)^2) / 0.84", (a, b) =>
                0.84 * (a - b).Length / (new Point(1, 0) - 0.4 * a).Length / (new Point(1, 0) - 0.4 * b).Length
            ),
        };

    /// <summary>The formula, spelt so that the solver cannot see its closed form and must send waves.</summary>
    public string Formula => $"({Polynomial}) * (1 + 1e-30 * x^3)";

    public Problem Problem => new(Shape.Circle(0, 0, 1)) { Speed = Speed.Formula(Formula) };

    /// <summary>The radius that these centres allow, by the closed form.</summary>
    public double Radius(IReadOnlyList<Point> centres) =>
        centres
            .SelectMany((a, i) => centres.Skip(i + 1).Select(b => Distance(a, b) / 2))
            .Concat(centres.Select(ToBoundary))
            .Min();

    /// <summary>The least time from a point to a straight edge.</summary>
    public double ToEdge(Point from, Point start, Point end) =>
        Least(share => Distance(from, start + Math.Clamp(share, 0, 1) * (end - start)), 0.5, 0.5);

    private double ToBoundary(Point p)
    {
        return Least(Time, Enumerable.Range(0, 128).Select(k => k * Math.PI / 64).MinBy(Time), Math.PI / 64);

        double Time(double at) => Distance(p, Point.AtTurn(at / Math.Tau));
    }

    /// <summary>The least value within a step of <paramref name="at"/>, where the function has one valley.</summary>
    private static double Least(Func<double, double> time, double at, double step)
    {
        for (; step > 1e-12; step *= 0.6)
            at = new[] { at, at - step, at + step }.MinBy(time);
        return time(at);
    }
}
