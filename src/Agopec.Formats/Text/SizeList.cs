using System.Text.RegularExpressions;

namespace Agopec.Formats.Text;

/// <summary>What a circle's size is given as.</summary>
internal enum SizeKind
{
    Radius,
    Diameter,
}

/// <summary>So many circles of one radius and name, as a user wrote them.</summary>
internal sealed record SizeEntry(Quantity Radius, long Count = 1, string Name = "")
{
    public static SizeEntry Of(Quantity size, SizeKind kind, long count = 1, string name = "")
    {
        if (!(size.Value > 0))
            throw new InputException($"a size must be positive, not {size}");
        size.RequireNoDiameter(kind == SizeKind.Radius);
        if (count < 0)
            throw new InputException($"a count cannot be negative, as {count} is");
        Limits.Require(count, Limits.ListedCircles, "circles of given sizes");
        return new(kind == SizeKind.Diameter ? size.Half : size, count, name);
    }
}

/// <summary>
/// A list of sizes on one line, such as 12x80mm,48x40mm. Semicolons between them allow decimal commas.
/// </summary>
internal static partial class SizeList
{
    [GeneratedRegex(@"^(?:(?<count>[0-9]+)\s*[xX×*]\s*)?(?<size>.+)$")]
    private static partial Regex Item { get; }

    /// <summary>A comma that may group thousands, or be a decimal one before a zero.</summary>
    [GeneratedRegex(@"(?:^|[^0-9.])0,[0-9]|[0-9],0[0-9]|[0-9],0$")]
    private static partial Regex CommaInNumber { get; }

    public static List<SizeEntry> Parse(string text, SizeKind kind)
    {
        var separator = text.Contains(';', StringComparison.Ordinal) ? ';' : ',';
        if (separator == ',' && CommaInNumber.IsMatch(text))
            throw new InputException(
                "commas part the sizes; write numbers with a decimal point, or part the sizes with semicolons"
            );
        var items = text.Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return Alike([.. items.Select(item => Entry(item, kind))]);
    }

    /// <summary>One size, perhaps after a count.</summary>
    public static SizeEntry Entry(string item, SizeKind kind)
    {
        var parts = Item.Match(item.Trim()).Groups;
        return SizeEntry.Of(
            Quantity.Parse(parts["size"].Value),
            kind,
            parts["count"].Success ? Numbers.ParseWhole(parts["count"].Value) : 1
        );
    }

    /// <summary>Refuses an empty list, and one in which only some sizes have a unit.</summary>
    public static List<SizeEntry> Alike(List<SizeEntry> entries)
    {
        if (entries.Sum(entry => entry.Count) == 0)
            throw new InputException("the list has no circles");
        if (
            entries.Exists(entry => entry.Radius.Unit is null) && entries.Exists(entry => entry.Radius.Unit is not null)
        )
            throw new InputException(
                "some sizes have a unit and others have none; give each its unit, and write decimals with a point"
            );
        return entries;
    }
}
