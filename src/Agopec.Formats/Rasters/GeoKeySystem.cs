using System.Text.RegularExpressions;
using Agopec.Formats.Systems;

namespace Agopec.Formats.Rasters;

/// <summary>Finds the system that a GeoTIFF's keys describe. What is not resolved here is put to GDAL.</summary>
internal sealed partial class GeoKeySystem(GeoKeys keys)
{
    private const int ProjectedModel = 1;
    private const int GeographicModel = 2;

    /// <summary>The code of the projection of a northern UTM zone is this plus the zone's number.</summary>
    private const int NorthernZones = 16000;

    /// <summary>The code of the projection of a southern UTM zone is this plus the zone's number.</summary>
    private const int SouthernZones = 16100;

    /// <summary>The EPSG code of Greenwich's meridian.</summary>
    private const int Greenwich = 8901;

    private static readonly GeoKey[] Citations = [GeoKey.ProjectedCitation, GeoKey.Citation, GeoKey.GeodeticCitation];

    private static readonly Dictionary<int, string> Methods = new()
    {
        [1] = "Transverse_Mercator",
        [7] = "Mercator_1SP",
        [8] = "Lambert_Conformal_Conic_2SP",
        [9] = "Lambert_Conformal_Conic_1SP",
        [10] = "Lambert_Azimuthal_Equal_Area",
        [11] = "Albers_Conic_Equal_Area",
        [16] = "Oblique_Stereographic",
        [18] = "Cassini_Soldner",
        [22] = "Polyconic",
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
        ("scale_factor", [3092, 3093]),
    ];

    /// <summary>ArcGIS, and GDAL for a method that the keys lack, write the whole definition into a citation.</summary>
    [GeneratedRegex(@"ESRI PE String = (?<wkt>.*\])", RegexOptions.Singleline)]
    private static partial Regex EsriDefinition { get; }

    [GeneratedRegex(@"Datum = (?<name>[^|]+)")]
    private static partial Regex CitedDatum { get; }

    private LengthUnit? Unit =>
        keys.Unit(GeoKey.LinearUnits)
        ?? (keys.Number(GeoKey.LinearUnitSize) is > 0 and var size ? LengthUnit.Of(size) : null);

    private bool HasRareUnit => keys.Has(GeoKey.LinearUnits) && Unit is null;

    /// <summary>Null if the keys say nothing.</summary>
    public CoordinateSystem? Resolve()
    {
        var model = keys.Code(GeoKey.ModelType);
        var isProjected =
            model == ProjectedModel || Array.Exists([GeoKey.ProjectedCrs, GeoKey.Projection, GeoKey.Method], keys.Has);
        if (model != GeographicModel && keys.Code(GeoKey.ProjectedCrs) is { } code)
            return Listed(code) ?? ByGdal();
        if (
            Citations.Select(key => EsriDefinition.Match(keys.Text(key))).FirstOrDefault(match => match.Success) is
            { } esri
        )
            return CoordinateSystem.FromWkt(esri.Groups["wkt"].Value);
        if (model == GeographicModel || (model is null && !isProjected && keys.Has(GeoKey.GeodeticCrs)))
            return Geographic() ?? ByGdal();
        return isProjected || model is not null || HasRareUnit
            ? UserProjection() ?? ByGdal()
            : CoordinateSystem.Plane(Unit);
    }

    /// <summary>A file may keep a listed projection, but in another unit.</summary>
    private CoordinateSystem? Listed(int code)
    {
        var listed = CoordinateSystem.FromCode(code);
        if (keys.Has(GeoKey.Method) || keys.Has(GeoKey.Projection))
            return UserProjection() is { } spelt && !spelt.IsSameAs(listed) ? null : listed;
        return Unit is not { } unit || listed.Unit == unit ? listed : Projected.InUnit(listed, unit);
    }

    private CoordinateSystem? Geographic()
    {
        var isInDegrees = keys.Code(GeoKey.AngularUnits) is null or 9102 or 9122;
        var isFromGreenwich =
            keys.Code(GeoKey.PrimeMeridian) is null or Greenwich
            && keys.Number(GeoKey.PrimeMeridianLongitude) is null or 0;
        var code = keys.Code(GeoKey.GeodeticCrs) ?? Datum.GeographicCode($"{keys.Code(GeoKey.GeodeticDatum) ?? 0}");
        if (code is not null && CoordinateSystem.FromCode(code.Value) is { IsLonLat: true } listed)
            return isInDegrees && isFromGreenwich ? listed : null;
        if (code is not null || !isInDegrees || !isFromGreenwich || keys.Number(GeoKey.SemiMajorAxis) is not { } axis)
            return null;

        var polar = keys.Number(GeoKey.SemiMinorAxis) ?? axis;
        var inverseFlattening = keys.Number(GeoKey.InverseFlattening) ?? (polar == axis ? 0 : axis / (axis - polar));
        var name = CitedDatum.Match(keys.Text(GeoKey.GeodeticCitation)) is { Success: true } cited
            ? cited.Groups["name"].Value.Replace('"', ' ')
            : "unknown";
        var shift = keys.Numbers(GeoKey.ToWgs84) is [_, ..] parameters
            ? $",TOWGS84[{string.Join(',', parameters.Select(each => Invariant($"{each}")))}]"
            : "";
        return CoordinateSystem.FromWkt(
            Invariant(
                $"""GEOGCS["{name}",DATUM["{name}",SPHEROID["unknown",{axis},{inverseFlattening}]{shift}],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]"""
            )
        );
    }

    private CoordinateSystem? UserProjection()
    {
        if (Geographic() is not { } geographic || HasRareUnit)
            return null;
        var unit = Unit ?? LengthUnit.Metre;
        switch (keys.Code(GeoKey.Projection))
        {
            case > NorthernZones and <= NorthernZones + Utm.Zones and var code:
                return Utm.Zone(code - NorthernZones, isSouth: false, geographic, unit);
            case > SouthernZones and <= SouthernZones + Utm.Zones and var code:
                return Utm.Zone(code - SouthernZones, isSouth: true, geographic, unit);
        }
        if (!Methods.TryGetValue(keys.Code(GeoKey.Method) ?? 0, out var method))
            return null;

        List<(string Name, double Value)> given = [];
        foreach (var (name, holders) in Parameters)
        {
            if (holders.Select(key => keys.Number((GeoKey)key)).FirstOrDefault(value => value is not null) is { } value)
                given.Add((name, value));
        }

        // The keys have one code for both variants of Mercator's method. A parallel of true scale marks the second.
        if (method == "Mercator_1SP" && given.Exists(each => each.Name == "standard_parallel_1"))
        {
            method = "Mercator_2SP";
            given.RemoveAll(each => each.Name == "scale_factor");
        }
        return Projected.System(method, geographic, method, given, unit);
    }

    private CoordinateSystem ByGdal()
    {
        var tiff = keys.AsTiff();
        if (
            Gdal.WktOfFile("keys.tif", tiff) is { } wkt
            && CoordinateSystem.FromWkt(wkt) is { IsOnEarth: true } resolved
        )
            return resolved;
        var name = Citations.Select(keys.Text).FirstOrDefault(text => text != "") ?? "unnamed";
        return CoordinateSystem.Unresolved(
            $"the GeoTIFF's system '{name.Split('|')[0]}'",
            Convert.ToBase64String(tiff),
            Unit
        );
    }
}
