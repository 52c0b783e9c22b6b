using Agopec.Formats.Outlines;
using Agopec.Formats.Systems;
using Agopec.Formats.Tables;

namespace Agopec.Formats.Readers;

/// <summary>
/// Finds the coordinates in a table of vertices or places, by its header or else by what its columns hold.
/// </summary>
internal static class PointTable
{
    private const string Example = "x=Easting,y=Northing,name=Site, or with lon= and lat=";

    /// <summary>The words of the two axes. The last of each counts only as a whole heading.</summary>
    private static readonly (string[] Across, string[] Up) OnGlobe = (
        [
            "longitude",
            "lon",
            "lng",
            "long",
            "longitud",
            "longitudine",
            "langengrad",
            "laengengrad",
            "lengtegraad",
            "lange",
            "laenge",
            "dlugosc",
            "долгота",
            "经度",
            "経度",
            "lo",
        ],
        [
            "latitude",
            "lat",
            "lattitude",
            "latitud",
            "latitudine",
            "breitengrad",
            "breedtegraad",
            "breite",
            "szerokosc",
            "широта",
            "纬度",
            "緯度",
            "la",
        ]
    );

    /// <inheritdoc cref="OnGlobe"/>
    private static readonly (string[] Across, string[] Up) InPlane = (
        ["x", "easting", "east", "eastings", "xcoord", "xcoordinate", "rechtswert", "ostwert", "este", "e"],
        ["y", "northing", "north", "northings", "ycoord", "ycoordinate", "hochwert", "nordwert", "norte", "n"]
    );

    public static Outline Read(TableText text)
    {
        var table = Open(text);
        var numbers = new NumberColumns(table);
        var (x, y, isOnGlobe) = Axes(table, numbers);
        table.Take(isOnGlobe ? "longitude" : "x", x);
        table.Take(isOnGlobe ? "latitude" : "y", y);
        table.KeepData(x, y);

        // Descriptions may stand under the header.
        var firstData = table.Rows.Find(row => Cells.IsNumeric(row[x]) || Cells.IsNumeric(row[y]))?.Line;
        table.Rows.RemoveAll(row => row.Line < firstData && !Cells.IsUnknown(row[x]) && !Cells.IsUnknown(row[y]));

        var radii = table.Optional("radius", () =>
            table
                .Where(heading =>
                    heading.Outside is ["radius" or "r"]
                    || (heading.Outside is ["radius" or "r", _] && heading.Unit is not null)
                )
                .Cast<int?>()
                .FirstOrDefault()
        );
        int[] others =
        [
            .. Enumerable
                .Range(0, table.Width)
                .Where(column =>
                    column != x && column != y && column != radii && table.Rows.Exists(row => row[column] != "")
                ),
        ];
        var name = table.NameColumn(others);
        var lacking = table.LeaveOut("for want of coordinates", name, row => IsLacking(row[x]) || IsLacking(row[y]));
        var fault = lacking is [var lost, ..]
            ? NumberColumns.NoNumber(IsLacking(lost[x]) ? lost[x] : lost[y], lost.Line)
            : null;
        if (table.Rows.Count == 0)
            throw fault ?? new InputException("found no rows of numbers");

        var unit = numbers.UnitOf(x) ?? numbers.UnitOf(y);
        var axes = numbers.Read(x, y);
        var keys = Array.ConvertAll(others, column =>
            table.Header.ElementAtOrDefault(column) is { Text: not "" } heading ? heading.Text : $"column {column + 1}"
        );
        return new()
        {
            Points = [.. axes[0].Zip(InUnit(axes[1], y), (across, up) => new Point(across, up))],
            PointRows =
                others.Length == 0
                    ? []
                    : table.Rows.ConvertAll(row => new FeatureRow(
                        keys,
                        Array.ConvertAll(others, column => row[column])
                    )),
            NameKey = name is { } named && others.Contains(named) ? keys[Array.IndexOf(others, named)] : "",
            Radius =
                radii is { } radius && table.Rows.TrueForAll(row => Cells.IsNumeric(row[radius]))
                    ? InUnit(numbers.Read(radius)[0], radius).Max()
                    : null,
            Digits = () => new(numbers.Digits(x), numbers.Digits(y), radii is { } column ? numbers.Digits(column) : []),
            IsTable = true,
            MissingVertex = fault,
            Account = table.Account,
            Warnings = table.Warnings,
            System = isOnGlobe || numbers.IsInDegrees(x) ? CoordinateSystem.Wgs84 : CoordinateSystem.Plane(unit),
        };

        double[] InUnit(double[] values, int column) =>
            numbers.UnitOf(column) is { } own && (isOnGlobe ? LengthUnit.Metre : unit) is { } wanted
                ? Array.ConvertAll(values, value => own.Convert(value, wanted))
                : values;
    }

