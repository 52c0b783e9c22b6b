using System.Text.RegularExpressions;

namespace Agopec.Formats.Text;

/// <summary>What a circle's size is given as.</summary>
internal enum SizeKind
{
    Radius,
    Diameter,
}

/// <summary>What the columns of a table of sizes hold, as far as its header says.</summary>
/// <param name="Size">The column of sizes.</param>
/// <param name="Kind">What they are; null if the header does not say.</param>
internal sealed partial record SizeColumns(int Size, SizeKind? Kind)
{
    private static readonly string[] DiameterWords =
    [
        "diameter",
        "diameters",
        "diam",
        "dia",
        "od",
        "ø",
        "⌀",
        "durchmesser",
        "diamètre",
        "diámetro",
        "diametro",
    ];
    private static readonly string[] RadiusWords = ["radius", "radii", "rayon"];
    private static readonly string[] OuterWords = ["outer", "outside", "overall", "external", "od"];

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
        "quantité",
        "cantidad",
    ];
    private static readonly string[] NameWords = ["name", "label", "tag", "description", "id", "part", "item", "cable"];

    public int? Count { get; init; }

    public int? Name { get; init; }

    /// <summary>The column that gives each row's unit.</summary>
    public int? Units { get; init; }

    /// <summary>The unit that the header gives all sizes, as it is written.</summary>
    public string? Unit { get; init; }

    [GeneratedRegex(@"[Øø⌀]|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+")]
    private static partial Regex Word { get; }

    [GeneratedRegex(@"[(\[]\s*(?:in\s+(?=\p{L}))?(?<unit>[^)\]]+)[)\]]")]
    private static partial Regex Bracketed { get; }

    /// <summary>Whether a header's cell is about a size.</summary>
    public static bool NamesSize(string cell) => KindOf(cell) is not null || WordsOf(cell) is ["size" or "sizes", ..];

    /// <summary>Whether a word is the whole name of a column.</summary>
    public static bool NamesColumn(string word) =>
        NamesSize(word) || CountWords.Concat(NameWords).Contains(word.ToLowerInvariant());

    /// <param name="header">A row in which some cell <see cref="NamesSize"/>.</param>
    /// <param name="stated">What the user says that the sizes are.</param>
    public static SizeColumns Of(string[] header, SizeKind? stated)
    {
        var sizes = Where(header, cell => NamesSize(cell) && !WordsOf(cell).Intersect(OtherWords).Any());
        sizes = Narrowed(sizes, column => KindOf(header[column]) is { } kind && kind == (stated ?? kind));
        sizes = Narrowed(sizes, column => WordsOf(header[column]).Intersect(OuterWords).Any());
        if (sizes is not [var size])
        {
            var names = string.Join(" and ", header.Where(NamesSize).Select(cell => $"'{InputFile.Excerpt(cell)}'"));
            throw new InputException(
                $"found {names}, and cannot tell a circle's outer size from that; name one column diameter or radius"
            );
        }

        var counts = Where(header, cell =>
            WordsOf(cell) is ["n"] or ["number" or "no", "of" or "off", ..] || WordsOf(cell).Intersect(CountWords).Any()
        );
        if (counts.Length > 1)
            throw new InputException(
                $"both '{InputFile.Excerpt(header[counts[0]])}' and '{InputFile.Excerpt(header[counts[1]])}' may be the count; keep one"
            );
        var named = NameWords
            .SelectMany(word => Where(header, cell => WordsOf(cell).Contains(word)))
            .Except([size, .. counts]);
        return new(size, KindOf(header[size]))
        {
            Count = First(counts),
            Name = First(named),
            Units = First(Where(header, cell => WordsOf(cell) is ["unit" or "units"])),
            Unit = UnitIn(header[size]),
        };
    }

    private static int? First(IEnumerable<int> columns) => columns.Cast<int?>().FirstOrDefault();

    private static int[] Where(string[] header, Func<string, bool> suits) =>
        [.. Enumerable.Range(0, header.Length).Where(column => suits(header[column]))];

    private static int[] Narrowed(int[] columns, Predicate<int> suits) =>
        Array.FindAll(columns, suits) is [_, ..] fewer ? fewer : columns;

    private static string[] WordsOf(string cell) =>
        [.. Word.Matches(cell).Select(word => word.Value.ToLowerInvariant())];

    private static SizeKind? KindOf(string cell)
    {
        var words = WordsOf(cell).Where(word => LengthUnit.Named(word) is null).ToArray();
        var isDiameter = words is ["d"] || words.Intersect(DiameterWords).Any();
        var isRadius = words is ["r"] || words.Intersect(RadiusWords).Any();
        return isDiameter == isRadius ? null
            : isDiameter ? SizeKind.Diameter
            : SizeKind.Radius;
    }

    /// <summary>What stands in brackets is taken for a unit even if it is not known, so that it is refused.</summary>
    private static string? UnitIn(string cell)
    {
        var bracketed = Bracketed.Matches(cell).Select(match => match.Groups["unit"].Value.Trim());
        var last = WordsOf(cell).Skip(1).LastOrDefault();
        return bracketed.LastOrDefault(text => !NamesSize(text))
            ?? (last is not null && LengthUnit.Named(last) is not null ? last : null);
    }
}
