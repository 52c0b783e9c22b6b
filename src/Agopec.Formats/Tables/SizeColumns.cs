using Agopec.Formats.Text;

namespace Agopec.Formats.Tables;

/// <summary>What the columns of a table of sizes hold.</summary>
/// <param name="Size">The column of sizes.</param>
/// <param name="Kind">What they are; null if the table does not say.</param>
internal sealed record SizeColumns(int Size, SizeKind? Kind)
{
    private const string Example = "diameter=OD,count=Qty,name=Tag";

    private static readonly string[] DiameterWords =
    [
        "diameter",
        "diameters",
        "diam",
        "dia",
        "od",
        "ø",
        "⌀",
        "diametre",
        "diametro",
        "srednica",
        "диаметр",
        "外径",
    ];
    private static readonly string[] RadiusWords = ["radius", "radii", "rayon", "radio", "raggio"];
    private static readonly string[] OuterWords =
    [
        "outer",
        "outside",
        "overall",
        "external",
        "od",
        "aussen",
        "aussendurchmesser",
        "exterieur",
        "exterior",
        "esterno",
        "buitendiameter",
        "ytterdiameter",
        "外径",
    ];

    /// <summary>A radius or a diameter with one of these words is not the circle's.</summary>
    private static readonly string[] OtherWords =
    [
        "inner",
        "inside",
        "internal",
        "bore",
        "hole",
        "core",
        "conductor",
        "bend",
        "bending",
        "tolerance",
        "innen",
        "innendurchmesser",
        "leiterdurchmesser",
        "aderdurchmesser",
        "biegeradius",
        "interieur",
        "interior",
        "interno",
        "courbure",
        "binnendiameter",
        "innerdiameter",
    ];

    private static readonly string[] CountWords =
    [
        "count",
        "qty",
        "quantity",
        "pcs",
        "pieces",
        "copies",
        "amount",
        "anzahl",
        "menge",
        "stuck",
        "stuckzahl",
        "stk",
        "quantite",
        "qte",
        "cantidad",
        "quantita",
        "aantal",
        "antal",
    ];

    /// <summary>The only words that may stand beside one of <see cref="CountWords"/>, or after "number of".</summary>
    private static readonly string[] CountedWords =
    [
        "of",
        "off",
        "no",
        "nr",
        "number",
        "total",
        "required",
        "req",
        "reqd",
        "d",
        "ea",
        "each",
        "de",
        "der",
        "cable",
        "cables",
        "kabel",
        "pipe",
        "pipes",
        "tube",
        "tubes",
        "part",
        "parts",
        "piece",
        "item",
        "items",
        "disc",
        "discs",
        "circle",
        "circles",
        "runs",
        "lengths",
        "blanks",
        "units",
    ];

    public int? Count { get; init; }

    /// <summary>The column that gives each row's unit.</summary>
    public int? Units { get; init; }

    /// <summary>The unit that the header gives all sizes, as it is written.</summary>
    public string? Unit { get; init; }

    /// <summary>Whether a heading is about a size.</summary>
    public static bool NamesSize(Heading heading) =>
        KindOf(heading) is not null || heading.Words is ["size" or "sizes", ..];

    /// <param name="table">The table.</param>
    /// <param name="stated">What the user says that the sizes are.</param>
    public static SizeColumns Of(Table table, SizeKind? stated)
    {
        var columns =
            table.Chosen("diameter") is { } diameter ? new(diameter, SizeKind.Diameter)
            : table.Chosen("radius") is { } radius ? new(radius, SizeKind.Radius)
            : table.Header.Length > 0 ? ByHeader(table, stated)
            : ByPosition(table);
        table.Take((columns.Kind ?? stated) is { } kind ? Json.Name(kind) : "size", columns.Size);
        var unit = LengthUnit.Named(table.UnitBelow(columns.Size))?.Symbol
            ?? UnitIn(table.Header.ElementAtOrDefault(columns.Size));
        return columns with
        {
            Count = table.Optional("count", () => columns.Count ?? CountIn(table)),
            Unit = unit,
            Units = table.Optional("unit", () => unit is null ? UnitsIn(table, columns.Size) : null),
        };
    }

    private static SizeColumns ByHeader(Table table, SizeKind? stated)
    {
        var header = table.Header;
        var sizes = table.Where(heading => NamesSize(heading) && !heading.Has(OtherWords));
        sizes = Narrowed(sizes, column => KindOf(header[column]) is { } kind && kind == (stated ?? kind));
        sizes = Narrowed(sizes, column => header[column].Has(OuterWords));
        if (sizes.Length > 1 && IsOneSizeInSeveralUnits(table, sizes))
            sizes =
            [
                sizes.MaxBy(column =>
                    (table.Rows.Count(row => Cells.IsNumeric(row[column])), -header[column].Unit!.Metres)
                ),
            ];

        if (sizes is [var size])
            return new(size, KindOf(header[size]));

        var names = string.Join(" and ", header.Where(NamesSize).Select(heading => heading.Quoted));
        throw table.InDoubt(
            names == ""
                ? "cannot tell which column holds the sizes"
                : $"found {names}, and cannot tell a circle's outer size from that",
            Example
        );
    }

