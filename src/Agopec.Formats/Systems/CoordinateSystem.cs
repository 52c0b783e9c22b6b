using System.Text.RegularExpressions;
using Agopec.Formats.Text;

namespace Agopec.Formats.Systems;

/// <summary>
/// What a file's coordinates are: longitude and latitude, a map projection, or a plane of its own in a unit.
/// </summary>
internal sealed partial class CoordinateSystem
{
    /// <summary>The EPSG code of longitude and latitude on WGS 84.</summary>
    public const int Wgs84Code = 4326;

    /// <summary>The EPSG code of Web Mercator.</summary>
    private const int WebMercatorCode = 3857;

    /// <summary>One degree, in radians.</summary>
    private const double Degree = Math.PI / 180;

    private static readonly string[] Projected = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
    private static readonly string[] Geographic = ["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS"];
    private static readonly string[] Local = ["LOCAL_CS", "ENGCRS"];

    private CoordinateSystem(string name) => Name = name;

    public static CoordinateSystem Wgs84 { get; } =
        FromWkt(
            """GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]""",
            Wgs84Code
        );

    public string Name { get; }

    /// <summary>Its EPSG code.</summary>
    public int? Code { get; private init; }

    /// <summary>Its definition; null for a plane of its own, and for a code that is not in the table.</summary>
    public WktNode? Definition { get; private init; }

    public bool IsGeographic { get; private init; }

    /// <summary>Whether it is in degrees from Greenwich, so that a problem can be solved in it as it is.</summary>
    public bool IsLonLat { get; private init; }

    /// <summary>The unit of its lengths, which in longitude and latitude is the metre.</summary>
    public LengthUnit? Unit { get; private init; }

    public LengthUnit? HeightUnit { get; private init; }

    public bool IsOnEarth => Definition is not null || Code is not null;

    /// <summary>The text that <see cref="Parse"/> reads it back from; null for a plane of its own.</summary>
    public string? Text => Code is { } code ? $"EPSG:{code}" : Definition?.ToString();

    /// <summary>Its definition for other programs, with its code.</summary>
    public string? Wkt =>
        Code is { } code && EpsgTable.Wkt(code) is { } listed
            ? $"{listed[..^1]},{(listed.StartsWith("PROJCRS", StringComparison.Ordinal) ? "ID" : "AUTHORITY")}[\"EPSG\",\"{code}\"]]"
            : Definition?.ToString();

