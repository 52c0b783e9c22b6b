using Agopec.Formats.Text;

namespace Agopec.Formats.Systems;

/// <summary>
/// What a file's coordinates are: longitude and latitude, a map projection, or a plane of its own in a unit.
/// </summary>
internal sealed record CoordinateSystem
{
    /// <summary>The EPSG code of longitude and latitude on WGS 84.</summary>
    public const int Wgs84Code = 4326;

    /// <summary>The EPSG code of Web Mercator.</summary>
    private const int WebMercatorCode = 3857;

    /// <summary>Codes above this are ESRI's.</summary>
    private const int HighestEpsgCode = 32767;

    /// <summary>One degree, in radians.</summary>
    private const double Degree = Math.PI / 180;

    private static readonly string[] Projected = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
    private static readonly string[] Geographic = ["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS"];
    private static readonly string[] Local = ["LOCAL_CS", "ENGCRS"];
    private static readonly string[] Vertical = ["VERT_CS", "VERTCS", "VERTCRS"];

    private readonly Lazy<Datum?> datum;

    private CoordinateSystem(string name, WktNode? definition = null)
    {
        Name = name;
        Definition = definition;
        datum = new(() => definition is null ? null : Datum.Of(definition));
    }

    public static CoordinateSystem Wgs84 { get; } =
        FromWkt(
            """GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]""",
            Wgs84Code
        );

    public string Name { get; }

    /// <summary>Its code at the <see cref="Authority"/>.</summary>
    public int? Code { get; private init; }

    public string Authority => AuthorityOf(Code ?? 0);

    /// <summary>Its definition; null for a plane of its own, and for a system that could not be resolved.</summary>
    public WktNode? Definition { get; }

    public Datum? Datum => datum.Value;

    /// <summary>Its projection; null if it has none that can be read.</summary>
    public ProjectionTerms? Terms =>
        Definition is null || IsGeographic
            ? null
            : ProjectionTerms.Of(Definition, Unit!, SystemText.IsWebMercator(Definition));

    public bool IsGeographic { get; private init; }

    /// <summary>Whether it is in degrees from Greenwich, so that a problem can be solved in it as it is.</summary>
    public bool IsLonLat { get; private init; }

    /// <summary>The unit of its lengths, which in longitude and latitude is the metre.</summary>
    public LengthUnit? Unit { get; private init; }

    public LengthUnit? HeightUnit { get; init; }

    public bool IsOnEarth => Definition is not null || Code is not null || Spelling is not null;

    /// <summary>
    /// The text that <see cref="Parse"/> reads it back from; null if it has no code and no definition.
    /// </summary>
    public string? Text => Code is { } code ? $"{Authority}:{code}" : Definition?.ToString();

    /// <summary>Its definition for other programs, with its code.</summary>
    public string? Wkt =>
        Code is { } code && EpsgTable.Wkt(code) is { } listed
            ? $"{listed[..^1]},{(listed.StartsWith("PROJCRS", StringComparison.Ordinal) ? "ID" : "AUTHORITY")}[\"{Authority}\",\"{code}\"]]"
            : Definition?.ToString();

    /// <summary>How its file gave it, if it could not be resolved.</summary>
    private string? Spelling { get; init; }

    /// <summary>A plane of its own; null if not even its unit is known.</summary>
    public static CoordinateSystem? Plane(LengthUnit? unit) =>
        unit is null ? null : new("plain coordinates") { Unit = unit };

    /// <summary>A system on the earth that is known only by its spelling, and so equals none but its like.</summary>
    public static CoordinateSystem Unresolved(string name, string spelling, LengthUnit? unit) =>
        new(InputFile.Excerpt(name, 80)) { Spelling = spelling, Unit = unit };

    public static CoordinateSystem? Of(Problem problem)
    {
        if (problem.System is { } text)
            return Parse(text);
        return problem.Crs == Crs.Wgs84 ? Wgs84 : Plane(problem.Unit);
    }

    /// <inheritdoc cref="SystemText.Parse"/>
    public static CoordinateSystem Parse(string text) => SystemText.Parse(text);

    public static CoordinateSystem FromCode(int code)
    {
        if (code == Wgs84Code)
            return Wgs84;
        code = code is 900913 or 102100 or 102113 or 3785 ? WebMercatorCode : code;
        var wkt = EpsgTable.Wkt(code) ?? Gdal.Wkt($"{AuthorityOf(code)}:{code}");
        return wkt is null ? new("an unknown system") { Code = code } : FromWkt(wkt, code);
    }

