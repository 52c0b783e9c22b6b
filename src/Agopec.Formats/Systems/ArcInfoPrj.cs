using System.Text;
using Agopec.Formats.Text;

namespace Agopec.Formats.Systems;

/// <summary>
/// Reads the lines of keys and values that Arc/Info wrote beside its grids. Degrees and UTM are resolved here, and
/// other projections by GDAL.
/// </summary>
internal static class ArcInfoPrj
{
    /// <summary>Arc/Info's names for datums, and the codes of their geographic systems.</summary>
    private static readonly Dictionary<string, int> Datums = new()
    {
        ["WGS84"] = 4326,
        ["WGS72"] = 4322,
        ["NAD83"] = 4269,
        ["NAD27"] = 4267,
        ["GDA94"] = 4283,
        ["ED50"] = 4230,
        ["EUR"] = 4230,
    };

    public static bool Begins(string text) => text.StartsWith("Projection", StringComparison.OrdinalIgnoreCase);

    public static CoordinateSystem Read(string text)
    {
        var keys = text.ToUpperInvariant()
            .Split('\n')
            .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words.Length > 1)
            .ToLookup(words => words[0], words => words[1]);
        var projection = Said("PROJECTION");
        var system = Known(Said)
            ?? ByGdal(text)
            ?? CoordinateSystem.Unresolved($"Arc/Info's {projection}", text, Unit(Said("UNITS")));
        return system with { HeightUnit = Unit(Said("ZUNITS")) };

        string? Said(string key) => keys[key].FirstOrDefault();
    }

    private static CoordinateSystem? Known(Func<string, string?> said)
    {
        var geographic = Geographic(said("DATUM"), said("SPHEROID"));
        var northing = Numbers.Parse(said("YSHIFT")) ?? 0;
        if (geographic is null || Numbers.Parse(said("XSHIFT")) is not (null or 0))
            return null;
        if (said("PROJECTION") == "GEOGRAPHIC" && said("UNITS") is null or "DD")
            return geographic;

        // The south is a negative zone, or a false northing that is given as a shift.
        var zone = Numbers.Parse(said("ZONE")) ?? 0;
        var isZone = double.IsInteger(zone) && Math.Abs(zone) is >= 1 and <= Utm.Zones && northing is 0 or 1e7;
        return said("PROJECTION") == "UTM" && isZone && Unit(said("UNITS") ?? "METERS") is { } unit
            ? Utm.Zone((int)Math.Abs(zone), isSouth: zone < 0 || northing > 0, geographic, unit)
            : null;
    }

    private static CoordinateSystem? Geographic(string? datum, string? spheroid)
    {
        if (datum is null)
            return spheroid is null or "WGS84" ? CoordinateSystem.Wgs84 : null;
        var code = Datums.TryGetValue(datum, out var listed) ? listed : Datum.GeographicCode(datum);
        return code is null ? null : CoordinateSystem.FromCode(code.Value);
    }

    /// <summary>GDAL takes a projection that it does not know for a plane, which would hide that it is one.</summary>
    private static CoordinateSystem? ByGdal(string text) =>
        Gdal.WktOfFile("system.prj", Encoding.UTF8.GetBytes(text), prefix: "ESRI::") is { } wkt
        && CoordinateSystem.FromWkt(wkt) is { IsOnEarth: true } system
            ? system
            : null;

    /// <summary>Arc/Info's foot is the US survey foot, and a number says how many units make a metre.</summary>
    private static LengthUnit? Unit(string? word)
    {
        if (Numbers.Parse(word) is > 0 and var perMetre)
            return LengthUnit.Of(1 / perMetre);
        return word == "FEET" ? LengthUnit.SurveyFoot : LengthUnit.Named(word ?? "");
    }
}
