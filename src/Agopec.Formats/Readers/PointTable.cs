using System.Text.RegularExpressions;
using Agopec.Formats.Outlines;
using Agopec.Formats.Systems;
using Agopec.Formats.Text;

namespace Agopec.Formats.Readers;

/// <summary>
/// Finds the coordinates in a table of vertices or centres, by its header or else by what its columns hold.
/// </summary>
internal static partial class PointTable
{
    private static readonly string[] Longitudes = ["longitude", "lon", "lng", "long"];
    private static readonly string[] Latitudes = ["latitude", "lat"];
    private static readonly string[] Eastings =
    [
        "x",
        "easting",
        "east",
        "eastings",
        "xcoord",
        "xcoordinate",
        "rechtswert",
        "e",
    ];
    private static readonly string[] Northings =
    [
        "y",
        "northing",
        "north",
        "northings",
        "ycoord",
        "ycoordinate",
        "hochwert",
        "n",
    ];

    /// <summary>The names of columns that are never a coordinate.</summary>
    [GeneratedRegex(
        @"^(?:\w*id|#|no|nr|num|number|name|label|pt|point|index|vertex|order|seq|z|h|elev\w*|height|alt\w*|r|radius|)\.?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OtherColumn { get; }

    public static Outline Read(string text)
    {
        var table = new NumberTable(text);
        List<string> warnings = [];
        var plane = Named(table, Eastings, Northings);
        var globe = plane is null ? Named(table, Longitudes, Latitudes) : null;
        var (x, y) = plane ?? globe ?? Unnamed(table, warnings);
        var unit = table.UnitOf(x) ?? table.UnitOf(y);
        var radii = table.Find("radius", "r");
        var outline = new Outline
        {
            Points = [.. table.Read(x, y).Select(row => new Point(row[0], InUnit(row[1], y)))],
            Radius = radii is { } radius ? InUnit(table.Read(radius).Max(row => row[0]), radius) : null,
            Digits = () => new(table.Digits(x), table.Digits(y), radii is { } column ? table.Digits(column) : []),
            IsTable = true,
            Warnings = warnings,
        };
        return outline with
        {
            System = globe is not null || table.IsInDegrees(x) ? CoordinateSystem.Wgs84 : CoordinateSystem.Plane(unit),
        };

        double InUnit(double value, int column) =>
            table.UnitOf(column) is { } own && (globe is null ? unit : LengthUnit.Metre) is { } wanted
                ? own.Convert(value, wanted)
                : value;
    }

    private static (int X, int Y)? Named(NumberTable table, string[] across, string[] up)
    {
        var x = table.Find(across) ?? table.FindWord(across[..^1]);
        var y = table.Find(up) ?? table.FindWord(up[..^1]);
        return x is { } first && y is { } second && first != second ? (first, second) : null;
    }

    private static (int X, int Y) Unnamed(NumberTable table, List<string> warnings)
    {
        int[] columns = [.. Enumerable.Range(table.First, table.Width - table.First)];
        int[] candidates =
        [
            .. columns.Where(column =>
                table.HoldsNumbers(column) && !(table.NameOf(column) is { } name && OtherColumn.IsMatch(name))
            ),
        ];
        if (candidates is [var x, var y] && (columns.Length == 2 || !table.IsIndex(x)))
            return (x, y);
        if (candidates is [var first, var second, var third, ..])
        {
            var leading = table.Read(first).Select(row => row[0]).ToList();
            var closed = leading.Count > 3 && leading[0] == leading[^1] ? leading[..^1] : leading;
            var couldBeIds =
                closed.TrueForAll(id => double.IsInteger(id) && id >= 0) && closed.Distinct().Count() == closed.Count;
            var isLevel = table.Read(third).DistinctBy(row => row[0]).Count() == 1;
            if (table.IsIndex(first))
                return (second, third);
            if (candidates.Length == 3 && (!couldBeIds || isLevel))
                return (first, second);
            if (couldBeIds && closed.Order().SequenceEqual(closed))
            {
                warnings.Add(
                    "the first column is taken for ids, and the next two for x and y; a header row can say otherwise"
                );
                return (second, third);
            }
        }
        throw new InputException(
            $"cannot tell which of {columns.Length} column(s) are x and y; add a header row that names them, "
                + "and if the numbers have decimal commas, separate them with semicolons"
        );
    }
}