    /// <summary>The table, before its columns are chosen.</summary>
    public static Table Open(TableText text) =>
        new(
            text,
            heading =>
                new[] { OnGlobe.Across, OnGlobe.Up, InPlane.Across, InPlane.Up }.Any(axis => Rank(heading, axis) > 0),
            numbers: 2
        );

    private static bool IsLacking(string cell) =>
        !cell.Any(char.IsAsciiDigit) || (cell[0] == '#' && Cells.IsUnknown(cell));

    /// <summary>
    /// How surely a heading is of an axis: as its whole name, as one of its words, as the end of one, or not.
    /// </summary>
    private static int Rank(Heading heading, string[] axis) =>
        (heading.Outside is [var only] && axis.Contains(only)) || heading.Tags.Intersect(axis[..^1]).Any() ? 3
        : heading.Has(axis[..^1]) ? 2
        : heading.HasEnding(axis[0] is "x" or "y" ? [axis[1]] : axis[..2]) ? 1
        : 0;

    private static (int X, int Y, bool IsOnGlobe) Axes(Table table, NumberColumns numbers)
    {
        var (lon, lat) = (table.Chosen("lon"), table.Chosen("lat"));
        var (chosenX, chosenY) = (lon ?? table.Chosen("x"), lat ?? table.Chosen("y"));
        if (chosenX is { } across && chosenY is { } up && across != up)
            return (across, up, (lon ?? lat) is not null || (Says(across, OnGlobe.Across) && Says(up, OnGlobe.Up)));

        if ((chosenX ?? chosenY) is not null)
            throw table.InDoubt("only one of the two coordinates is among the chosen columns", Example);

        if (table.Header.Length == 0)
            return ByPosition(table, numbers);

        var (plane, globe) = (Named(table, InPlane), Named(table, OnGlobe));
        if (plane is var (x, y) && globe is var (longitude, latitude) && plane != globe)
            table.Doubts.Add(
                $"{table.NameOf(x)} and {table.NameOf(y)} are taken, and not {table.NameOf(longitude)} and {table.NameOf(latitude)}; for those, give --columns lon={longitude + 1},lat={latitude + 1}"
            );

        var (first, second) = plane
            ?? globe
            ?? throw table.InDoubt("cannot tell which columns hold the coordinates", Example);
        return (first, second, plane is null);

        bool Says(int column, string[] axis) => column < table.Header.Length && Rank(table.Header[column], axis) > 0;
    }

    private static (int X, int Y)? Named(Table table, (string[] Across, string[] Up) axes)
    {
        var (across, up) = (Surest(axes.Across), Surest(axes.Up));
        if (across.Length * up.Length > 1)
            throw table.InDoubt(
                $"{string.Join(", ", across.Union(up).Order().Select(table.NameOf))} may all be coordinates",
                Example
            );

        return across is [var x] && up is [var y] && x != y ? (x, y) : null;

        int[] Surest(string[] axis)
        {
            var ranks = table
                .Header.Select((heading, column) => table.HoldsNumbers(column) ? Rank(heading, axis) : 0)
                .ToList();
            return
            [
                .. Enumerable.Range(0, ranks.Count).Where(column => ranks[column] > 0 && ranks[column] == ranks.Max()),
            ];
        }
    }

    private static (int X, int Y, bool IsOnGlobe) ByPosition(Table table, NumberColumns numbers)
    {
        int[] candidates = [.. Enumerable.Range(0, table.Width).Where(table.HoldsNumbers)];
        if (candidates is [var x, var y] && (table.FirstData.Filled == 2 || !numbers.IsIndex(x)))
            return (x, y, false);

        if (candidates is [var first, var second, var third, ..])
        {
            var rows = table.Rows.FindAll(row => !Cells.IsComment(row[0]));
            var leading = rows.ConvertAll(row => Text.Numbers.Parse(row[first]) ?? double.NaN);
            var closed = leading.Count > 3 && leading[0] == leading[^1] ? leading[..^1] : leading;
            var couldBeIds =
                closed.TrueForAll(id => double.IsInteger(id) && id >= 0) && closed.Distinct().Count() == closed.Count;
            var isLevel = rows.DistinctBy(row => Text.Numbers.Parse(row[third])).Count() == 1;
            if (numbers.IsIndex(first))
                return (second, third, false);

            if (candidates.Length == 3 && (!couldBeIds || isLevel))
                return (first, second, false);

            if (couldBeIds && closed.Order().SequenceEqual(closed))
            {
                table.Doubts.Add(
                    "the first column is taken for ids, and the next two for x and y; a header row can say otherwise"
                );
                return (second, third, false);
            }
        }

        throw new InputException(
            $"cannot tell which of {table.FirstData.Filled} column(s) are x and y; add a header row that names them, or give --columns x=1,y=2. "
                + "If the numbers have decimal commas, separate them with semicolons"
        );
    }
}
