using Agopec.Formats.Systems;
using Agopec.Formats.Text;
using static Agopec.Formats.Problems.ProblemKey;
using static Agopec.Formats.Problems.ValueKinds;

namespace Agopec.Formats.Problems;

/// <summary>
/// The keys of a problem. The reader, the writer, the command line, the HTTP API and the schema all go by this table.
/// </summary>
internal static class ProblemKeys
{
    /// <summary>Of the keys in each of these groups, at most one may be given.</summary>
    private static readonly string[][] Rivals =
    [
        ["radius", "diameter"],
        ["radii", "diameters", "sizes"],
    ];

    /// <summary>
    /// In the order in which they are written. A study knows its problem by that text, so the order stays.
    /// </summary>
    public static IReadOnlyList<ProblemKey> All { get; } =
    [
        ShapeKeys.Container,
        ShapeKeys.Holes,
        SpeedKey.Key,
        Simple(
            "paths",
            Choice<PathExtent>(),
            (draft, extent) => draft.Paths = extent,
            "Whether the paths of points and coverings may leave the container [default: anywhere]"
        ) with
        {
            Write = (writer, key, problem) =>
                writer.Text(key, problem.Paths == PathExtent.Anywhere ? null : Json.Name(problem.Paths)),
        },
        Simple("n", Count, (draft, count) => draft.Count = count, "Place this many circles, with the best radius") with
        {
            IsQuestion = true,
            Write = (writer, key, problem) => writer.Number(key, problem.Count),
        },
        Simple(
            "radius",
            Amount,
            (draft, radius) => draft.Radius = radius.RequireNoDiameter(isRadius: true),
            "Pack as many circles of this radius as fit"
        ) with
        {
            IsQuestion = true,
            Write = (writer, key, problem) => writer.Number(key, problem.Radius),
        },
        Simple(
            "diameter",
            Amount,
            (draft, size) => draft.Radius = size.Half,
            "Pack as many circles of this diameter as fit"
        ) with
        {
            IsQuestion = true,
        },
        SizeKeys.Radii,
        SizeKeys.Diameters,
        SizeKeys.Table,
        SizeKeys.Names,
        RowKeys.Spacing,
        RowKeys.Bearing,
        RowKeys.Rows,
        Simple(
            "points",
            Flag,
            (draft, isSet) => draft.Points = isSet,
            "Place points as far apart as can be; they may stand on the boundary"
        ) with
        {
            Write = (writer, key, problem) => writer.Flag(key, problem.Points),
        },
        Simple(
            "cover",
            Flag,
            (draft, isSet) => draft.Cover = isSet,
            "Cover the region: with -n find the least radius, and with --radius the fewest circles"
        ) with
        {
            Write = (writer, key, problem) => writer.Flag(key, problem.Cover),
        },
        DemandKeys.Demand,
        DemandKeys.Within,
        DemandKeys.Share,
        ShapeKeys.Sites,
        .. LabelKeys.OfSites,
        ShapeKeys.Fixed,
        .. LabelKeys.OfFixed,
        ParcelKeys.By,
        ParcelKeys.Parcels,
        ParcelKeys.MinArea,
        Simple(
            "gap",
            Amount,
            (draft, gap) => draft.Gap = gap,
            "Keep this much between circles, such as a saw's kerf"
        ) with
        {
            Write = (writer, key, problem) => writer.Number(key, problem.Gap),
        },
        Simple(
            "margin",
            Amount,
            (draft, margin) => draft.Margin = margin,
            "Keep this much between circles and the boundary"
        ) with
        {
            Write = (writer, key, problem) => writer.Number(key, problem.Margin),
        },
        Simple(
            "crs",
            new ValueKind<string>(
                "plane|wgs84|EPSG:code",
                """{ "type": "string", "examples": ["plane", "wgs84", "EPSG:32632"] }""",
                value => value.ToString(),
                text => text
            ),
            (draft, text) => draft.SetCrs(text),
            "Plain or lon/lat coordinates, whatever the files say; or the system of those that name none"
        ) with
        {
            Write = (writer, key, problem) => writer.Text(key, Json.Name(problem.Crs)),
        },
        new(
            "system",
            "An EPSG code or well-known text, which labels the coordinates beside a crs of plane or wgs84",
            """{ "type": "string" }""",
            (_, draft, system) => draft.System = CoordinateSystem.Parse(system.Word())
        )
        {
            IsReadFirst = true,
            Write = (writer, key, problem) => writer.Text(key, problem.System),
        },
        Simple("unit", Unit, (draft, unit) => draft.Unit = unit, "The unit of plain coordinates, such as mm or in") with
        {
            IsReadFirst = true,
            Write = (writer, key, problem) => writer.Text(key, SymbolOf(problem.PlaneUnit)),
        },
        Simple(
            "timeUnit",
            new ValueKind<TimeUnit>(
                "s|min|h|d",
                """{ "enum": ["s", "min", "h", "d"] }""",
                unit => TimeUnit.Parse(unit.Word()),
                TimeUnit.Parse
            ),
            (draft, unit) => draft.ShownTimeUnit = unit,
            "The unit in which summaries and pictures give times [default: as they were asked]"
        ) with
        {
            Write = (writer, key, problem) => writer.Text(key, problem.ShownTimeUnit?.Symbol),
        },
        Simple(
            "dpi",
            Positive,
            (draft, dpi) => draft.Dpi = dpi,
            "The pixels in an inch, for an SVG with no real size [default: 96]"
        ),
        Simple(
            "tolerance",
            Amount,
            (draft, tolerance) => draft.Tolerance = tolerance,
            "Close gaps in an outline up to this wide [default: 0.1% of its size]"
        ),
        Simple(
            "ignoreOpenLines",
            Flag,
            (draft, isSet) => draft.IgnoresOpenLines = isSet,
            "Leave a region's open lines out, even if they may be a cut-out"
        ),
    ];

    public static IReadOnlyList<ProblemKey> InReadingOrder { get; } =
    [.. All.OrderByDescending(key => key.IsReadFirst)];

    /// <summary>The keys that say what is asked.</summary>
    public static IReadOnlyList<ProblemKey> Questions { get; } = [.. All.Where(key => key.IsQuestion)];

    public static ProblemKey Named(string name) => All.First(key => key.Name == name);

    /// <summary>Refuses keys that exclude each other.</summary>
    /// <param name="isGiven">Whether a key is given, by its name.</param>
    /// <param name="prefix">
    /// What stands before a key's name where it is given: nothing in a file, and -- in options.
    /// </param>
    public static void RequireNoRivals(Func<string, bool> isGiven, string prefix = "")
    {
        foreach (var group in Rivals.Where(group => group.Count(isGiven) > 1))
        {
            var names = Array.ConvertAll(group, name => prefix + name);
            var advice = names is [var one, var other]
                ? $"give either {one} or {other}, not both"
                : $"give only one of {string.Join(", ", names[..^1])} and {names[^1]}";
            throw new InputException(advice, prefix == "" ? group.Last(isGiven) : null);
        }
    }

    /// <summary>
    /// Null for a unit that only a coordinate system knows, since the reader would not know its symbol.
    /// </summary>
    private static string? SymbolOf(LengthUnit? unit) =>
        unit is not null && LengthUnit.Named(unit.Symbol) == unit ? unit.Symbol : null;
}
