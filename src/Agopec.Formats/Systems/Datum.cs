namespace Agopec.Formats.Systems;

/// <summary>
/// How a system's spheroid sits on the earth. It is known by its name: many datums share WGS 84's spheroid and lie
/// hundreds of metres from it.
/// </summary>
internal sealed class Datum
{
    /// <summary>In metres. A shift that is less accurate than this gets a warning.</summary>
    private const double CoarseShift = 5;

    /// <summary>The table's row for each name. A datum's own name goes before another's alias.</summary>
    private static readonly Lazy<ILookup<string, string[]>> RowsByName = new(() =>
        EpsgTable
            .Datums.SelectMany(row => row[2].Split('|').Select((name, rank) => (Name: name, Rank: rank, Row: row)))
            .OrderBy(each => each.Rank > 0)
            .ToLookup(each => Letters(each.Name), each => each.Row)
    );

    private readonly string key;
    private readonly Spheroid spheroid;

    private Datum(string key, Spheroid spheroid)
    {
        this.key = key;
        this.spheroid = spheroid;
    }

    /// <summary>Null if only GDAL can shift it.</summary>
    public DatumShift? Shift { get; private init; }

    /// <summary>What a user should know when coordinates go between this datum and another.</summary>
    public string? Doubt { get; private init; }

    /// <summary>Null if the definition has no spheroid.</summary>
    public static Datum? Of(WktNode definition)
    {
        if (Spheroid.Of(definition) is not { } spheroid)
            return null;
        var name = definition.Find("DATUM", "ENSEMBLE")?.Name ?? "";
        var shown = Text.InputFile.Excerpt(name.Replace('_', ' '), 60);
        var row = RowsByName.Value[Letters(name)].FirstOrDefault(each => HasSpheroid(each, spheroid));
        var stated = definition.Find("TOWGS84")?.Numbers;
        var key = row?[0] ?? Invariant($"{Letters(name)} {string.Join(' ', stated ?? [])}");

        // As in GDAL, a listed datum's own shifts go before the one that a file states.
        if (row is [_, _, _, _, var metres, ..])
        {
            var accuracy = double.Parse(metres, System.Globalization.CultureInfo.InvariantCulture);
            return new(key, spheroid)
            {
                Shift = DatumShift.Listed(spheroid, row[3], row[5], row[6..]),
                Doubt =
                    accuracy > CoarseShift
                        ? Invariant(
                            $"the shift between the datum '{shown}' and WGS 84 is good only to about {accuracy} m"
                        )
                        : null,
            };
        }
        if (row is [_, _, _] || definition.Keyword == "BOUNDCRS")
            return new(key, spheroid);
        if (stated is { Length: 3 or 7 })
            return new(key, spheroid) { Shift = new(spheroid, stated) };
        return new(key, spheroid)
        {
            Shift = DatumShift.None,
            Doubt =
                $"no shift is known between the datum '{shown}' and WGS 84, so none is made, and places may be hundreds of metres off",
        };
    }

    /// <summary>
    /// The code of the geographic system on the datum with this code or name; null if it is not listed.
    /// </summary>
    public static int? GeographicCode(string codeOrName)
    {
        var row = Array.Find(EpsgTable.Datums, each => each[0] == codeOrName)
            ?? RowsByName.Value[Letters(codeOrName)].FirstOrDefault();
        return row is null ? null : int.Parse(row[1], null);
    }

    public bool IsSameAs(Datum other) => key == other.key && spheroid.IsSameAs(other.spheroid);

    private static bool HasSpheroid(string[] row, Spheroid spheroid) =>
        EpsgTable.Wkt(int.Parse(row[1], null)) is { } wkt
        && Spheroid.Of(WktNode.Parse(wkt))?.IsSameAs(spheroid) == true;

    /// <summary>
    /// A name without what differs between dialects: case, punctuation, ESRI's prefix and "ensemble".
    /// </summary>
    private static string Letters(string name) =>
        string.Concat(
                (name.StartsWith("D_", StringComparison.Ordinal) ? name[2..] : name).Where(c =>
                    char.IsLetterOrDigit(c) || c == '+'
                )
            )
            .ToLowerInvariant()
            .Replace("ensemble", "", StringComparison.Ordinal);
}
