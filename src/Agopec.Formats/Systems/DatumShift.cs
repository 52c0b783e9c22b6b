using System.Globalization;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace Agopec.Formats.Systems;

/// <summary>Helmert's transformation between the longitudes and latitudes of a datum and those of WGS 84.</summary>
internal sealed class DatumShift
{
    /// <summary>Three translations, three rotations and a scale.</summary>
    private const int ParameterCount = 7;

    private readonly MathTransform? toWgs84;
    private readonly MathTransform? fromWgs84;

    /// <param name="spheroid">The datum's.</param>
    /// <param name="parameters">As in TOWGS84: three or seven.</param>
    public DatumShift(Spheroid spheroid, double[] parameters)
    {
        if (Array.TrueForAll(parameters, each => each == 0) && spheroid.IsSameAs(Spheroid.Wgs84))
            return;
        var all = parameters.Concat(new double[ParameterCount]).Take(ParameterCount);
        var listed = string.Join(',', all.Select(each => Invariant($"{each:F9}")));
        var own = new CoordinateSystemFactory().CreateFromWkt(spheroid.Geographic($",TOWGS84[{listed}]"));
        var factory = new CoordinateTransformationFactory();
        toWgs84 = factory.CreateFromCoordinateSystems(own, GeographicCoordinateSystem.WGS84).MathTransform;
        fromWgs84 = factory.CreateFromCoordinateSystems(GeographicCoordinateSystem.WGS84, own).MathTransform;
    }

    public static DatumShift None { get; } = new(Spheroid.Wgs84, []);

    /// <summary>Where the parameters hold; null if everywhere.</summary>
    private Box? Area { get; init; }

    /// <summary>Where a better shift is known.</summary>
    private Box[] Exceptions { get; init; } = [];

    /// <summary>A shift from the fields of the table of datums.</summary>
    public static DatumShift Listed(Spheroid spheroid, string parameters, string area, string[] exceptions) =>
        new(spheroid, Numbers(parameters)) { Area = BoxOf(area), Exceptions = Array.ConvertAll(exceptions, BoxOf) };

    /// <summary>Null if the shift does not hold at one of the places.</summary>
    public Point[]? ToWgs84(Point[] places) => Shifted(places, toWgs84);

    /// <inheritdoc cref="ToWgs84"/>
    public Point[]? FromWgs84(Point[] places) => Shifted(places, fromWgs84);

    private static double[] Numbers(string list) =>
        Array.ConvertAll(list.Split(','), each => double.Parse(each, CultureInfo.InvariantCulture));

    private static Box BoxOf(string list)
    {
        var sides = Numbers(list);
        return new(sides[0], sides[1], sides[2], sides[3]);
    }

    private static bool Holds(Box box, Point place) =>
        box.DistanceSquared(place with { X = box.Centre.X + Math.IEEERemainder(place.X - box.Centre.X, 360) }) == 0;

    private Point[]? Shifted(Point[] places, MathTransform? transform)
    {
        if (Array.Exists(places, place => Array.Exists(Exceptions, box => Holds(box, place))))
            return null;
        if (transform is null)
            return places;
        if (Area is { } area && !Array.TrueForAll(places, place => Holds(area, place)))
            return null;
        return Array.ConvertAll(places, place =>
        {
            var shifted = transform.Apply(place);
            return shifted with { X = place.X + Math.IEEERemainder(shifted.X - place.X, 360) };
        });
    }
}
