namespace Agopec.Core.Basics;

/// <summary>The WGS 84 ellipsoid. Places are longitude and latitude in degrees, and lengths are metres.</summary>
internal static class Ellipsoid
{
    /// <summary>The semi-major axis of WGS 84, in metres.</summary>
    public const double Equator = 6378137;

    /// <summary>The flattening of WGS 84.</summary>
    public const double Flattening = 1 / 298.257223563;

    /// <summary>The semi-minor axis, in metres.</summary>
    private const double Pole = Equator * (1 - Flattening);

    /// <summary>One degree, in radians.</summary>
    private const double Degree = Math.PI / 180;

    /// <summary>The most iterations of Vincenty's formula, which converges slowly near the antipode.</summary>
    private const int MostRounds = 200;

    /// <summary>The iteration has settled when the longitude changes by this share.</summary>
    private const double SettledChange = 1e-13;

    /// <summary>The error of a settled length, as a share of it.</summary>
    private const double RelativeError = 2e-11;

    /// <summary>In metres: the rounding error of any length.</summary>
    private const double AbsoluteError = 1e-8;

    /// <summary>A place in space, from the middle of the globe.</summary>
    public static (double X, double Y, double Z) InSpace(Point place)
    {
        var (sine, cosine) = Reduced(place.Y);
        var (east, greenwich) = Math.SinCos(place.X * Degree);
        return (Equator * cosine * greenwich, Equator * cosine * east, Pole * sine);
    }

    /// <summary>The shortest way between two places, by Vincenty's (1975) inverse method.</summary>
    public static GroundWay Between(Point from, Point to)
    {
        var (sinFrom, cosFrom) = Reduced(from.Y);
        var (sinTo, cosTo) = Reduced(to.Y);
        var difference = Math.IEEERemainder(to.X - from.X, 360) * Degree;

        // The longitude on the auxiliary sphere is found by iteration.
        var longitude = difference;
        for (var round = 0; ; round++)
        {
            var (sinLongitude, cosLongitude) = Math.SinCos(longitude);
            var leaving = new Point(cosTo * sinLongitude, cosFrom * sinTo - sinFrom * cosTo * cosLongitude);
            var arriving = new Point(cosFrom * sinLongitude, cosFrom * sinTo * cosLongitude - sinFrom * cosTo);
            var sinArc = leaving.Length;
            var cosArc = sinFrom * sinTo + cosFrom * cosTo * cosLongitude;
            var arc = Math.Atan2(sinArc, cosArc);
            var sinAzimuth = sinArc > 0 ? cosFrom * cosTo * sinLongitude / sinArc : 0;
            var cosSquared = 1 - sinAzimuth * sinAzimuth;
            var cosMiddle = cosSquared > 0 ? cosArc - 2 * sinFrom * sinTo / cosSquared : 0;
            var next = difference + Lag(arc, sinAzimuth, cosMiddle);
            var settled = Math.Abs(next - longitude) <= SettledChange * Math.Abs(next);
            longitude = next;
            if (!settled && round < MostRounds)
                continue;

            // Near the antipodes it does not settle, and the length is known only to about the flattening.
            var length = Length(arc, cosSquared, cosMiddle);
            return new(
                length,
                leaving.Unit,
                arriving.Unit,
                settled ? RelativeError * length + AbsoluteError : 2 * Flattening * length
            );
        }
    }

    /// <summary>
    /// The end of the geodesic that leaves a place along a vector of metres east and north, by Vincenty's direct
    /// method.
    /// </summary>
    public static Point Travel(Point from, Point way)
    {
        var (sinFrom, cosFrom) = Reduced(from.Y);
        var (east, north) = way.Unit;
        var fromEquator = Math.Atan2(sinFrom, cosFrom * north);
        var sinAzimuth = cosFrom * east;
        var cosSquared = 1 - sinAzimuth * sinAzimuth;

        // The arc on the auxiliary sphere is found by iteration. Each round gains more than two digits.
        const int rounds = 7;
        var arc = way.Length / Pole;
        for (var round = 0; round < rounds; round++)
            arc += (way.Length - Length(arc, cosSquared, Math.Cos(2 * fromEquator + arc))) / Pole;

        var (sinArc, cosArc) = Math.SinCos(arc);
        var cosMiddle = Math.Cos(2 * fromEquator + arc);
        var level = new Point(sinAzimuth, sinFrom * sinArc - cosFrom * cosArc * north).Length;
        var latitude = Math.Atan2(sinFrom * cosArc + cosFrom * sinArc * north, (1 - Flattening) * level);
        var onSphere = Math.Atan2(sinArc * east, cosFrom * cosArc - sinFrom * sinArc * north);
        return new(from.X + (onSphere - Lag(arc, sinAzimuth, cosMiddle)) / Degree, latitude / Degree);
    }

    /// <summary>How much less longitude a geodesic gains than its image on the auxiliary sphere.</summary>
    private static double Lag(double arc, double sinAzimuth, double cosMiddle)
    {
        var (sinArc, cosArc) = Math.SinCos(arc);
        var cosSquared = 1 - sinAzimuth * sinAzimuth;
        var c = Flattening / 16 * cosSquared * (4 + Flattening * (4 - 3 * cosSquared));
        var series = arc + c * sinArc * (cosMiddle + c * cosArc * (2 * cosMiddle * cosMiddle - 1));
        return (1 - c) * Flattening * sinAzimuth * series;
    }

    private static double Length(double arc, double cosSquared, double cosMiddle)
    {
        var (sinArc, cosArc) = Math.SinCos(arc);
        var u = cosSquared * (Equator * Equator / (Pole * Pole) - 1);
        var a = 1 + u / 16384 * (4096 + u * (-768 + u * (320 - 175 * u)));
        var b = u / 1024 * (256 + u * (-128 + u * (74 - 47 * u)));
        var third = b / 6 * cosMiddle * (4 * sinArc * sinArc - 3) * (4 * cosMiddle * cosMiddle - 3);
        var second = b / 4 * (cosArc * (2 * cosMiddle * cosMiddle - 1) - third);
        return Pole * a * (arc - b * sinArc * (cosMiddle + second));
    }

    /// <summary>The sine and cosine of the reduced latitude.</summary>
    private static (double Sine, double Cosine) Reduced(double latitude)
    {
        var (sine, cosine) = Math.SinCos(latitude * Degree);
        var direction = new Point(cosine, (1 - Flattening) * sine).Unit;
        return (direction.Y, direction.X);
    }
}

/// <summary>
/// A geodesic: its length, its directions (east, north) at both ends, and the most that its length is off.
/// </summary>
internal readonly record struct GroundWay(double Length, Point Leaving, Point Arriving, double Error);
