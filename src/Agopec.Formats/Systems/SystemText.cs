using System.Text.RegularExpressions;
using Agopec.Formats.Text;

namespace Agopec.Formats.Systems;

/// <summary>The ways in which users and files spell a coordinate system.</summary>
internal static partial class SystemText
{
    /// <summary>The EPSG code of longitude and latitude on NAD27.</summary>
    private const int Nad27Code = 4267;

    /// <summary>Longer text is no code, URN or URL.</summary>
    private const int LongestCode = 300;

    /// <summary>
    /// A bare code, or one after its authority, with perhaps the code of a vertical system after a plus.
    /// </summary>
    [GeneratedRegex(
        @"(?:^|(?:EPSG|ESRI|SRID)(?:[:/][0-9.]*(?=[:/]))?[:/= ]+)(?<code>[0-9]{3,6})(?:\s*\+\s*(?<code>[0-9]{3,6}))?(?=$|[,&+\s])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Coded { get; }

    [GeneratedRegex(@"(?:CRS:?8[34]h?|^WGS ?84)$", RegexOptions.IgnoreCase)]
    private static partial Regex NamedLonLat { get; }

    [GeneratedRegex("Pseudo.Mercator|Auxiliary.Sphere|Web.Mercator|Google|Popular.Visuali", RegexOptions.IgnoreCase)]
    private static partial Regex WebMercatorName { get; }

    /// <summary>A PROJ string, without the keys that name a file.</summary>
    [GeneratedRegex(@"^(?=.*\+proj=)(?:\s*\+(?!init|file|\w*grids)\w+(?:=[\w.,+-]+)?(?=\s|$))+$")]
    private static partial Regex ProjString { get; }

    /// <summary>
    /// A code such as EPSG:32632 or EPSG:25832+7837, a URN or URL with codes, well-known text, an Arc/Info projection
    /// file, or a PROJ string.
    /// </summary>
    public static CoordinateSystem Parse(string text)
    {
        text = text.Trim();
        if (ArcInfoPrj.Begins(text))
            return ArcInfoPrj.Read(text);
        if (text.Contains('[', StringComparison.Ordinal))
            return CoordinateSystem.FromWkt(text);
        if (NamedLonLat.IsMatch(text))
            return CoordinateSystem.Wgs84;
        if (text.EndsWith("CRS27", StringComparison.OrdinalIgnoreCase))
            return CoordinateSystem.FromCode(Nad27Code);
        if (text.Length < LongestCode && ProjString.IsMatch(text))
        {
            return CoordinateSystem.FromWkt(
                Gdal.Wkt(text)
                    ?? throw new InputException(
                        $"'{InputFile.Excerpt(text)}' is a PROJ string, which only GDAL resolves, and it did not; give an EPSG code"
                    )
            );
        }

        var codes = text.Length < LongestCode ? Codes(text) : [];
        return codes switch
        {
            [var only] => CoordinateSystem.FromCode(only),
            [var level, var vertical] => CoordinateSystem.FromCode(level) with
            {
                HeightUnit = CoordinateSystem.HeightUnitOf(vertical),
            },
            _ => throw new InputException(
                $"expected plane, wgs84, a code such as EPSG:32632, or well-known text, but found '{InputFile.Excerpt(text)}'"
            ),
        };
    }

    /// <summary>
    /// WKT 1 cannot say that a sphere's formulas are used on a spheroid, so writers say it in other ways.
    /// </summary>
    public static bool IsWebMercator(WktNode system)
    {
        var method = system.Find("PROJECTION", "METHOD")?.Name ?? "";
        var extension = string.Concat(system.Children("EXTENSION").SelectMany(each => each.Items));
        var saysSo =
            WebMercatorName.IsMatch($"{system.Name} {method}")
            || extension.Contains("nadgrids=@null", StringComparison.Ordinal);
        var parameters = system
            .Children("PARAMETER")
            .Concat(system.Children("CONVERSION").SelectMany(each => each.Children("PARAMETER")));
        var isPlain = parameters.All(each =>
            each.Numbers is [0] || each.Name.StartsWith("scale", StringComparison.OrdinalIgnoreCase)
        );
        return saysSo && isPlain && method.Contains("Mercator", StringComparison.OrdinalIgnoreCase);
    }

    private static int[] Codes(string text) =>
        [
            .. Coded
                .Matches(text)
                .SelectMany(match => match.Groups["code"].Captures)
                .Select(code => int.Parse(code.Value, null)),
        ];
}
