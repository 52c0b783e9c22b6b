using System.Text.RegularExpressions;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;
using Ellipsoid = Agopec.Core.Basics.Ellipsoid;

namespace Agopec.Formats.Systems;

/// <summary>
/// The way between a system and WGS 84, by ProjNET. Its parser knows one dialect and mistakes feet, so it is given a
/// plain definition in metres, and only for the methods that the tests hold against GDAL.
/// </summary>
internal sealed partial class Projection
{
    /// <summary>
    /// In metres. A point that does not come back this close is too far from the projection's middle for its series.
    /// </summary>
    private const double RoundTrip = 0.05;

    private const string WebMercator = "Popular_Visualisation_Pseudo_Mercator";

    private static readonly Dictionary<string, string> Methods = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Transverse_Mercator"] = "Transverse_Mercator",
        ["Gauss_Kruger"] = "Transverse_Mercator",
        ["Lambert_Conformal_Conic_2SP"] = "Lambert_Conformal_Conic_2SP",
        ["Lambert_Conformal_Conic"] = "Lambert_Conformal_Conic_2SP",
        ["Albers_Conic_Equal_Area"] = "Albers_Conic_Equal_Area",
        ["Albers"] = "Albers_Conic_Equal_Area",
        ["Lambert_Azimuthal_Equal_Area"] = "Lambert_Azimuthal_Equal_Area",
        ["Mercator_1SP"] = "Mercator_1SP",
    };

    private readonly MathTransform? toLonLat;
    private readonly MathTransform? fromLonLat;
    private readonly double metres = 1;

    private Projection(ProjNet.CoordinateSystems.CoordinateSystem? system, double metres)
    {
        if (system is null)
            return;
        var factory = new CoordinateTransformationFactory();
        toLonLat = factory.CreateFromCoordinateSystems(system, GeographicCoordinateSystem.WGS84).MathTransform;
        fromLonLat = factory.CreateFromCoordinateSystems(GeographicCoordinateSystem.WGS84, system).MathTransform;
        this.metres = metres;
    }

    /// <summary>Datums on the ellipsoid of WGS 84 are within two metres of it, but for these.</summary>
    [GeneratedRegex("GGRS|Greek|Israel", RegexOptions.IgnoreCase)]
    private static partial Regex Displaced { get; }

    /// <summary>
    /// Null if the method is not known here, or the datum's shift is not and <paramref name="needsDatum"/>.
    /// </summary>
    public static Projection? For(CoordinateSystem system, bool needsDatum)
    {
        if (
            system.Definition is not { } definition
            || definition.Find("SPHEROID", "ELLIPSOID")?.Numbers is not [var axis, var flattening, ..]
        )
            return null;
        var shift = definition.Find("TOWGS84")?.Numbers ?? [];
        var isShifted =
            Array.Exists(shift, part => part != 0)
            || axis != Ellipsoid.Equator
            || Math.Abs(flattening * Ellipsoid.Flattening - 1) > 1e-6
            || Displaced.IsMatch(definition.Find("DATUM")?.Name ?? "");
        if (system.IsGeographic)
            return system.IsLonLat && !(isShifted && needsDatum) ? new(null, 1) : null;
        if ((isShifted && needsDatum && shift.Length != 7) || definition.Find("PRIMEM")?.Numbers is not [0, ..])
            return null;

        var method =
            system.Code == 3857 ? WebMercator : Methods.GetValueOrDefault(definition.Find("PROJECTION")?.Name ?? "");
        var parameters = Parameters(definition, system.Unit!.Metres);
        var isScaledCone = method == "Lambert_Conformal_Conic_2SP" && parameters["scale_factor"] != 1;
        if (method is null || isScaledCone)
            return null;
        var datum =
            isShifted && shift.Length == 7
                ? $",TOWGS84[{string.Join(',', shift.Select(part => Invariant($"{part:F9}")))}]"
                : "";
        var geographic = Invariant(
            $"""GEOGCS["",DATUM["",SPHEROID["",{axis},{flattening}]{datum}],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]"""
        );
        var listed = string.Concat(
            parameters.Select(each => Invariant($"""PARAMETER["{each.Key}",{each.Value:F15}],"""))
        );
        try
        {
            var plain =
                method == WebMercator
                    ? ProjectedCoordinateSystem.WebMercator
                    : new CoordinateSystemFactory().CreateFromWkt(
                        $"""PROJCS["",{geographic},PROJECTION["{method}"],{listed}UNIT["metre",1]]"""
                    );
            return new(plain, system.Unit.Metres);
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Null if a point cannot be trusted.</summary>
    public Point[]? ToLonLat(Point[] points)
    {
        var found = Array.ConvertAll(points, point => Apply(toLonLat, metres * point));
        return
            fromLonLat is null
            || Enumerable
                .Range(0, points.Length)
                .All(k => (Apply(fromLonLat, found[k]) - metres * points[k]).Length < RoundTrip)
            ? found
            : null;
    }

    public Point[]? FromLonLat(Point[] points)
    {
        var found = Array.ConvertAll(points, point => 1 / metres * Apply(fromLonLat, point));
        return ToLonLat(found) is null ? null : found;
    }

    private static Point Apply(MathTransform? transform, Point point)
    {
        try
        {
            var (x, y) = transform?.Transform(point.X, point.Y) ?? (point.X, point.Y);
            return new(x, y);
        }
        catch (Exception fault) when (fault is ArgumentException or ArithmeticException)
        {
            return new(double.NaN, double.NaN);
        }
    }

    /// <summary>Each parameter under both of its names, with lengths in metres.</summary>
    private static Dictionary<string, double> Parameters(WktNode definition, double metres)
    {
        var given = definition
            .Children("PARAMETER")
            .Where(each => each.Numbers.Length > 0)
            .ToLookup(each => each.Name.ToLowerInvariant(), each => each.Numbers[0]);
        double Given(double otherwise, params string[] names) =>
            names.SelectMany(name => given[name]).DefaultIfEmpty(otherwise).First();
        var latitude = Given(0, "latitude_of_origin", "latitude_of_center");
        var longitude = Given(0, "central_meridian", "longitude_of_center");
        var parallel = Given(latitude, "standard_parallel_1");
        return new()
        {
            ["latitude_of_origin"] = latitude,
            ["latitude_of_center"] = latitude,
            ["central_meridian"] = longitude,
            ["longitude_of_center"] = longitude,
            ["standard_parallel_1"] = parallel,
            ["standard_parallel_2"] = Given(parallel, "standard_parallel_2"),
            ["scale_factor"] = Given(1, "scale_factor"),
            ["false_easting"] = metres * Given(0, "false_easting"),
            ["false_northing"] = metres * Given(0, "false_northing"),
        };
    }
}