    /// <summary>Whether some columns have different units, and agree in every row to a tenth.</summary>
    private static bool IsOneSizeInSeveralUnits(Table table, int[] columns)
    {
        var units = Array.ConvertAll(columns, column => table.Header[column].Unit);
        if (
            units.Contains(null)
            || units.Distinct().Count() < columns.Length
            || columns.DistinctBy(column => KindOf(table.Header[column])).Count() > 1
        )
            return false;

        return table.Rows.TrueForAll(row =>
        {
            var metres = columns.Zip(units, (column, unit) => Numbers.Parse(row[column]) * unit!.Metres).ToList();
            return !(metres.Max() > 1.1 * metres.Min());
        });
    }

    /// <summary>With no header, the first number of a row is its size and the second its count.</summary>
    private static SizeColumns ByPosition(Table table)
    {
        var first = table.FirstData;
        var written = string.Join(table.Delimiter, first.Cells);
        if (written.Split(',') is [[_, ..] whole, [_, ..] rest] && (whole + rest).All(char.IsAsciiDigit))
            throw new InputException(
                $"'{written}' may be a size with a decimal comma, or a size and a count; add a header such as diameter,count"
            );

        return Enumerable.Range(0, table.Width).Where(column => Cells.IsNumeric(first[column])).ToArray() switch
        {
            [var size] => new(size, null),
            [var size, var count] => new(size, null) { Count = count },
            _ => throw table
                .InDoubt("cannot tell which column holds the sizes", "diameter=2,count=3")
                .In($"line {first.Line}"),
        };
    }

    /// <summary>A column that plainly counts the circles, and not their cores, their fibres or their metres.</summary>
    private static int? CountIn(Table table)
    {
        var counts = table.Where(IsCount);
        if (counts.Length > 1)
            throw table.InDoubt(
                $"both {table.NameOf(counts[0])} and {table.NameOf(counts[1])} may be the count",
                Example
            );

        if (counts is not [var count] || LengthUnit.Named(table.UnitBelow(count)) is not null)
            return null;

        // In a bill of materials the unit that follows a quantity says what is counted.
        var isLength =
            table.Header.ElementAtOrDefault(count + 1) is { } next
            && IsUnitColumn(next)
            && table.Rows.Exists(row =>
                LengthUnit.Named(row[count + 1]) is { } unit && unit.Metres >= LengthUnit.Foot.Metres
            );
        return isLength ? null : count;

        static bool IsCount(Heading heading) =>
            heading.Words is ["n"]
            || (
                (
                    heading.Has(CountWords)
                    || heading.Words is ["number" or "no" or "nr", "off"] or ["number" or "no" or "nr", "of", ..]
                ) && heading.Words.All(word => CountWords.Contains(word) || CountedWords.Contains(word))
            );
    }

    /// <summary>A column of units is the sizes' only if no column of other numbers stands between them.</summary>
    private static int? UnitsIn(Table table, int size) =>
        table
            .Where(IsUnitColumn)
            .Cast<int?>()
            .FirstOrDefault(column =>
                column == size + 1
                || !Enumerable
                    .Range(0, table.Width)
                    .Any(other => other != size && IsLengthColumn(table, other, column!.Value))
            );

    private static bool IsLengthColumn(Table table, int column, int units) =>
        table.HoldsNumbers(column)
        && (
            table.Header[column].Has("length", "lange", "longueur", "longitud")
            || (column == units - 1 && CountIn(table) != column)
        );

    private static bool IsUnitColumn(Heading heading) =>
        heading.Words is ["unit" or "units" or "uom" or "einheit" or "unite" or "unidad"];

    private static int[] Narrowed(int[] columns, Predicate<int> suits) =>
        Array.FindAll(columns, suits) is [_, ..] fewer ? fewer : columns;

    private static SizeKind? KindOf(Heading heading)
    {
        var words = Array.FindAll(heading.Words, word => LengthUnit.Named(word) is null);
        var isDiameter = words is ["d"] || heading.Has(DiameterWords) || heading.HasEnding("durchmesser", "diameter");
        var isRadius = words is ["r"] || heading.Has(RadiusWords) || heading.HasEnding("radius");
        return isDiameter == isRadius ? null
            : isDiameter ? SizeKind.Diameter
            : SizeKind.Radius;
    }

    /// <summary>What stands in brackets is taken for a unit even if it is not known, so that it is refused.</summary>
    private static string? UnitIn(Heading? heading) =>
        heading?.Unit?.Symbol
        ?? heading?.Remarks.LastOrDefault(remark =>
            new Heading(remark) is var inside
            && !NamesSize(inside)
            && !inside.Has("nominal", "nom", "approx", "max", "ca")
        );
}
