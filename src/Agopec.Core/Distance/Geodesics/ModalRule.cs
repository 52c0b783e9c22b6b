namespace Agopec.Core.Distance.Geodesics;

/// <summary>
/// How a short geodesic is approximated: the chord plus <see cref="Modes"/> sideways modes, integrated by Gauss's rule
/// at <see cref="Points"/> points. The modes are integrals of Legendre's polynomials, scaled so that their slopes are
/// orthonormal on [0, 1].
/// </summary>
internal sealed class ModalRule
{
    /// <summary>The most modes that a path's shape has.</summary>
    public const int MostModes = 8;

    private ModalRule(int modes, int points)
    {
        Modes = modes;
        Points = points;
        Places = new double[points];
        Weights = new double[points];
        Heights = new double[points * modes];
        Slopes = new double[points * modes];
        for (var q = 0; q < points; q++)
        {
            double x = Math.Cos(Math.PI * (q + 0.75) / (points + 0.5));
            double slope = 0;
            for (var round = 0; round < 8; round++)
            {
                slope = points * (x * Legendre(points, x) - Legendre(points - 1, x)) / (x * x - 1);
                x -= Legendre(points, x) / slope;
            }

            Places[q] = (x + 1) / 2;
            Weights[q] = 1 / ((1 - x * x) * slope * slope);
            for (var k = 1; k <= modes; k++)
            {
                Slopes[q * modes + k - 1] = Math.Sqrt(2 * k + 1) * Legendre(k, x);
                Heights[q * modes + k - 1] = (Legendre(k + 1, x) - Legendre(k - 1, x)) / (2 * Math.Sqrt(2 * k + 1));
            }
        }
    }

    /// <summary>The rules from cheapest to richest.</summary>
    public static ModalRule[] Ladder { get; } =
    [new(0, 1), new(0, 2), new(1, 3), new(2, 4), new(3, 6), new(4, 10), new(MostModes, 24)];

    public int Modes { get; }

    public int Points { get; }

    public double[] Places { get; }

    public double[] Weights { get; }

    /// <summary>The value of mode k at point q, at index q × modes + k.</summary>
    public double[] Heights { get; }

    public double[] Slopes { get; }

    private static double Legendre(int degree, double x)
    {
        double value = 1;
        double before = 0;
        for (var k = 1; k <= degree; k++)
        {
            var next = ((2 * k - 1) * x * value - (k - 1) * before) / k;
            before = value;
            value = next;
        }
        return value;
    }
}
