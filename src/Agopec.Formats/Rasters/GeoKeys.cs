using Agopec.Formats.Systems;

namespace Agopec.Formats.Rasters;

/// <summary>The keys of GeoTIFF 1.1, which say what a raster's coordinates and heights are.</summary>
internal sealed class GeoKeys(ushort[] directory, double[] doubles)
{
    /// <summary>GTModelTypeGeoKey: projected or geographic.</summary>
    private const int ModelType = 1024;

    /// <summary>GTRasterTypeGeoKey: whether the tie point is a cell's corner or its centre.</summary>
    private const int RasterType = 1025;

    /// <summary>GeodeticCRSGeoKey.</summary>
    private const int GeographicCode = 2048;

    /// <summary>ProjectedCRSGeoKey.</summary>
    private const int ProjectedCode = 3072;

    /// <summary>ProjMethodGeoKey.</summary>
    private const int Method = 3075;

    /// <summary>ProjLinearUnitsGeoKey.</summary>
    private const int LinearUnits = 3076;

    /// <summary>VerticalGeoKey.</summary>
    private const int VerticalCode = 4096;

    /// <summary>VerticalUnitsGeoKey.</summary>
    private const int VerticalUnits = 4099;

    /// <summary>The code of a system that the other keys spell out.</summary>
    private const int UserDefined = 32767;

    /// <summary>The tag that holds the keys' floating-point values.</summary>
    private const int InDoubles = 34736;

    /// <summary>The EPSG codes of heights in US survey feet that GeoTIFFs commonly have.</summary>
    private static readonly int[] HeightsInSurveyFeet = [5702, 6360];

    /// <summary>The same for international feet.</summary>
    private static readonly int[] HeightsInFeet = [5754, 6130, 8050, 8228];

    private static readonly Dictionary<int, string> Methods = new()
    {
        [1] = "Transverse_Mercator",
        [7] = "Mercator_1SP",
        [8] = "Lambert_Conformal_Conic_2SP",
        [9] = "Lambert_Conformal_Conic_1SP",
        [10] = "Lambert_Azimuthal_Equal_Area",
        [11] = "Albers_Conic_Equal_Area",
        [24] = "Sinusoidal",
    };

    /// <summary>Each parameter's name in well-known text, and the keys that may hold it.</summary>
    private static readonly (string Name, int[] Keys)[] Parameters =
    [
        ("standard_parallel_1", [3078]),
        ("standard_parallel_2", [3079]),
        ("central_meridian", [3080, 3084, 3088]),
        ("latitude_of_origin", [3081, 3085, 3089]),
        ("false_easting", [3082, 3086, 3090]),
        ("false_northing", [3083, 3087, 3091]),
        ("scale_factor", [3092]),
    ];

    private readonly ILookup<int, ushort[]> keys = directory
        .Chunk(4)
        .Skip(1)
        .Where(key => key.Length == 4)
        .ToLookup(key => (int)key[0]);

    public bool IsTiedAtCentre => Code(RasterType) == 2;

    public LengthUnit? HeightUnit
    {
        get
        {
            var code = Code(VerticalCode) ?? 0;
            var byCode =
                HeightsInSurveyFeet.Contains(code) ? LengthUnit.SurveyFoot
                : HeightsInFeet.Contains(code) ? LengthUnit.Foot
                : null;
            return Unit(VerticalUnits) ?? byCode ?? (code > 0 ? LengthUnit.Metre : null);
        }
    }

    public CoordinateSystem? System
    {
        get
        {
            var geographic = Code(GeographicCode) is { } code
                ? CoordinateSystem.FromCode(code)
                : CoordinateSystem.Wgs84;
            if (Code(ModelType) == 2)
                return geographic.IsGeographic ? geographic : CoordinateSystem.Wgs84;
            var unit = Unit(LinearUnits);
            if (Code(ProjectedCode) is not { } projected)
                return UserProjection(geographic, unit ?? LengthUnit.Metre) ?? CoordinateSystem.Plane(unit);

            // A file may keep a listed projection, but in another unit.
            var listed = CoordinateSystem.FromCode(projected);
            return unit is null || listed.Unit == unit ? listed : CoordinateSystem.Plane(unit);
        }
    }

    private int? Code(int key) =>
        keys[key].FirstOrDefault() is [_, 0, _, not (0 or UserDefined) and var code] ? code : null;

    private double? Number(int key) =>
        keys[key].FirstOrDefault() is [_, InDoubles, _, var place] && place < doubles.Length ? doubles[place] : null;

    private LengthUnit? Unit(int key) =>
        Code(key) switch
        {
            9001 => LengthUnit.Metre,
            9002 => LengthUnit.Foot,
            9003 => LengthUnit.SurveyFoot,
            9036 => LengthUnit.Kilometre,
            _ => null,
        };

    private CoordinateSystem? UserProjection(CoordinateSystem geographic, LengthUnit unit)
    {
        const int semiMajorAxis = 2057;
        var datumIsKnown = Code(GeographicCode) is not null || Number(semiMajorAxis) is null or Ellipsoid.Equator;
        if (!Methods.TryGetValue(Code(Method) ?? 0, out var method) || !datumIsKnown || geographic.Definition is null)
            return null;
        var given = Parameters
            .Select(each => (each.Name, Value: each.Keys.Select(Number).FirstOrDefault(value => value is not null)))
            .Where(each => each.Value is not null);
        var listed = string.Concat(given.Select(each => Invariant($"""PARAMETER["{each.Name}",{each.Value}],""")));
        return CoordinateSystem.Parse(
            Invariant(
                $"""PROJCS["{method}",{geographic.Definition},PROJECTION["{method}"],{listed}UNIT["{unit.Symbol}",{unit.Metres}]]"""
            )
        );
    }
}