    [GeneratedRegex(
        @"^(?:.*(?:EPSG|SRID)(?:[:/][0-9.]*)?[:/= ]+|ESRI:+(?=102100))?(?<code>[0-9]{3,6})$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Coded { get; }

    [GeneratedRegex(@"(?:CRS:?8[34]|^WGS ?84)$", RegexOptions.IgnoreCase)]
    private static partial Regex NamedLonLat { get; }

    [GeneratedRegex("Pseudo.Mercator|Auxiliary.Sphere|Web.Mercator|Google|Popular.Visuali", RegexOptions.IgnoreCase)]
    private static partial Regex WebMercator { get; }

    /// <summary>A plane of its own; null if not even its unit is known.</summary>
    public static CoordinateSystem? Plane(LengthUnit? unit) =>
        unit is null ? null : new("plain coordinates") { Unit = unit };

    public static CoordinateSystem? Of(Problem problem)
    {
        if (problem.System is { } text)
            return Parse(text);
        return problem.Crs == Crs.Wgs84 ? Wgs84 : Plane(problem.Unit);
    }

    /// <summary>A code such as EPSG:32632, a URN or URL with one, or well-known text.</summary>
    public static CoordinateSystem Parse(string text)
    {
        text = text.Trim();
        if (text.Contains('[', StringComparison.Ordinal))
            return FromWkt(text, null);
        if (NamedLonLat.IsMatch(text))
            return Wgs84;
        if (text.EndsWith("CRS27", StringComparison.OrdinalIgnoreCase))
            return FromCode(4267);
        return text.Length < 200 && Coded.Match(text) is { Success: true } match
            ? FromCode(int.Parse(match.Groups["code"].Value, null))
            : throw new InputException(
                $"expected plane, wgs84, a code such as EPSG:32632, or well-known text, but found '{InputFile.Excerpt(text)}'"
            );
    }

    public static CoordinateSystem FromCode(int code)
    {
        if (code == Wgs84Code)
            return Wgs84;
        code = code is 900913 or 102100 or 3785 ? WebMercatorCode : code;
        var wkt = EpsgTable.Wkt(code) ?? Gdal.Wkt(code);
        return wkt is null ? new("an unknown system") { Code = code } : FromWkt(wkt, code);
    }

    /// <summary>The system in the .prj beside a file, if there is one.</summary>
    public static CoordinateSystem? Beside(Source file) =>
        file.Beside(".prj") is { } prj
            ? InputException.Within(Path.GetFileName(prj.Name), () => FromPrj(prj.Text().Trim()))
            : null;

    public bool IsSameAs(CoordinateSystem other) => Text == other.Text && Unit == other.Unit;

    public override string ToString() => Code is { } code ? $"{Name} (EPSG:{code})" : Name;

    /// <summary>Arc/Info wrote lines of keys and values beside its grids.</summary>
    private static CoordinateSystem? FromPrj(string text)
    {
        if (!text.StartsWith("Projection", StringComparison.OrdinalIgnoreCase))
            return text == "" ? null : Parse(text);
        bool Says(string pattern) => Regex.IsMatch(text, pattern, RegexOptions.IgnoreCase | RegexOptions.Multiline);
        if (Says(@"^Projection\s+GEOGRAPHIC"))
            return Wgs84;
        return Plane(Says(@"^Units\s+FEET") ? LengthUnit.SurveyFoot : LengthUnit.Metre);
    }

    private static CoordinateSystem FromWkt(string text, int? code)
    {
        var whole = WktNode.Parse(text);
        var level = whole.Find([.. Projected, .. Geographic, .. Local])
            ?? throw new InputException($"'{InputFile.Excerpt(text)}' is neither a geographic nor a projected system");
        var isGeographic = Geographic.Contains(level.Keyword);
        var authority = level
            .Children("AUTHORITY", "ID")
            .FirstOrDefault(id => id.Name.Equals("EPSG", StringComparison.OrdinalIgnoreCase));
        var stated =
            authority?.Items is [_, var number, ..] && int.TryParse($"{number}".Trim('"'), out var parsed)
                ? parsed
                : (int?)null;
        stated ??= !isGeographic && WebMercator.IsMatch(level.Name) ? WebMercatorCode : null;
        var heights = whole.Find("VERT_CS", "VERTCS", "VERTCRS") is { } vertical ? SizeOfUnit(vertical) : null;
        var size = SizeOfUnit(level);
        if (Local.Contains(level.Keyword))
            return new("plain coordinates") { Unit = size is { } metres ? LengthUnit.Of(metres) : null };

        // The table's definition has the datum's shift and is in one dialect, so it is taken if it agrees in the unit.
        var listed =
            code is null && heights is null && stated is { } known && EpsgTable.Wkt(known) is { } standard
                ? FromWkt(standard, known)
                : null;
        if (listed is not null && (isGeographic || listed.Unit == LengthUnit.Of(size ?? 1)))
            return listed;

        var fromGreenwich = level.Find("PRIMEM")?.Numbers is null or [0, ..];
        return new(InputFile.Excerpt(level.Name.Replace('_', ' '), 80))
        {
            Code = code,
            Definition = level,
            IsGeographic = isGeographic,
            IsLonLat = isGeographic && fromGreenwich && Math.Abs((size ?? Degree) / Degree - 1) < 1e-6,
            Unit = isGeographic ? LengthUnit.Metre : LengthUnit.Of(size ?? 1),
            HeightUnit = heights is { } height ? LengthUnit.Of(height) : null,
        };
    }

    /// <summary>In metres or radians. WKT 2 may give the unit in each axis.</summary>
    private static double? SizeOfUnit(WktNode system) =>
        system
            .Children("AXIS")
            .Prepend(system)
            .SelectMany(node => node.Children("UNIT", "LENGTHUNIT", "ANGLEUNIT"))
            .FirstOrDefault()
            ?.Numbers
            is [> 0 and var size, ..]
            ? size
            : null;
}
