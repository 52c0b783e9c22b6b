using System.Numerics;

namespace Agopec.Core.Metrics;

/// <summary>
/// The conformal map of a chart whose scale is nearest to a slowness. Its derivative is exp(P), for the polynomial P
/// whose real part fits the logarithm of the slowness best. If the ground has no curvature, that logarithm is
/// harmonic, and travel time is then plain distance in the map's plane.
/// </summary>
internal sealed class ConformalMap
{
    /// <summary>The highest degree of the polynomial.</summary>
    private const int MostDegree = 20;

    /// <summary>The degree rises by this much at a time, for as long as the fit gains.</summary>
    private const int DegreeStep = 3;

    /// <summary>A higher degree is taken only if it leaves less than this share of the misfit.</summary>
    private const double LeastGain = 0.9;

    /// <summary>A term whose values are this near to a sum of the earlier terms' is left out.</summary>
    private const double Dependent = 1e-9;

    /// <summary>The pieces of a segment over which the derivative is integrated, each by Simpson's rule.</summary>
    private const int Pieces = 48;

    /// <summary>The most of Newton's steps that invert the map at one point.</summary>
    private const int MostSteps = 40;

    /// <summary>They end at a step of this share of the region's size.</summary>
    private const double LastStep = 1e-13;

    /// <summary>The longest of them, as a share of that size.</summary>
    private const double LongestStep = 0.2;

    /// <summary>The places whose images are kept, for the inversion to start from.</summary>
    private const int Anchors = 200;

    private readonly Point centre;
    private readonly double size;
    private readonly Complex[] coefficients;
    private readonly (Complex Place, Complex Image)[] anchors;

    /// <param name="places">Places all over the region.</param>
    /// <param name="slownesses">The slowness at each.</param>
    public ConformalMap(Point[] places, double[] slownesses)
    {
        var box = Box.Around(places);
        (centre, size) = (box.Centre, box.Size / 2);
        var scaled = Array.ConvertAll(places, Scaled);
        var logarithms = Array.ConvertAll(slownesses, Math.Log);
        coefficients = Fitted(scaled, logarithms);
        Misfit = scaled.Select((place, k) => Math.Abs(Exponent(place).Real - logarithms[k])).Max();
        anchors = [.. scaled.Take(Anchors).Select(place => (place, Image(place)))];
    }

    /// <summary>
    /// The largest share by which the map's scale differs from the slowness, at the places that were given.
    /// </summary>
    public double Misfit { get; }

    public Point ToPlane(Point charted)
    {
        var image = size * Image(Scaled(charted));
        return new(image.Real, image.Imaginary);
    }

    public Point ToChart(Point plane)
    {
        var wanted = new Complex(plane.X, plane.Y) / size;
        var (place, image) = anchors.MinBy(anchor => (anchor.Image - wanted).Magnitude);
        for (var steps = 0; steps < MostSteps; steps++)
        {
            var step = (wanted - image) / Complex.Exp(Exponent(place));
            place += step * Math.Min(1, LongestStep / step.Magnitude);
            if (!(step.Magnitude > LastStep))
                break;
            image = Image(place);
        }

        return centre + size * new Point(place.Real, place.Imaginary);
    }

    /// <summary>Least squares by Gram and Schmidt's method, one real term at a time.</summary>
    private static Complex[] Fitted(Complex[] places, double[] values)
    {
        List<(double[] Values, Complex[] Polynomial)> basis = [];
        double[] misfits = [.. values];
        var fit = new Complex[MostDegree + 1];
        (Complex[] Polynomial, double Misfit) best = ([], double.PositiveInfinity);
        var powers = Array.ConvertAll(places, _ => Complex.One);
        for (var degree = 0; degree <= MostDegree; degree++)
        {
            foreach (var coefficient in (Complex[])[Complex.One, Complex.ImaginaryOne])
            {
                var polynomial = new Complex[MostDegree + 1];
                polynomial[degree] = coefficient;
                if (
                    Orthonormal((Array.ConvertAll(powers, power => (coefficient * power).Real), polynomial), basis)
                    is not { } term
                )
                    continue;
                basis.Add(term);
                var share = Dot(term.Values, misfits);
                Add(misfits, -share, term.Values);
                Add(fit, share, term.Polynomial);
            }

            powers = [.. powers.Zip(places, Complex.Multiply)];
            if (degree % DegreeStep != 1)
                continue;
            var misfit = Math.Sqrt(Dot(misfits, misfits));
            if (!(misfit < LeastGain * best.Misfit))
                break;
            best = (fit[..(degree + 1)], misfit);
        }

        return best.Polynomial;
    }

    private static (double[] Values, Complex[] Polynomial)? Orthonormal(
        (double[] Values, Complex[] Polynomial) term,
        List<(double[] Values, Complex[] Polynomial)> basis
    )
    {
        var before = Math.Sqrt(Dot(term.Values, term.Values));
        foreach (var earlier in basis)
        {
            var share = Dot(earlier.Values, term.Values);
            Add(term.Values, -share, earlier.Values);
            Add(term.Polynomial, -share, earlier.Polynomial);
        }

        var length = Math.Sqrt(Dot(term.Values, term.Values));
        if (!(length > Dependent * before))
            return null;
        return (
            Array.ConvertAll(term.Values, value => value / length),
            Array.ConvertAll(term.Polynomial, value => value / length)
        );
    }

    private static double Dot(double[] one, double[] other)
    {
        var sum = 0.0;
        for (var k = 0; k < one.Length; k++)
            sum += one[k] * other[k];
        return sum;
    }

    private static void Add<T>(T[] to, double factor, T[] added)
        where T : IAdditionOperators<T, T, T>, INumberBase<T>
    {
        for (var k = 0; k < to.Length; k++)
            to[k] += T.CreateChecked(factor) * added[k];
    }

    private Complex Scaled(Point charted) => new Complex(charted.X - centre.X, charted.Y - centre.Y) / size;

    private Complex Exponent(Complex place)
    {
        var sum = Complex.Zero;
        for (var degree = coefficients.Length - 1; degree >= 0; degree--)
            sum = sum * place + coefficients[degree];
        return sum;
    }

    /// <summary>The integral of the derivative, straight from the centre.</summary>
    private Complex Image(Complex place)
    {
        var sum = Complex.Zero;
        for (var k = 0; k <= 2 * Pieces; k++)
        {
            var weight = k is 0 or 2 * Pieces ? 1 : 2 + 2 * (k % 2);
            sum += weight * Complex.Exp(Exponent(place * k / (2 * Pieces)));
        }

        return sum * place / (6 * Pieces);
    }
}
