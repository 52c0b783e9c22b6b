namespace Agopec.Formats.Systems;

/// <summary>
/// A projection's method and parameters, in one spelling for all dialects of WKT 1: ProjNET's names, degrees from
/// Greenwich, and metres.
/// </summary>
internal sealed record ProjectionTerms(string Method, Spheroid Spheroid, IReadOnlyDictionary<string, double> Parameters)
{
    public const string Latitude = "latitude_of_origin";
    public const string Longitude = "central_meridian";
    public const string Scale = "scale_factor";
    public const string Easting = "false_easting";
    public const string Northing = "false_northing";
    public const string WebMercator = "popular_visualisation_pseudo_mercator";
    public const string Mercator = "mercator_1sp";
    public const string Conic = "lambert_conformal_conic_2sp";
    public const string Albers = "albers_conic_equal_area";

    private const string FirstParallel = "standard_parallel_1";
    private const string SecondParallel = "standard_parallel_2";
    private const string Azimuth = "azimuth";
    private const string GridAngle = "rectified_grid_angle";

    /// <summary>In metres. False origins that agree this well are the same, written to other digits.</summary>
    private const double LengthAgreement = 0.002;

    /// <summary>Angles in degrees, and scales, that agree this well are the same, written to other digits.</summary>
    private const double AngleAgreement = 2e-9;

    private static readonly Dictionary<string, string> OtherNames = new()
    {
        ["gauss_kruger"] = "transverse_mercator",
        ["lambert_conformal_conic"] = Conic,
        ["lambert_conformal_conic_1sp"] = Conic,
        ["albers"] = Albers,
        ["mercator"] = Mercator,
        ["mercator_2sp"] = Mercator,
        ["double_stereographic"] = "oblique_stereographic",
        ["cassini"] = "cassini_soldner",
        ["hotine_oblique_mercator_azimuth_natural_origin"] = "hotine_oblique_mercator",
        ["rectified_skew_orthomorphic_natural_origin"] = "hotine_oblique_mercator",
        ["hotine_oblique_mercator_azimuth_center"] = "oblique_mercator",
        ["rectified_skew_orthomorphic_center"] = "oblique_mercator",
        ["latitude_of_center"] = Latitude,
        ["longitude_of_center"] = Longitude,
    };

    /// <summary>Null if the definition is in WKT 2, or its axes do not point east and north.</summary>
    public static ProjectionTerms? Of(WktNode definition, LengthUnit unit, bool isWebMercator)
    {
        if (definition.Find("PROJECTION")?.Name is not { } named || Spheroid.Of(definition) is not { } spheroid)
            return null;
        if (definition.Children("AXIS").Any(axis => $"{axis.Items[^1]}".ToUpperInvariant() is not ("EAST" or "NORTH")))
            return null;

        var method = isWebMercator ? WebMercator : Usual(named);
        var angle = definition.Find("GEOGCS")?.Children("UNIT").FirstOrDefault()?.Numbers.FirstOrDefault() ?? 0;
        var degrees = angle > 0 ? Math.Round(double.RadiansToDegrees(angle), 9) : 1;
        Dictionary<string, double> parameters = new()
        {
            [Latitude] = 0,
            [Longitude] = 0,
            [Scale] = 1,
            [Easting] = 0,
            [Northing] = 0,
        };
        foreach (var parameter in definition.Children("PARAMETER").Where(each => each.Numbers.Length > 0))
        {
            var name = Usual(parameter.Name);
            parameters[name] =
                parameter.Numbers[0]
                * name switch
                {
                    Easting or Northing => unit.Metres,
                    Latitude or Longitude or FirstParallel or SecondParallel or Azimuth or GridAngle => degrees,
                    _ => 1,
                };
        }
        parameters[Longitude] += definition.Find("PRIMEM")?.Numbers.FirstOrDefault() ?? 0;
        Complete(method, spheroid, parameters);
        return new(method, spheroid, parameters);
    }

    public bool IsSameAs(ProjectionTerms other) =>
        Method == other.Method
        && Parameters.Count == other.Parameters.Count
        && Parameters.All(own =>
            other.Parameters.TryGetValue(own.Key, out var value)
            && Math.Abs(value - own.Value) < (own.Key is Easting or Northing ? LengthAgreement : AngleAgreement)
        );

    private static string Usual(string name) =>
        OtherNames.GetValueOrDefault(name.ToLowerInvariant(), name.ToLowerInvariant());

    /// <summary>Brings the variants of a method into one form.</summary>
    private static void Complete(string method, Spheroid spheroid, Dictionary<string, double> parameters)
    {
        switch (method)
        {
            case Conic or Albers:
                var first = parameters.GetValueOrDefault(FirstParallel, parameters[Latitude]);
                var second = parameters.GetValueOrDefault(SecondParallel, first);
                parameters[FirstParallel] = Math.Min(first, second);
                parameters[SecondParallel] = Math.Max(first, second);
                break;

            // A parallel of true scale is another way to give the scale at the equator.
            case Mercator:
                var parallel = parameters.Remove(FirstParallel, out var given) ? given : parameters[Latitude];
                var (sine, cosine) = double.SinCosPi(parallel / 180);
                parameters[Scale] *= cosine / Math.Sqrt(1 - spheroid.EccentricitySquared * sine * sine);
                parameters[Latitude] = 0;
                break;

            case "hotine_oblique_mercator"
            or "oblique_mercator" when parameters.TryGetValue(Azimuth, out var azimuth):
                var gridAngle = parameters.Remove("xy_plane_rotation", out var rotation) ? rotation : azimuth;
                parameters[Azimuth] = Math.IEEERemainder(azimuth, 360);
                parameters[GridAngle] = Math.IEEERemainder(parameters.GetValueOrDefault(GridAngle, gridAngle), 360);
                break;

            // ESRI turns Krovak's southing and westing into an easting and a northing by three more parameters.
            case "krovak"
                when parameters.GetValueOrDefault("x_scale") == -1
                    && parameters.GetValueOrDefault("y_scale") == 1
                    && parameters.GetValueOrDefault("xy_plane_rotation") == 90:
                Array.ForEach(["x_scale", "y_scale", "xy_plane_rotation"], name => parameters.Remove(name));
                break;
        }
    }
}
