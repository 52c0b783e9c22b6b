namespace Agopec.Core.Problems;

/// <summary>
/// A conformal map of the ellipsoid that is true along one great circle, in metres: Gauss's conformal sphere, and then
/// Mercator's projection about that circle. At a distance y from it, lengths are too long by about (y / R)² / 2.
/// </summary>
internal sealed class ObliqueMercator
{
    /// <summary>Each round gains over two digits of a latitude.</summary>
    private const int LatitudeRounds = 8;

    /// <summary>The sine of the farthest angle from the great circle that has an image of its own.</summary>
    private const double FarthestSine = 0.999;

    private const double EccentricitySquared = Ellipsoid.Flattening * (2 - Ellipsoid.Flattening);
    private static readonly double Eccentricity = Math.Sqrt(EccentricitySquared);

    private readonly double meridian;
    private readonly double radius;

    /// <summary>The factor by which longitudes and isometric latitudes grow on the sphere.</summary>
    private readonly double exponent;
    private readonly double isometricShift;

    /// <summary>The cosine and sine of the centre's latitude on the sphere.</summary>
    private readonly Point tilt;
    private readonly Point heading;

    /// <param name="centre">The longitude and latitude of the origin.</param>
    /// <param name="heading">The direction of the x axis there, as a unit vector east and north.</param>
    public ObliqueMercator(Point centre, Point heading)
    {
        this.heading = heading;
        meridian = centre.X;
        var (sine, cosine) = double.SinCosPi(centre.Y / 180);
        radius = Ellipsoid.Equator * Math.Sqrt(1 - EccentricitySquared) / (1 - EccentricitySquared * sine * sine);
        exponent = Math.Sqrt(1 + EccentricitySquared / (1 - EccentricitySquared) * Math.Pow(cosine, 4));
        tilt = new(Math.Sqrt(1 - Math.Pow(sine / exponent, 2)), sine / exponent);
        isometricShift = Math.Atanh(tilt.Y) - exponent * Isometric(sine);
    }

    public Point ToPlane(Point world)
    {
        var isometric = OnSphere(world.Y);
        var (east, outward) = double.SinCosPi(exponent * Math.IEEERemainder(world.X - meridian, 360) / 180);
        var parallel = 1 / Math.Cosh(isometric);
        var (up, north) = new Point(parallel * outward, Math.Tanh(isometric)).Turned(tilt.Conjugate);
        var (along, across) = new Point(parallel * east, north).Turned(heading.Conjugate);
        return radius * new Point(Math.Atan2(along, up), Math.Atanh(Math.Clamp(across, -FarthestSine, FarthestSine)));
    }

    public Point ToWorld(Point plane)
    {
        var (along, up) = Math.SinCos(plane.X / radius);
        var parallel = 1 / Math.Cosh(plane.Y / radius);
        var (east, north) = new Point(parallel * along, Math.Tanh(plane.Y / radius)).Turned(heading);
        var (outward, height) = new Point(parallel * up, north).Turned(tilt);

        var isometric = (Math.Atanh(height) - isometricShift) / exponent;
        var corrected = isometric;
        for (var round = 0; round < LatitudeRounds; round++)
            corrected = isometric + Eccentricity * Math.Atanh(Eccentricity * Math.Tanh(corrected));
        return new(
            meridian + double.RadiansToDegrees(Math.Atan2(east, outward)) / exponent,
            double.RadiansToDegrees(Math.Atan(Math.Sinh(corrected)))
        );
    }

    /// <summary>The plane's length for a metre on the ground.</summary>
    public double Scale(Point world)
    {
        var (sine, cosine) = double.SinCosPi(world.Y / 180);
        var parallel = Ellipsoid.Equator * cosine / Math.Sqrt(1 - EccentricitySquared * sine * sine);
        return exponent * radius / Math.Cosh(OnSphere(world.Y)) / parallel * Math.Cosh(ToPlane(world).Y / radius);
    }

    private static double Isometric(double sine) => Math.Atanh(sine) - Eccentricity * Math.Atanh(Eccentricity * sine);

    /// <summary>The isometric latitude on the sphere.</summary>
    private double OnSphere(double latitude) => exponent * Isometric(double.SinPi(latitude / 180)) + isometricShift;
}