    /// <summary>The unit of a vertical system; null if the code is not that of one.</summary>
    public static LengthUnit? HeightUnitOf(int code) =>
        EpsgTable.Wkt(code) is { } wkt ? HeightUnitIn(WktNode.Parse(wkt)) : null;

    /// <summary>The system in the .prj beside a file, if there is one.</summary>
    public static CoordinateSystem? Beside(Source file) =>
        file.Beside(".prj") is { } prj && prj.Text().Trim() is not "" and var text
            ? InputException.Within(Path.GetFileName(prj.Name), () => Parse(text))
            : null;

    /// <param name="text">Well-known text.</param>
    /// <param name="code">Its code, if the text is a table's.</param>
    public static CoordinateSystem FromWkt(string text, int? code = null)
    {
        var whole = WktNode.Parse(text);
        var level = whole.Find([.. Projected, .. Geographic, .. Local]);
        if (level is null || (Geographic.Contains(level.Keyword) && level.Children("CS").Any(IsCartesian)))
            throw new InputException($"'{InputFile.Excerpt(text)}' is neither a geographic nor a projected system");
        var size = SizeOfUnit(level);
        if (Local.Contains(level.Keyword))
            return new("plain coordinates") { Unit = size is { } metres ? LengthUnit.Of(metres) : null };

        var isGeographic = Geographic.Contains(level.Keyword);
        var fromGreenwich = level.Find("PRIMEM")?.Numbers is null or [0, ..];

        // WKT 2 binds a shift to a system from outside it.
        var definition = whole.Find("BOUNDCRS") ?? level;
        var own = new CoordinateSystem(InputFile.Excerpt(level.Name.Replace('_', ' '), 80), definition)
        {
            Code = code,
            IsGeographic = isGeographic,
            IsLonLat = isGeographic && fromGreenwich && Math.Abs((size ?? Degree) / Degree - 1) < 1e-6,
            Unit = isGeographic ? LengthUnit.Metre : LengthUnit.Of(size ?? 1),
            HeightUnit = HeightUnitIn(whole),
        };
        return code is null ? own.Identified(level) : own;

        static bool IsCartesian(WktNode axes) => axes.Name.Equals("Cartesian", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Whether coordinates mean the same in both, however the two are spelt.</summary>
    public bool IsSameAs(CoordinateSystem other)
    {
        if (Unit != other.Unit)
            return false;
        if (Text == other.Text && Spelling == other.Spelling)
            return true;
        var isSameMap =
            (IsLonLat && other.IsLonLat) || (Terms is { } own && other.Terms is { } its && own.IsSameAs(its));
        return isSameMap && Datum is { } ownDatum && other.Datum is { } itsDatum && ownDatum.IsSameAs(itsDatum);
    }

    public override string ToString() => Code is null ? Name : $"{Name} ({Text})";

    private static string AuthorityOf(int code) => code > HighestEpsgCode ? "ESRI" : "EPSG";

    private static LengthUnit? HeightUnitIn(WktNode whole) =>
        whole.Find(Vertical) is { } vertical && SizeOfUnit(vertical) is { } metres ? LengthUnit.Of(metres) : null;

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

    /// <summary>The listed system that a file's definition stands for; else the definition itself.</summary>
    private CoordinateSystem Identified(WktNode level)
    {
        if (SystemText.IsWebMercator(level))
            return FromCode(WebMercatorCode) with { HeightUnit = HeightUnit };
        var authority = level
            .Children("AUTHORITY", "ID")
            .FirstOrDefault(id => id.Name.ToUpperInvariant() is "EPSG" or "ESRI");
        if (
            authority?.Items is [_, var number, ..]
            && int.TryParse($"{number}".Trim('"'), out var code)
            && EpsgTable.Wkt(code) is { } wkt
        )
        {
            // A definition may have been edited and kept its code.
            var listed = FromWkt(wkt, code);
            var isEdited =
                Terms is { } own && listed.Terms is { } its && own.Method == its.Method && !own.IsSameAs(its);
            if (!isEdited && listed.Unit == Unit && listed.IsGeographic == IsGeographic)
                return listed with { HeightUnit = HeightUnit };
        }

        // GDAL obeys an extension in place of the parameters, and it could name a file.
        return level.Children("EXTENSION").Any(each => each.Name == "PROJ4")
            ? Unresolved(Name, level.ToString(), Unit)
            : this;
    }
}
